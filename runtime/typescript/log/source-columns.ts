// Gives each wanted source its column and unit, or says how the user can.
import type { Unit } from "../sensor/description.js";
import { isNumber, parseDecimal } from "./cells.js";
import { choiceFor, type Remedy } from "./choices.js";
import type { Header } from "./find-header.js";
import type { FirstRows } from "./first-rows.js";
import { nameOfCell } from "./headings.js";
import type { Column } from "./layout.js";
import { misfitOf } from "./likely-unit.js";
import { quoted } from "./log-error.js";
import type { LogFile } from "./log-file.js";
import type { Candidate, Matcher } from "./matching.js";
import { namedValues } from "./serial.js";
import type { SourceNames } from "./source-names.js";
import { isTimeHeading } from "./time-headings.js";

export const labelOf = ({ cell, heading }: Pick<Candidate, "cell" | "heading">): string =>
  heading.text ? quoted(heading.text) : `${cell + 1}`;

const numbered = ({ cell, heading }: Candidate): string =>
  `${cell + 1}${heading.text && ` (${quoted(heading.text)})`}`;

class SourceColumns {
  /** The best columns for each source of the part. A source has its column if there is exactly one. */
  readonly #best = new Map<SourceNames, Candidate[]>();

  constructor(
    private readonly log: LogFile,
    private readonly matcher: Matcher,
    private readonly header: Header,
    private readonly rows: FirstRows,
  ) {
    for (const [names, all] of matcher.candidates(header.headings)) {
      const stated = all.filter(({ unit }) => unit);
      const unitless = all.filter(({ unitText }) => unitText === undefined);
      const best = [stated, unitless, all].find((some) => some.length > 0) ?? [];
      // The same name in two units is the same measurement twice.
      const isTwice =
        best === stated &&
        best.every(({ kind }) => kind === "named") &&
        new Set(best.map(({ unit }) => unit!.symbol)).size === best.length;
      this.#best.set(names, isTwice ? best.slice(0, 1) : best);
    }
  }

