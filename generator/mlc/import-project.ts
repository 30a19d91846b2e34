import { dirname, isAbsolute, join, relative, sep } from "node:path";
import type { OutputFile } from "../emit/output-file.js";
import type { ModelFile } from "../precompiled/model.js";
import { modelText } from "./model-text.js";

/** A MEMS Studio project as `model.yaml` in `folder`. Its logs and trees stay where they are. */
export function importProject(file: string, project: ModelFile, folder: string): OutputFile {
  const moved = (path: string): string =>
    isAbsolute(path) ? path : relative(folder, join(dirname(file), path)).replaceAll(sep, "/");
  const logs = Object.entries(project.logs ?? {}).map(([label, files]): [string, string[]] => [
    label,
    [files].flat().map(moved),
  ]);
  const model = {
    ...project,
    ...(project.logs && { logs: Object.fromEntries(logs) }),
    ...(project.trees && { trees: project.trees.map((tree) => ({ ...tree, file: moved(tree.file) })) }),
  };
  return { path: join(folder, "model.yaml"), text: modelText(model, file) };
}
