import { expect } from "chai";
import { edited, problemsIn } from "../../support/specs.js";
import { Workspace } from "../../support/workspace.js";

const spec = `deps: [sensorloom/all.yaml]
compatible: {part: demo}
supported-buses: [i2c]
channels:
  humidity:
    - {id: rh, read: {byte: 3, type: u16be}, value: raw / 655.35, no_value: raw == 0xFFFF}
attributes:
  - {id: care, attribute: repeatability, units: unitless, default: high, values: {high: {code: 0, ms: 16}, low: {code: 0x16, ms: 5}}}
  - {id: air, attribute: compensation, units: celsius, default: 25, min: 0, max: 50, real: true}
device:
  i2c: {addresses: [0x44]}
  checksum: {crc8: {polynomial: 0x31, start: 0xFF}, every: 2}
  identity: {reply: status, bits: "7:4", equals: 1}
  reset: [{send: {command: 0x30A2}}, {wait_ms: 2}]
  after_change: [{send: [{command: 0x241D}, {word: air * 100}]}]
  measure:
    - {send: [0x24, care.code]}
    - {wait_ms: care.ms}
    - {receive: 6}
  replies:
    status: [{send: [0xF3, 0x2D]}, {receive: 3}]
# more
`;

const identity = '{reply: status, bits: "7:4", equals: 1}';
const notARegister = "a 16-bit command is not a register; send it in a step";

// prettier-ignore
const mistakes: [from: string, to: string, line: number, says: string][] = [
  ["byte: 3", "at: 0x2400", 6, notARegister],
  ["byte: 3", "at: [0x24, 0x00]", 6, notARegister],
  ["{send: {command: 0x30A2}}", "{write: {at: 0x30A2}, value: 0}", 14, notARegister],
  [identity, "{at: 0x3780, equals: 1}", 13, notARegister],
  ["# more", "  registers: {MEASURE: 0x2400}", 22, notARegister],
  ["{command: 0x30A2}", "0x30A2", 14, "write a 16-bit command as { command: … }"],

  [identity, "{at: 0x0F, equals: [0x68, 0x70]}", 13, "or one_of if they are alternatives"],
  [identity, "{at: 0x0F, equals: 0x68 or 0x70}", 13, "for alternatives, use one_of"],
  [identity, "{at: 0x0F, type: u16be, equals: [0x2260, 0x2270]}", 13, "for alternatives, use one_of"],
  ["equals: 1", "equals: [1, 2]", 13, "for alternatives, use one_of"],
  ["equals: 1", "equals: 16", 13, "the value 16 does not fit in 4 bits"],
  ["equals: 1", "equals: 1, one_of: [2]", 13, "give equals or one_of, not both"],

  ["0x30A2", "0x130A2", 14, "does not fit in 16 bits"],
  ["0x30A2", "0x30A2, word: 1", 14, "give exactly one of command and word"],
  ["{command: 0x30A2}", "care.code", 14, "these steps come before the settings"],
  ["care.code]", "care.code + 250]", 17, "272 does not fit in a byte"],
  ["care.code]", "care]", 17, "for a value's code, write care.code"],
  ["care.code]", "air.code]", 17, "air allows fractions (real: true), so it has no code"],
  ["air * 100", "air * 10000", 15, "the value 500000 does not fit in 16 bits"],
  ["air * 100", "air - 10", 15, "this can be -10, but the value must not be negative"],
  ["care.ms}", "air - 10}", 18, "this can be -10 ms"],
  ["{wait_ms: 2}", "{send: 1, may_fail: true, retry_ms: 3}", 14, "give may_fail or retry_ms, not both"],
  ["{wait_ms: 2}", "{send: 1, receive: 3, may_fail: true}", 14, "cannot be allowed to fail"],
  ["{wait_ms: 2}", "{send: 1, wait_ms: 2}", 14, "a step has exactly one of"],
  ["{wait_ms: 2}", "{poll: {reply: status, bits: 0}}", 14, '"poll" needs either "until" or "while"'],
  ["{wait_ms: 2}", "{write: {reply: status}, value: 1}", 14, "these bits must be in a register"],

  ["byte: 3", "byte: 2", 6, 'byte 2 of the reply "measure" holds a checksum'],
  ["byte: 3", "byte: 5", 6, 'the reply "measure" ends with byte 5, but these bits need byte 6'],
  ["byte: 3", "reply: statsu", 6, 'did you mean "status"?'],
  ["byte: 3", "byte: 3, at: 1", 6, 'in a reply, use "byte"'],
  ["{receive: 6}", "{wait_ms: 1}", 6, 'name the "reply" that holds this byte'],
  ["receive: 6", "receive: 5", 19, "each group has 3 bytes"],
  ["receive: 6", 'receive: 6, when: care == "low"', 19, "a reply always has the same length"],
  ["receive: 3", "receive: 2", 21, "this stops just before the checksum"],
  [", {receive: 3}", "", 21, "this one brings 0"],
  ["# more", "  calibration: {C1: {byte: 0}}", 22, "calibration is read before any measurement"],
  ["# more", '  one_shot: care == "low"', 22, "measure receives the sample, so every mode needs it"],
  ["# more", "  keep_alive: [{send: 1}]", 22, "keep_alive never runs"],

  ["polynomial: 0x31", "polynomial: 0x131", 12, "leave out its highest bit"],
  ["crc8", "crc4", 12, "the value 255 does not fit in 4 bits"],
  ["every: 2", "every: 2, with_address: true", 15, "a word can be sent only with a checksum that covers just"],
  ["{wait_ms: 2}", "{verify: {crc8: {polynomial: 7}, every: 2}}", 14, "verify belongs in a reply"],

  ["raw == 0xFFFF", "0xFFFF", 6, "no_value is a test, so write it as raw == 65535"],
  ["raw == 0xFFFF", "raw == 1 || raw == -1", 6, "the count of rh is 0 to 65535, and never -1"],
  ["u16be", "s16be", 6, "never 65535; with its sign, that pattern is -1"],
  ["raw == 0xFFFF", "raw / 2 > 3", 6, "no_value can only test settings and compare counts"],
  ["real: true", "real: true, field: {at: 1}", 9, "a setting with real: true has no code to write"],
  ["max: 50, real: true", "max: 50.5", 9, "unless the setting has real: true"],
  ["# more", "  tables: {K: [1, 2]}\n  formulas: {f: 'K[care.code]'}", 23, "K has entries 0 to 1, and none at 22"],
  ["# more", "  calibration: {C1: {reply: status}}\n  typical: {C1: 300}", 23, "C1 holds 0 to 255, and not 300"],
  ["# more", "  calibration: {C1: {at: 1, bank: 1}}", 22, "say which register selects the bank"],
  ["# more", "  computed: [{field: {at: 1, bits: 0}, value: care.code}]", 22, "22 does not fit in 1 bit"],
];

describe("checking a part that takes commands", () => {
  const problems = (text: string) => problemsIn(new Workspace({ "s.yaml": text }), "s.yaml");

  it("accepts the spec that the mistakes below start from", () => expect(problems(spec)).to.equal(""));

  for (const [from, to, line, says] of mistakes) {
    it(`reports ${to.trim() || `a missing ${from}`} at its line, and nothing elsewhere`, () => {
      const found = problems(edited(spec, from, to)).match(/^s\.yaml:.*/gm) ?? [];
      expect(found[0]).to.include(says);
      for (const problem of found) expect(problem).to.match(new RegExp(`^s.yaml:${line}:`));
    });
  }
});
