import { expect } from "chai";
import fc from "fast-check";
import { findPart } from "../../../generator/catalog/find-part.js";
import { partOf } from "../../../generator/plan/plan.js";
import { builtInSpecs } from "../../../generator/installation.js";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { featureTable } from "../../../generator/learn/features.js";
import { readModel } from "../../../generator/learn/model.js";
import { compileModel } from "../../../generator/mlc/compile.js";
import { programText } from "../../../generator/mlc/write.js";
import { readTreeText } from "../../../generator/learn/tree/read-text.js";
import { DriverError, SimulatedImu, Tree } from "../../../runtime/typescript/index.js";
import { coreParts, modelFiles } from "../../support/models.js";
import { compileCpp, compilers, needs, sanitizers, strictFlags } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

const axes = ["accX", "accY", "accZ", "gyrX", "gyrY", "gyrZ"];

function compile(files) {
  const workspace = new Workspace(files);
  const model = readModel(workspace.path("model.yaml"), new Diagnostics());
  return { workspace, model, program: compileModel(model, new Diagnostics()) };
}

async function start(program) {
  const part = partOf(program.part);
  const imu = new SimulatedImu(part);
  const driver = part.driver(imu.i2c());
  await driver.init({ accFs: part.description.settings[1].choices.at(-1).value });
  await driver.loadProgram(program.writes);
  return { imu, driver };
}

/** Random models, `count` for each kind of core. */
const models = (seed, count) =>
  coreParts.flatMap((sensor) => fc.sample(modelFiles(sensor), { seed: seed++, numRuns: count }));
const axesOf = ({ sources }) => axes.filter((axis) => sources.some(({ id }) => id === axis));

/** Synthetic motion whose strength and tilt drift, so that trees change their minds. */
const motion = Array.from({ length: 150 }, (_, row) =>
  axes.map((_, axis) =>
    Math.fround(
      (axis < 3 ? 1.2 : 60) *
        (Math.sin(row * (0.9 + axis)) * Math.sin(row / 17) + Math.cos(row / 11 + axis) / 2),
    ),
  ),
);

/** After each sample, what the driver reads: that sample, and the results. */
async function replay(program) {
  const { imu, driver } = await start(program);
  const steps = [];
  for (const row of motion) {
    imu.setSample(Object.fromEntries(axesOf(program.part).map((id) => [id, row[axes.indexOf(id)]])));
    steps.push({ sample: await driver.read(), results: await driver.readResults(program.labels.length) });
  }
  return steps;
}

const stump = (options = "") => ({
  "model.yaml": `sensor: LSM6DSOX\nconfig: {acc_odr: 26, acc_fs: 4, ws: 1}\nfeatures: [max_accZ]\ntrees: [{file: t, ${options}}]`,
  t: "max_accZ <= 0: 1\nmax_accZ > 0: 4",
});
/** The stump's program with its one node pointing at itself. */
const looping = ({ writes }) =>
  writes
    .with(
      writes.findLastIndex(([at]) => at === 9),
      [9, 0x80],
    )
    .with(writes.findLastIndex(([at]) => at === 9) - 1, [9, 0]);

