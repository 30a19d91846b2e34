import { expect } from "chai";
import { readdirSync, readFileSync } from "node:fs";
import { dependencyFaults } from "./support/dependencies.js";
import { root } from "./support/workspace.js";

describe("the sources", () => {
  it("depend on one another one way only, and in no circle", () => {
    const paths = ["generator", "runtime", "scripts"]
      .flatMap((top) => readdirSync(root + top, { recursive: true }).map((name) => `${top}/${name}`))
      .filter((path) => /\.(ts|h|hpp|c|cc)$/.test(path) && !path.startsWith("generator/precompiled/"));
    expect(paths).to.include.members(["generator/index.ts", "runtime/c/sensorloom/bus.h"]);
    const sources = new Map(paths.map((path) => [path, readFileSync(root + path, "utf8")]));
    expect(dependencyFaults(sources)).to.deep.equal([]);
  });

  const mistakes: [fault: string, sources: Record<string, string>][] = [
    [
      "a circle: runtime/a.ts > runtime/b.ts > runtime/a.ts",
      { "runtime/a.ts": 'import type { B } from "./b.js";', "runtime/b.ts": 'type A = import("./a.js").A;' },
    ],
    [
      "a circle: runtime/c/a.h > runtime/c/b.h",
      { "runtime/c/a.h": "#include <b.h>", "runtime/c/b.h": '#include "a.h"' },
    ],
    ["a later layer", { "generator/learn/a.ts": 'export * from "../mlc/b.js";' }],
    ["a later layer", { "generator/names.ts": 'await import("./input/b.js");' }],
    ["none of the layers", { "generator/misc/a.ts": "" }],
    [
      "must not use the generator",
      { "runtime/typescript/a.ts": 'import "../../generator/installation.js";' },
    ],
    ["never the reverse", { "runtime/cpp/sensorloom/a.hpp": "#include <huxon/sensors/Acme.hpp>" }],
    [
      "never the reverse",
      {
        "runtime/cpp/sensorloom/a.hpp": '#include "../pw_sensor/types.h"',
        "runtime/cpp/pw_sensor/types.h": "",
      },
    ],
    ["C must not include C++", { "runtime/c/a.h": "#include <cstdint>" }],
    ["C must not include C++", { "runtime/c/a.h": "#include <sensorloom/status.hpp>" }],
  ];
  it("would be caught at each kind of mistake", () => {
    for (const [fault, sources] of mistakes)
      expect(dependencyFaults(new Map(Object.entries(sources))).join("\n")).to.include(fault);
  });
});