  decide(): Column[] {
    const { wanted } = this.matcher;
    for (const names of wanted) this.#checkOneColumn(names);
    const units = wanted.map((names) => this.#statedUnit(names));
    const unitless = wanted.filter((_, index) => !units[index]);
    // The axes of a sensor are checked together.
    for (const names of new Map(unitless.map((axis) => [axis.stem, axis])).values()) this.#checkValues(names);
    this.#warnOfUnits(
      unitless.filter((names) => names.source.unit.symbol && !names.isId(this.#taken(names).heading)),
    );
    return wanted.map((names, index) => this.#column(names, units[index]));
  }

  #taken(names: SourceNames): Candidate {
    return this.#best.get(names)![0]!;
  }

  /** The columns of a source's sensor, one for each axis that has one. */
  #axisColumns(names: SourceNames): Candidate[] {
    return this.matcher
      .axesOf(names)
      .flatMap((axis) => (this.#best.get(axis)!.length === 1 ? [this.#taken(axis)] : []));
  }

  #checkOneColumn(names: SourceNames): void {
    const { line, headings, namesSources } = this.header;
    const { id } = names.source;
    const [first, second] = this.#best.get(names)!;
    const rival = this.matcher.wanted.find(
      (other) =>
        other !== names && first?.kind !== "chosen" && this.#best.get(other)![0]?.cell === first?.cell,
    );
    if (first && second) {
      const message = `columns ${numbered(first)} and ${numbered(second)} could both be ${id}`;
      this.log.fail(line, message, { purpose: "to take the first", columns: this.#suggestedColumns() });
    }
    if (first && !rival) return;
    const remedy = {
      purpose: "to choose the columns yourself",
      columns: this.#suggestedColumns(first && rival),
    };
    if (first) this.log.fail(line, `column ${numbered(first)} could be ${id} or ${rival!.source.id}`, remedy);
    const seen =
      headings
        .slice(0, 12)
        .map(({ text }) => quoted(text))
        .join(", ") + (headings.length > 12 ? ", …" : "");
    const among = headings.some(({ text }) => text)
      ? `among ${seen}`
      : `among the ${headings.length} columns`;
    const chosen = this.matcher.chosenColumn(names);
    if (chosen !== undefined)
      this.log.fail(line, `the column ${quoted(chosen)} was chosen for ${id}, but it is not ${among}`);
    if (this.#isOnLineOfItsOwn(names))
      this.log.fail(
        line,
        `this line has no value for ${id}, which other lines have; write each sample on one line`,
      );
    const message = namesSources
      ? `there is no column for ${id} ${among}`
      : `found no header that names ${id} or another source of ${this.matcher.part.name}`;
    this.log.fail(line, message, remedy);
  }

  #isOnLineOfItsOwn(names: SourceNames): boolean {
    const { matcher, header } = this;
    if (header.format.separator !== undefined) return false;
    const seen = header.preamble.flatMap((text) => namedValues(text, matcher.isUnit));
    return matcher.parse(seen.map(({ heading }) => heading)).some((heading) => names.match(heading));
  }

  /** A guess for every wanted source that has no column of its own, for the user to check. */
  #suggestedColumns(alsoFor?: SourceNames): NonNullable<Remedy["columns"]> {
    const { headings } = this.header;
    const open = this.matcher.wanted.filter(
      (names) => names === alsoFor || this.#best.get(names)!.length !== 1,
    );
    const used = new Set(
      [...this.#best.values()].flatMap((best) => (best.length === 1 ? [best[0]!.cell] : [])),
    );
    const cells = [...headings.keys()];
    const row = this.rows.atHand[0]?.cells;
    const entries = open.map((names): [string, string | number] => {
      const free = cells.filter(
        (cell) => !used.has(cell) && !isTimeHeading(headings[cell]!) && (!row || isNumber(row[cell])),
      );
      const cell =
        this.#best.get(names)!.find((candidate) => !used.has(candidate.cell))?.cell ??
        free.find((candidate) => names.resembles(headings[candidate]!)) ??
        free[0];
      if (cell !== undefined) used.add(cell);
      return [names.source.id, cell === undefined ? "HEADING" : nameOfCell(headings, cell)];
    });
    return Object.fromEntries(entries);
  }

  /** The unit that the user, the heading or the other axes give a source, in that order. */
  #statedUnit(names: SourceNames): Unit | undefined {
    const { log, header } = this;
    const { id } = names.source;
    const taken = this.#taken(names);
    const known = `expected one of ${[...new Set(names.units.units.map(({ symbol }) => symbol))].join(", ")}`;
    const chosen =
      choiceFor(this.matcher.choices.units, id) ?? choiceFor(this.matcher.choices.units, names.stem);
    if (chosen !== undefined) {
      const unit =
        names.units.findScaled(chosen) ??
        log.fail(
          0,
          `the unit ${quoted(chosen)} was chosen for ${id}, which cannot be measured in it; ${known}`,
        );
      if (taken.unit && (taken.unit.factor !== unit.factor || taken.unit.offset !== unit.offset))
        log.warnOnce(
          "chosen unit",
          header.line,
          `column ${labelOf(taken)} is in ${taken.unit.symbol} by its heading, but it is read in the chosen unit, ${unit.symbol}`,
        );
      return unit;
    }
    if (taken.unitText !== undefined && !taken.unit) {
      const message = `column ${labelOf(taken)} is in ${quoted(taken.unitText)}, which is not a unit of ${id}; ${known}`;
      const units = { [names.stem]: `0.001 ${names.source.unit.symbol}` };
      log.fail(header.line, message, { purpose: "to give a unit or the size of one count yourself", units });
    }
    // In `X: 0.1, Y: 0.2, Z: 9.8 m/s^2`, the unit is written once for all axes.
    return taken.unit ?? this.#axisColumns(names).find(({ unit }) => unit)?.unit;
  }

  #checkValues(names: SourceNames): void {
    const columns = this.#axisColumns(names);
    const rows = this.rows.all
      .map(({ cells }) => columns.map(({ cell }) => parseDecimal(cells[cell] ?? "")))
      .filter((row) => row.every(Number.isFinite));
    const isWhole = !names.axis || columns.length === 3;
    const misfit = misfitOf(this.matcher.part, names.source, names.units.units, rows, isWhole);
    if (!misfit) return;
    const { symbol } = names.source.unit;
    const size = Number(misfit.magnitude.toPrecision(3));
    const subject =
      columns.length > 1
        ? `columns ${columns.map(labelOf).join(", ")} have`
        : `column ${labelOf(columns[0]!)} has`;
    const message = `${subject} no unit, and values of about ${size} are not plausible for ${names.stem} in ${symbol}`;
    this.log.fail(this.header.line, misfit.unit ? `${message}; they are likely in ${misfit.unit}` : message, {
      purpose: misfit.unit ? "to read them in that unit" : "to give a unit or the size of one count yourself",
      units: { [names.stem]: misfit.unit ?? `0.001 ${symbol}` },
    });
  }

  #warnOfUnits(doubtful: readonly SourceNames[]): void {
    if (doubtful.length === 0) return;
    const readings = doubtful.map((names) => `${labelOf(this.#taken(names))} as ${names.source.unit.symbol}`);
    this.log.warnOnce(
      "unit",
      this.header.line,
      `the header gives no unit, so reading ${readings.join(", ")}`,
      {
        purpose: "to confirm or change that",
        units: Object.fromEntries(doubtful.map(({ stem, source }) => [stem, source.unit.symbol])),
      },
    );
  }

  #column(names: SourceNames, stated: Unit | undefined): Column {
    const { id, unit: target } = names.source;
    const taken = this.#taken(names);
    const unit = stated ?? target;
    if (taken.kind === "described" && !names.axis && names.resembles(taken.heading)) {
      const remedy = {
        purpose: "to confirm that",
        columns: { [id]: nameOfCell(this.header.headings, taken.cell) },
      };
      this.log.warnOnce(
        `column of ${id}`,
        this.header.line,
        `reading column ${labelOf(taken)} as ${id}`,
        remedy,
      );
    }
    const inUnit = unit.symbol && `, in ${unit.symbol}${stated ? "" : " because the log states no unit"}`;
    this.log.note(`${id} is column ${numbered(taken)}${inUnit}`);
    // Both factors lead to a third unit, and their last bits would keep 1000 mg from being exactly 1 g.
    const tidy = (value: number): number => Number(value.toPrecision(15));
    return {
      cell: taken.cell,
      label: labelOf(taken),
      divisor: tidy(target.factor / unit.factor),
      offset: tidy((unit.offset - target.offset) / target.factor),
      whole: false,
      axisCells: this.#axisColumns(names).map(({ cell }) => cell),
    };
  }
}

/** One column for each wanted source, in their order. */
export function sourceColumns(log: LogFile, matcher: Matcher, header: Header, rows: FirstRows): Column[] {
  return new SourceColumns(log, matcher, header, rows).decide();
}
