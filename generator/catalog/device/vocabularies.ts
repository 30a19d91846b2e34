// Which names each kind of formula may use. It depends on what is known when the formula is needed.
import type { Formula } from "../../../runtime/typescript/sensor/formula.js";
import { Diagnostics } from "../../input/diagnostics.js";
import type { SensorContext } from "../sensor.js";
import { leavesOf } from "../../../runtime/typescript/sensor/formula-names.js";
import { parseFormula, type Vocabulary } from "./formula-parser.js";
import type { Names } from "./names.js";
import type { DeclaredSetting } from "./settings.js";

export interface Vocabularies {
  readonly settings: readonly DeclaredSetting[];
  /** The spec's `formulas`. */
  readonly named: Readonly<Record<string, Formula>>;
  /** For a source's value: everything. */
  readonly ofSample: Vocabulary;
  /** For steps that run on a part that has been reset: settings and calibration. */
  readonly ofSteps: Vocabulary;
  /** For rates, ranges and rules. */
  readonly ofSettings: Vocabulary;
  /** For the steps of a reset. */
  readonly ofStart: Vocabulary;
}

interface Growing extends Vocabulary {
  readonly values: Map<string, Formula>;
  readonly refused: Map<string, string>;
}

const needsSample = "it comes from a sample";
const needsCalibration = "it comes from the calibration, which is not known yet";

export function readVocabularies(
  { spec, diagnostics }: SensorContext,
  sources: readonly { readonly id: string; readonly value: { readonly read?: unknown } }[],
  settings: readonly DeclaredSetting[],
  names: Names,
): Vocabularies {
  const entriesOf = (key: "tables" | "calibration" | "counts" | "formulas"): string[] => {
    const { value = {}, origin } = spec.device(key);
    for (const name of Object.keys(value)) names.claim(origin.at(name).key(), name);
    return Object.keys(value);
  };
  const tables = new Map(entriesOf("tables").map((name) => [name, spec.device("tables").value![name]!]));
  const empty = (): Growing => ({ settings, tables, values: new Map(), refused: new Map() });
  const counts = sources.filter(({ value }) => value.read).map(({ id }) => id);
  const [ofSample, ofSteps, ofSettings] = [{ ...empty(), counts }, empty(), empty()];

  for (const name of entriesOf("calibration")) {
    for (const { values } of [ofSample, ofSteps]) values.set(name, ["calibration", name]);
    ofSettings.refused.set(name, needsCalibration);
  }
  for (const name of entriesOf("counts")) {
    if (counts.includes(name))
      diagnostics.error(spec.device("counts").origin.at(name).key(), `a source is named "${name}" too`);
    ofSample.values.set(name, ["raw", name]);
    for (const { refused } of [ofSteps, ofSettings]) refused.set(name, needsSample);
  }

  const named: Record<string, Formula> = Object.create(null) as Record<string, Formula>;
  for (const name of entriesOf("formulas")) {
    const { value, origin } = spec.device("formulas");
    const text = { value: value![name]!, origin: origin.at(name) };
    named[name] = parseFormula(text, ofSample, diagnostics);
    ofSample.values.set(name, ["formula", name]);
    // One that needs no sample is written out in full wherever else it is used.
    const trial = new Diagnostics();
    const inlined = parseFormula(text, ofSteps, trial);
    if (trial.errorCount > 0) {
      for (const { refused } of [ofSteps, ofSettings]) refused.set(name, needsSample);
      continue;
    }
    ofSteps.values.set(name, inlined);
    if (leavesOf(inlined).some(([kind]) => kind === "calibration"))
      ofSettings.refused.set(name, needsCalibration);
    else for (const { values } of [ofSettings, ofSample]) values.set(name, inlined);
  }

  const later = [...settings.map(({ id }) => id), ...ofSample.values.keys()];
  const refused = new Map(
    later.map((name) => [name, "these steps come before the settings and the calibration; use after_change"]),
  );
  return { settings, named, ofSample, ofSteps, ofSettings, ofStart: { settings: [], tables, refused } };
}
