// Chooses features one at a time, and with them the size of the tree.
import type { Candidate, Mounting } from "./candidates.js";
import type { Score, Scorer } from "./scorer.js";

/**
 * The credit that each part of a model must earn, so that the smaller of two close models wins. Logs seldom cover
 * every way in which a sensor is worn or mounted, so a feature that depends on that must earn more.
 */
const costs = {
  decision: 0.003,
  filter: 0.002,
  feature: { any: 0.003, axis: 0.013, direction: 0.023 } satisfies Record<Mounting, number>,
};
/** With more classes than this the costs shrink, so that each class stays worth a feature of its own. */
const classesAtFullCost = 4;
const maxFeatures = 12;
const trialsKept = 3;

/** A set of features, with the size of tree that suits it best. */
export interface Trial extends Score {
  readonly features: readonly Candidate[];
  readonly decisions: number;
  /** Its credit, less its costs. */
  readonly merit: number;
  /** The score for each number of decisions, from 0 up. */
  readonly bySize: readonly Score[];
}

/** One pass over the candidates, each of which was tried beside the features of `base`. */
export interface Round {
  readonly base: readonly Candidate[];
  /** The feature that the round tried to replace, if it did not try to add one. */
  readonly dropped?: Candidate;
  /** The best few that fit the part, best first. */
  readonly trials: readonly Trial[];
  /** Whether the first of them was better than what the search had. */
  readonly improved: boolean;
}

export interface Selection {
  readonly best: Trial;
  readonly rounds: readonly Round[];
  /** How many sets of features were cross-validated. */
  readonly tried: number;
}

/** Whether the part can compute these features together. Each candidate must fit alone. */
export type Fits = (features: readonly Candidate[]) => boolean;

/** Adds features while that pays, then tries to replace each. `candidates` are the columns of the scorer's table. */
export function select(
  scorer: Scorer,
  candidates: readonly Candidate[],
  fits: Fits,
  advance: (fraction: number) => void,
): Selection {
  const tried = new Map<string, Trial>();
  const rounds: Round[] = [];
  const price = Math.min(1, classesAtFullCost / scorer.classCount);
  let best: Trial | undefined;

  function trial(features: readonly Candidate[]): Trial {
    const columns = features.map((feature) => candidates.indexOf(feature));
    const key = columns.toSorted((a, b) => a - b).join();
    const known = tried.get(key);
    if (known) return known;
    const filters = new Set(features.flatMap(({ filter }) => filter?.[0] ?? [])).size;
    const cost = features.reduce(
      (all, { mounting }) => all + costs.feature[mounting],
      filters * costs.filter,
    );
    const bySize = scorer.score(columns);
    const merits = bySize.map(({ credit }, size) => credit - price * (cost + size * costs.decision));
    const decisions = merits.reduce((top, merit, size) => (size > 1 && merit > merits[top]! ? size : top), 1);
    const made = { features, decisions, merit: merits[decisions]!, bySize, ...bySize[decisions]! };
    tried.set(key, made);
    // How many rounds there will be is not known, so each covers a share of what is left.
    advance(1 - 0.7 ** (tried.size / candidates.length));
    return made;
  }

  function improve(dropped?: Candidate): boolean {
    const had = best?.features ?? [];
    const base = had.filter((feature) => feature !== dropped);
    const sets = candidates.filter((added) => !had.includes(added)).map((added) => [...base, added]);
    if (dropped && base.length > 0) sets.unshift(base);
    const trials: Trial[] = [];
    for (const next of sets.map(trial).sort((a, b) => b.merit - a.merit))
      if (trials.length < trialsKept && fits(next.features)) trials.push(next);
    const improved = trials.length > 0 && trials[0]!.merit > (best?.merit ?? -Infinity);
    if (improved) best = trials[0];
    rounds.push({ base, dropped, trials, improved });
    return improved;
  }

  for (let count = 0; count < maxFeatures; count++) if (!improve()) break;
  // The early features were chosen without knowing the later ones.
  for (const feature of best!.features.slice(0, -1)) improve(feature);
  return { best: best!, rounds, tried: tried.size };
}
