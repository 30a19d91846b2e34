// Which source file may depend on which. docs/reference/architecture.md gives the reasons.
import { posix } from "node:path";
import ts from "typescript";

/** Each folder of generator/ may import those before it. */
const layers = ["input", "catalog", "plan", "emit", "learn", "mlc", "simulate", "live", "report", "cli"];
const includeRoots = ["runtime/c", "runtime/cpp"];

/** Source texts, by their paths from the repository's root. */
export type Sources = ReadonlyMap<string, string>;

function dependenciesOf(path: string, sources: Sources) {
  const text = sources.get(path)!;
  const beside = (name: string) => posix.join(posix.dirname(path), name);
  if (path.endsWith(".ts")) {
    return ts
      .preProcessFile(text)
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => beside(fileName).replace(/\.js$/, ".ts"));
  }
  // A header that is not among the sources is generated, or the system's. Its name is all there is to go by.
  return [...text.matchAll(/^\s*#\s*include\s*[<"]([^>"]+)/gm)].map(
    ([, name]) =>
      [...includeRoots.map((root) => `${root}/${name}`), beside(name!)].find((each) => sources.has(each)) ??
      name!,
  );
}

/** The files directly in generator/ are below every layer, but for its entry, which sits with the command, as scripts do. */
function layerOf(path: string) {
  if (path === "generator/index.ts" || path.startsWith("scripts/")) return layers.indexOf("cli");
  const folder = /^generator\/([^/]+)\//.exec(path)?.[1] ?? "";
  return layers.indexOf(folder === "precompiled" ? "input" : folder);
}

function reasonAgainst(from: string, to: string) {
  if (from.startsWith("runtime/") && to.startsWith("generator/"))
    return "the runtime must not use the generator";
  if (to.startsWith("generator/") && layerOf(to) > layerOf(from)) return "that is a later layer";
  if (
    from.startsWith("runtime/cpp/sensorloom/") &&
    /^(runtime\/cpp\/)?(huxon|pw_sensor|sensor_language)\//.test(to)
  )
    return "the fronts depend on sensorloom/, never the reverse";
  // The adapter to a platform that is written in C++ needs the standard library, whose headers have no extension.
  const isCpp = /^runtime\/cpp\/|\.hpp$/.test(to) || (!to.includes(".") && !from.includes("/platform/"));
  if (from.startsWith("runtime/c/") && isCpp) return "C must not include C++";
  return undefined;
}

function circlesIn(graph: ReadonlyMap<string, string[]>) {
  const circles: string[] = [];
  const finished = new Set<string>();
  const visit = (path: string, trail: string[]) => {
    if (trail.includes(path))
      circles.push(`a circle: ${[...trail.slice(trail.indexOf(path)), path].join(" > ")}`);
    else if (!finished.has(path)) {
      for (const next of new Set(graph.get(path))) visit(next, [...trail, path]);
      finished.add(path);
    }
  };
  for (const path of graph.keys()) visit(path, []);
  return circles;
}

/** A line for each import or include that goes the wrong way, and for each circle. */
export function dependencyFaults(sources: Sources) {
  const graph = new Map([...sources.keys()].map((path) => [path, dependenciesOf(path, sources)]));
  const unplaced = [...sources.keys()]
    .filter((path) => /^generator\/.*\//.test(path) && layerOf(path) < 0)
    .map((path) => `${path} is in none of the layers`);
  const wrongWay = [...graph].flatMap(([from, targets]) =>
    targets.flatMap((to) => {
      const reason = reasonAgainst(from, to);
      return reason ? [`${from} depends on ${to}: ${reason}`] : [];
    }),
  );
  return [...unplaced, ...wrongWay, ...circlesIn(graph)];
}
