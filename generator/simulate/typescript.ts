// Loads a TypeScript application into this process.
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { NodeError } from "../../runtime/typescript/flow/engine.js";
import {
  type Application,
  collectGraph,
  type Graph,
  sourcesUsed,
} from "../../runtime/typescript/flow/graph.js";
import {
  type DeclarationError,
  type GraphNode,
  type Site,
  sitesIn,
} from "../../runtime/typescript/flow/node.js";
import type * as Nodes from "../../runtime/typescript/flow/node.js";
import { fingerprint } from "../../runtime/typescript/flow/placement.js";
import { replayEngine } from "../../runtime/typescript/flow/replay.js";
import { announceRead } from "../../runtime/typescript/log/file-reads.js";
import { inputError, type InputError, type Place } from "../input/diagnostics.js";
import {
  type LoadedApplication,
  type LoadOptions,
  type NodeDescription,
  NodeFailure,
} from "./application.js";
import { cacheFolder } from "./cache.js";
import { lazyModules, libraryModules, libraryPath } from "./library.js";
import { dataPath, shownPath, withExcerpt } from "./places.js";
import { typeErrors } from "./type-check.js";

const placeOf = (site: Site | undefined, file: string): Place =>
  site ? { file: shownPath(site.file), line: site.line } : { file };

/** The innermost line of the user's own that an error passed through. */
function thrownAt(error: unknown): Site | undefined {
  return sitesIn(error instanceof Error ? error : new Error()).find(
    ({ file }) =>
      !/^node:|node_modules|<anonymous>/.test(file) && !resolve(shownPath(file)).startsWith(libraryPath("")),
  );
}

function loadFailure(error: unknown, file: string): InputError {
  const message = error instanceof Error ? error.message : String(error);
  const [, reason, path, line, column] =
    /^\w*(?:ParseError|Error): (.*?)\s*\n\s*(.+):(\d+):(\d+)$/s.exec(message) ?? [];
  if (path === undefined)
    return inputError(
      withExcerpt(placeOf((error as Partial<DeclarationError> | undefined)?.site ?? thrownAt(error), file)),
      message.replace(/\nRequire stack:.*/s, ""),
    );
  return inputError(
    withExcerpt({ file: shownPath(path), line: Number(line), column: Number(column) + 1 }),
    reason!,
  );
}

/** The graph, and the last node of each chain that the file declares but that is not part of the graph. */
async function importGraph(file: string): Promise<{ graph: Graph; unused: GraphNode[] }> {
  const { createJiti } = await import("jiti");
  const jiti = createJiti(resolve(file), {
    alias: libraryModules,
    virtualModules: lazyModules(),
    fsCache: cacheFolder("ts"),
    interopDefault: false,
  });
  try {
    // This command has a copy of the library in its bundle, but the application declares its nodes in this one.
    const { withDeclarations } = await jiti.import<typeof Nodes>(
      libraryPath("runtime/typescript/flow/node.js"),
    );
    const [exported, declared] = await withDeclarations(() =>
      jiti.import<{ default?: Application }>(resolve(file)),
    );
    if (!exported.default)
      throw new Error("the application must be this file's default export: export default stream.output(…)");
    const graph = collectGraph(exported.default);
    // What the file exports under a name may be meant for another file.
    const offered = Object.values(exported).map((value) => (value as { node?: GraphNode } | undefined)?.node);
    const used = new Set([...graph.nodes, ...offered, ...declared.flatMap(({ inputs }) => inputs)]);
    const isOwn = (node: GraphNode): boolean => resolve(placeOf(node.site, "").file) === realpathSync(file);
    const isSource = (node: GraphNode): boolean => "sensor" in node && node.kind !== "configure";
    return { graph, unused: declared.filter((node) => !used.has(node) && !isSource(node) && isOwn(node)) };
  } catch (error) {
    const failure = loadFailure(error, file);
    // A module that failed to load is not in the cache.
    for (const problem of failure.diagnostics) announceRead(problem.file);
    throw failure;
  } finally {
    for (const module of [file, ...Object.keys(jiti.cache)]) announceRead(module);
  }
}

