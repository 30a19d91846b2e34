// Writes the model that a search chose.
import { basename, dirname, isAbsolute, relative, sep } from "node:path";
import { Document, isScalar, visit } from "yaml";
import { orderedEntries } from "../../input/yaml-values.js";
import { type AnyModel, pathIn } from "../model.js";
import { writtenOptions } from "../training/model-options.js";
import type { TrainingOptions } from "../training/options.js";

const longestFlowList = 80;

/** The text of a model that is to be saved at `path`, and whose tree is in `treeFile`. */
export function savedModel(
  model: AnyModel,
  options: TrainingOptions,
  path: string,
  treeFile: string,
): string {
  const {
    sensor,
    config,
    filters,
    features,
    count_thresholds: thresholds,
    logs = {},
    log_formats: formats,
    ...rest
  } = model.written;
  const from = (file: string): string => relative(dirname(path), file).replaceAll(sep, "/");
  const moved = (name: string): string => (isAbsolute(name) ? name : from(pathIn(model, name)));
  const isBuiltIn = sensor.toUpperCase() === model.part.name.toUpperCase();
  const document = new Document(
    {
      sensor: isBuiltIn ? sensor : moved(sensor),
      config,
      ...rest,
      filters,
      features,
      count_thresholds: thresholds,
      logs: new Map(orderedEntries(logs).map(([label, names]) => [label, [names].flat().map(moved)])),
      log_formats: formats?.map((entry) =>
        entry.files === undefined ? entry : { ...entry, files: moved(entry.files) },
      ),
      training: writtenOptions(options),
      trees: [{ file: from(treeFile) }],
    },
    // YAML 1.1 quotes a class such as "off", which other tools would read as false.
    { compat: "yaml-1.1", aliasDuplicateObjects: false },
  );
  visit(document, {
    Seq: (_, list) =>
      void (list.flow = list.items.every(isScalar) && list.items.join().length < longestFlowList),
    Map: (_, map) => void (map.flow = map.items.every(({ value }) => isScalar(value))),
  });
  document.commentBefore = ` The features, filters and size of tree that "train --search" chose for ${basename(model.file).replace(/\p{Cc}/gu, " ")}.`;
  return document.toString({ flowCollectionPadding: false, lineWidth: 120 });
}
