// MEMS Studio's project file, `mlc_settings.json`, read as a model. ST Edge AI Core uses the same keys.
import { extname } from "node:path";
import type { FeatureKind } from "../../runtime/typescript/mlc/accumulator.js";
import { type FilterType, filterTypes } from "../../runtime/typescript/mlc/signals.js";
import { type Diagnostics, type Place, suggestion } from "../input/diagnostics.js";
import type { Origin } from "../input/origin.js";
import { reportSchemaError } from "../input/schema-errors.js";
import { readTextFile } from "../input/text-file.js";
import type { YamlFile } from "../input/yaml-file.js";
import { format, type ModelFile, type ModelFilter, type ModelTree } from "../precompiled/model.js";
import { type JsonValue, parseJson } from "../input/json-file.js";

const maxMiB = 8;

const kinds: Readonly<Record<string, FeatureKind>> = {
  MEAN: "mean",
  VARIANCE: "var",
  ENERGY: "energy",
  PEAK_TO_PEAK: "p2p",
  MINIMUM: "min",
  MAXIMUM: "max",
  ZERO_CROSSING: "crossings",
  POSITIVE_ZERO_CROSSING: "pos_crossings",
  NEGATIVE_ZERO_CROSSING: "neg_crossings",
  PEAK_DETECTOR: "peaks",
  POSITIVE_PEAK_DETECTOR: "pos_peaks",
  NEGATIVE_PEAK_DETECTOR: "neg_peaks",
};
const filterKinds: Readonly<Record<string, FilterType>> = {
  HP: "high_pass",
  BP: "band_pass",
  IIR1: "iir1",
  IIR2: "iir2",
};
const inputTypes = { accelerometer_only: ["acc"], "accelerometer+gyroscope": ["acc", "gyr"] };
const truths = { true: true, false: false };

/** The keys that are read, and those that are known to have no effect on features or on a program. */
const knownKeys =
  /^(json_format|name|(mlc|accelerometer|gyroscope)_(odr|fs)|input_type|window_length|datalogs|filters|features|dectree_features|dectrees|decision_tree_count|(features|config)_output_filename|arff|ucf|max_dectrees|max_results_per_dt|subgroups_per_dt|thresh_\w+)$/;

/** Leads from a place in the model to the place in the project that it was made from. */
class MappedOrigin implements Origin {
  constructor(
    private readonly places: ReadonlyMap<string, Origin>,
    private readonly path: readonly (string | number)[] = [],
  ) {}

  at(...path: (string | number)[]): Origin {
    return new MappedOrigin(this.places, [...this.path, ...path]);
  }

  key(): { place(): Place } {
    return this;
  }

  place(): Place {
    for (let length = this.path.length; ; length--) {
      const origin = this.places.get(this.path.slice(0, length).join("/"));
      if (origin) return origin.place();
    }
  }
}

class Translator {
  readonly places = new Map<string, Origin>();

  constructor(
    private readonly root: JsonValue,
    private readonly diagnostics: Diagnostics,
  ) {
    this.places.set("", root.origin);
  }

  model(): ModelFile {
    const { root } = this;
    for (const key of Object.keys(root.value as object).filter((key) => !knownKeys.test(key)))
      this.diagnostics.warning(
        root.get(key).origin.key(),
        `the key "${key}" is not known, and has no effect here`,
      );
    const config: Record<string, number> = {};
    const setting = (id: string, key: string, unit: string): void => {
      config[id] = this.#number(root, key, unit);
      this.#from(`config/${id}`, root.get(key));
    };
    setting("acc_odr", "accelerometer_odr", "Hz");
    setting("acc_fs", "accelerometer_fs", "g");
    // The gyroscope's keys are there even when it is unused.
    if (this.#choice(root, "input_type", inputTypes)?.includes("gyr")) {
      setting("gyr_odr", "gyroscope_odr", "Hz");
      setting("gyr_fs", "gyroscope_fs", "dps");
    }
    setting("ws", "window_length", "");
    const rate = this.#number(root, "mlc_odr", "Hz");
    this.#from("config", root.get("accelerometer_odr"));
    this.#from("core_rate", root.get("mlc_odr"));
    this.#from("sensor", root.get("name"));
    const filters = this.#filters();
    const [logs, trees] = [this.#logs(), this.#trees()];
    return {
      sensor: this.#text(root, "name"),
      config,
      ...(rate !== config.acc_odr && { core_rate: rate }),
      input_rounding: "counts",
      ...(filters.size > 0 && { filters: Object.fromEntries(filters) }),
      ...this.#features(filters),
      ...(logs.size > 0 && { logs: Object.fromEntries(logs) }),
      ...(trees.length > 0 && { trees }),
    };
  }

  /** Notes that the model's value at `path` comes from `source`. */
  #from(path: string, source: JsonValue): JsonValue {
    this.places.set(path, source.origin);
    return source;
  }