function whyUnused(node: GraphNode): string {
  if (node.kind === "output")
    return `the output "${node.label}" never runs; merge it into the default export`;
  if (node.kind === "configure")
    return `the configurator of ${node.label} never runs, because no output depends on "${node.sensor.label}"`;
  return `"${node.label}" never runs, because no output depends on it and it is not given to reconfigure as a configurator`;
}

function describeNodes({ nodes, sensors }: Graph, file: string): NodeDescription[] {
  const positions = new Map(nodes.map((node, position) => [node, position]));
  return nodes.map((node: GraphNode) => {
    const inputs = node.inputs.map((input) => positions.get(input)!);
    const common = {
      label: node.label,
      place: placeOf(node.site, file),
      inputs,
      block: "block" in node ? node.block : undefined,
    };
    switch (node.kind) {
      case "source":
        return { ...common, kind: node.kind, sensor: sensors.indexOf(node.sensor), id: node.id };
      case "feature":
        return {
          ...common,
          kind: node.kind,
          sensor: sensors.indexOf(node.sensor),
          id: node.id,
          filter: node.filter,
        };
      case "timestamp":
        return { ...common, kind: node.kind, sensor: sensors.indexOf(node.sensor) };
      case "configure":
        return { ...common, kind: node.kind, sensor: sensors.indexOf(node.sensor), key: node.key };
      case "buffer":
        return { ...common, kind: node.kind, size: node.size, hop: node.hop };
      case "timer":
        return { ...common, kind: node.kind, periodUs: node.periodUs };
      case "tree":
      case "result":
        return { ...common, kind: "tree", tree: node.tree, fingerprint: fingerprint(node) };
      default:
        return { ...common, kind: node.kind };
    }
  });
}

/** Some mistakes show only here, as the graph is compiled and its nodes get their first state. */
function engineFor(
  file: string,
  ...parameters: Parameters<typeof replayEngine>
): ReturnType<typeof replayEngine> {
  try {
    return replayEngine(...parameters);
  } catch (error) {
    throw loadFailure(error, file);
  }
}

export async function loadTypeScript(
  file: string,
  { checksTypes, warn }: LoadOptions,
): Promise<LoadedApplication> {
  for (const problem of checksTypes ? await typeErrors(file) : []) warn(problem, problem.message);
  const { graph, unused } = await importGraph(file);
  for (const node of unused) warn(withExcerpt(placeOf(node.site, file)), whyUnused(node));
  const sharing = new Set<number>();
  const shared = (position: number, className: string): void => {
    if (sharing.has(position)) return;
    sharing.add(position);
    const { label, site } = graph.nodes[position]!;
    warn(
      withExcerpt(placeOf(site, file)),
      `"${label}" holds an object of class ${className}, whose state is hidden and cannot be copied, so a later change to it also changes what was emitted; give the class a clone() method`,
    );
  };
  const sensors = graph.sensors.map((sensor) => ({
    label: sensor.label,
    place: placeOf(sensor.site, file),
    part: sensor.part.description,
    config: sensor.config,
    sources: sourcesUsed(graph, sensor),
  }));
  return {
    description: { file, language: "ts", sensors, nodes: describeNodes(graph, file) },
    data: graph.sensors.map(({ data }, index) => {
      const { place } = sensors[index]!;
      if (typeof data === "string") return { kind: "log", place, file: dataPath(file, data) };
      return data && { kind: "table", place, table: data };
    }),
    start(events, emulate) {
      const engine = engineFor(
        file,
        graph,
        {
          output: (output, timeUs, node, tick) => events.output(output.field, timeUs, node!, tick!),
          classified: (node, label, timeUs) => events.classified(node, label, timeUs),
          shared,
        },
        {
          emulate,
          watch: true,
          onReconfigure: (change) => events.reconfigured(change),
          onError: (error, sensor) => events.refused(sensor, error.message),
        },
      );
      return {
        run(ticks) {
          try {
            engine.run(ticks);
          } catch (error) {
            if (!(error instanceof NodeError)) throw error;
            const { node, site, ticker, row, cause } = error;
            const reason = cause instanceof Error ? cause.message : String(cause);
            throw new NodeFailure(node, placeOf(thrownAt(cause) ?? site, file), ticker, row, reason);
          }
        },
        finish: () => [...engine.counts],
      };
    },
    close: () => undefined,
  };
}
