import { expect } from "chai";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { parseFormula } from "../../../generator/catalog/device/formula-parser.js";
import { findPart } from "../../../generator/catalog/find-part.js";
import { evaluate } from "../../../runtime/typescript/sensor/formula.js";
import { edited, problemsIn } from "../../support/specs.js";
import { root, Workspace } from "../../support/workspace.js";

const spec = `deps: [sensorloom/all.yaml]
compatible: {part: demo}
supported-buses: [i2c]
channels:
  acceleration:
    - {id: accX, units: standard_gravity, read: {at: 0x28, type: s16le}, value: raw * fs.scale}
attributes:
  - id: fs
    attribute: range
    channel: acceleration
    units: milli_g
    field: {at: 0x25, bits: "5:4"}
    default: 2
    values:
      2: {code: 0, scale: 0.5}
      4: {code: 1, scale: 1}
  - {id: mode, attribute: mode, units: unitless, field: {at: 0x25, bits: 0}, default: on, values: {off: 0, on: 1}}
device:
  i2c: {addresses: [0x18]}
`;

describe("checking a part", () => {
  it("accepts the spec that the faults below start from", () => {
    expect(problemsIn(new Workspace({ "s.yaml": spec }), "s.yaml")).to.equal("");
  });

  const end = "[0x18]}\n";
  const faults = [
    ["bits: 0}", "bits: 4}", "17:57: error: mode overlaps fs at bit 4 of register 0x25"],
    [
      "attributes:",
      "    - {id: accY, read: {at: 0x29, type: s16le}}\nattributes:",
      "warning: accY overlaps accX",
    ],
    [
      "default: on, values: {off: 0, on: 1}",
      "default: 0, min: -2, max: 0",
      "1 bits with a sign hold -1 to 0",
    ],
    ["units: unitless", "units: Hz", `unknown unit "Hz"; did you mean "frequency"?`],
    ["  acceleration:", "  temperature:", "or use one of ambient_temperature, die_temperature"],
    [
      "attribute: mode",
      "attribute: averaging",
      "in a definitions file of your own, or use one of bandwidth, ",
    ],
    ["code: 1,", "code: 4,", "16:10: error: the code 4 does not fit in 2 bits"],
    ["code: 1,", "code: 0,", "16:10: error: the code 0 is repeated"],
    ["default: 2", "default: 3", "13:14: error: 3 is not among the values of fs: 2, 4"],
    ["fs.scale}", "fs.scael}", `the values of fs have no "scael"; did you mean "scale"?`],
    ["raw * fs", "rwa * fs", `6:81: error: in this formula: unknown name "rwa"`],
    ["code: 1, scale: 1", "code: 1", `the value 4 of fs has no "scale"`],
    ["raw * fs.scale", "process.exit(1)", "unknown function"],
    ["raw * fs.scale", "raw >> 4", `">>" is not allowed`],
    ["raw * fs.scale", "raw *", "in this formula: Expected expression"],
    ["raw * fs.scale", "1e39 * raw", "too large for a 32-bit float"],
    [
      "units: standard_gravity",
      "units: dps",
      `6:25: error: "dps" is the wrong quantity for the channel "acceleration"`,
    ],
    ["units: milli_g", "units: celsius", `11:12: error: "celsius" is the wrong quantity for this range`],
    [`"5:4"`, `"4:5"`, `write the higher bit first: "5:4"`],
    [`"5:4"`, `"9:8"`, "a u8 has no bit 9"],
    ["at: 0x28", "at: 050", "050 is 40 to some YAML readers and 50 to others"],
    ["id: mode", "id: register", `"register" is reserved`],
    ["id: mode", "id: fs", `the name "fs" is already taken`],
    ["id: accX", "id: timestamp", `"timestamp" is reserved`],
    ["{off: 0, on: 1}", "{a-b: 0, on: 1, a_b: 2}", `"mode_a_b" is already taken`],
    [", values: {off: 0, on: 1}", "", "needs either values, or min and max"],
    ["  i2c: {addresses: [0x18]}", "  power_up_ms: 1", "the driver needs this bus's conventions"],
    [end, `${end}  reads: [{at: 0x28}]`, "no read brings the register 0x29"],
    [end, `${end}  reset: [{write: {at: 1, bits: 0}, value: 2}]`, "the value 2 does not fit in 1 bit"],
    [end, `${end}  reset: [{}]`, "exactly one of write, poll and wait_ms"],
    [
      end,
      `${end}  constraints: [{require: mode == "of", because: x}]`,
      `mode is never "of"; did you mean "off"?`,
    ],
    [
      end,
      `${end}  constraints: [{require: fs > 2, because: too fine}]`,
      "the defaults break this rule: too fine",
    ],
    [end, `${end}  formulas: {a: b, b: 1}`, `unknown name "b"`],
    [end, `${end}  pins: {int: {routes: {tap: {at: 1}}}}`, `"tap" is not among this sensor's triggers`],
  ];
  for (const [from, to, message] of faults) {
    it(message!, () => {
      expect(problemsIn(new Workspace({ "s.yaml": edited(spec, from!, to!) }), "s.yaml")).to.include(message);
    });
  }

  it("warns of wide registers that the spec takes for bytes", () => {
    const wide = edited(spec, "{at: 0x28, type: s16le}", '{at: 0x24, type: s16be, bits: "15:8"}');
    expect(problemsIn(new Workspace({ "s.yaml": wide }), "s.yaml")).to.include(
      "12:12: warning: fs is in register 0x25, which is also read as a byte of accX; if each address is",
    );
    expect(problemsIn(new Workspace({ "s.yaml": `${wide}  addressing: registers` }), "s.yaml")).to.equal("");
  });

  it("converts a range to its source's units", () => {
    const { sources } = findPart(new Workspace({ "s.yaml": spec }).path("s.yaml"), new Diagnostics()).device;
    expect(evaluate(sources[0]!.range!, { settings: { fs: 4 } })).to.be.closeTo(0.004, 1e-9);
  });

  it("extends a built-in part, keeping the order of its settings and each fault's own file", () => {
    const own = `extends: sensors/st/iis2dlpc.yaml
compatible: {part: cousin}
attributes: [{id: acc_odr, attribute: sample_rate, units: frequency, field: {at: 0x20, bits: 4}, default: 1.6, values: {1.6: 1}}]`;
    const workspace = new Workspace({ "bad.yaml": own, "good.yaml": `${own}\ndevice: {constraints: []}` });
    expect(problemsIn(workspace, "bad.yaml")).to.match(/iis2dlpc.yaml:\d+:\d+: error: the defaults break/);
    const { settings, identity } = findPart(workspace.path("good.yaml"), new Diagnostics()).device;
    expect([settings[0]!.default, settings[1]!.id, identity[0]!.oneOf]).to.deep.equal([
      1.6,
      "acc_fs",
      [0x44],
    ]);
  });

  it("answers any damage to a real spec with diagnostics, never with a crash", () => {
    const text = readFileSync(`${root}definitions/sensors/st/ism330dhcx.yaml`, "utf8");
    const words = [...text.matchAll(/[\w.]+/g)];
    const workspace = new Workspace();
    const replacement = fc.constantFrom(
      "",
      "0",
      "300",
      "-1",
      "x",
      "[]",
      "{}",
      "constructor",
      "__proto__",
      "acc_fs",
      "accX",
      "off",
    );
    fc.assert(
      fc.property(fc.nat(words.length - 1), replacement, (index, to) => {
        const { 0: word, index: at } = words[index]!;
        workspace.write("s.yaml", text.slice(0, at) + to + text.slice(at + word.length));
        expect(problemsIn(workspace, "s.yaml")).to.match(/^$|^s.yaml:\d+:\d+: /);
      }),
      { seed: 4, numRuns: 100 },
    );
  });
});

