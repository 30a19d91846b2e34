/** Stands for any run of blanks. */
export const blanks = " ";

/** The trimmed cells of a line, without their quotes. */
export function splitCells(line: string, separator: string): string[] {
  if (separator === blanks) return (line.match(/"[^"]*"|\S+/g) ?? []).map(unquote);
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

/** The number of cells up to the last one that holds something. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** A spreadsheet's error, such as `#N/A` or `#REF!`, is a bad cell and no comment. */
export const commentMark = /^\s*(?:#(?!N\/A|DIV\/0!|[A-Z]+[!?])|\/\/)/;

/** A decimal number with a point or a comma; otherwise NaN. */
export function parseDecimal(cell: string): number {
  const text = cell.replace(",", ".").replace("\u2212", "-");
  return /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
}

/** Microseconds from `12:30:05.25`, or from an ISO 8601 date and time (UTC unless it says); otherwise NaN. */
export function parseClock(cell: string): number {
  const match = /^(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d:\d\d:\d\d)(?:[.,](\d+))?(Z|[-+]\d\d:?\d\d)?$/.exec(cell);
  if (!match) return NaN;
  const [, date = "1970-01-01", time = "", fraction = "0", zone = "Z"] = match;
  return Date.parse(`${date}T${time}${zone}`) * 1000 + Math.round(Number(`0.${fraction}`) * 1e6);
}
