import { expect } from "chai";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { fakeBoard } from "../../support/fake-board.js";
import { refuses, succeeds } from "../../support/workspace.js";

const app = `
  import { Double, every, Float, merge, sensor } from "sensorloom";
  import { IIS2DLPC, TMP105 } from "sensorloom/sensors";
  const imu = sensor("imu", IIS2DLPC, { accOdr: 100, accFs: 2 });
  const room = sensor("living room", TMP105, { resolution: 9 });
  imu.reconfigure({ accFs: imu.accX.buffer(5).map(() => 8 as const) });
  export default merge(
    imu.accX.lowPass(5).withLatest(room.temperature).map(([x, t]) => ({ x, t })).output("mix", { x: Float, t: Float }),
    every(7).map(Number).output("timer", Double),
  );`;

describe("run", () => {
  const board = fakeBoard(
    `const imu = new SimulatedDevice(parts.IIS2DLPC);
    const room = new SimulatedDevice(parts.TMP105);
    const moving = (bus) => (...args) => (imu.setCounts({ accX: imu.transfers * 7 }), bus.transfer(...args));
    const measuring = (...args) => (room.setSample({ temperature: 21.5 }), room.i2c(0x49).transfer(...args));
    kernel.devices["i2c-1"] = { transfer: measuring };
    kernel.devices["spidev0.0"] = { transfer: moving(imu.spi()), mode: 0 };
    if (process.env.GLITCH) room.fails = (transfer) => transfer === 14;
    process.on("exit", () => console.error("the chip's range is " + imu.config.accFs));`,
    {
      "app.ts": app,
      "twins.ts": `import { Float, merge, sensor } from "sensorloom"; import { TMP105 } from "sensorloom/sensors";
        export default merge(...["a", "b"].map((label) => sensor(label, TMP105).temperature.output(label, Float)));`,
      "throws.ts": `import { Float, sensor } from "sensorloom"; import { IIS2DLPC } from "sensorloom/sensors";
        export default sensor("imu", IIS2DLPC).accX.map((): number => { throw new Error("oops"); }).output("x", Float);`,
    },
  );
  const { workspace } = board;
  const placed = ["run", "app.ts", "--at", "imu=spidev0.0", "--at", "living room=i2c-1@0x49"];

  /** Runs the command that a recording ends by suggesting. */
  function replay(stderr: string) {
    const command = /^To replay this run: sensorloom (.*)$/m.exec(stderr)![1];
    return succeeds(workspace.run("sh", ["-c", `"$0" "$1" ${command}`, process.execPath, board.start[2]]));
  }

  it("reconfigures the chip, outlives a failed transfer, and records logs that replay to the same output", () => {
    const args = [...board.start, ...placed, "--format", "ndjson", "--duration", "1", "--record", "take 1"];
    const result = workspace.run(process.execPath, args, { env: { GLITCH: "1" } });
    const output = succeeds(result);
    expect(output).to.include('"t":21.5').and.include('{"timer":');
    expect(result.stderr).to.include("imu reconfigured").and.include("the chip's range is 8");
    expect(result.stderr).to.match(/warning: "living room": .*nothing acknowledged address 0x49/);
    expect(workspace.read("take 1/living_room.csv")).to.match(
      /^# TMP105 .*\ntimestamp\[us],temperature\[°C]\n\d+,21.5/,
    );
    expect(replay(result.stderr)).to.equal(output);
    refuses(workspace.run(process.execPath, args), "imu.csv", "a recording never replaces a file");
  });

  it("ends in good order at Ctrl-C, so that CSV is printed and still replays", async () => {
    const args = [...board.start, ...placed, "--format", "csv", "--record", "stopped"];
    const child = spawn(process.execPath, args, { cwd: workspace.dir });
    let [stdout, stderr] = ["", ""];
    child.stdout.on("data", (text) => (stdout += text));
    child.stderr.on("data", (text) => {
      stderr += text;
      if (stderr.includes("reconfigured") && !child.killed) child.kill("SIGINT");
    });
    const [status] = await once(child, "close");
    expect(succeeds({ status, stdout, stderr })).to.match(/^.*timer.*\n.*\d/);
    expect(replay(stderr)).to.equal(stdout);
  });

  it("explains a sensor that does not answer, and leaves no recording", () => {
    const result = board.sensorloom("run app.ts --i2c i2c-1 --at imu=spidev0.0 --record none");
    refuses(
      result,
      'cannot start "living room"',
      "address 0x48 on i2c-1",
      "try --at 'living room=i2c-1@0x49'",
    );
    expect(existsSync(workspace.path("none/living_room.csv"))).to.equal(false);
  });

  it("names the line of a node that throws", () => {
    refuses(board.sensorloom("run throws.ts --at imu=spidev0.0"), "throws.ts:2", 'tick 1 of "imu": oops');
  });

  it("refuses wiring that cannot work", () => {
    refuses(board.sensorloom("run twins.ts --i2c i2c-1"), '"a" and "b" are both at 0x48');
    refuses(board.sensorloom("run twins.ts --at a=i2c-1"), 'cannot run "b": it has no bus');
    refuses(board.sensorloom("run twins.ts --at a=spidev0.0"), "the TMP105 has no SPI interface");
    refuses(board.sensorloom("run app.ts --i2c i2c-1 --at imo=@0x19"), '--at names "imo"', "imu");
    expect(board.sensorloom("run app.ts --at imu=i2c-1@0x80").status).to.equal(2);
  });
});
