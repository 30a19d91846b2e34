import { expect } from "chai";
import { needs } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

describe("a setting that takes fractions", () => {
  it("can be chosen by a channel in C++, which skips a value out of range", function () {
    needs(this, "g++");
    const workspace = new Workspace({
      "app.hpp": `#include <huxon/sensors/TexasInstruments/INA226.hpp>
        namespace ina = hux::sensors::TexasInstruments::INA226;
        HUX_DECLARE_SENSOR(supply, ina)
        HUX_DECLARE_PROCESSING(most, supply.get_current(), { return hux_input * 2.0; })
        auto range = HUX_SENSOR_CONFIGURATOR_BUILDER(ina).add_MAX_CURRENT_cfg_chan(most).finalize();
        HUX_REGISTER_SENSOR_CONFIGURATOR(supply, range)
        HUX_REPORT("most", Float, most)`,
      "log.csv": "current[A],timestamp[ms]\n-1,0\n0.15,10\n",
    });
    const result = workspace.sensorloom("simulate", "app.hpp", "--data", "supply=log.csv");
    succeeds(result);
    expect(result.stderr).to.match(
      /warning: skipping reconfigurations of "supply".*\nsupply reconfigured at 10 ms: max_current = 0.3 A/,
    );
  });
});