describe("SimulatedImu", () => {
  it("gives the classes that the trees give on the features of the same samples", async () => {
    let changes = 0;
    for (const files of models(5, 4)) {
      const written = JSON.parse(files["model.yaml"]);
      const plain = {
        ...written,
        trees: written.trees.map(({ file }) => ({ file })),
        logs: { x: "log.csv" },
      };
      const { workspace, model, program } = compile({ ...files, "model.yaml": JSON.stringify(plain) });
      const steps = await replay(program);
      workspace.write(
        "log.csv",
        [
          axesOf(program.part),
          ...steps.map(({ sample }) => axesOf(program.part).map((id) => sample[id])),
        ].join("\n"),
      );
      const { columns, features, labels } = featureTable(model, new Diagnostics());
      const stride = Math.max(
        1,
        2 ** Math.round(Math.log2(model.settings.accOdr / (written.core_rate ?? model.settings.accOdr))),
      );
      const trees = plain.trees.map(
        ({ file }) => new Tree(readTreeText(workspace.path(file), new Diagnostics(), features)),
      );
      const expected = Array.from(labels, (_, row) =>
        trees.map((tree) => Number(tree.predict(columns.map((values) => values[row])))),
      );
      expect(
        expected.map((_, row) => steps[((row + 1) * written.config.ws - 1) * stride].results),
      ).to.deep.equal(expected);
      changes += new Set(expected.map(String)).size - 1;
    }
    expect(changes, "the samples must reach many leaves").to.be.above(20);
  });

  it("runs a program on every built-in part that has a core, over both buses", async () => {
    const parts = builtInSpecs()
      .map((spec) => findPart(spec, new Diagnostics()).device)
      .filter(({ mlc }) => mlc);
    expect(parts.map(({ name }) => name)).to.include.members(coreParts);
    for (const { name, mlc } of parts) {
      const { program } = compile({
        "model.yaml": `sensor: ${name}\nconfig: {acc_odr: ${mlc.rates[1]}, ws: 1}\nfeatures: [max_accX]\ntrees: [{file: t}]`,
        t: "max_accX <= 0: 1\nmax_accX > 0: 4",
      });
      for (const bus of ["i2c", "spi"]) {
        const part = partOf(program.part);
        const imu = new SimulatedImu(part);
        const driver = part.driver({ ...imu[bus](), delay() {} });
        await driver.init();
        await driver.loadProgram(program.writes);
        const results = [];
        for (const accX of [0.25, -0.25]) {
          imu.setSample({ accX });
          results.push(...(await driver.readResults(1)));
        }
        expect(results, `${name} on ${bus}`).to.deep.equal([4, 1]);
      }
    }
  });

  it("holds a result back until its count exceeds its end counter", async () => {
    const { imu, driver } = await start(compile(stump("end_counters: [0, 2]")).program);
    const results = [];
    for (const accZ of [-1, 1, 1, -1, 1, 1, -1]) {
      imu.setSample({ accZ });
      results.push(...(await driver.readResults(1)));
    }
    expect(results).to.deep.equal([1, 1, 1, 1, 1, 4, 1]);
  });

  it("reports at once with an end counter of 0, and after two windows with one of 1", async () => {
    for (const [end, expected] of [
      [0, [4, 4]],
      [1, [0, 4]],
    ]) {
      const { imu, driver } = await start(compile(stump(`end_counters: [0, ${end}]`)).program);
      for (const result of expected) {
        imu.setSample({ accZ: 1 });
        expect(await driver.readResults(1)).to.deep.equal([result]);
      }
    }
  });

  it("runs a LIS2DUX12's core only while its embedded functions are on", async () => {
    const files = stump();
    const { program } = compile({
      ...files,
      "model.yaml": files["model.yaml"].replace("LSM6DSOX", "LIS2DUX12").replace("26", "25"),
    });
    for (const [writes, result] of [
      [program.writes, 4],
      [program.writes.slice(1), 0],
    ]) {
      const { imu, driver } = await start({ ...program, writes });
      imu.setSample({ accZ: 1 });
      expect(await driver.readResults(1)).to.deep.equal([result]);
    }
  });

  it("has C++ headers that compile beside Arduino's macros, and leave them defined", function () {
    needs(this, "g++");
    const macros = ["abs", "max", "min", "round", "word"];
    const workspace = new Workspace({
      "main.cc": `#include <math.h>
        ${macros.map((name) => `#define ${name}(...) @`).join("\n")}
        #include <sensorloom/mlc/feature.hpp>
        #include <sensorloom/mlc/simulated_imu.hpp>
        ${macros.map((name) => `#ifndef ${name}\n#error ${name} is gone\n#endif`).join("\n")}`,
    });
    succeeds(workspace.run("g++", [...strictFlags, "-std=c++17", "-fsyntax-only", "main.cc"]));
  });

  it("lets the driver take over the program's range and rate", async () => {
    const { imu, driver } = await start(compile(stump()).program);
    expect(driver.config).to.include({ accOdr: 26, accFs: 4, gyrOdr: "off" });
    imu.setSample({ accZ: 10 });
    expect((await driver.read()).accZ).to.be.closeTo(4, 0.01);
  });

  it("is back in the main bank after any one transfer fails", async () => {
    const { program } = compile(stump());
    const { imu, driver } = await start(program);
    const attempts = [
      ...[0, 1, 2].map((step) => [step, () => driver.readResults(1)]),
      ...program.writes.map((_, step) => [step, () => driver.loadProgram(program.writes)]),
    ];
    for (const [step, attempt] of attempts) {
      const failing = imu.transfers + step;
      imu.fails = (transfer) => transfer === failing;
      expect(await attempt().catch((error) => error), `step ${step}`).to.be.instanceOf(DriverError);
      await driver.probe();
      expect(imu.peek(1)[0], `step ${step}`).to.equal(0);
    }
  });

  it("loses its program with a reset, and with its power", async () => {
    for (const losesPower of [false, true]) {
      const { imu, driver } = await start(compile(stump()).program);
      imu.setSample({ accZ: 1 });
      expect(await driver.readResults(1)).to.deep.equal([4]);
      if (losesPower) {
        imu.powerCycle();
        expect(await driver.readResults(1)).to.deep.equal([0]);
      }
      await driver.init({ accOdr: 26 });
      imu.setSample({ accZ: -1 });
      expect(await driver.readResults(1)).to.deep.equal([0]);
    }
  });

  it("gets back the bits of a LIS2DUX12 that its program clears", async () => {
    const { imu } = await start(
      compile({
        ...stump(),
        "model.yaml": stump()["model.yaml"].replace("LSM6DSOX", "LIS2DUX12").replace("26", "25"),
      }).program,
    );
    expect(imu.peek(0x13)[0]).to.equal(0x38);
  });

  it("says so when the program is broken", async () => {
    const { program } = compile(stump());
    const { imu } = await start({ ...program, writes: looping(program) });
    expect(() => imu.setSample({ accZ: 1 })).to.throw("never writes its node");
  });

  for (const compiler of compilers) {
    it(`does all that in C++, with ${compiler}`, async function () {
      needs(this, compiler);
      const programs = models(6, 3).map((files) => compile(files).program);
      const simple = compile(stump()).program;
      const all = [...programs, simple, { ...simple, writes: looping(simple) }];
      const workspace = new Workspace(
        Object.fromEntries(all.map((program, at) => [`p${at}.h`, programText(program, `p${at}.h`)])),
      );
      const source = `
        #include <cstdio>
        #include <cstdlib>
        #include <cstring>
        #include <sensorloom/mlc/simulated_imu.hpp>
        ${coreParts.map((name) => `#include <sensorloom/parts/STMicroelectronics/${name}.hpp>`).join("\n")}
        ${all.map((_, at) => `#include "p${at}.h"`).join("\n")}
        using namespace hux::sensors::STMicroelectronics;
        using sensorloom::Status;
        #define CHECK(condition) ((condition) ? void() : (std::fputs(#condition, stderr), std::exit(1)))
        const double motion[][6] = {${motion.map((row) => `{${row}}`)}};
        struct Steps {
          const sensorloom::ProgramStep *first, *last;
          auto begin() const { return first; }
          auto end() const { return last; }
        };
        template <class Part, template <class> class Driver>
        void replay(Steps program, std::size_t trees, std::size_t axes) {
          sensorloom::SimulatedImu<Part> imu;
          auto bus = imu.i2c();
          Driver<decltype(bus)> driver(bus);
          CHECK(driver.init() == Status::ok && driver.load_program(program) == Status::ok);
          for (const auto& m : motion) {
            std::uint8_t results[8];
            typename Part::Sample sample{};
            const float row[] = {float(m[0]), float(m[1]), float(m[2]), float(m[3]), float(m[4]), float(m[5])};
            std::memcpy(static_cast<void*>(&sample), row, axes * sizeof(float));
            CHECK(imu.set_sample(sample));
            CHECK(driver.read_results(results, trees) == Status::ok);
            for (std::size_t tree = 0; tree < trees; ++tree) std::printf("%d ", results[tree]);
          }
          std::puts("");
        }
        int main() {
          ${programs.map(({ part }, at) => `replay<${part.name}::Part, ${part.name}::Driver>({std::begin(p${at}_program), std::end(p${at}_program)}, P${at}_TREES, ${axesOf(part).length});`).join("\n")}
          sensorloom::SimulatedImu<LSM6DSOX::Part> imu;
          auto bus = imu.spi();
          LSM6DSOX::Driver<decltype(bus)> driver(bus);
          CHECK(driver.init() == Status::ok);
          imu.failures = 1;
          for (std::size_t step = 0; step < std::size(p${programs.length}_program); ++step) {
            imu.fail_from = imu.transfers + step;
            CHECK(driver.load_program(p${programs.length}_program) == Status::bus_error && imu.peek(1) == 0);
          }
          CHECK(driver.load_program(p${programs.length}_program) == Status::ok);
          CHECK(driver.config().acc_fs == LSM6DSOX::configs::acc_fs_4 && driver.config().acc_odr == LSM6DSOX::configs::acc_odr_26);
          std::uint8_t result;
          imu.fail_from = imu.transfers + 1;
          CHECK(driver.read_results(&result) == Status::bus_error && imu.peek(1) == 0);
          CHECK(driver.load_program(p${programs.length}_program) == Status::ok && imu.set_sample({0, 0, 1, 0, 0, 0, 25}));
          CHECK(driver.read_results(&result) == Status::ok && result == 4);
          CHECK(driver.init() == Status::ok && imu.set_sample({0, 0, -1, 0, 0, 0, 25}));
          CHECK(driver.read_results(&result) == Status::ok && result == 0);
          CHECK(driver.load_program(p${programs.length + 1}_program) == Status::ok && !imu.set_sample({0, 0, 1, 0, 0, 0, 25}));
        }`;
      const program = compileCpp(workspace, compiler, source, [
        "-std=c++17",
        ...(compiler === "g++" ? sanitizers : []),
      ]);
      const lines = succeeds(workspace.run(program)).split("\n");
      for (const [at, each] of programs.entries())
        expect(lines[at].trim(), `program ${at}`).to.equal(
          (await replay(each)).flatMap(({ results }) => results).join(" "),
        );
    });
  }
});
