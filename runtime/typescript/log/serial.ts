// What a capture from a serial port has that a table does not: the monitor's clock, and a name beside each value.
import { parseClock } from "./clock.js";

/** Arduino's and VS Code's `10:15:02.110 -> `, PlatformIO's `10:15:02.110 > `, and a terminal's `[10:15:02.110] `. */
const stampPattern = /^"?(?:([\d:.,]{7,16}) -?>(?:\s|$)|\[([^\]]{7,40})\]:?(?: |$))/;

/** The time that a serial monitor put in front of a line, and the line without it. */
export function splitStamp(line: string): { stamp: string | undefined; text: string } {
  const [whole = "", arrow, bracketed] = stampPattern.exec(line) ?? [];
  const stamp = arrow ?? bracketed;
  if (!parseClock(stamp)) return { stamp: undefined, text: line };
  // A spreadsheet quotes the stamp together with the first cell.
  return { stamp, text: (whole.startsWith('"') ? '"' : "") + line.slice(whole.length) };
}

interface NamedValue {
  /** The name, and in brackets any unit that follows the value. */
  readonly heading: string;
  readonly value: string;
}

const valuePattern =
  /(?<=[^\s\d:=]\d*\s?)[:=]\s*(?:"([^"]*)"|(\d+:\d\d:\d\d(?:\.\d+)?|[-+\u2212]?(?:\d+(?:\.\d*|,\d+(?=[^,\d]|$))?|\.\d+)(?:e[-+]?\d+)?(?![.\d])|-?nan\b|null\b|none\b))/gi;
const tidy = (text: string): string =>
  text.replace(/^[\s,;|>{"']+/, "").replace(/(?<![\s,;|}"'])[\s,;|}"']+$/, "");

/** The text between two values holds the first one's unit, if any, and then the second one's name. */
function splitGap(gap: string, isUnit: (text: string) => boolean): [unit: string, name: string] {
  const mark = gap.search(/[,;|\t]/);
  if (mark >= 0) return [tidy(gap.slice(0, mark)), tidy(gap.slice(mark))];
  const [, first = "", rest = ""] = /^\s*(\S+)\s+(\S.*)$/.exec(gap) ?? [];
  return isUnit(first) ? [first, tidy(rest)] : ["", tidy(gap)];
}

/** The values in a line such as `accX:0.01,accY:0.25` or `Accel X = 0.1 m/s^2 | Y = 2.5 m/s^2`, or in flat JSON. */
export function namedValues(line: string, isUnit: (text: string) => boolean): NamedValue[] {
  const matches = line.length > 4096 ? [] : [...line.matchAll(valuePattern)];
  let [name, sensor] = [tidy(line.slice(0, matches[0]?.index)), ""];
  return matches.map((match, index) => {
    const gap = line.slice(match.index + match[0].length, matches[index + 1]?.index);
    const [unit, nextName] = index + 1 < matches.length ? splitGap(gap, isUnit) : [tidy(gap), ""];
    // In `Accel X: 1, Y: 2`, the first name's other words go for the axes after it too.
    if (/^[yz]$/i.test(name)) name = sensor + name;
    else sensor = /(?:\bx|_x|X)$/.test(name) ? name.slice(0, -1) : "";
    const heading = unit ? `${name} [${unit}]` : name;
    name = nextName;
    return { heading, value: match[1] ?? match[2]! };
  });
}
