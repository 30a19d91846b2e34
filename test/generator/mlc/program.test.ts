import { expect } from "chai";
import fc from "fast-check";
import { Diagnostics, InputError } from "../../../generator/input/diagnostics.js";
import { encodeProgram } from "../../../generator/mlc/encode.js";
import { recoverProgram } from "../../../generator/mlc/recover.js";
import { programText } from "../../../generator/mlc/write.js";
import { coreParts, modelFiles } from "../../support/models.js";
import { compile, example, imported } from "../../support/programs.js";
import { needs, typeCheck } from "../../support/toolchains.js";
import { refuses, succeeds, Workspace } from "../../support/workspace.js";

const spelled = (bytes) => Buffer.from(bytes).toString("hex").toUpperCase();
const data = (writes) => spelled(writes.filter(([at]) => at === 9).map(([, value]) => value));

describe("mlc compile", () => {
  const shared =
    "4E035A0300000A 1A 3C035E036A03 01000000 3F00 000C0000 031800FC007C 1F00 000000 00000000 00020000";
  for (const [sensor, nodes, count] of [
    ["LSM6DSOX", "662E80A1 00B804E0", 85],
    ["ISM330DHCX", "662E080204090000 00B80008000B0000", 94],
  ]) {
    it(`lays out the memory of ${sensor}`, () => {
      const { writes } = compile(example(sensor));
      expect(data(writes)).to.equal((shared + nodes).replaceAll(" ", ""));
      expect(writes).to.have.length(count);
      expect(spelled(writes.slice(-7).flat())).to.equal(
        "5E02 0180 0D01 6015 0100 1028 1100".replaceAll(" ", ""),
      );
    });
  }

  const body = "01000000 3F00 000C0000 031800FC007C 1F00 000000 00000000 00020000 662E80A1 00B804E0";
  for (const [sensor, rate, header, opening, closing, count] of [
    [
      "LSM6DSV16X",
      30,
      "6E037A0300000A011A 5C037E038A03",
      [
        [0x10, 0],
        [0x11, 0],
        [1, 0x80],
      ],
      "5E02 0180 0D01 6015 4502 0100 1500 1701 1004 1100",
      87,
    ],
    [
      "LIS2DUX12",
      25,
      "EE00FA0000000A011A DC00FE000A01",
      [[0x13, 0x10], { waitMs: 5 }, [0x14, 0], [0x3f, 0x80]],
      "1F01 3F80 0D01 3A11 3F00 1461",
      86,
    ],
  ]) {
    it(`lays out the memory of ${sensor}`, () => {
      const { writes, warnings } = compile(example(sensor, rate));
      expect(data(writes.filter(Array.isArray))).to.equal((header + body).replaceAll(" ", ""));
      expect(writes).to.have.length(count);
      expect(writes.slice(0, opening.length)).to.deep.equal(opening);
      expect(spelled(writes.slice(-closing.split(" ").length).flat())).to.equal(closing.replaceAll(" ", ""));
      expect(warnings).to.equal("");
    });
  }

  it("writes a C header and a TypeScript module that hold any label", function () {
    needs(this, "gcc");
    const workspace = new Workspace({
      "model.yaml": "sensor: LSM6DSOX\nfeatures: [mean_accZ]\ntrees: [{file: tree.txt}]",
      "tree.txt": 'mean_accZ <= 0: a"b\\\nmean_accZ > 0\n| mean_accZ <= 1: A b\n| mean_accZ > 1: 1',
      "main.c":
        '#include "2-pose.h"\nint main(void) { return !(mlc_2_pose_writes[2].data == 0x80 && MLC_2_POSE_TREE1_1 == 1 && MLC_2_POSE_TREE1_A_B == 0 && MLC_2_POSE_TREE1_A_B_2 == 2); }',
      "main.ts":
        'import { classes, writes } from "./pose.js";\nexport const label: "A b" = classes[0][0];\nexport const first: number = writes[0][1];',
    }).linkPackage();
    for (const output of ["2-pose.h", "pose.ts"])
      succeeds(workspace.sensorloom("mlc", "compile", "model.yaml", "-o", output));
    succeeds(workspace.run("gcc", ["-std=c99", "-Wall", "-Wextra", "-Werror", "main.c", "-o", "main"]));
    succeeds(workspace.run(workspace.path("main")));
    typeCheck(workspace, "main.ts");
    expect(workspace.sensorloom("mlc", "compile", "model.yaml", "-o", "pose.bin").status).to.equal(2);
  });

  const chain = (length) =>
    Array.from({ length }, (_, at) => `${"|".repeat(at)}a <= ${at}: 0\n${"|".repeat(at)}a > ${at}`).join(
      "\n",
    ) + ": 1";
  const withModel = (rest, text = chain(1), sensor = "LSM6DSOX") => ({
    "model.yaml": JSON.stringify({ sensor, features: { a: "mean_accZ" }, trees: [{ file: "t" }], ...rest }),
    t: text,
  });
  const repeated = (count, value) =>
    Object.fromEntries(Array.from({ length: count }, (_, at) => [at ? `a${at}` : "a", value]));
  for (const [files, message] of [
    [
      withModel({}, chain(257)),
      "at most 256 decisions in all, not 257; train smaller trees with --max-leaf-nodes",
    ],
    [withModel({ trees: Array(9).fill({ file: "t" }) }), "at most 8 trees"],
    [withModel({ features: repeated(33, "max_accX") }), "at most 32 features"],
    [withModel({ filters: repeated(9, { type: "high_pass", input: "acc" }) }), "at most 31 signals"],
    [withModel({}, "a <= 0: 0\na > 0: 16"), "from 0 up to 15"],
    [withModel({}, "a <= 0: -1\na > 0: 1"), "has the result -1"],
    [withModel({}, "a <= 70000: 0\na > 70000: 1"), "t:1:1: error: the core's thresholds"],
    [withModel({ trees: [{ file: "t", results: { 0: 0 } }] }), 'the class "1" has no result'],
    [withModel({ trees: [] }), "no trees"],
    [withModel({ config: { acc_odr: 208 } }), "set acc_odr or core_rate"],
    [withModel({ config: { gyr_odr: "off" }, features: { a: "max_gyrX" } }), "gyr_odr is off"],
    [withModel({ features: { a: "neg_peaks_accX" } }), "only a guess"],
    [withModel({ features: { a: "peaks_accX" }, count_thresholds: { a: 1 } }), "only a guess"],
    [
      withModel({ trees: [{ file: "t", end_counters: [0, 0, 0, 0, 1] }] }, chain(1), "ISM330DHCX"),
      "only a guess",
    ],
    [withModel({ trees: Array(5).fill({ file: "t" }) }, chain(1), "LSM6DSV16X"), "at most 4 trees"],
    [withModel({}, chain(129), "LIS2DUX12"), "at most 128 decisions"],
    [withModel({}, chain(1), "IIS2ICLX"), 'there is no signal "accZ"'],
    [
      withModel({ trees: [{ file: "t", interrupt: "int2" }] }, chain(1), "ST1VAFE3BX"),
      "only one interrupt pin",
    ],
    [withModel({ extra_writes: [{ at: 0x12, value: 0x45 }] }), "0x45 to 0x12 resets LSM6DSOX"],
    [withModel({ extra_writes: [{ at: 0x10, value: 0x30 }] }, chain(1), "LIS2DUX12"), "resets LIS2DUX12"],
    [withModel({ sensor: "BMA422" }), "no Machine Learning Core"],
  ]) {
    it(`refuses with: ${message}`, () => expect(() => compile(files)).to.throw(InputError, message));
  }

  it("warns of what only related parts have shown", () => {
    expect(compile(example()).warnings).to.equal("");
    expect(compile(example("LSM6DSRX")).warnings).to.equal("");
    expect(compile(example("ISM330DHCX")).warnings).to.include("a filter on ISM330DHCX is known only");
    expect(compile(withModel({ trees: [{ file: "t" }, { file: "t" }] }, chain(2))).warnings).to.include(
      "in a later tree on LSM6DSOX is known only",
    );
  });

  it("warns of an extra write that overrides a setting", () => {
    expect(compile(withModel({ extra_writes: [{ at: 0x10, value: 0x48 }] })).warnings).to.include(
      "overrides acc_fs",
    );
  });

  it("stores narrow roots as distances, and links from each tree's own root", () => {
    const { writes } = compile(withModel({ trees: Array(3).fill({ file: "t" }) }, chain(2), "LIS2DUX12"));
    const tree = "000010C0 003C10E0";
    expect(data(writes.filter(Array.isArray))).to.match(
      new RegExp(`1F00 00 000202 0{54} (${tree}){3}$`.replaceAll(" ", "")),
    );
  });

  it("numbers the axes of a Z, Y, X part backwards, and warns where that order is unknown", () => {
    const of = (sensor, a) =>
      compile(
        withModel({ filters: { f: { type: "high_pass", input: "acc" } }, features: { a } }, chain(1), sensor),
      );
    for (const [own, twin, warns] of [
      ["accX", "accZ", false],
      ["accY", "accY", false],
      ["fZ", "fX", true],
      ["gyrX", "gyrX", true],
    ]) {
      const { writes, warnings } = of("LSM6DSV16BX", `mean_${own}`);
      expect(writes).to.deep.equal(of("LSM6DSV16X", `mean_${twin}`).writes);
      expect(warnings.includes("X and Z are not swapped"), own).to.equal(warns);
    }
  });

  it("fills the node memory, across pages, and stores a lone leaf", () => {
    for (const files of [
      withModel({}, chain(256)),
      withModel({}, chain(512), "ISM330DHCX"),
      withModel({}, chain(128), "LIS2DUX12"),
      withModel({}, ": 3"),
    ]) {
      const program = compile(files);
      expect(compile(imported(programText(program, "p.ucf"), program.part)).writes).to.deep.equal(
        program.writes,
      );
    }
  });
});

