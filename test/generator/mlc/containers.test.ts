import { expect } from "chai";
import fc from "fast-check";
import { Diagnostics, InputError } from "../../../generator/input/diagnostics.js";
import { readProgram } from "../../../generator/mlc/read/index.js";
import { programText } from "../../../generator/mlc/write.js";
import { compile, example } from "../../support/programs.js";
import { compilers, needs, strictFlags } from "../../support/toolchains.js";
import { succeeds, Workspace } from "../../support/workspace.js";

describe("the files that hold a program", () => {
  let older, waiting;
  const workspace = new Workspace();
  before(() => {
    older = compile(example());
    waiting = compile(example("LIS2DUX12", 25));
  });

  const read = (text, part = older.part, diagnostics = new Diagnostics()) =>
    readProgram(workspace.write("program", text), part, diagnostics);
  const names = ({ labels }) =>
    Object.fromEntries([...labels].map(([tree, classes]) => [tree, classes[0][0]]));

  describe("give class names to the tree whose register they name", () => {
    const json = (...outputs) =>
      JSON.stringify({
        sensors: [
          {
            configuration: [],
            outputs: outputs.map(([label, rest]) => ({
              core: "MLC",
              results: [{ code: 0, label }],
              ...rest,
            })),
          },
        ],
      });

    it("in JSON, in any order and whichever are listed", () => {
      expect(
        names(read(json(["c", { reg_addr: "0x72", name: "DT1" }], ["a", { reg_addr: "0x70" }]))),
      ).to.deep.equal({ 0: "a", 2: "c" });
      expect(names(read(json(["b", { reg_addr: "0x35" }]), waiting.part))).to.deep.equal({ 1: "b" });
      expect(names(read(json(["b", { reg_name: "MLC1_SRC" }], ["fsm", { core: "FSM" }])))).to.deep.equal({
        1: "b",
      });
      expect(names(read(json(["a", { reg_name: "MLC1_SRC" }]), waiting.part))).to.deep.equal({ 0: "a" });
    });

    it("in comments, whether registers count from 0 or from 1", () => {
      expect(names(read("-- <MLC1_SRC>DT2,0='b'\n-- <MLC0_SRC>Decision tree #1: ,0='a'"))).to.deep.equal({
        0: "a",
        1: "b",
      });
      expect(names(read("-- <MLC1_SRC>DT1,0='a'", waiting.part))).to.deep.equal({ 0: "a" });
      expect(programText(waiting, "p.ucf")).to.include("<MLC1_SRC>DT1,").and.include("\nWAIT 5\n");
    });

    it("in a header, where the part's name also chooses the program", () => {
      const stored = read(String.raw`
        static const char *const p_names_0[] = { "LIS2MDL" }, *unused;
        static const char *const p_names_1[] = { "LSM6DSOX" };
        static const struct mems_conf_op p_conf_0[] = { { MEMS_CONF_OP_TYPE_WRITE, 1, 1 } };
        static const struct mems_conf_op p_conf_1[] = { { MEMS_CONF_OP_TYPE_WRITE, 2, 2 } };
        static const struct mems_conf_result p_results_1_0[] = { { .code = 0x04, .label = "caf\303\251 " "\"b\" // c" } };
        static const struct mems_conf_output p_outputs_1[] = {
          { .core = MEMS_CONF_OUTPUT_CORE_MLC, .reg_addr = 0x71, .num_results = (uint8_t)LEN(a, b), .results = p_results_1_0 }
        };`);
      expect(stored).to.deep.equal({
        writes: [[2, 2]],
        parts: ["LSM6DSOX"],
        labels: new Map([[1, [['café "b" // c', 4]]]]),
      });
    });
  });

  it("may hold reads, waits and polls, which are passed over", () => {
    const steps = ["read", "delay", "poll_set", "poll_reset", "write"].map((type, at) => ({
      type,
      address: at,
      data: "0x05",
    }));
    expect(read(JSON.stringify({ sensors: [{ configuration: steps }] })).writes).to.deep.equal([[4, 5]]);
    const operations =
      "{ .type = MEMS_CONF_OP_TYPE_DELAY, .data = 5 }, { 1, 7, 7 }, { MEMS_CONF_OP_TYPE_POLL_SET, 7, 7 }, { 2, 4, 5 }";
    expect(read(`struct mems_conf_op p[] = { ${operations} };`).writes).to.deep.equal([[4, 5]]);
    expect(
      read("ucf_line_ext_t p[] = { { 2, 0, 5 }, { .op = 1, .address = 4, .data = 5 } };").writes,
    ).to.deep.equal([[4, 5]]);
  });

  // Each of these is one or more items of an array, and what a C compiler makes of them is the reference.
  const pieces = [
    "{0x10, 0x28},",
    "{.data = 2, .address = 0x0Fu},",
    "{.address = 010},",
    "{(uint8_t)RATE, (3)},",
    "PAIR,",
    "// {1, 1},",
    "/* {1, 2}, // \n {1, 3}, */ {1, 4},",
    "// goes on \\\n{1, 5},",
    "{1, \\\n6},",
    "#if 0\nit's {2, 1},\n#if 1\n{2, 2},\n#else\n{2, 3},\n#endif\n#endif",
    "#ifdef RATE\n{3, 1},\n#else\n{3, 2},\n#endif",
    "#if !defined(RATE) || RATE > 0x60\n{4, 1},\n#elif defined PAIR && (OTHER == 0)\n{4, 2},\n#else\n{4, 3},\n#endif",
    "  #  ifndef OTHER /* a\n b */\n{5, 1},\n#endif",
    "#undef RATE\n#define RATE (0x61) // again",
  ];
  const header = (items, name = "p") => `const ucf_line_t ${name}[] = {\n{0, 0},\n${items.join("\n")}\n};\n`;
  const macros = "#undef RATE\n#define RATE 0x60\n#define PAIR \\\n {6, RATE}\n";

  it("are read as a C compiler reads them", function () {
    needs(this, "gcc");
    const samples = [pieces, ...fc.sample(fc.array(fc.constantFrom(...pieces)), { seed: 2, numRuns: 60 })];
    const texts = samples.map((items, at) => macros + header(items, `p${at}`));
    workspace.write(
      "peer.c",
      `#include <stdint.h>\n#include <stdio.h>\ntypedef struct { uint8_t address, data; } ucf_line_t;\n${texts.join("")}
      static void show(const ucf_line_t* p, size_t size) { for (; size; size -= 2, p++) printf("%d,%d ", p->address, p->data); puts(""); }
      int main(void) { ${texts.map((_, at) => `show(p${at}, sizeof p${at});`).join("")} }`,
    );
    succeeds(workspace.run("gcc", ["-w", "peer.c", "-o", "peer"]));
    const lines = succeeds(workspace.run("./peer")).trim().split(/ ?\n/);
    expect(texts.map((text) => read(text).writes.join(" "))).to.deep.equal(lines);
  });

  it("get a warning where the user's build could choose other writes", () => {
    const diagnostics = new Diagnostics();
    read(header(["#ifdef REVISION_B\n{0x10, 0x20},\n#endif"]), older.part, diagnostics);
    expect(diagnostics.all.map(({ line, message }) => `${line}: ${message}`).join()).to.match(
      /^3: .* as if REVISION_B were not defined/,
    );
  });

  const bomb = Array.from({ length: 30 }, (_, at) => `#define M${at} M${at + 1} M${at + 1}\n`).join("");
  for (const [text, message] of [
    [header(["{1, \\\n 2},", "{REGISTER, 1},"]), 'program:5: error: the address "REGISTER" is not a number'],
    [header(["{1, 256},"]), 'the data "256" is not a number from 0 to 255'],
    [header(["{1, 1 << 2},"]), "is not a number"],
    [header(["{1, 2, 3},"]), "must be written { address, data }"],
    [header([]) + header([], "q"), "more than one program, p and q"],
    [header([]).slice(0, -3), "program:1: error: this brace is never closed"],
    [header(["#if 1"]), "program:3: error: this #if has no #endif"],
    [header(["#if F(1)", "#endif"]), "cannot be worked out"],
    [header(["{".repeat(50)]), "limit of 8 levels"],
    [bomb + header(["M0"]), "limit of 2000000 tokens"],
    ["struct mems_conf_op p[] = { { 9, 1, 1 } };", '"9" is not an operation'],
    ["int main(void) { return 0; }", "no array of register writes"],
    [
      '{"a": true,\n"b": NaN,\n"c": 1}',
      /program:2: error: this file is not valid JSON: Unexpected token 'N'$/,
    ],
    [" \n", "this file is empty"],
    ['{"a": 1,\n}\n\n', "program:2: error: this file is not valid JSON"],
    ['{"sensors": [{"configuration": [\n{"type": "jump"}]}]}', 'program:2:10: error: a step\'s "type"'],
  ]) {
    it(`are refused with: ${message}`, () => expect(() => read(text)).to.throw(InputError, message));
  }

  it("get a warning if they hold two programs for the part", () => {
    const warningsFor = (...parts) => {
      const diagnostics = new Diagnostics();
      read(
        JSON.stringify({ sensors: parts.map((name) => ({ name, configuration: [] })) }),
        older.part,
        diagnostics,
      );
      return diagnostics.all.map(({ message }) => message).join();
    };
    expect(warningsFor("LSM6DSOX", "LSM6DSOX")).to.include("only the first was imported");
    expect(warningsFor("LIS2DUX12", "LSM6DSOX")).to.equal("");
  });

  it("are refused as JSON if they are named so, whatever they start with", () => {
    const file = workspace.write("p.json", `// Edited\n${programText(older, "p.json")}`);
    expect(() => readProgram(file, older.part, new Diagnostics())).to.throw(InputError, /p.json:1: .* JSON/);
    expect(() => compile({ "s.json": '// Edited\n{"mlc_odr": "30 Hz"}' }, "s.json")).to.throw(
      InputError,
      /s.json:1: .* JSON/,
    );
  });

  it("are read or refused when damaged, and never crash the reader", () => {
    const texts = [
      programText(older, "p.h"),
      programText(waiting, "p.h", "mems-conf"),
      programText(waiting, "p.json"),
    ];
    const damage = fc.constantFrom(
      "",
      "{",
      "}",
      "(",
      '"',
      "/*",
      "\\\n",
      "\n#else\n",
      "\n#\n",
      "\n#define\n",
      ",",
      "=",
      "[",
      ".",
    );
    fc.assert(
      fc.property(fc.constantFrom(...texts), fc.nat(), fc.nat(40), damage, (text, place, length, insert) => {
        const at = place % text.length;
        try {
          expect(read(text.slice(0, at) + insert + text.slice(at + length)).writes).to.be.an("array");
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      { seed: 4, numRuns: 300 },
    );
  });

  it("compile in every layout, in C and C++, and hold the wait", function () {
    needs(this, "gcc", ...compilers);
    workspace.write("a.h", programText(older, "a.h"));
    workspace.write("b.h", programText(waiting, "b.h"));
    workspace.write("c.h", programText(waiting, "c.h", "mems-conf"));
    workspace.write("d.h", programText(older, "d.h", "mems-conf"));
    workspace.write(
      "main.c",
      `${[..."abcd"].map((name) => `#include "${name}.h"`).join("\n")}
      int main(void) {
        return !(a_writes[2].data == 0x80 && b_writes[1].op == MEMS_UCF_OP_DELAY && b_writes[1].data == 5 &&
                 c_conf_0[1].type == MEMS_CONF_OP_TYPE_DELAY && c_confs[0].list[1].data == 5 && c_conf_0[2].address == 0x14 &&
                 d_confs[D_SENSORS_NUM - 1].len == MEMS_CONF_ARRAY_LEN(d_conf_0) && d_name_lists[0].list[0][0] == 'L');
      }`,
    );
    succeeds(workspace.run("gcc", [...strictFlags, "-std=c99", "-pedantic", "main.c", "-o", "main"]));
    succeeds(workspace.run("./main"));
    for (const compiler of compilers)
      succeeds(workspace.run(compiler, [...strictFlags, "-std=c++17", "-xc++", "-fsyntax-only", "main.c"]));
  });
});
