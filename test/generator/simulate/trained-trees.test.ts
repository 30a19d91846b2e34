import { expect } from "chai";
import { cpSync } from "node:fs";
import { trainTree } from "../../../generator/cli/train-tree.js";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { predictions } from "../../../generator/learn/training/evaluate.js";
import { treeHeader } from "../../../generator/learn/tree/write-header.js";
import { treeModule } from "../../../generator/learn/tree/write-module.js";
import { simulate } from "../../../generator/simulate/simulate.js";
import { featureKinds } from "../../../runtime/typescript/mlc/accumulator.js";
import { usedFeatures } from "../../../runtime/typescript/tree/tree.js";
import { firstRelease } from "../../releases/first-release.js";
import { motionLog } from "../../support/motion-logs.js";
import { needs, rejectsCpp } from "../../support/toolchains.js";
import { refuses, succeeds, Workspace } from "../../support/workspace.js";

// The two classes are alike, so the trees learn noise, and a feature that is off in its last bit changes classes.
const log = (seed: number) =>
  motionLog(seed, 1600, { hertz: 3.1, g: 0.05, tilt: 0.6 })
    .replace("\n", ",gyrX\n")
    .replace(/(?<=\d)\n/g, ",0\n");
const head = "sensor: LSM6DSOX\nconfig: {acc_odr: 12.5, acc_fs: 4, ws: 8}\nlogs: {a: a.csv, b: b.csv}\n";
const models = {
  filtered: `${head}filters:
  band: {type: band_pass, input: accV, a2: -1.2, a3: 0.6, gain: 0.2}
  edge: {type: high_pass, input: acc}
  slow: {type: iir2, input: accV2, b1: 0.1, b2: 0.2, b3: 0.1, a2: -0.9, a3: 0.3}
features: {unused: max_gyrX, b: abs_mean_band, e: p2p_edgeY, s: max_slow, plain: min_accZ}`,
  counts: `${head}features: [${featureKinds.map((kind) => `${kind}_accY`).join()}]
count_thresholds: {crossings_accY: 0.01, neg_peaks_accY: 0.005}`,
};

/** Each sensor of the application: its label, its part's maker and name, its settings, and its tree. */
const sensors = [
  ["core", "STMicroelectronics::LSM6DSOX", { acc_odr: 12.5, acc_fs: 4, ws: 8 }, "filtered"],
  ["plain", "Bosch::BMA422", { acc_odr: 12.5, acc_fs: 4 }, "filtered"],
  ["wide", "STMicroelectronics::LSM6DSO32X", { acc_odr: 12.5, acc_fs: 4 }, "filtered"],
  ["counting", "STMicroelectronics::LSM6DSOX", { acc_odr: 12.5, acc_fs: 4 }, "counts"],
  ["other", "STMicroelectronics::LSM6DSOX", { acc_odr: 26, acc_fs: 8, ws: 9 }, "filtered"],
] as const;
const labels = sensors.map(([label]) => label);

const typescript = `import { Float, merge, sensor } from "sensorloom";
import * as parts from "sensorloom/sensors";
import filtered from "./filtered.js";
import counts from "./counts.js";
${sensors
  .map(([label, part, config, tree]) => {
    const declared = `sensor("${label}", parts.${part.split("::")[1]}, ${JSON.stringify(config)})`;
    return `const ${label}_in = ${declared}, ${label} = ${label}_in.classify(${tree}).named("${label}");`;
  })
  .join("\n")}
plain_in.reconfigure({ accFs: plain.map(() => 16) });
export default merge(${labels.join()}).map(() => 0).output("x", Float);`;

const cpp = `#include <huxon/lang.hpp>
${sensors.map(([, part]) => `#include <huxon/sensors/${part.replace("::", "/")}.hpp>`).join("\n")}
#include "filtered.hpp"
#include "counts.hpp"
${sensors
  .map(([label, name, config, tree]) => {
    const part = `hux::sensors::${name}`;
    const values = Object.entries(config).map(
      ([id, value]) =>
        `.${id} = ${id === "ws" ? value : `${part}::configs::${id}_${value}`.replace(".", "_")}`,
    );
    return `HUX_DECLARE_SENSOR_CONFIGURATION(${label}_config, ${part}, ${values.join()})
HUX_DECLARE_SENSOR(${label}, ${part}, {}, ${label}_config)
HUX_DECLARE_DT_ENSEMBLE(${label}_tree, ${tree}_description, ${label})`;
  })
  .join("\n")}
