import { expect } from "chai";
import fc from "fast-check";
import { InputError } from "../../../generator/input/diagnostics.js";
import { compile } from "../../support/programs.js";
import { refuses, succeeds, Workspace } from "../../support/workspace.js";

const project = {
  json_format: { type: "mlc_settings", version: "1.0" },
  name: "LSM6DSV16X",
  input_type: "accelerometer+gyroscope",
  accelerometer_odr: "60 Hz",
  accelerometer_fs: "8 g",
  gyroscope_odr: "30 Hz",
  gyroscope_fs: "500 dps",
  mlc_odr: "30 Hz",
  window_length: "2",
  datalogs: [
    { filename: "logs\\calm.csv", label: "calm" },
    { filename: "logs/busy.csv", label: "busy" },
  ],
  filters: [
    { filter_id: "filter_1", filter_type: "BP", input: "Acc_V2", a2: "-1.66", a3: 0.81, gain: "0.09" },
    { filter_id: "filter_2", filter_type: "HP", input: "Acc_XYZ" },
  ],
  features: [
    { feature_name: "MEAN", input: "Acc_Z", signed: false, fifo: "false" },
    { feature_name: "ZERO_CROSSING", input: "Acc_V2_filter_1", signed: true, threshold: "0.5" },
    { feature_name: "PEAK_TO_PEAK", input: "Acc_Y_filter_2", signed: true },
    { feature_name: "MAXIMUM", input: "Gyr_V", signed: true },
  ],
  dectrees: [
    {
      filename: "first.txt",
      results: [
        { label: "calm", value: 4 },
        { label: "busy", value: "8" },
      ],
      metaclassifier: [0, 2, 0, 0],
    },
    { filename: "second.txt" },
  ],
};
const trees = {
  "first.txt":
    "F1_ABS_MEAN_ACC_Z <= 1.5 : calm (3)\nF1_ABS_MEAN_ACC_Z > 1.5 : busy (4/1.0)\n\nNumber of Leaves  : \t2\n",
  "second.txt": "F3_PEAK_TO_PEAK_ACC_Y_FILTER_2 <= 1 : 0\nF3_PEAK_TO_PEAK_ACC_Y_FILTER_2 > 1 : 1\n",
};
const byHand = `sensor: LSM6DSV16X
config: {acc_odr: 60, acc_fs: 8, gyr_odr: 30, gyr_fs: 500, ws: 2}
core_rate: 30
filters: {band: {type: band_pass, input: accV2, a2: -1.66, a3: 0.81, gain: 0.09}, step: {type: high_pass, input: acc}}
features: {F1_ABS_MEAN_ACC_Z: abs_mean_accZ, b: crossings_band, F3_PEAK_TO_PEAK_ACC_Y_FILTER_2: p2p_stepY, d: max_gyrV}
count_thresholds: {b: 0.5}
trees: [{file: first.txt, results: {calm: 4, busy: 8}, end_counters: [0, 2]}, {file: second.txt, interrupt: none}]`;

const filesOf = (changes = {}) => ({
  ...trees,
  "mlc_settings.json": JSON.stringify({ ...project, ...changes }, null, "\t"),
});
const compileProject = (changes) => compile(filesOf(changes), "mlc_settings.json");

describe("a MEMS Studio project", () => {
  it("compiles to the same program as the model that it stands for", () => {
    const { writes, labels } = compile({ ...trees, "model.yaml": byHand });
    expect(compileProject({})).to.deep.include({ writes, labels });
  });

  it("leaves the gyroscope off unless it is an input, and takes the names that the trees use", () => {
    const { writes } = compile(
      {
        ...filesOf({
          input_type: "accelerometer_only",
          features: project.features.slice(0, 1),
          dectree_features: ["z"],
          dectrees: [{ filename: "t" }],
        }),
        t: "z <= 0: a\nz > 0: b",
      },
      "mlc_settings.json",
    );
    expect(writes.at(-1)).to.deep.equal([0x11, 0]);
  });

  it("is a model to every command, and moves over with one", () => {
    const log = (mg) =>
      `accX[mg],accY[mg],accZ[mg],gyrX[dps],gyrY[dps],gyrZ[dps]\n${`0,0,${mg},0,0,0\n`.repeat(8)}`;
    const workspace = new Workspace({ ...filesOf(), "logs/calm.csv": log(1013), "logs/busy.csv": log(2000) });
    succeeds(workspace.sensorloom("mlc", "import", "mlc_settings.json", "-o", "moved"));
    const [before, after] = ["mlc_settings.json", "moved/model.yaml"].map((model) => {
      succeeds(workspace.sensorloom("mlc", "compile", model, "-o", "p.ucf"));
      return [
        workspace.read("p.ucf"),
        succeeds(workspace.sensorloom("features", model)).replace(/@relation.*/i, ""),
      ];
    });
    expect(after).to.deep.equal(before);
    succeeds(workspace.sensorloom("train", "mlc_settings.json", "-o", "new.txt"));
    expect(workspace.read("new.txt")).to.include("calm").and.include("busy");
    refuses(
      workspace.sensorloom("mlc", "import", "mlc_settings.json", "--sensor", "LIS2DUX12", "-o", "x"),
      "is for LSM6DSV16X",
    );
  });

  const feature = (rest) => ({ features: [{ feature_name: "MEAN", input: "Acc_X", ...rest }] });
  for (const [changes, message] of [
    [{ accelerometer_odr: "26 Hz" }, "mlc_settings.json:8:23: error: 26 is not among the values of acc_odr"],
    [{ accelerometer_fs: "8 m/s2" }, '"accelerometer_fs" must be a number of g'],
    [{ window_length: undefined }, 'the key "window_length" is missing'],
    [{ input_type: "accelerometer+qvar" }, '"accelerometer+qvar", which is not supported'],
    [{ name: "LSM6DSV99" }, "mlc_settings.json:6:10: error: no built-in part"],
    [feature({ feature_name: "RECURSIVE_MEAN" }), '"RECURSIVE_MEAN", which is not supported'],
    [feature({ input: "Acc_X_filter_1" }), "no such filter on that signal"],
    [feature({ input: "Ext_X" }), "must be a signal of the accelerometer or the gyroscope"],
    [{ dectree_features: ["a"] }, "has 1 names for 4 features"],
    [{ dectrees: [{ filename: "first.txt", metaclassifier: [15] }] }, "must be at most 14"],
    [{ dectrees: [{ filename: "" }] }, "has no trees"],
  ]) {
    it(`is refused with: ${message}`, () =>
      expect(() => compileProject(changes)).to.throw(InputError, message));
  }

  it("gets a warning for what the program will not do", () => {
    const features = project.features.map((entry) => ({ ...entry, fifo: "true" }));
    expect(compileProject({ power_mode: "low", features }).warnings)
      .to.include('"power_mode" is not known')
      .and.include("FIFO");
  });

  it("compiles or is refused whatever one of its keys holds", () => {
    const values = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.array(fc.jsonValue({ maxDepth: 1 })));
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(project)), values, (key, value) => {
        try {
          expect(compileProject({ [key]: value }).writes).to.have.length.above(80);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      { seed: 8, numRuns: 100 },
    );
  });
});
