import { expect } from "chai";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { parseDump } from "../../../generator/input/i2cdump.js";

const lines = [
  "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef",
  "00:                                           1e 6b                  ?k",
  "10: 48 4c                                              HL              ",
];

describe("a dump as people pass it on", () => {
  const forms: Record<string, (line: string) => string> = {
    "quoted in an e-mail": (line) => `> ${line}`,
    "quoted twice": (line) => `>> > ${line}`,
    "in one colour": (line) => `\x1b[0;32m${line}\x1b[0m`,
    "with a match coloured by grep": (line) => line.replace(/6b|10/, "\x1b[01;31m\x1b[K$&\x1b[m\x1b[K"),
    "copied from a web page": (line) => line.replaceAll(" ", "\u00A0"),
  };
  for (const [name, form] of Object.entries(forms)) {
    it(`is read when ${name}`, () => {
      const cells = parseDump("dump", lines.map(form).join("\n"), new Diagnostics());
      expect([...cells].map(([at, { bytes }]) => [at, ...bytes])).to.deep.equal([
        [0x0e, 0x1e],
        [0x0f, 0x6b],
        [0x10, 0x48],
        [0x11, 0x4c],
      ]);
    });
  }
});
