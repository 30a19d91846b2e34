import { expect } from "chai";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { includeDir, strictFlags } from "../support/toolchains.js";
import { root, succeeds, Workspace } from "../support/workspace.js";
import { prefixOf } from "./tools.js";

const compilers = {
  GCC: { CXX: join(prefixOf("gcc"), "bin/g++"), flags: [], linking: [] },
  Clang: {
    CXX: join(prefixOf("clang"), "bin/clang++"),
    flags: ["-stdlib=libc++"],
    linking: [`-Wl,-rpath,${prefixOf("clang")}/lib`, "-Wno-unused-command-line-argument"],
  },
};

const including = (paths: string[]) => paths.map((path) => `#include "${path}"\n`).join("");

function headersIn(folder: string, extension: string) {
  const names = readdirSync(join(includeDir, folder), { recursive: true, encoding: "utf8" });
  const headers = names.filter((name) => name.endsWith(extension)).map((name) => join(folder, name));
  expect(headers).not.to.be.empty;
  return headers;
}

const applications = readdirSync(join(root, "examples"))
  .map((name) => join(root, "examples", name, "app.hpp"))
  .filter((path) => existsSync(path));

for (const [name, { CXX, flags, linking }] of Object.entries(compilers)) {
  describe(`the newest ${name}, with -Wpedantic`, () => {
    const workspace = new Workspace();
    const accepts = (source: string, ...options: string[]) =>
      succeeds(
        workspace.run(CXX, [...strictFlags, "-Wpedantic", ...options, "-fsyntax-only", "-"], {
          input: source,
        }),
      );

    it("takes the constants and every driver as C++17", () => {
      const specs = readdirSync(join(root, "definitions/sensors"), { recursive: true, encoding: "utf8" })
        .filter((path) => path.endsWith(".yaml"))
        .map((path) => join(root, "definitions/sensors", path));
      succeeds(workspace.sensorloom("generate", ...specs, "--header", "constants.h"));
      accepts(
        including(["constants.h", ...headersIn("sensorloom/parts", ".hpp")]),
        ...flags,
        "-xc++",
        "-std=c++17",
      );
    });

    it("takes every driver as C99 and as C23", () => {
      for (const standard of ["c99", "c23"])
        accepts(including(headersIn("sensorloom/parts", ".h")), "-xc", `-std=${standard}`);
    });

    it("takes every part's header for applications as C++26", () => {
      accepts(including(headersIn("huxon/sensors", ".hpp")), ...flags, "-xc++", "-std=c++26");
    });

    it("takes every example's application", () => {
      const ownPart = join(root, "examples/firmware/freezer_probe.yaml");
      succeeds(workspace.sensorloom("generate", ownPart, "--cpp", "."));
      for (const path of applications) accepts(including([path]), ...flags, "-xc++", "-std=c++20");
    });

    it("builds an application that prints what its TypeScript twin prints", () => {
      const env = { CXX, CXXFLAGS: [...flags, ...linking, "-Wall -Wextra -Wpedantic -Werror"].join(" ") };
      const simulate = (file: string) => {
        const args = [
          join(root, "dist/bin/sensorloom.cjs"),
          "simulate",
          join(root, "examples/autorange", file),
        ];
        return succeeds(workspace.run(process.execPath, args, { env }));
      };
      expect(simulate("app.hpp")).to.equal(simulate("app.ts")).and.not.be.empty;
    });
  });
}