  #refuse(parent: JsonValue, key: string, rule: string): void {
    const { value, origin } = parent.get(key);
    this.diagnostics.error(origin, value === undefined ? `the key "${key}" is missing` : `"${key}" ${rule}`);
  }

  #text(parent: JsonValue, key: string): string {
    const { value } = parent.get(key);
    if (typeof value === "string" || typeof value === "number") return String(value);
    this.#refuse(parent, key, "must be text");
    return "";
  }

  /** A project that was saved on Windows may have backslashes in its paths. */
  #path(parent: JsonValue): string {
    return this.#text(parent, "filename").replaceAll("\\", "/");
  }

  #number(parent: JsonValue, key: string, unit = ""): number {
    const { value } = parent.get(key);
    const pattern = new RegExp(
      String.raw`^\s*±?([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(?:${unit})?\s*$`,
      "i",
    );
    if (typeof value === "number") return value;
    const digits = typeof value === "string" && value.length < 100 && pattern.exec(value)?.[1];
    if (digits) return Number(digits);
    this.#refuse(parent, key, `must be a number${unit && ` of ${unit}`}, with a point as its decimal mark`);
    return 0;
  }

  #choice<T>(parent: JsonValue, key: string, choices: Readonly<Record<string, T>>): T | undefined {
    const given = String(parent.get(key).value).slice(0, 60);
    const found = Object.entries(choices).find(([name]) => name.toLowerCase() === given.toLowerCase());
    if (!found)
      this.#refuse(
        parent,
        key,
        `is "${given}", which is not supported${suggestion("", Object.keys(choices))}`,
      );
    return found?.[1];
  }

  #list(parent: JsonValue, key: string): JsonValue[] {
    const list = parent.get(key);
    if (list.value !== undefined && !Array.isArray(list.value)) this.#refuse(parent, key, "must be a list");
    return list.items;
  }

  /** `Acc_V2_filter_1` is the signal `accV2` through the filter `filter_1`, and `Acc_XYZ` is `acc`. */
  #input(parent: JsonValue): { signal: string; filter: string | undefined } {
    const [, sensor, suffix = "", filter] =
      /^(Acc|Gyr)_(XYZ|[XYZ]|V2?)(?:_(\w+))?$/i.exec(this.#text(parent, "input")) ?? [];
    if (!sensor)
      this.#refuse(
        parent,
        "input",
        "must be a signal of the accelerometer or the gyroscope, such as Acc_X or Gyr_V2",
      );
    return { signal: (sensor ?? "").toLowerCase() + suffix.toUpperCase().replace("XYZ", ""), filter };
  }

  #filters(): Map<string, ModelFilter> {
    const filters = new Map<string, ModelFilter>();
    this.#from("filters", this.root.get("filters"));
    for (const entry of this.#list(this.root, "filters")) {
      const id = this.#text(entry, "filter_id");
      if (filters.has(id)) this.#refuse(entry, "filter_id", `repeats "${id}"`);
      this.#from(`filters/${id}`, entry);
      const type = this.#choice(entry, "filter_type", filterKinds) ?? "high_pass";
      const coefficients = filterTypes[type].free.map((name): [string, number] => [
        name,
        this.#number(entry, name),
      ]);
      filters.set(id, { type, input: this.#input(entry).signal, ...Object.fromEntries(coefficients) });
    }
    return filters;
  }

  #signal(entry: JsonValue, filters: ReadonlyMap<string, ModelFilter>): string {
    const { signal, filter } = this.#input(entry);
    if (filter === undefined) return signal;
    const input = filters.get(filter)?.input;
    if (input === signal) return filter;
    if (/[XYZ]$/.test(signal) && input === signal.slice(0, -1)) return filter + signal.slice(-1);
    this.#refuse(entry, "input", `names ${filter}, and the project has no such filter on that signal`);
    return signal;
  }

  #features(filters: ReadonlyMap<string, ModelFilter>): Pick<ModelFile, "features" | "count_thresholds"> {
    const { root } = this;
    const [entries, names] = [this.#list(root, "features"), this.#list(root, "dectree_features")];
    this.#from("features", root.get("features"));
    if (entries.length === 0) return {};
    if (names.length > 0 && names.length !== entries.length)
      this.#refuse(root, "dectree_features", `has ${names.length} names for ${entries.length} features`);
    const features = new Map<string, string>();
    const thresholds = new Map<string, number>();
    for (const [index, entry] of entries.entries()) {
      const flag = (key: string): boolean | undefined =>
        entry.get(key).value === undefined ? undefined : this.#choice(entry, key, truths);
      const abs = flag("signed") === false ? "abs_" : "";
      const kind = this.#choice(entry, "feature_name", kinds) ?? "mean";
      // The name that MEMS Studio gives the feature in its ARFF file and its trees.
      const usual = `F${index + 1}_${abs}${entry.get("feature_name").text ?? ""}_${entry.get("input").text ?? ""}`;
      const column = names[index]?.text ?? usual.toUpperCase();
      if (features.has(column)) this.#refuse(root, "dectree_features", `repeats "${column}"`);
      features.set(column, `${abs}${kind}_${this.#signal(this.#from(`features/${column}`, entry), filters)}`);
      const threshold = this.#from(`count_thresholds/${column}`, entry.get("threshold"));
      const level =
        threshold.value !== undefined && /crossings|peaks/.test(kind) ? this.#number(entry, "threshold") : 0;
      if (level !== 0) thresholds.set(column, level);
      if (flag("fifo"))
        this.diagnostics.warning(
          entry.get("fifo").origin,
          "a program made from this project does not send features to the FIFO",
        );
    }
    return {
      features: Object.fromEntries(features),
      ...(thresholds.size > 0 && { count_thresholds: Object.fromEntries(thresholds) }),
    };
  }

  #logs(): Map<string, string[]> {
    const logs = new Map<string, string[]>();
    this.#from("logs", this.root.get("datalogs"));
    for (const entry of this.#list(this.root, "datalogs")) {
      const label = this.#text(entry, "label");
      const files = logs.get(label) ?? [];
      this.#from(`logs/${label}/${files.length}`, entry.get("filename"));
      files.push(this.#path(entry));
      logs.set(label, files);
    }
    return logs;
  }

  #trees(): ModelTree[] {
    this.#from("trees", this.root.get("dectrees"));
    const entries = this.#list(this.root, "dectrees");
    const isTrained = (entry: JsonValue): boolean => Boolean(entry.get("filename").value);
    const untrained = entries.find((entry) => !isTrained(entry));
    if (untrained && entries.some(isTrained))
      this.diagnostics.warning(
        untrained.origin,
        "this tree has not been trained, so it and the trees after it are left out",
      );
    return entries.slice(0, untrained && entries.indexOf(untrained)).map((entry, index) => {
      this.#from(`trees/${index}`, entry);
      this.#from(`trees/${index}/results`, entry.get("results"));
      const counters = this.#from(`trees/${index}/end_counters`, entry.get("metaclassifier"));
      const results = this.#list(entry, "results").map((result): [string, number] => [
        this.#text(result, "label"),
        this.#number(result, "value"),
      ]);
      const endCounters = this.#list(entry, "metaclassifier").map((_, group) =>
        this.#number(counters, String(group)),
      );
      return {
        file: this.#path(entry),
        ...(results.length > 0 && { results: Object.fromEntries(results) }),
        ...(endCounters.some(Boolean) && { end_counters: endCounters }),
        // A project has no key for this. ST's programs send only the first tree to a pin.
        ...(index > 0 && { interrupt: "none" as const }),
      };
    });
  }
}

/** Whether a file is a project, and not a model that happens to be written as JSON, or a register program. */
function isStudioProject(text: string): boolean {
  return /"(?:mlc_settings|mlc_odr|accelerometer_odr|datalogs)"/.test(text) && !/"sensors?"\s*:/.test(text);
}

/**
 * The model that a project stands for, with places that lead back into the project; or nothing, if the file is
 * not a project. Throws an `InputError` with every problem.
 */
export function readStudioProject(file: string, diagnostics: Diagnostics): YamlFile<ModelFile> | undefined {
  if (extname(file).toLowerCase() !== ".json") return undefined;
  const text = readTextFile(file, maxMiB, diagnostics);
  diagnostics.throwIfErrors();
  if (!isStudioProject(text!)) return undefined;
  const translator = new Translator(parseJson(file, text!), diagnostics);
  const value = translator.model();
  const origin = new MappedOrigin(translator.places);
  diagnostics.throwIfErrors();
  if (!format.validate(value))
    for (const error of format.validate.errors ?? []) reportSchemaError(error, origin, diagnostics);
  diagnostics.throwIfErrors();
  return { value, origin };
}