describe("formulas", () => {
  const round = Math.fround;
  const operators = {
    "+": (a: number, b: number) => a + b,
    "-": (a: number, b: number) => a - b,
    "*": (a: number, b: number) => a * b,
  };
  type Term = { text: string; value: number };
  // Every product and sum involves `raw`, so that nothing is folded in double precision.
  const { term } = fc.letrec<{ term: Term }>((tie) => ({
    term: fc.oneof(
      { maxDepth: 4 },
      fc
        .integer({ min: 1, max: 999 })
        .map((n) => ({ text: `raw / 0x${n.toString(16)}`, value: round(7 / n) })),
      fc.tuple(tie("term"), fc.constantFrom("+", "-", "*"), tie("term")).map(([a, sign, b]) => ({
        text: `(${a.text}) ${sign} (${b.text})`,
        value: round(operators[sign](a.value, b.value)),
      })),
      fc
        .tuple(tie("term"), tie("term"))
        .map(([a, b]) => ({ text: `max(${a.text}, -(${b.text}))`, value: Math.max(a.value, -b.value) })),
    ),
  }));
  const parse = (value: string, diagnostics: Diagnostics) =>
    parseFormula(
      { value, origin: { file: "f" } as never },
      { settings: [], values: new Map([["raw", ["raw", "x"]]]) },
      diagnostics,
    );

  it("compute in 32-bit floats what their text says", () => {
    fc.assert(
      fc.property(
        term,
        ({ text, value }) =>
          evaluate(parse(text, new Diagnostics()), { settings: {}, raw: { x: 7 } }) === value,
      ),
      { seed: 1 },
    );
  });

  it("are a formula or a diagnostic, whatever the text", () => {
    const piece = fc.constantFrom(..."raw 1 0x1 . , ( ) [ ] ? : - * ** ! == 'a' this min true ;".split(" "));
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
        expect(evaluate(parse(pieces.join(" "), new Diagnostics()), { settings: {}, raw: { x: 7 } })).to.be.a(
          "number",
        );
      }),
      { seed: 2, numRuns: 2000 },
    );
  });
});