describe("mlc import", () => {
  const formats = fc.constantFrom(["p.ucf"], ["p.json"], ["p.h"], ["p.h", "mems-conf"]);
  for (const sensor of coreParts)
    it(`round-trips random models for ${sensor}`, () => {
      fc.assert(
        fc.property(modelFiles(sensor), formats, (files, format) => {
          const program = compile(files);
          const again = compile(imported(programText(program, ...format), program.part));
          expect(again.writes).to.deep.equal(program.writes);
          expect(again.labels.map((labels) => Object.fromEntries(labels))).to.deep.equal(
            program.labels.map((labels) => Object.fromEntries(labels)),
          );
        }),
        { seed: 7, numRuns: coreParts.indexOf(sensor) < 4 ? 40 : 10 },
      );
    });

  it("writes a readable model, and keeps files that were edited", () => {
    const workspace = new Workspace(example());
    const run = (...more) =>
      workspace.sensorloom("mlc", "import", "p.ucf", "--sensor", "lsm6dsox", "-o", "out", ...more);
    succeeds(workspace.sensorloom("mlc", "compile", "model.yaml", "-o", "p.ucf"));
    succeeds(run());
    expect(workspace.read("out/model.yaml")).to.include("config: {acc_odr: 26, acc_fs: 4, ws: 26}");
    expect(workspace.read("out/tree.txt")).to.include("|   mean_accZ <= -0.5: down\n");
    workspace.write("out/tree.txt", "mine");
    refuses(run(), "out/tree.txt", "--force");
    succeeds(run("--force"));
  });

  describe("of other people's programs", () => {
    let program;
    before(() => (program = compile(example())));
    const ucf = (writes) => programText({ ...program, writes }, "p.ucf");

    it("reads an order that addresses every byte, and drops a driver's own write", () => {
      let [page, offset] = [0, 0];
      const writes = program.writes.flatMap(([at, value]) => {
        if (at === 2) page = value;
        if (at === 8) offset = value;
        return at === 9
          ? [
              [2, page],
              [8, offset++],
              [9, value],
            ]
          : [[at, value]];
      });
      expect(
        compile(imported(`${ucf([...writes, [0x12, 0x44]])}WAIT 5\n`, program.part)).writes,
      ).to.deep.equal(program.writes);
    });

    it("drops a reset before the program, with all that the reset undoes, and refuses one after it", () => {
      const reset = [0x12, 0x05];
      const files = imported(ucf([[0x14, 0x80], reset, { waitMs: 5 }, ...program.writes]), program.part);
      expect(compile(files).writes).to.deep.equal(program.writes);
      for (const at of [program.writes.length, program.writes.length - 2])
        expect(() => imported(ucf(program.writes.toSpliced(at, 0, reset)), program.part)).to.throw(
          InputError,
          "resets the part",
        );

      const newer = compile(example("LSM6DSV16X", 30));
      const restarted = programText({ ...newer, writes: [[1, 4], ...newer.writes] }, "p.ucf");
      expect(compile(imported(restarted, newer.part)).writes).to.deep.equal(newer.writes);
    });

    it("reads a program whose memory starts elsewhere", () => {
      const newer = compile(example("LSM6DSV16X", 30));
      const writes = encodeProgram(recoverProgram(newer.writes, newer.part), 0x214);
      expect(writes).not.to.deep.equal(newer.writes);
      expect(compile(imported(programText({ ...newer, writes }, "p.ucf"), newer.part)).writes).to.deep.equal(
        newer.writes,
      );
    });

    it("reads three trees as the first release stored them, and says to compile them again", () => {
      const three = compile({
        ...example(),
        "model.yaml": "sensor: LSM6DSOX\nfeatures: [mean_accZ]\ntrees: [{file: t}, {file: t}, {file: t}]",
        t: "mean_accZ <= 0: 0\nmean_accZ > 0: 1",
      });
      const third = three.writes.findIndex(
        (write, at) => String([three.writes[at - 1], write]) === "9,1,9,1",
      );
      const diagnostics = new Diagnostics();
      const files = imported(
        programText({ ...three, writes: three.writes.with(third, [9, 2]) }, "p.ucf"),
        three.part,
        diagnostics,
      );
      expect(compile(files).writes).to.deep.equal(three.writes);
      expect(diagnostics.all[0].message).to.include("Sensorloom 0.1.0 wrote this program");
    });

    it("refuses it cut short anywhere", () => {
      for (let length = 0; length < program.writes.length - 1; length++)
        expect(() => imported(ucf(program.writes.slice(0, length)), program.part), `${length}`).to.throw(
          InputError,
        );
    });

    it("refuses a loop, a state machine, another format and other text", () => {
      const patched = (at, ...bytes) =>
        ucf([
          ...program.writes,
          [1, 0x80],
          [0x17, 0x40],
          [2, (at >> 8) * 16 + 1],
          [8, at & 255],
          ...bytes.map((byte) => [9, byte]),
          [0x17, 0],
          [1, 0],
        ]);
      for (const [text, message] of [
        [patched(0x36c, 0, 0x81), "loop"],
        [patched(0x400, 0x51), "would lose"],
        [ucf([...program.writes, [1, 0x80], [5, 0x11], [1, 0]]), "loads a state machine"],
        [patched(0x1ee, 2), "external sensor"],
        [programText(compile(example("ISM330DHCX")), "p.ucf"), "is for ISM330DHCX, not LSM6DSOX"],
        ["Ac 10 00\nAc 1", "program:2: error: expected a write"],
        ['{"sensors": [', "not valid JSON"],
        ["{}", "not a register program"],
      ]) {
        expect(() => imported(text, program.part)).to.throw(InputError, message);
      }
    });

    it("imports or refuses a damaged one, and never crashes", () => {
      fc.assert(
        fc.property(fc.nat(program.writes.length - 1), fc.nat(255), (index, value) => {
          try {
            expect(
              imported(ucf(program.writes.with(index, [program.writes[index][0], value])), program.part),
            ).to.have.property("model.yaml");
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
          }
        }),
        { seed: 1, numRuns: 400 },
      );
    });
  });
});
