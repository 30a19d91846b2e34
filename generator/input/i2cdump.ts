import { withoutColours } from "../../runtime/typescript/log/encoding.js";
import { type Diagnostics, inputError, type Place } from "./diagnostics.js";
import { readTextFile } from "./text-file.js";

const maxMiB = 1;

export interface DumpCell {
  /** In the order in which they came over the bus: two in word mode. None where `i2cdump` shows XX. */
  readonly bytes: readonly number[];
  readonly place: Place;
}

const header = /^[\s>]*0(,8)?\s+1(,9)?\s+2(,a)?\s+3/i;
/** A row may be quoted as in an e-mail or a forum post, with `>` in front. */
const row = /^([\s>]*(?:0x)?([\da-f]{2,4}):)(.*)$/i;

/** The cells of a row, each with its column in the table and its offset in the text. */
function cellsOf(
  text: string,
  digits: number,
  columns: number,
): { text: string; column: number; offset: number }[] {
  // A range (-r) leaves its first columns blank, and then only the position tells the address.
  const indent = /^ */.exec(text)![0].length;
  const first = indent % (digits + 1) === 1 ? Math.floor(indent / (digits + 1)) : 0;
  const cells: { text: string; column: number; offset: number }[] = [];
  let end = 0;
  for (const { 0: word, index } of text.matchAll(/\S+/g)) {
    // A wide gap ends the numbers; the same bytes follow as characters.
    if (first + cells.length >= columns || (cells.length > 0 && index - end > 3)) break;
    cells.push({ text: word, column: first + cells.length, offset: index });
    end = index + word.length;
  }
  return cells;
}

/** The registers in a listing from `i2cdump`, in byte or word mode. Lines that are not rows of the table are skipped. */
export function parseDump(file: string, text: string, diagnostics: Diagnostics): Map<number, DumpCell> {
  const cells = new Map<number, DumpCell>();
  const lines = withoutColours(text).replaceAll("\u00A0", " ").split("\n");
  lines.forEach((excerpt, index) => {
    const [, label, start, rest] = (!header.test(excerpt) && row.exec(excerpt)) || [];
    if (label === undefined || start === undefined || rest === undefined) return;
    const digits = /^\s*([\da-f]{4}|x{4})(\s|$)/i.test(rest) ? 4 : 2;
    for (const cell of cellsOf(rest, digits, 32 / digits)) {
      const place = { file, line: index + 1, column: label.length + cell.offset + 1, excerpt };
      if (cell.text.length !== digits || !/^([\da-f]+|x+)$/i.test(cell.text)) {
        diagnostics.error(place, `"${cell.text.slice(0, 20)}" is not ${digits} hexadecimal digits`);
        break;
      }
      const at = parseInt(start, 16) + cell.column;
      // A word shows its first byte last.
      const bytes = [...Buffer.from(cell.text, "hex").reverse()];
      const earlier = cells.get(at);
      if (earlier && earlier.bytes.join() !== bytes.join()) {
        diagnostics.error(
          place,
          "this register appears twice, with different contents; keep one dump in a file",
          [earlier.place, "it first appears here"],
        );
        break;
      }
      cells.set(at, { bytes, place });
    }
  });
  diagnostics.throwIfErrors();
  if (cells.size === 0)
    throw inputError({ file }, `this is not an i2cdump listing, as it has no row like "10: 48 42 44 …"`);
  return cells;
}

export function readDump(file: string, diagnostics: Diagnostics): Map<number, DumpCell> {
  const text = readTextFile(file, maxMiB, diagnostics);
  diagnostics.throwIfErrors();
  return parseDump(file, text!, diagnostics);
}
