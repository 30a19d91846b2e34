// Which of a line's headings could hold which source.
import type { PartDescription, Source } from "../sensor/description.js";
import { choiceFor, type LogChoices, timeId } from "./choices.js";
import { type Heading, namedCells, parseHeadings } from "./headings.js";
import { oncePerObject } from "./remember.js";
import { type Match, SourceNames } from "./source-names.js";
import { isTimeHeading } from "./time-headings.js";
import { microsecondsIn, UnitNames } from "./unit-names.js";

export interface Candidate extends Omit<Match, "kind"> {
  readonly kind: Match["kind"] | "chosen";
  readonly cell: number;
  readonly heading: Heading;
}

const sourceNamesOf = oncePerObject((part: PartDescription) =>
  part.sources.map((source) => new SourceNames(part, source)),
);
const unitNamesOf = oncePerObject((part: PartDescription) => new UnitNames(part.units));

export class Matcher {
  /** For every source of the part, and for those that are to be read. */
  readonly all: readonly SourceNames[];
  readonly wanted: readonly SourceNames[];
  readonly #units: UnitNames;

  constructor(
    readonly part: PartDescription,
    wanted: readonly Source[],
    readonly choices: LogChoices,
  ) {
    this.all = sourceNamesOf(part);
    this.wanted = wanted.map((source) => this.all[part.sources.indexOf(source)]!);
    this.#units = unitNamesOf(part);
  }

  /** Whether some text is a unit of time or of any source. */
  readonly isUnit = (text: string): boolean => (this.#units.find(text) ?? microsecondsIn(text)) !== undefined;

  parse(cells: readonly string[]): Heading[] {
    return parseHeadings(cells, this.isUnit);
  }

  /** The column that the user chose for a source, as they wrote it. */
  chosenColumn({ source }: SourceNames): string | undefined {
    return choiceFor(this.choices.columns, source.id);
  }

  /** The sources of the same sensor as this one, itself included. */
  axesOf(names: SourceNames): SourceNames[] {
    return this.all.filter(
      (other) => other === names || (names.axis && other.axis && other.stem === names.stem),
    );
  }

  /** The columns that each source of the part could take. */
  candidates(headings: readonly Heading[]): Map<SourceNames, Candidate[]> {
    const found = new Map(this.all.map((names) => [names, this.#own(names, headings)]));
    const all = [...found.values()].flat();
    const cellsWhere = (test: (candidate: Candidate) => boolean): Set<number> =>
      new Set(all.filter(test).map(({ cell }) => cell));
    const chosen = cellsWhere(({ kind }) => kind === "chosen");
    const named = cellsWhere(
      ({ kind, unit, unitText }) => kind === "named" && (unit !== undefined || !unitText),
    );
    for (const [names, own] of found) {
      const hasName = own.some(({ kind }) => kind === "named");
      // A bare axis with no unit to tell by is this source only if no other source in use has that axis.
      const isOnlyOne = this.wanted.every((other) => (other.axis === names.axis) === (other === names));
      const kept = own.filter(({ kind, cell, unit }) => {
        if (kind === "chosen" || chosen.has(cell)) return kind === "chosen";
        if (kind === "bare")
          return unit !== undefined || (!hasName && isOnlyOne && this.wanted.includes(names));
        return kind === "named" || (!named.has(cell) && (names.axis !== "" || !hasName));
      });
      found.set(names, kept);
    }
    return found;
  }

  #own(names: SourceNames, headings: readonly Heading[]): Candidate[] {
    const chosen = this.chosenColumn(names);
    if (chosen === undefined) {
      return headings.flatMap((heading, cell) => {
        const match = /\p{L}/u.test(heading.title) && names.match(heading);
        return match ? [{ ...match, cell, heading }] : [];
      });
    }
    return namedCells(headings, chosen).flatMap((cell) => {
      const heading = headings[cell];
      const { unit, unitText = heading?.unit } = (heading && names.statedUnit(heading)) ?? {};
      return heading ? [{ kind: "chosen", cell, heading, unit, unitText }] : [];
    });
  }

  /** One for each wanted source that the headings name, and a little for anything else that a header would name. */
  score(headings: readonly Heading[]): number {
    const found = [...this.candidates(headings)].filter(([, own]) => own.length > 0).map(([names]) => names);
    const time = choiceFor(this.choices.columns, timeId) ?? "";
    const hasTime = /\D/.test(time)
      ? namedCells(headings, time).length > 0
      : this.wanted.length === 0 && headings.some(isTimeHeading);
    // Any line has a third column, so a column that was chosen by its number does not point to a header.
    const signs =
      found.filter((names) => /\D/.test(this.chosenColumn(names) ?? "name")).length + Number(hasTime);
    const wanted = this.wanted.filter((names) => found.includes(names)).length;
    return signs === 0 ? 0 : wanted + signs / (this.all.length + 2);
  }
}
