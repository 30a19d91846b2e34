import { expect } from "chai";
import { type ChildProcess, spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { needs } from "../../support/toolchains.js";
import { root, Workspace } from "../../support/workspace.js";

describe("simulate --watch", () => {
  let watcher: ChildProcess | undefined;
  let said = "";

  function start(workspace: Workspace, ...args: string[]) {
    said = "";
    const command = [`${root}dist/bin/sensorloom.cjs`, "simulate", ...args, "--format", "ndjson", "--watch"];
    const env = { ...process.env, SENSORLOOM_CACHE: new Workspace().dir };
    watcher = spawn(process.execPath, command, { cwd: workspace.dir, env });
    for (const stream of [watcher.stdout!, watcher.stderr!]) stream.on("data", (chunk) => (said += chunk));
  }

  /** Waits for a run that prints `text`, and for its end. */
  async function runPrints(text: string) {
    const hasEnded = () => said.includes(text) && said.slice(said.indexOf(text)).includes("watching");
    for (let waited = 0; !hasEnded() && waited < 120_000; waited += 20) await sleep(20);
    expect(hasEnded(), said).to.equal(true);
    said = "";
  }

  afterEach(() => watcher?.kill());

  it("follows an import and a log, outlives a mistake, and rewrites the report", async () => {
    const workspace = new Workspace({
      "log.csv": "accX\n1\n",
      "gain.ts": "export const gain = ;",
      "app.ts": `import { Float, sensor } from "sensorloom";
        import { IIS2DLPC } from "sensorloom/sensors";
        import { gain } from "./gain.js";
        export default sensor("acc", IIS2DLPC).simulationData("log.csv").accX.map((x) => x * gain).output("v", Float);`,
    });
    start(workspace, "app.ts", "--no-type-check", "--report", "report.html");
    await runPrints("gain.ts:1:");
    workspace.write("gain.ts", "export const gain = 2;");
    await runPrints('{"v":2}');
    expect(workspace.read("report.html")).to.include("1 row");
    workspace.write("log.csv", "accX\n3\n4\n");
    await runPrints('{"v":8}');
    expect(workspace.read("report.html")).to.include("2 rows");
    workspace.write("gain.ts", "export const gain = 3;");
    await runPrints('{"v":12}');
  });

  it("follows a header", async function () {
    needs(this, "c++");
    const workspace = new Workspace({
      "log.csv": "accX\n1\n",
      "gain.hpp": "constexpr float gain = 2;",
      "app.hpp": `#include <huxon/sensors/STMicroelectronics/IIS2DLPC.hpp>
        #include "gain.hpp"
        HUX_DECLARE_SENSOR(acc, hux::sensors::STMicroelectronics::IIS2DLPC)
        HUX_DECLARE_PROCESSING(scaled, acc.get_accX(), { return hux_input * gain; })
        HUX_REPORT("v", Float, scaled)`,
    });
    start(workspace, "app.hpp", "--data", "acc=log.csv");
    await runPrints('{"v":2}');
    workspace.write("gain.hpp", "constexpr float gain = 3;");
    await runPrints('{"v":3}');
  });
});
