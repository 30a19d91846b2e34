// How a new project refers to the Sensorloom that made it.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { Library } from "../emit/starter/starter.js";

/** pnpm, Yarn and npx keep packages in folders of their own, which they rename or remove at will. */
const isPrivate = (path: string): boolean => /[\\/](\.pnpm|\.yarn|\.store|_npx)[\\/]/.test(path);

function* foldersFrom(folder: string): Generator<string, void> {
  yield folder;
  if (dirname(folder) !== folder) yield* foldersFrom(dirname(folder));
}

const pathFrom = (project: string, path: string): string => relative(project, path).replaceAll(sep, "/");

/** What the package.json in `folder` asks for as `sensorloom`, spelled for `project`. */
function declaredIn(folder: string, project: string): string | undefined {
  let declared: unknown;
  try {
    const manifest = readFileSync(join(folder, "package.json"), "utf8");
    const lists = JSON.parse(manifest) as Record<string, Record<string, unknown> | undefined>;
    declared = lists["dependencies"]?.["sensorloom"] ?? lists["devDependencies"]?.["sensorloom"];
  } catch {
    return undefined;
  }
  if (typeof declared !== "string") return undefined;
  const path = declared.replace(/^file:/, "");
  const isPath = path !== declared || path.startsWith(".") || isAbsolute(path);
  return isPath ? `file:${pathFrom(project, resolve(folder, path))}` : declared;
}

/** `root` is the running package's real folder. */
export function libraryReference(project: string, root: string): Library {
  if (!isPrivate(root))
    return { dependency: `file:${pathFrom(project, root)}`, folder: pathFrom(project, root) };
  const folders = [...foldersFrom(root), ...foldersFrom(process.cwd())].filter((folder) => folder !== root);
  const link = folders
    .map((folder) => join(folder, "node_modules", "sensorloom"))
    .find((path) => !isPrivate(path) && existsSync(path) && realpathSync(path) === root);
  const declared = folders.map((folder) => declaredIn(folder, project)).find(Boolean);
  return {
    dependency: declared ?? `file:${pathFrom(project, link ?? root)}`,
    folder: link === undefined ? "node_modules/sensorloom" : pathFrom(project, link),
  };
}
