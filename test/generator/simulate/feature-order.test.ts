import { expect } from "chai";
import { cpSync } from "node:fs";
import { needs } from "../../support/toolchains.js";
import { root, succeeds, Workspace } from "../../support/workspace.js";

/** The example, wired by hand. */
const byHand = {
  "app.ts": (text: string) =>
    text
      .replace("{ sensor }", "{ sensor, zipLatest }")
      .replace("imu.classify", "zipLatest(imu.mean_accZ, imu.var_accY, imu.p2p_accX).classify"),
  "app.hpp": (text: string) =>
    text.replace(
      "HUX_DECLARE_DT_ENSEMBLE(fan, fan_description, imu)",
      `HUX_DECLARE_CHANNEL(features, zip_latest, imu.get_mean_accZ(), imu.get_var_accY(), imu.get_p2p_accX());
      HUX_DECLARE_DT_ENSEMBLE(fan, fan_description, features)`,
    ),
};

describe("the features of a tree that the first release stored, in the wrong order", () => {
  for (const [file, wire] of Object.entries(byHand)) {
    it(`get a warning, in ${file}`, function () {
      if (file.endsWith(".hpp")) needs(this, "c++");
      const workspace = new Workspace();
      cpSync(`${root}examples/classify`, workspace.dir, { recursive: true });
      cpSync(`${root}test/generator/learn/tree/stored/0.1.0`, workspace.dir, { recursive: true });
      workspace.write(file, wire(workspace.read(file)));
      const warnings = () => {
        const result = workspace.sensorloom("place", file);
        succeeds(result);
        return result.stderr;
      };
      expect(warnings()).not.to.include("out of order");
      const swapped = { p2p_accX: "var_accY", var_accY: "p2p_accX" };
      workspace.write(
        file,
        workspace.read(file).replace(/p2p_accX|var_accY/g, (name) => swapped[name]),
      );
      expect(warnings()).to.match(/warning: input \d of ".*" is out of order; the tree takes /);
    });
  }
});
