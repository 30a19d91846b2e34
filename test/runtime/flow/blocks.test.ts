// Where a block gets its rate, and what it refuses. signals.test.ts checks the arithmetic.
import { expect } from "chai";
import { Double, every, merge, replay, sensor } from "sensorloom";
import { IIS2DLPC } from "sensorloom/sensors";
import { needs, strictFlags } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

const prelude = `#include <huxon/sensors/STMicroelectronics/IIS2DLPC.hpp>
namespace part = hux::sensors::STMicroelectronics::IIS2DLPC;
HUX_DECLARE_SENSOR(acc, part)
`;

describe("a filter's rate", () => {
  // A 5 Hz sine, at 100 Hz for two seconds and then at 25 Hz. At its cutoff a filter halves the mean square.
  const times = Array.from({ length: 300 }, (_, row) => (row < 200 ? 10 * row : 1990 + 40 * (row - 199)));
  const here = new Workspace({
    "log.csv": `accX,timestamp\n${times.map((ms) => `${Math.sin((Math.PI * ms) / 100)},${ms}\n`).join("")}`,
    "app.ts": `import { Float, sensor } from "sensorloom";
      import { IIS2DLPC } from "sensorloom/sensors";
      const acc = sensor("acc", IIS2DLPC);
      acc.reconfigure({ accOdr: acc.timestamp.map((ms) => (ms < 1990 ? 100 : 25)) });
      export default acc.accX.lowPass(5).buffer(20, 140).rms().output("rms", Float);`,
    "app.hpp": `${prelude}
      HUX_DECLARE_PROCESSING(rate, acc.get_timestamp(), {
        return hux_input < 1990 ? part::configs::acc_odr_100 : part::configs::acc_odr_25;
      })
      auto slow_down = HUX_SENSOR_CONFIGURATOR_BUILDER(part).add_ACC_ODR_cfg_chan(rate).finalize();
      HUX_REGISTER_SENSOR_CONFIGURATOR(acc, slow_down)
      HUX_DECLARE_BLOCK(smooth, low_pass(5), acc.get_accX())
      HUX_DECLARE_CHANNEL(window, buffer<20, 140>, smooth)
      HUX_DECLARE_BLOCK(level, rms, window)
      HUX_REPORT("rms", Float, level)`,
  });

  for (const app of ["app.ts", "app.hpp"]) {
    it(`follows a reconfiguration, in ${app}`, function () {
      if (app === "app.hpp") needs(this, "g++");
      const printed = succeeds(here.sensorloom("simulate", app, "--data", "acc=log.csv", "--no-type-check"));
      const [, before, after] = printed.match(/[\d.]+/g)!.map(Number);
      expect(before).to.be.closeTo(0.5, 1e-5);
      expect(after).to.be.closeTo(0.5, 1e-5);
    });
  }
});

describe("a misused block", () => {
  it("is refused in TypeScript", async () => {
    const { accX, accY } = sensor("acc", IIS2DLPC).simulationData({ accX: [1], accY: [1] });
    expect(() => accX.filter(Boolean).lowPass(5)).to.throw("as in lowPass(5, rate)");
    expect(() => merge(accX, accY).highPass(5)).to.throw("as in highPass(5, rate)");
    expect(() => accX.lowPass(5, 10)).to.throw("needs a rate above 10 Hz");
    expect(() => accX.buffer(100).spectrum()).to.throw("a power of two");
    expect(() => accX.hysteresis(2, 1)).to.throw("low level below its high one");
    expect(() => accX.buffer(4, 0)).to.throw("hop must be");
    expect(() => accX.filter(async (g) => await Promise.resolve(g > 1))).to.throw("an async function");
    expect(() => every(0)).to.throw("period must be");
    const run = replay(accX.buffer(10).mean().lowPass(5).output("x", Double));
    expect(await run.toArray().catch((error: Error) => error.message)).to.include("comes at 10 Hz");
  });

  it("does not compile in C++", function () {
    needs(this, "clang++");
    const mistakes = {
      "cannot tell how often its input emits": `HUX_DECLARE_CHANNEL(some, on_change, acc.get_accX())
        HUX_DECLARE_BLOCK(a, low_pass(5), some)`,
      "rate must be above twice its cutoff": "HUX_DECLARE_BLOCK(b, low_pass(5, 10), acc.get_accX())",
      "a power of two": `HUX_DECLARE_CHANNEL(hundred, buffer<100>, acc.get_accX())
        HUX_DECLARE_BLOCK(c, spectrum, hundred)`,
      "low level below its high one": "HUX_DECLARE_BLOCK(d, hysteresis(2, 1), acc.get_accX())",
      "must be a buffer of numbers": "HUX_DECLARE_BLOCK(e, mean, acc.get_accX())",
      "hop must be at least 1": "HUX_DECLARE_CHANNEL(f, buffer<4, 0>, acc.get_accX())",
      "period must be": "HUX_DECLARE_TIMER(g, 0)",
    };
    const workspace = new Workspace({ "misuse.cc": prelude + Object.values(mistakes).join("\n") });
    const { stderr } = workspace.run("clang++", [...strictFlags, "-std=c++20", "-fsyntax-only", "misuse.cc"]);
    const errors = stderr.match(/error: .*/g)!.join("\n");
    for (const reason of Object.keys(mistakes)) expect(errors).to.include(reason);
  });
});
