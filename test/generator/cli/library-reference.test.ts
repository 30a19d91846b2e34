import { expect } from "chai";
import { realpathSync, symlinkSync } from "node:fs";
import { libraryReference } from "../../../generator/cli/library-reference.js";
import { Workspace } from "../../support/workspace.js";

function reference(installed: string, declared: string, isLinked = false) {
  const workspace = new Workspace({
    "package.json": JSON.stringify({ devDependencies: { sensorloom: declared } }),
    [`${installed}/package.json`]: "{}",
  });
  if (isLinked) symlinkSync(workspace.path(installed), workspace.path("node_modules/sensorloom"));
  return libraryReference(`${realpathSync(workspace.dir)}/demo`, realpathSync(workspace.path(installed)));
}

describe("a new project's reference to Sensorloom", () => {
  it("is the installed folder under npm", () => {
    expect(reference("node_modules/sensorloom", "file:s.tgz")).to.deep.equal({
      dependency: "file:../node_modules/sensorloom",
      folder: "../node_modules/sensorloom",
    });
  });

  it("avoids pnpm's private folders", () => {
    const installed = "node_modules/.pnpm/sensorloom@file+s.tgz/node_modules/sensorloom";
    expect(reference(installed, "file:vendor/s.tgz", true)).to.deep.equal({
      dependency: "file:../vendor/s.tgz",
      folder: "../node_modules/sensorloom",
    });
  });

  it("avoids Yarn's private folders", () => {
    const installed = ".yarn/unplugged/sensorloom-file-1a2b/node_modules/sensorloom";
    expect(reference(installed, "./s.tgz").dependency).to.equal("file:../s.tgz");
    expect(reference(installed, "^0.1.0")).to.deep.equal({
      dependency: "^0.1.0",
      folder: "node_modules/sensorloom",
    });
  });
});
