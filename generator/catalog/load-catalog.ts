import { join } from "node:path";
import type { Diagnostics } from "../input/diagnostics.js";
import { definitionsDir } from "../installation.js";
import { byText, type Catalog } from "./catalog.js";
import { codeNames } from "./code-names.js";
import { resolveDefinitions } from "./definitions.js";
import { describeDevice } from "./device/describe.js";
import { nameConstants, numberConstants } from "./identifiers.js";
import { type Scope, Scopes } from "./scope.js";
import { readSensorSpec, type SensorSpec } from "./sensor-spec.js";
import { resolveSensor, sensorKey } from "./sensor.js";
import { SpecFiles } from "./spec-files.js";
import { UnitTable } from "./units.js";

/** The members of a sensor's struct in the header. */
const sensorMembers = [
  "kCompatible",
  "kChannels",
  "kTriggers",
  "kChannelCount",
  "kHasChannel",
  "kHasTrigger",
  "kHasAttribute",
];

function readSpecs(
  paths: readonly string[],
  files: SpecFiles,
  diagnostics: Diagnostics,
): Map<string, SensorSpec> {
  const specs = new Map<string, SensorSpec>();
  for (const path of paths) {
    const spec = readSensorSpec(path, files, diagnostics);
    if (!spec) continue;
    const key = sensorKey(spec);
    const first = specs.get(key)?.file;
    if (!first) specs.set(key, spec);
    else if (first !== spec.file) {
      diagnostics.error(spec.file.origin.at("compatible"), `the part "${key}" is described twice`, [
        first.origin.at("compatible"),
        "it is first described here",
      ]);
    }
  }
  return specs;
}

/** Each scope's table of units, made when it is first asked for. */
function unitTables(files: SpecFiles, diagnostics: Diagnostics): (scope: Scope) => UnitTable {
  const builtIn = new Scopes(files, diagnostics);
  const tables = new Map<Scope, UnitTable>();
  return (scope) => {
    const table =
      tables.get(scope) ??
      new UnitTable(scope, builtIn.ofFile(join(definitionsDir, "sensorloom", "units.yaml")), diagnostics);
    tables.set(scope, table);
    return table;
  };
}

export interface LoadOptions {
  readonly includePaths?: readonly string[];
  /** Gains every file that was read, even if loading fails. */
  readonly inputs?: Set<string>;
  /** See `Catalog.likePigweed`. */
  readonly likePigweed?: boolean;
}

/** Reads, checks and resolves sensor files. Throws an `InputError` that holds every problem. */
export function loadCatalog(
  paths: readonly string[],
  diagnostics: Diagnostics,
  options: LoadOptions = {},
): Catalog {
  const files = new SpecFiles(options.includePaths ?? [], options.inputs ?? new Set(), diagnostics);
  const scopes = new Scopes(files, diagnostics);
  const specs = [...readSpecs(paths, files, diagnostics)].map(([id, spec]) => ({
    id,
    spec,
    origin: spec.file.origin.at("compatible"),
    scope: scopes.of(spec.deps),
  }));
  const { likePigweed = false } = options;
  const definitions = resolveDefinitions(scopes.all, likePigweed, diagnostics);
  // Pigweed gives sensors no constants, so it accepts parts whose names would clash.
  const identifiers = likePigweed ? numberConstants(specs) : nameConstants(specs, sensorMembers, diagnostics);
  const names = codeNames(specs.map(({ spec }) => spec.file.value.compatible));
  const unitsOf = unitTables(files, diagnostics);

  const sensors = specs.map(({ id, spec, scope }, index) => {
    const context = { spec, scope, definitions, diagnostics, units: () => unitsOf(scope) };
    const sensor = resolveSensor(context, { identifier: identifiers.get(id)!, codeName: names[index]! });
    return { ...sensor, device: describeDevice(context, sensor) };
  });
  diagnostics.throwIfErrors();
  return { ...definitions, likePigweed, sensors: sensors.sort((a, b) => byText(a.key, b.key)) };
}
