// Loads a TypeScript application into this process.
import { join, resolve } from "node:path";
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
import { fingerprint } from "../../runtime/typescript/flow/placement.js";
import { replayEngine } from "../../runtime/typescript/flow/replay.js";
import { announceRead } from "../../runtime/typescript/log/file-reads.js";
import { inputError, type InputError, type Place } from "../input/diagnostics.js";
import { packageRoot } from "../installation.js";
import { type LoadedApplication, type NodeDescription, NodeFailure } from "./application.js";
import { cacheFolder } from "./cache.js";
import { dataPath, shownPath, withExcerpt } from "./places.js";

const library = (path: string): string => join(packageRoot, "dist", path);

const placeOf = (site: Site | undefined, file: string): Place =>
  site ? { file: shownPath(site.file), line: site.line } : { file };

/** The innermost line of the user's own that an error passed through. */
function thrownAt(error: unknown): Site | undefined {
  return sitesIn(error instanceof Error ? error : new Error()).find(
    ({ file }) =>
      !/^node:|node_modules|<anonymous>/.test(file) && !resolve(shownPath(file)).startsWith(library("")),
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

async function importGraph(file: string): Promise<Graph> {
  const { createJiti } = await import("jiti");
  // The application gets the library that belongs to this command, whether or not it has one installed.
  const alias = {
    "sensorloom/sensors": library("sensors/index.js"),
    "sensorloom/node": library("runtime/typescript/node.js"),
    sensorloom: library("runtime/typescript/index.js"),
  };
  const jiti = createJiti(resolve(file), { alias, fsCache: cacheFolder("ts"), interopDefault: false });
  try {
    const exported = await jiti.import<{ default?: Application }>(resolve(file));
    if (!exported.default)
      throw new Error("the application must be this file's default export: export default stream.output(…)");
    return collectGraph(exported.default);
  } catch (error) {
    throw loadFailure(error, file);
  } finally {
    for (const module of [file, ...Object.keys(jiti.cache)]) announceRead(module);
  }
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

export async function loadTypeScript(file: string): Promise<LoadedApplication> {
  const graph = await importGraph(file);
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
