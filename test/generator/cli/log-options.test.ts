import { expect } from "chai";
import { refuses, root, succeeds, Workspace } from "../../support/workspace.js";

const model = "sensor: LSM6DSOX\nconfig: {ws: 2}\nfeatures: [max_accZ]\nlogs: {a: a.csv, b: b.csv}\n";
const logs = { "a.csv": "accX,accY,accZ\n0,0,1000\n0,0,1000\n", "b.csv": "accZ\n0.5\n0.5\n" };

describe("the options for reading logs", () => {
  it("can be pasted from a refusal into a shell, whatever a heading holds", () => {
    const workspace = new Workspace({
      "log.csv": "$HOME's x (g),y (g),z (g),other x (g)\n0.25,0,1,0.5\n",
      "app.ts": `import { Float, sensor } from "sensorloom";
        import { LSM6DSOX } from "sensorloom/sensors";
        export default sensor("imu", LSM6DSOX).accX.output("x", Float);`,
    }).linkPackage();
    const command = `node "${root}dist/bin/sensorloom.cjs" simulate app.ts --no-type-check --data imu=log.csv --format csv`;
    const refused = workspace.run("sh", ["-c", command]);
    refuses(refused, "log.csv:1: error", "could both be accX");
    const [flags] = /--column.*/.exec(refused.stderr);
    const result = workspace.run("sh", ["-c", `${command} -v ${flags}`]);
    expect(succeeds(result)).to.equal("x\n0.25\n");
    expect(result.stderr).to.include(`accX is column 1 ("$HOME's x (g)"), in g`);
  });

  it("can be pasted from a refusal into a model, where they apply to that log alone", () => {
    const workspace = new Workspace({ "model.yaml": model, ...logs });
    const refused = workspace.sensorloom("features", "model.yaml");
    refuses(refused, "a.csv:1: error", "likely in mg");
    workspace.write("model.yaml", model + /log_formats: .*/.exec(refused.stderr)[0]);
    expect(succeeds(workspace.sensorloom("features", "model.yaml"))).to.include("1, a\n0.5, b\n");
    const overridden = workspace.sensorloom("features", "model.yaml", "--unit", "acc=2 mg");
    expect(succeeds(overridden)).to.include("\n2, a\n");
  });

  it("are refused if they name no source or no log", () => {
    const workspace = new Workspace({ "model.yaml": model, ...logs, "c.csv": "" });
    refuses(workspace.sensorloom("features", "model.yaml", "--unit", "accel=mg"), '"accel"', "not a source");
    workspace.write("model.yaml", `${model}log_formats: [{files: c.csv, units: {acc: mg}}]`);
    refuses(workspace.sensorloom("features", "model.yaml"), "model.yaml:5", "any of this model's logs");
  });
});
