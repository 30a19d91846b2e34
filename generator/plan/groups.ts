// Sources that get their new values together, and the pace that they set.
import type { Formula, PartDescription, Source } from "../../runtime/typescript/sensor/description.js";
import type { Pacing } from "../../runtime/typescript/sensor/plan.js";
import { settingsIn } from "../../runtime/typescript/sensor/formula-names.js";
import { anyOf, withNamed } from "../catalog/device/formula-analysis.js";

export interface Group {
  /** Its bit in the driver's variables `running`, `stale` and `fresh`. */
  readonly bit: number;
  readonly sources: readonly Source[];
  /** A group with no flag is timed: its conversion time stands in for one. */
  readonly ready: Source["ready"];
  readonly rate: Formula | undefined;
  readonly isOn: Formula;
  /** Whether it can be the fastest group, by which `data_ready` goes. A die temperature cannot. */
  readonly canPace: boolean;
  /** The keys of the settings on which its values depend. */
  readonly scaledBy: readonly string[];
}

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The larger of some rates; 0 if there are none. */
function fastest(rates: readonly Formula[]): Formula {
  const distinct = rates.filter((rate, index) => rates.findIndex((other) => same(other, rate)) === index);
  return distinct.length === 0 ? 0 : distinct.reduce((a, b) => ["max", a, b]);
}

export function groupsOf(part: PartDescription): Group[] {
  const flagged: Source[][] = [];
  for (const source of part.sources.filter(({ ready }) => ready)) {
    const known = flagged.find(([first]) => same([first!.ready, first!.rate], [source.ready, source.rate]));
    if (known) known.push(source);
    else flagged.push([source]);
  }
  // A source with no flag goes by that of another with its rate, and one with no rate either goes by them all.
  const followers = (group: readonly Source[]): Source[] =>
    part.sources.filter(({ ready, rate }) => !ready && (rate === undefined || same(rate, group[0]!.rate)));
  const timed = part.sources.filter(
    (source) => !source.ready && !flagged.some((group) => followers(group).includes(source)),
  );
  return [...flagged, ...(timed.length > 0 ? [timed] : [])].map((sources, index) => {
    const { ready } = sources[0]!;
    const members = ready ? [...sources, ...followers(sources)] : sources;
    const rates = sources.flatMap(({ rate }) => (rate === undefined ? [] : [rate]));
    const formulas = members.flatMap(({ value = 0, noValue = 0 }) => [value, noValue]);
    return {
      bit: 2 ** index,
      sources,
      ready,
      rate: rates.length > 0 ? fastest(rates) : undefined,
      isOn: anyOf(sources.map(({ isOn }) => isOn)),
      canPace: sources.some(({ column }) => column) || part.sources.every(({ column }) => !column),
      scaledBy: [...settingsIn(withNamed(formulas, part.formulas))],
    };
  });
}

/** The distinct rates of a part's sources. */
export function statedRates({ sources }: PartDescription): Formula[] {
  const rates = sources.flatMap(({ rate }) => (rate === undefined ? [] : [rate]));
  return rates.filter((rate, index) => rates.findIndex((other) => same(other, rate)) === index);
}

export function pacingOf(part: PartDescription): Pacing {
  const groups = groupsOf(part).filter(({ canPace }) => canPace);
  const rateOf = (isFlagged: boolean): Formula =>
    fastest(groups.filter(({ ready }) => (ready !== undefined) === isFlagged).map(({ rate }) => rate ?? 0));
  const [flagRate, timedRate] = [rateOf(true), rateOf(false)];
  const isFlagFirst: Formula = timedRate === 0 ? 1 : [">=", flagRate, timedRate];
  const hasAnyFlag = groups.some(({ ready }) => ready) && part.isOneShot !== 1;
  const [first = 0, ...others] = statedRates(part);
  return {
    hasFlag: !hasAnyFlag ? 0 : part.isOneShot === 0 ? isFlagFirst : ["?", part.isOneShot, 0, isFlagFirst],
    flagRate,
    // A rate of 0 is a source that is off, which nobody waits for.
    slowestRate: others.reduce<Formula>((a, b) => ["?", ["&&", a, b], ["min", a, b], ["+", a, b]], first),
  };
}
