import type { PartDescription } from "../sensor/description.js";
import type { CodeOptions } from "./code-scope.js";
import { Engine, type Listener } from "./engine.js";
import { checkLabels, collectGraph, type Graph } from "./graph.js";
import type { Table } from "./node.js";
import type { Output } from "./output.js";
import { Run } from "./run.js";
import type { Reconfiguration, SensorState } from "./sensor-state.js";
import type { Stream } from "./stream.js";
import { tableRows } from "./table.js";
import { interleave, type Rows } from "./ticks.js";

/** Reads a sensor's rows as a replay needs them. `logFile` in `sensorloom/node` makes one for a log. */
export type Recording = (part: PartDescription, sources: readonly string[], rate: number) => Iterable<Rows>;

export interface ReplayOptions {
  /** Called after each change of a sensor's settings. */
  readonly onReconfigure?: (change: Reconfiguration) => void;
  /** Called for a configuration that the part does not allow, which is then skipped. Without this, the run throws. */
  readonly onError?: (error: Error, sensor: string) => void;
  /** The rows for each sensor, by label. They replace its `simulationData`. A sensor with neither stays silent. */
  readonly data?: Readonly<Record<string, Table | Recording>>;
  /** Clips and quantises values to the sensor's active range, and drops rows to match its active rate. */
  readonly emulate?: boolean;
}

function rethrow(error: Error): never {
  throw error;
}

/** An engine in which a reconfiguration needs no driver, and so applies as soon as its tick has ended. */
export function replayEngine(graph: Graph, listener: Listener, options: ReplayOptions & CodeOptions): Engine {
  const asked = (timeUs: number): void => {
    for (const sensor of engine.sensors) {
      const changes = sensor.pendingChanges(options.onError ?? rethrow);
      if (!changes) continue;
      sensor.activate(changes);
      options.onReconfigure?.({ sensor: sensor.node.label, timeUs, changes });
    }
  };
  const engine: Engine = new Engine(graph, { ...listener, asked }, options);
  return engine;
}

function rowsFor({ node, sources, rate }: SensorState, given: ReplayOptions["data"] = {}): Iterable<Rows> {
  const data = Object.hasOwn(given, node.label) ? given[node.label] : node.data;
  if (typeof data === "string")
    throw new TypeError(
      `to replay "${data}", give "${node.label}" the data logFile(path), from "sensorloom/node"`,
    );
  if (typeof data === "function") return data(node.part.description, sources, rate);
  return data ? tableRows(data, sources, rate) : [];
}

/** Runs an application on recorded rows. The run goes as fast as you take its outputs. */
export function replay<T, Outputs extends Output<T> = Output<T>>(
  application: Stream<Outputs>,
  options: ReplayOptions = {},
): Run<Outputs["value"]> {
  const graph = collectGraph(application);
  checkLabels(graph, options.data ?? {});
  return new Run(function* (outputs) {
    const engine = replayEngine(graph, { output: (output) => outputs.push(output) }, options);
    const feeds = engine.sensors.map((sensor) => rowsFor(sensor, options.data));
    for (const ticks of interleave(feeds, graph.timers)) {
      engine.run(ticks);
      yield;
    }
  });
}
