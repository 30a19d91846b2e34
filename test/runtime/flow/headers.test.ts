import { expect } from "chai";
import { compilers, needs, strictFlags } from "../../support/toolchains.js";
import { root, succeeds, Workspace } from "../../support/workspace.js";

// The names that Arduino's core defines as macros. These fail wherever they are expanded.
const macros = ["abs", "bit", "constrain", "degrees", "max", "min", "radians", "round", "sq", "word"];

describe("the headers of a C++ application", () => {
  const check = (compiler: string, standard: string, source: string) =>
    new Workspace({ "main.cc": source }).run(compiler, [
      ...strictFlags,
      `-I${root}/examples`,
      `-std=${standard}`,
      "-fsyntax-only",
      "main.cc",
    ]);

  it("compile beside Arduino's macros, and leave them defined", function () {
    needs(this, "g++");
    const source = `#include <math.h>
      ${macros.map((name) => `#define ${name}(...) @`).join("\n")}
      #include <sensorloom/flow/live.hpp>
      #include "placed/app.hpp"
      ${macros.map((name) => `#ifndef ${name}\n#error ${name} is gone\n#endif`).join("\n")}`;
    succeeds(check("g++", "gnu++20", source));
  });

  for (const compiler of compilers) {
    it(`give one error when ${compiler} is set to an older standard`, function () {
      needs(this, compiler);
      for (const header of ["huxon/lang.hpp", "sensorloom/flow/live.hpp"]) {
        const { stderr } = check(compiler, "c++17", `#include <${header}>\nHUX_REGISTER_OUTPUT(none);`);
        expect(stderr.match(/error:.*/g)).to.have.length(1);
        expect(stderr).to.include("Sensorloom applications need C++20");
      }
    });
  }
});
