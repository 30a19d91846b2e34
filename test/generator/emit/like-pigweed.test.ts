import { expect } from "chai";
import { generate } from "../../../generator/index.js";
import { needs, runCpp } from "../../support/toolchains.js";
import { Workspace } from "../../support/workspace.js";

/** Each name, and the C++ literal that Pigweed's generator prints for it. */
const names = [
  ["R&D <b>", "R&amp;D &lt;b&gt;"],
  [`5' 11"`, "5&#39; 11&#34;"],
  ...["a\\tb\\\\c", "\\260C", "\\xb5s", "\\u00b5g \\U0001F600", "nul\\0!", "µ°"].map((text) => [text, text]),
  ['say \\"', "say &#34;"],
];

describe("--like-pigweed", () => {
  const workspace = new Workspace({
    "own.yaml": `units:\n${names.map(([name], index) => `  u${index}: ${JSON.stringify({ symbol: name })}\n`).join("")}`,
    "a.yaml": "deps: [own.yaml]\ncompatible: {org: acme, part: a-1}",
    "b.yaml": "compatible: {org: acme, part: a_1}",
    "vendored.yaml": "deps: [vendor/pw_sensor/units.yaml]\ncompatible: {part: v}",
  });
  const generated = () =>
    generate([workspace.path("a.yaml"), workspace.path("b.yaml")], {
      header: "h.h",
      tokens: "t.csv",
      likePigweed: true,
    });

  it("hashes names as Pigweed's header does, and leaves free every name that it does", async function () {
    needs(this, "g++");
    const { files } = await generated();
    workspace.write("h.h", files[0]!.text);
    const checks = names.map(
      ([, literal], index) => `PW_SENSOR_UNIT_TYPE(kExpected${index}, "", "${literal}", "${literal}");
        static_assert(kExpected${index}::kUnitType == pw::sensor::units::kU${index}::kUnitType);`,
    );
    const free = "namespace pw::sensor { int sensors; namespace units { int NameOf, SymbolOf; } }";
    runCpp(workspace, "g++", `#include "h.h"\n${free}\n${checks.join("\n")}\nint main() {}`);
  });

  it("puts the escaped names in the token database", async () => {
    expect((await generated()).files[1]!.text).to.include('"R&amp;D &lt;b&gt;"');
  });

  it("warns when a built-in file stands in for a project's own copy", async () => {
    const { warnings } = await generate([workspace.path("vendored.yaml")], { likePigweed: true });
    expect(warnings.map(({ message }) => message).join()).to.include("the built-in pw_sensor/units.yaml");
  });
});
