// How a line falls into cells, and what a cell holds.

/** Stands for any run of blanks. */
export const blanks = " ";

/** In the order in which they are tried. */
export const separators = ["\t", ";", ",", "|", blanks];

/** The trimmed cells of a line, without their quotes. */
export function splitCells(line: string, separator: string): string[] {
  if (separator === blanks) return (line.match(/"[^"]*"|\S+/g) ?? []).map(unquote);
  if (!line.includes('"')) return line.split(separator).map((cell) => cell.trim());
  const cells: string[] = [];
  let open: string[] | undefined;
  for (const piece of line.split(separator)) {
    const togglesQuote = piece.includes('"') && piece.split('"').length % 2 === 0;
    if (open) open.push(piece);
    else if (togglesQuote && piece.trimStart().startsWith('"')) open = [piece];
    else cells.push(unquote(piece));
    if (open && open.length > 1 && togglesQuote) {
      cells.push(unquote(open.join(separator)));
      open = undefined;
    }
  }
  return open ? cells.concat(open) : cells;
}

function unquote(cell: string): string {
  const text = cell.trim();
  return text.length > 1 && text.startsWith('"') && text.endsWith('"')
    ? text.slice(1, -1).replaceAll('""', '"').trim()
    : text;
}

/** Whether a line ends inside a quoted cell, and so goes on in the next; nothing if its quotes make no sense. */
export function endsInQuotes(line: string, startsInQuotes: boolean): boolean | undefined {
  let isInside = startsInQuotes;
  for (let at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) {
    if (!isInside) isInside = /(?:^|[\t;,|]) *$/.test(line.slice(Math.max(0, at - 20), at));
    else if (line[at + 1] === '"') at++;
    else if (/^(?:[\t;,| ]|$)/.test(line.charAt(at + 1))) isInside = false;
    else return undefined;
  }
  return isInside;
}

/** The number of cells up to the last one that holds something. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** A spreadsheet's error, such as `#N/A` or `#REF!`, is a bad cell and not a comment. */
export const commentMark = /^\s*(?:#(?!N\/A|DIV\/0!|[A-Z]+[!?])|\/\/)/;

const decimal = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** A decimal number with a point or a comma; otherwise NaN. */
export function parseDecimal(cell: string): number {
  if (decimal.test(cell)) return Number(cell);
  const text = cell.replace(",", ".").replace("\u2212", "-");
  return decimal.test(text) ? Number(text) : NaN;
}

export const isNumber = (cell = ""): boolean => !Number.isNaN(parseDecimal(cell));

/** Whether a cell says that its source had no value, as C, Python, JavaScript or JSON print that. */
export const saysNoValue = (cell = ""): boolean => /^(?:[-+]?nan(?:\(ind\))?|null|none)$/i.test(cell);
