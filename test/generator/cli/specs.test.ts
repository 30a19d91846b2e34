import { expect } from "chai";
import { existsSync, readdirSync, statSync } from "node:fs";
import { parse } from "yaml";
import { edited, lightSensor, lightWorkspace } from "../../support/specs.js";
import { refuses, succeeds } from "../../support/workspace.js";

const broken = { "broken.yaml": edited(lightSensor, "[glare]", "[glair]") };

describe("check", () => {
  it("is silent on a good spec, and gives editors JSON", () => {
    const workspace = lightWorkspace(broken);
    expect(workspace.sensorloom("check", "light.yaml")).to.deep.equal({ status: 0, stdout: "", stderr: "" });
    const { status, stdout } = workspace.sensorloom("check", "broken.yaml", "--format", "json");
    expect(status).to.equal(1);
    expect(JSON.parse(stdout)[0]).to.include({
      severity: "error",
      file: "broken.yaml",
      line: 10,
      column: 12,
    });
  });
});

describe("resolve", () => {
  const node = JSON.stringify(process.execPath);
  const workspace = lightWorkspace({
    "my gen.cjs": `console.log(JSON.stringify([process.argv.slice(2), require("fs").readFileSync(0, "utf8")]))`,
  });

  it("feeds a generator, which no shell starts", () => {
    succeeds(
      workspace.sensorloom(
        "resolve",
        "light.yaml",
        "-g",
        `${node} 'my gen.cjs' $HOME;x "a b"`,
        "-o",
        "new/out.json",
      ),
    );
    const [args, input] = JSON.parse(workspace.read("new/out.json"));
    expect(args).to.deep.equal(["$HOME;x", "a b"]);
    expect(parse(input)).to.deep.equal(
      JSON.parse(succeeds(workspace.sensorloom("resolve", "light.yaml", "--format", "json"))),
    );
  });

  it("fails with its generator, and writes nothing", () => {
    const failing = `${node} -e "console.log('half'); console.error('why'); process.exit(3)"`;
    refuses(workspace.sensorloom("resolve", "light.yaml", "-g", failing, "-o", "out"), "why", "exit code 3");
    refuses(workspace.sensorloom("resolve", "light.yaml", "-g", "./absent", "-o", "out"), "no such program");
    expect(existsSync(workspace.path("out"))).to.equal(false);
  });
});

describe("generate", () => {
  it("writes nothing if a spec is bad or one output cannot be written", () => {
    const workspace = lightWorkspace(broken);
    const before = readdirSync(workspace.dir);
    refuses(workspace.sensorloom("generate", "broken.yaml", "--header", "a/b.h"), "broken.yaml:10:12");
    refuses(
      workspace.sensorloom("generate", "light.yaml", "--header", "a/b.h", "--docs", "light.yaml"),
      "cannot write",
    );
    refuses(workspace.sensorloom("generate", "light.yaml", "--header", "light.yaml"), "it is an input");
    expect(readdirSync(workspace.dir)).to.deep.equal(before);
  });

  it("leaves an unchanged file alone", () => {
    const workspace = lightWorkspace();
    const stamp = () => (
      succeeds(workspace.sensorloom("generate", "light.yaml", "--header", "b.h")),
      statSync(workspace.path("b.h")).mtimeMs
    );
    expect(stamp()).to.equal(stamp());
  });

  it("exits with 2 on bad usage", () => {
    const workspace = lightWorkspace();
    for (const args of [
      [],
      ["light.yaml"],
      ["light.yaml", "--header", "a.h", "--package", "acme.new"],
      ["light.yaml", "--haeder"],
    ]) {
      expect(workspace.sensorloom("generate", ...args).status, args.join(" ")).to.equal(2);
    }
  });
});
