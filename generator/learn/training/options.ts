/** A count, or a share of all there are. */
type Amount = number | { readonly share: number };

/** The parameters of scikit-learn's `DecisionTreeClassifier`, with its defaults where one is absent. */
export interface TrainingOptions {
  readonly criterion?: "gini" | "entropy";
  readonly maxDepth?: number;
  readonly minSamplesSplit?: Amount;
  readonly minSamplesLeaf?: Amount;
  readonly maxFeatures?: Amount | "sqrt" | "log2";
  readonly maxLeafNodes?: number;
  readonly minImpurityDecrease?: number;
  readonly classWeight?: "balanced" | ReadonlyMap<string, number>;
  readonly ccpAlpha?: number;
  readonly randomState?: number;
  /** More than one makes a random forest. */
  readonly trees?: number;
}

/** How an option is written and read. `parse` gives nothing for text that is not `expected`. */
export interface OptionSyntax<Value = unknown> {
  readonly placeholder: string;
  readonly description: string;
  readonly expected: string;
  readonly parse: (text: string) => Value | undefined;
}

type Syntax<Value> = Omit<OptionSyntax<Value>, "description">;

const decimal = (text: string): number =>
  /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;

function wholeNumber(least: number, most = Infinity): Syntax<number> {
  return {
    placeholder: "n",
    expected:
      most === Infinity ? `a whole number of at least ${least}` : `a whole number from ${least} to ${most}`,
    parse: (text) =>
      /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined,
  };
}

/** As in Python, `1` is a count and `1.0` a share. */
function amount(least: number): Syntax<Amount> {
  const count = wholeNumber(least);
  return {
    placeholder: "n",
    expected: `${count.expected}, or a share such as 0.05`,
    parse: (text) => {
      if (/^\d+$/.test(text)) return count.parse(text);
      return decimal(text) > 0 && decimal(text) <= 1 ? { share: decimal(text) } : undefined;
    },
  };
}

const measure: Syntax<number> = {
  placeholder: "x",
  expected: "a number of at least 0",
  parse: (text) => (Number.isFinite(decimal(text)) ? decimal(text) : undefined),
};

function classWeights(text: string): Map<string, number> | undefined {
  const pairs = [...text.matchAll(/\s*(.+?)\s*=\s*([\d.e+-]+)\s*(?:,|$)/gy)];
  const weights = new Map(pairs.map(([, name, weight]) => [name!, decimal(weight!)]));
  const inRange = [...weights.values()].every((weight) => weight === 0 || (weight >= 1e-9 && weight <= 1e9));
  const whole = text !== "" && pairs.map(([pair]) => pair).join("") === text;
  return whole && inRange && weights.size === pairs.length ? weights : undefined;
}

export const optionSyntax: { readonly [Key in keyof TrainingOptions]-?: OptionSyntax<TrainingOptions[Key]> } =
  {
    criterion: {
      placeholder: "name",
      description: "how a node's impurity is measured: gini (default) or entropy",
      expected: "gini, entropy or log_loss",
      parse: (text) =>
        text === "gini" || text === "entropy" ? text : text === "log_loss" ? "entropy" : undefined,
    },
    maxDepth: { ...wholeNumber(1), description: "the most decisions between the root and a leaf" },
    minSamplesSplit: {
      ...amount(2),
      description: "the fewest rows, or share of rows, in a node that is split",
    },
    minSamplesLeaf: { ...amount(1), description: "the fewest rows, or share of rows, in a leaf" },
    maxFeatures: {
      placeholder: "n",
      description: "features to try at each node: a count, a share, sqrt or log2",
      expected: "a count, a share such as 0.5, sqrt or log2",
      parse: (text) =>
        text === "sqrt" || text === "log2" ? text : text === "auto" ? "sqrt" : amount(1).parse(text),
    },
    maxLeafNodes: { ...wholeNumber(2), description: "the most leaves; the best splits are made first" },
    minImpurityDecrease: { ...measure, description: "the least that a split must lower the impurity" },
    classWeight: {
      placeholder: "weights",
      description: "balanced, or a list such as still=1,shaken=5",
      expected:
        "balanced, or each class once in a list such as still=1,shaken=5, with weights of 0 or 1e-9 to 1e9",
      parse: (text) => (text === "balanced" ? text : classWeights(text)),
    },
    ccpAlpha: { ...measure, description: "prune branches that lower the impurity by at most this per leaf" },
    randomState: { ...wholeNumber(0, 2 ** 32 - 1), description: "the seed that breaks ties (default: 0)" },
    trees: { ...wholeNumber(1, 1000), description: "train a random forest of this many trees, which vote" },
  };

/** `maxDepth` as scikit-learn or the command line spells it. */
export function spellOption(key: string, separator: "_" | "-"): string {
  return key.replace(/[A-Z]/g, (letter) => separator + letter.toLowerCase());
}
