// What a column's heading is made of, before any source is asked for.

export interface Heading {
  /** As it stands in the log. */
  readonly text: string;
  /** The text without its unit, and with `[0]` to `[2]` spelled as axes. */
  readonly title: string;
  /** What stands in brackets, or in a row of units. It need not be a known unit. */
  readonly unit?: string;
}

/** Longer text is a sentence and not a heading. */
const maxLength = 160;

/** Lower case, letters and digits only. */
export const simplify = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

export interface Word {
  /** In lower case. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** `IMUAccX_m/s2` → imu, acc, x, m, s, 2. Signs that belong to units count as letters. */
export function wordsOf(title: string): Word[] {
  return Array.from(
    title.matchAll(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\p{N}+|[%°℃℉*\uFFFD]/gu),
    (match) => ({
      text: match[0].normalize("NFKC").toLowerCase(),
      start: match.index,
      end: match.index + match[0].length,
    }),
  );
}

function parseHeading(text: string, isUnit: (text: string) => boolean, hasAxisIndex: boolean): Heading {
  if (text.length > maxLength) return { text, title: "" };
  const plain = text.replace(
    /\[([0-2])\]/,
    (_, index: string) => ` ${hasAxisIndex ? "xyz"[Number(index)]! : index} `,
  );
  const groups = [...plain.matchAll(/\[([^[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}/g)].map(
    (match) => ({
      inside: (match[1] ?? match[2] ?? match[3]!).trim().replace(/^in /, ""),
      before: plain.slice(0, match.index),
      after: plain.slice(match.index + match[0].length),
    }),
  );
  const group =
    groups.findLast(({ inside }) => isUnit(inside)) ??
    groups.find(({ inside, after }) => !after.trim() && !/^(?:[xyz]|\d+)$/i.test(inside));
  if (!group) return { text, title: plain.trim() };
  return {
    text,
    title: `${group.before} ${group.after}`.trim(),
    ...(group.inside && { unit: group.inside }),
  };
}

/** `isUnit` tells which of several brackets holds the unit, as in `Accel (g) [filtered]`. */
export function parseHeadings(cells: readonly string[], isUnit: (text: string) => boolean): Heading[] {
  // Indices stand for axes only where they run from 0 to 2, and not from 1 to 3 or on to 3.
  const longer = new Set(cells.filter((cell) => cell.includes("[3]")).map((cell) => cell.split("[")[0]));
  return cells.map((cell) => parseHeading(cell, isUnit, !longer.has(cell.split("[")[0])));
}

/** The positions of the headings that a user names, by their text, their title or their number from 1. */
export function namedCells(headings: readonly Heading[], name: string): number[] {
  if (/^[1-9]\d{0,4}$/.test(name)) return [Number(name) - 1];
  const simple = simplify(name);
  const tests = [
    ({ text }: Heading): boolean => text === name,
    ({ text }: Heading): boolean => simple !== "" && simplify(text) === simple,
    ({ title }: Heading): boolean => simple !== "" && simplify(title) === simple,
  ];
  const found = tests.map((test) => headings.flatMap((heading, cell) => (test(heading) ? [cell] : [])));
  return found.find((cells) => cells.length > 0) ?? [];
}

/** How a remedy names a column: by its heading where that is short and unique, and otherwise by its number. */
export function nameOfCell(headings: readonly Heading[], cell: number): string | number {
  const text = headings[cell]?.text ?? "";
  const isFit =
    /^[^\p{C}]{1,60}$/u.test(text) && text !== "none" && namedCells(headings, text).join() === `${cell}`;
  return isFit ? text : cell + 1;
}
