import { type Diagnostics, suggestion } from "../../input/diagnostics.js";
import { optionSyntax, spellOption, type TrainingOptions } from "./options.js";

/** Parameters that we do not have, with the value at which that makes no difference. */
const neutral = /^(splitter:best|min_weight_fraction_leaf:0(\.0*)?)$/;

/** Reads Huxon's `type:key:value` settings, whose keys are the parameters of scikit-learn's classifier. */
export function classifierOptions(settings: readonly string[], diagnostics: Diagnostics): TrainingOptions {
  const known = new Map(
    Object.entries(optionSyntax)
      .filter(([key]) => key !== "trees")
      .map(([key, syntax]) => [spellOption(key, "_"), { key, syntax }]),
  );
  const options: Record<string, unknown> = {};
  for (const setting of settings) {
    const refuse = (message: string): void => diagnostics.error({ file: `-clf-cfg ${setting}` }, message);
    const [, type, name = "", text = ""] = /^(int|float|str|string|bool):([^:]*):(.*)$/s.exec(setting) ?? [];
    const option = known.get(name);
    if (type === undefined) refuse("expected type:key:value, where the type is int, float or str");
    else if (option) {
      // The type tells a count from a share: float:max_features:1 means every feature.
      const value = option.syntax.parse(type === "float" && /^\d+$/.test(text) ? `${text}.0` : text);
      if (value === undefined && text !== "None") refuse(`${name} must be ${option.syntax.expected}`);
      options[option.key] = value;
    } else if (!neutral.test(`${name}:${text}`))
      refuse(`the parameter "${name}" is not supported${suggestion(name, known.keys())}`);
  }
  return options;
}
