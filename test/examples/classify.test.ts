import { expect } from "chai";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { needs } from "../support/toolchains.js";
import { root, succeeds, Workspace } from "../support/workspace.js";

describe("the classify example", () => {
  const here = new Workspace();
  const story = ["off", "running", "rattling", "running", "rattling", "tipped"];
  const expected = story
    .map((state) => `{"fan":{"state":"${state}","alarm":${/rattling|tipped/.test(state)}}}\n`)
    .join("");
  const simulate = (app: string) =>
    succeeds(here.sensorloom("simulate", app, "--data", "imu=out/story.csv", "--format", "ndjson"));

  before(() => {
    cpSync(join(root, "examples/classify"), here.dir, { recursive: true });
    succeeds(here.run(process.execPath, ["make-logs.mjs"]));
  });

  it("holds the tree that its logs give", () => {
    succeeds(here.sensorloom("train", "model.yaml", "-o", "new/fan.hpp", "-o", "new/fan.ts"));
    for (const file of ["fan.hpp", "fan.ts"]) expect(here.read(file)).to.equal(here.read(`new/${file}`));
  });

  it("follows a log that it was not trained on, in TypeScript", () => {
    expect(simulate("app.ts")).to.equal(expected);
  });

  it("follows it in C++", function () {
    needs(this, "g++");
    expect(simulate("app.hpp")).to.equal(expected);
  });
});
