import { expect } from "chai";
import { Diagnostics, InputError } from "../../../generator/input/diagnostics.js";
import { featureTable } from "../../../generator/learn/features.js";
import { readAnyModel, readModel } from "../../../generator/learn/model.js";
import { refuses, succeeds, Workspace } from "../../support/workspace.js";

const ramp = (header: string, count: number, cells = (row: number) => `${row}`) =>
  [header, ...Array.from({ length: count }, (_, row) => cells(row))].join("\n");

function table(
  model: string,
  files: Record<string, string> = { "a.csv": ramp("accZ", 9) },
  part = "lsm6dsox",
) {
  const workspace = new Workspace({ "model.yaml": `sensor: ${part}\n${model}`, ...files });
  const diagnostics = new Diagnostics();
  const dataset = featureTable(readAnyModel(workspace.path("model.yaml"), diagnostics), diagnostics);
  return {
    ...dataset,
    values: dataset.columns.map((column) => [...column]),
    warnings: diagnostics.all.map(({ message }) => message).join("\n"),
  };
}

describe("features", () => {
  it("writes ARFF from logs beside the model", () => {
    const workspace = new Workspace({
      "m/model.yaml":
        "sensor: ISM330DHCX\nconfig: {ws: 2}\nfeatures: {top: max_accZ}\nlogs: {up: up.csv, 2: [down.csv]}",
      "m/up.csv": "A_Z [mg]\n500\n1000\n250\n",
      "m/down.csv": "accZ\n-1\n-0.5\n",
    });
    const arff = succeeds(workspace.sensorloom("features", "m/model.yaml"));
    expect(arff).to.include("@attribute top numeric\n@attribute class {up, 2}\n\n@data\n1, up\n-0.5, 2\n");
    succeeds(workspace.sensorloom("features", "m/model.yaml", "-o", "out.arff"));
    expect(workspace.read("out.arff")).to.equal(arff);

    workspace.write("m/up.csv", "accZ\n1\noops\n2\n");
    workspace.write("m/down.csv", "accX\n1\n");
    refuses(
      workspace.sensorloom("features", "m/model.yaml", "-o", "out.arff"),
      "m/up.csv:3: error",
      "m/down.csv:1: error: there is no column for accZ",
    );
    expect(workspace.read("out.arff")).to.equal(arff);
  });

  it("warns of a log that was recorded at another rate", () => {
    const files = { "a.csv": ramp("accZ,time[ms]", 9, (row) => `1,${row * 20}`) };
    const model = (rate: number) =>
      `config: {acc_odr: ${rate}, ws: 2}\nfeatures: [max_accZ]\nlogs: {x: [a.csv]}`;
    expect(table(model(104), files).warnings).to.include("50 rows a second, but the model's rate is 104 Hz");
    expect(table(model(52), files).warnings).to.equal("");
  });

  it("warns once of all the logs that share a wrong rate", () => {
    const every = (ms: number) => ramp("accZ,time[ms]", 9, (row) => `1,${row * ms}`);
    const files = { "a.csv": every(20), "b.csv": every(80), "c.csv": every(21), "d.csv": every(10) };
    const model = `config: {acc_odr: 104, ws: 2}\nfeatures: [max_accZ]\nlogs: {x: ["*.csv"]}`;
    const warnings = table(model, files).warnings.split("\n");
    expect(warnings.map((warning) => warning.split(" rows a second")[0])).to.deep.equal([
      "the timestamps of this log and 1 more give 50",
      "this log's timestamps give 12.5",
    ]);
  });

  it("starts each log afresh, and says which log a row is from", () => {
    const files = { "a.csv": ramp("accZ", 5, () => "1"), "b.csv": ramp("accZ", 2, () => "1") };
    const { values, labels, groups } = table(
      "config: {ws: 2}\nfilters: {step: {type: high_pass, input: accZ}}\nfeatures: [max_step]\nlogs: {x: [a.csv, b.csv]}",
      files,
    );
    expect([values[0], [...labels], [...groups]]).to.deep.equal([
      [0.5, 0, 0.5],
      [0, 0, 0],
      [0, 0, 1],
    ]);
  });

  it("skips windows, and rows when the core is slower than the sensor", () => {
    const rest = "features: [max_accZ]\nlogs: {x: a.csv}";
    expect(table(`config: {ws: 3}\nskip_windows: 1\n${rest}`).values).to.deep.equal([[5, 8]]);
    expect(table(`config: {ws: 1, acc_odr: 52}\ncore_rate: 12.5\n${rest}`).values).to.deep.equal([[0, 4, 8]]);
  });

  it("filters three axes of the gyroscope, in rad/s, and counts with a threshold", () => {
    const model = `config: {ws: 4}
filters: {twice: {type: iir1, input: gyr, b1: 2, b2: 0, a2: 0}}
features: {z: max_twiceZ, all: crossings_gyrY, big: crossings_gyrY}
count_thresholds: {big: 1}
logs: {x: a.csv}`;
    expect(table(model, { "a.csv": "gy[rad/s],gz[dps]\n0.5,180\n-0.5,0\n2,0\n0.5,0" }).values).to.deep.equal([
      [6.28125],
      [4],
      [2],
    ]);
  });

  it("warns of overflow, a short log and a repeated one", () => {
    const files = { "a.csv": ramp("accZ", 2, () => "300"), "b.csv": ramp("accZ", 1) };
    const { values, warnings } = table(
      "config: {ws: 2}\nfeatures: [energy_accZ]\nlogs: {x: [a.csv, b.csv], y: a.csv}",
      files,
    );
    expect(values).to.deep.equal([[65504, 65504]]);
    for (const part of ["clamped to 65504", "too short", "listed twice"]) expect(warnings).to.include(part);
  });

  it("takes the logs that a pattern matches, in natural order", () => {
    const names = [
      "up_10.csv",
      "up_2.csv",
      "up_1.csv",
      ".up_3.csv",
      "up_4.txt",
      "day (1)/deep/up_5.csv",
      "a[6].csv",
    ];
    const files = Object.fromEntries(names.map((name) => [name, `accZ\n${/(\d+)\]?\.\w+$/.exec(name)![1]}`]));
    const found = (pattern: string) =>
      table(`config: {ws: 1}\nfeatures: [max_accZ]\nlogs: {x: ["${pattern}"]}`, files).values[0];
    expect(found("*up_*.csv")).to.deep.equal([1, 2, 10]);
    expect(found("up_?.*")).to.deep.equal([1, 2, 4]);
    expect(found("up_[!1].csv")).to.deep.equal([2]);
    expect(found("day (*)/*/up_[3-5].csv")).to.deep.equal([5]);
    expect(found("**/up_?.csv")).to.deep.equal([5, 1, 2]);
    expect(found("a[6].csv")).to.deep.equal([6]);
    expect(() => found("down_*.csv")).to.throw(InputError, ':4:12: error: no file matches "down_*.csv"');
    expect(() => found("day (1)/")).to.throw(
      InputError,
      /:4:12: error: .* is a folder; .*"day \(1\)\/\*.csv"/,
    );
  });

  it("computes the same features for a part without a core", () => {
    const files = { "a.csv": ramp("accX,accY,accZ", 50, (row) => `${Math.sin(row)},0.5,${row / 40}`) };
    const rest =
      "filters: {f: {type: high_pass, input: accV}}\nfeatures: [var_accX, p2p_f]\nlogs: {x: a.csv}";
    const { values } = table(`config: {ws: 25}\n${rest}`, files);
    expect(values[0]).to.have.length(2);
    expect(table(`config: {ws: 25}\n${rest}`, files, "IIS2DLPC").values).to.deep.equal(values);
    expect(table(`config: {acc_odr: 25}\n${rest}`, files, "BMA422").values).to.deep.equal(values);
    expect(() => table(`config: {ws: 0.5}\n${rest}`, files, "BMA422")).to.throw(InputError, "from 1 to 255");
    expect(() => table(`core_rate: 25\n${rest}`, files, "BMA422")).to.throw(InputError, "remove core_rate");
    expect(() => table(rest, files, "HTS221")).to.throw(InputError, "does not measure acceleration");
    const model = new Workspace().write("model.yaml", `sensor: BMA422\n${rest}`);
    expect(() => readModel(model, new Diagnostics())).to.throw(InputError, "has no Machine Learning Core");
  });

  for (const [model, message] of [
    ["logs: {x: a.csv}", 'has no "features"'],
    ["features: [mean_accz]", ':2:12: error: there is no signal "accz"; did you mean "accZ"?'],
    ["features: [meen_accZ]", 'did you mean "mean"?'],
    ["features: [max_accZ, max_accZ]", "listed twice"],
    ["features: [max_accZ]\nconfig: {ws: 256}", "255"],
    ["features: [max_accZ]\nconfig: {acc_ord: 26}", 'did you mean "acc_odr"?'],
    ["features: [max_accZ]\nconfig: {acc_odr: 1.6}", "low_power"],
    ["features: [max_accZ]\ncore_rate: 25", "12.5, 26, 52, 104"],
    ["features: [max_accZ]\ncount_thresholds: {max_accZ: 1}", "not a column that counts"],
    ["features: [max_f]\nfilters: {f: {type: iir1, input: accV, b1: 1}}", "needs a value for b2, a2"],
    ["features: [max_f]\nfilters: {f: {type: high_pass, input: accV, gain: 1}}", "no coefficient gain"],
    ["features: [max_f]\nfilters: {f: {type: high_pass, input: f}}", 'a whole sensor, not "f"'],
    ["features: [max_accZ]\nfilters: {acc: {type: high_pass, input: acc}}", 'already a signal named "accX"'],
    ["features: [max_accZ]", "no logs"],
    ["features: [max_accZ]\nlogs: {x: a.csv}", "no log is long enough"],
    ["features: [max_accZ]\nlogs: {x: absent.csv}", "absent.csv: error: cannot read"],
  ]) {
    it(`refuses with: ${message}`, () => expect(() => table(model)).to.throw(InputError, message));
  }
});
