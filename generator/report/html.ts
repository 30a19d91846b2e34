/** Text that is already HTML. Only `html` and `page` make one, so users' text can never become markup. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function toHtml(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(toHtml).join("");
  // Bare numbers are coordinates, for which a hundredth of a pixel is plenty.
  if (typeof content === "number") return String(Math.round(content * 100) / 100);
  return (content || "").replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** A template of HTML or SVG in which everything that is put in is escaped. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, at) => part.replace(/\s*\n\s*/g, " ") + toHtml(contents[at])).join(""));
}

/** 12,345 */
export const count = (value: number): string => value.toLocaleString("en-US");

/** "1 row", "12,345 rows" */
export const counted = (value: number, noun: string): string =>
  `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

/** Five significant digits, without trailing zeros. */
export const short = (value: number): string => String(Number(value.toPrecision(5)));

export function clipped(text: string, length: number): string {
  const chars = Array.from(text);
  return chars.length > length ? `${chars.slice(0, length - 1).join("")}…` : text;
}