HUX_DECLARE_PROCESSING(range, plain_tree, { return hux::sensors::Bosch::BMA422::configs::acc_fs_16; })
constexpr auto chooser = HUX_SENSOR_CONFIGURATOR_BUILDER(hux::sensors::Bosch::BMA422).add_ACC_FS_cfg_chan(range).finalize();
HUX_REGISTER_SENSOR_CONFIGURATOR(plain, chooser)
HUX_DECLARE_CHANNEL(all, merge, ${labels.map((label) => `${label}_tree`).join()})
HUX_DECLARE_PROCESSING(report, all, { HUX_DECLARE_OUTPUT_VALUE(x, Float, "x", 0.0f); return x; })
HUX_REGISTER_OUTPUT(report)`;

describe("a tree that remembers its training", () => {
  const here = new Workspace({ "a.csv": log(1), "b.csv": log(2), "app.ts": typescript, "app.hpp": cpp });
  // The unused feature must not be computed, so this log has no column for it.
  here.write("run.csv", here.read("a.csv").replace(/,(0|gyrX)$/gm, ""));
  const expected: Record<string, string[]> = {};

  before(async () => {
    for (const [name, text] of Object.entries(models)) {
      const { tree, dataset } = await trainTree(
        here.write(`${name}.yaml`, text),
        { minSamplesLeaf: 2 },
        new Diagnostics(),
      );
      expect(usedFeatures(tree)).to.have.length(name === "counts" ? 11 : 4);
      here.write(`${name}.ts`, treeModule({ ...tree, name }, name));
      here.write(`${name}.hpp`, treeHeader({ ...tree, name }, name));
      expected[name] = Array.from(
        predictions(tree, dataset!).subarray(0, 200),
        (label) => tree.classes[label],
      );
    }
  });

  for (const file of ["app.ts", "app.hpp"]) {
    it(`gives the classes of its training on any part, and warns of other settings, in ${file}`, async function () {
      if (file.endsWith(".hpp")) needs(this, "c++");
      const warnings: string[] = [];
      const classes = new Map<string, string[]>();
      let nodes: readonly { label: string; kind: string }[] = [];
      await simulate(
        here.path(file),
        {
          logs: new Map(labels.map((label) => [label, here.path("run.csv")])),
          includePaths: [],
          emulate: false,
          onProgress: () => undefined,
          warn: (_, message) => warnings.push(message.replace("_tree", "")),
        },
        [
          {
            start: (description) => (nodes = description.nodes),
            classified(node, name) {
              const label = nodes[node].label.replace("_tree", "");
              classes.set(label, [...(classes.get(label) ?? []), name]);
            },
          },
        ],
      );
      for (const [label, , , tree] of sensors.slice(0, -1))
        expect(classes.get(label), label).to.deep.equal(expected[tree]);
      // Only "core" and "other" take features that a core could compute for them.
      expect(nodes.filter(({ kind }) => kind === "feature")).to.have.length(8);
      expect(warnings.map((message) => message.replace(", so its classes may be wrong", ""))).to.deep.equal([
        'ws of "other" is 9 samples, but the tree "other" was trained with 8 samples',
        'acc_odr of "other" is 26 Hz, but the tree "other" was trained with 12.5 Hz',
        'acc_fs of "other" is 8 g, but the tree "other" was trained with 4 g',
        'at 560 ms, acc_fs of "plain" becomes 16 g, but the tree "plain" was trained with 4 g',
      ]);
    });
  }

  const app = (part: string, wiring: string, tree = "filtered") =>
    here.write(
      "one.ts",
      `import { sensor, zipLatest } from "sensorloom"; import { ${part} as part } from "sensorloom/sensors";
      import tree from "./${tree}.js";
      const imu = sensor("imu", part);
      export default ${wiring}.classify(tree).output("c", String);`,
    );

  it("is placed in the sensor, with the same warnings, and one for an input that is wired wrongly", () => {
    const placed = here.sensorloom("place", app("LSM6DSOX", "imu"));
    expect(succeeds(placed)).to.match(/filtered.*in (the sensor|imu)/);
    expect(placed.stderr).to.include('one.ts:4: warning: ws of "imu" is 104 samples');
    const byHand = "zipLatest(imu.max_gyrX, imu.abs_mean_accV, imu.p2p_accY, imu.max_accV2, imu.min_accZ)";
    expect(here.sensorloom("place", app("LSM6DSO32X", byHand)).stderr)
      .to.include(
        'input 2 of "filtered" is abs_mean_accV, but the tree was trained on abs_mean_accV (band_pass)',
      )
      .and.include('the unit of the features of "imu" is 2 g');
  });

  describe("unlike one that the first release stored", () => {
    before(() => {
      for (const file of ["fan.ts", "fan.hpp"])
        cpSync(`${firstRelease}/examples/classify/${file}`, here.path(file));
    });

    it("which loads without a check, and cannot wire itself", () => {
      const result = here.sensorloom(
        "place",
        app("LSM6DSV16X", "zipLatest(imu.mean_accZ, imu.var_accY, imu.p2p_accX)", "fan"),
      );
      succeeds(result);
      expect(result.stderr).not.to.include("trained");
      refuses(
        here.sensorloom("place", app("LSM6DSOX", "imu", "fan")),
        "one.ts:4",
        "does not know its features",
      );
    });

    it("and neither compiles on a sensor that it cannot use", function () {
      needs(this, "g++");
      refuses(
        here.sensorloom("place", app("IIS2ICLX", "imu")),
        "needs min_accZ, and IIS2ICLX does not measure",
      );
      const source = `#include <huxon/sensors/STMicroelectronics/IIS2ICLX.hpp>\n#include "fan.hpp"\n#include "filtered.hpp"
        HUX_DECLARE_SENSOR(imu, hux::sensors::STMicroelectronics::IIS2ICLX)
        HUX_DECLARE_DT_ENSEMBLE(old, fan_description, imu)
        HUX_DECLARE_DT_ENSEMBLE(tall, filtered_description, imu)`;
      rejectsCpp(here, "g++", source, /does not know its features[^]*part does not measure/, ["-std=c++20"]);
    });
  });
});
