// The two shapes that a line of data has: cells between separators, or values with their names.
import { blanks, commentMark, filledWidth, isNumber, separators, splitCells } from "./cells.js";
import type { Cells, LineFormat } from "./layout.js";
import { quoted } from "./log-error.js";
import { namedValues, splitStamp } from "./serial.js";

const nameOf = (separator: string): string => (separator === blanks ? "blanks" : JSON.stringify(separator));

const hintForMore = (separator: string): string =>
  separator === "," ? " (with decimal commas, separate cells by semicolons)" : "";

function hintForFewer(text: string, separator: string, minCells: number): string {
  const fits = (other: string): boolean => splitCells(text, other).filter(isNumber).length >= minCells;
  const other = text.includes(separator) ? undefined : separators.find(fits);
  return other ? ` (its cells are separated by ${nameOf(other)})` : "";
}

export function tableFormat(
  separator: string,
  minCells: number,
  maxCells: number,
  isStamped = false,
): LineFormat {
  const split = (line: string): Cells | undefined => {
    const { stamp, text } = isStamped ? splitStamp(line) : { stamp: undefined, text: line };
    const cells = splitCells(text, separator);
    const filled = filledWidth(cells);
    if (filled === 0 || commentMark.test(text)) return undefined;
    if (cells.length >= minCells && filled <= maxCells) return { cells, stamp };
    const [expected, found] = cells.length < minCells ? [minCells, cells.length] : [maxCells, filled];
    const hint = found > expected ? hintForMore(separator) : hintForFewer(text, separator, minCells);
    const fault = `expected ${expected} cells separated by ${nameOf(separator)}, but ${quoted(text.trim())} has ${found}${hint}`;
    return { cells, stamp, fault };
  };
  return { separator: isStamped ? undefined : separator, minCells, maxCells, split };
}

/** Each value goes to the cell of its name among `headings`, so their order may change from line to line. */
export function namedValueFormat(headings: readonly string[], isUnit: (text: string) => boolean): LineFormat {
  const cellsOf = new Map<string, number[]>();
  headings.forEach((heading, cell) => cellsOf.set(heading, [...(cellsOf.get(heading) ?? []), cell]));
  const split = (line: string): Cells | undefined => {
    const { stamp, text } = splitStamp(line);
    if (!text.trim() || commentMark.test(text)) return undefined;
    const values = namedValues(text, isUnit);
    const cells = headings.map(() => "");
    let isTorn = values.length === 0;
    for (const { heading, value } of values) {
      const own = cellsOf.get(heading);
      const cell = own?.find((candidate) => cells[candidate] === "");
      if (cell !== undefined) cells[cell] = value;
      // A name comes once too often, or a new name stands among known ones, where two lines have run together.
      else isTorn ||= own !== undefined || values.some((other) => cellsOf.has(other.heading));
    }
    if (isTorn)
      return { cells, stamp, fault: `${quoted(text.trim())} does not have the names of the first row` };
    // A line of other values, such as `battery:3.7`, gets a cell that no source reads.
    return { cells: filledWidth(cells) > 0 ? cells : [...cells, values[0]!.value], stamp };
  };
  return { separator: undefined, minCells: headings.length, maxCells: headings.length, split };
}
