import { expect } from "chai";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { needs } from "../support/toolchains.js";
import { root, succeeds, Workspace } from "../support/workspace.js";
import { behavesAsARule, type BuildSystem, count, exampleOutput, Project } from "./project.js";

const preamble = `cmake_minimum_required(VERSION 3.16)
project(demo C CXX)
include(node_modules/sensorloom/build-rules/sensor.cmake)
`;

const cProgram = `pw_sensor_library(gauge OUT_C gauge-c SOURCES specs/gauge.yaml)
add_executable(c_app main.c)
target_link_libraries(c_app PRIVATE gauge)
`;

const lists = `${preamble}
pw_sensor_library(light OUT_HEADER gen/light.h SOURCES specs/light.yaml GENERATOR_INCLUDES "shared defs")
pw_sensor_library(probe
  OUT_HEADER gen/probe.h SOURCES specs/probe.yaml GENERATOR_ARGS "-pkg acme.parts" --language cpp
  OUT_CPP probe-cpp OUT_TS probe-ts OUT_TOKENS probe.csv OUT_DOCS probe-docs)
pw_sensor_library(my.legacy
  OUT_HEADER \${CMAKE_BINARY_DIR}/include/gen/legacy.h
  OUT_INCLUDES \${CMAKE_BINARY_DIR}/include
  SOURCES \${CMAKE_CURRENT_LIST_DIR}/specs/legacy.yaml
  INPUTS $ENV{NO_PW_ROOT}/pw_sensor/triggers.yaml
  GENERATOR "my generator.py"
  GENERATOR_ARGS "--style terse" -v
  GENERATOR_INCLUDES $ENV{NO_PW_ROOT}
  PUBLIC_DEPS probe)
add_executable(app main.cc part.cc)
target_link_libraries(app PRIVATE light my.legacy)
${cProgram}
add_subdirectory(pigweed)
`;

const subdirectory = `function(pw_sensor_library)
  message(FATAL_ERROR "This stands for the function that Pigweed defines.")
endfunction()
include(../node_modules/sensorloom/build-rules/sensor.cmake)
add_library(pw_sensor.types INTERFACE)
target_include_directories(pw_sensor.types INTERFACE public)
pw_sensor_library(constants OUT_HEADER gen/with_pigweed.h SOURCES ../specs/legacy.yaml LIKE_PIGWEED PUBLIC_DEPS pw_sensor.types)
add_executable(with_pigweed ../with_pigweed.cc)
target_link_libraries(with_pigweed PRIVATE constants)
target_compile_options(with_pigweed PRIVATE -Wpedantic -Werror)
`;

for (const [generator, tool] of [
  ["Ninja", "ninja"],
  ["Unix Makefiles", "make"],
]) {
  describe(`the CMake rule with ${generator}`, () => {
    let system: BuildSystem;
    before(function () {
      needs(this, "cmake", tool, "python3");
      const project = new Project("my project", {
        "CMakeLists.txt": lists,
        "pigweed/CMakeLists.txt": subdirectory,
      });
      expect(project.exec("cmake", "-G", generator, "-B", "my build")).to.include({ status: 0, stderr: "" });
      system = {
        project,
        build: (target = "app") => project.exec("cmake", "--build", "my build", "-j4", "--target", target),
        work: (output) => ({
          generated: count(output, /Generating sensor library/g),
          compiled: count(output, /Building C/g),
        }),
        app: "my build/app",
        generated: "my build",
        recompilesOnTouch: tool === "make",
      };
    });

    behavesAsARule(() => system);

    it("builds the example from a clone, through find_package", () => {
      const workspace = new Workspace();
      succeeds(workspace.run("cmake", ["-G", generator, "-S", join(root, "examples/cmake"), "-B", "."]));
      succeeds(workspace.run("cmake", ["--build", "."]));
      expect(succeeds(workspace.run("./app"))).to.equal(exampleOutput);
    });
  });
}

describe("the CMake rule in a project that enables only C", () => {
  it("builds a driver", function () {
    needs(this, "cmake", "ninja");
    const project = new Project("project", { "CMakeLists.txt": preamble.replace("C CXX", "C") + cProgram });
    succeeds(project.exec("cmake", "-G", "Ninja", "-B", "build"));
    succeeds(project.exec("cmake", "--build", "build"));
    expect(succeeds(project.exec(project.at("build/c_app")))).to.equal("72 1\n");
  });
});

describe("the CMake rule's messages", () => {
  let project: Project;
  before(function () {
    needs(this, "cmake", "make");
    project = new Project("project", {});
  });

  function refusal(text: string, ...args: string[]) {
    rmSync(project.at("build"), { recursive: true, force: true });
    project.edit("CMakeLists.txt", preamble.replace("C CXX", "NONE") + text);
    const { status, stderr } = project.exec("cmake", "-B", "build", ...args);
    expect(status).to.equal(1);
    return stderr.replace(/\s+/g, " ");
  }

  it("name a missing or unknown argument", () => {
    expect(refusal("pw_sensor_library(a SOURCES a.yaml)")).to.include("needs OUT_HEADER and SOURCES");
    expect(refusal("pw_sensor_library(a SRCS a.yaml)")).to.include("does not take: SRCS");
    expect(refusal("pw_sensor_library(a OUT_HEADER /a.h SOURCES a.yaml)")).to.include("needs OUT_INCLUDES");
  });

  it("say how to name Node", () => {
    expect(refusal("", `-DSENSORLOOM_NODE=${project.at("no-node")}`)).to.include("needs Node.js 20.19");
  });

  it("refuse a version that is too old", () => {
    const call = "find_package(sensorloom 99 REQUIRED PATHS node_modules/sensorloom/build-rules)";
    expect(refusal(call)).to.include('compatible with requested version "99"');
  });

  it("say when a clone is not built", () => {
    rmSync(project.at("node_modules/sensorloom/dist"), { recursive: true });
    expect(refusal("")).to.include("Run `npm install`");
  });
});
