// Random graphs over small whole numbers, and three readings of them: naive, TypeScript and C++.
import fc from "fast-check";
import { combineLatest, Double, every, merge, sensor, type Stream, zipLatest } from "sensorloom";
import { IIS2DLPC } from "sensorloom/sensors";

export type Node =
  | { kind: "source"; sensor: number; axis: number }
  | { kind: "timestamp"; sensor: number }
  | { kind: "timer"; ms: number }
  | { kind: "debounce"; inputs: [number]; ms: number }
  | { kind: "merge"; inputs: number[] }
  | { kind: "halve" | "total" | "on_change" | "filter" | "hysteresis"; inputs: [number] }
  // These fold their tuple or array into one number, after an on_change if `distinct`.
  | { kind: "zip_latest" | "combine_latest" | "with_latest"; inputs: number[]; distinct: boolean }
  | { kind: "timed"; inputs: [number]; distinct: boolean }
  | { kind: "buffer"; inputs: [number]; size: number; hop: number; distinct: boolean };

export interface RandomGraph {
  nodes: Node[];
  outputs: number[];
  /** For each sensor, the node that chooses its range. */
  ranges: number[];
}

/** For each sensor, rows of [time, x, y, z]. */
export type Logs = number[][][];

const sensorCount = 3;
const axes = ["accX", "accY", "accZ"] as const;
const ranges = [2, 4, 8, 16] as const;
const fold = (values: readonly number[]) => values.reduce((sum, value) => (sum * 5 + value) % 7, 1);
const below = (limit: number) => fc.integer({ min: 0, max: limit - 1 });

function nodeAt(position: number): fc.Arbitrary<Node> {
  const source = fc.record({
    kind: fc.constant("source" as const),
    sensor: below(sensorCount),
    axis: below(3),
  });
  if (position < 3) return source;
  // Recent nodes are likelier, which makes graphs deep.
  const earlier = fc.oneof(
    below(position),
    below(3).map((back) => position - 1 - back),
  );
  const several = fc.array(earlier, { minLength: 1, maxLength: 3 });
  const distinct = fc.boolean();
  return fc.oneof(
    fc.oneof(source, fc.record({ kind: fc.constant("timestamp" as const), sensor: below(sensorCount) })),
    fc.record({ kind: fc.constant("timer" as const), ms: fc.integer({ min: 1, max: 6 }) }),
    fc.record({ kind: fc.constant("debounce" as const), inputs: fc.tuple(earlier), ms: below(4) }),
    fc.record({ kind: fc.constant("timed" as const), inputs: fc.tuple(earlier), distinct }),
    fc.record({
      kind: fc.constant("with_latest" as const),
      inputs: fc.array(earlier, { minLength: 2, maxLength: 3 }),
      distinct,
    }),
    { weight: 2, arbitrary: fc.record({ kind: fc.constant("merge" as const), inputs: several }) },
    {
      weight: 3,
      arbitrary: fc.record({
        kind: fc.constantFrom("halve", "total", "on_change", "filter", "hysteresis"),
        inputs: fc.tuple(earlier),
      }),
    },
    {
      weight: 3,
      arbitrary: fc.record({
        kind: fc.constantFrom("zip_latest", "combine_latest"),
        inputs: several,
        distinct,
      }),
    },
    {
      weight: 2,
      arbitrary: fc.record({
        kind: fc.constant("buffer" as const),
        inputs: fc.tuple(earlier),
        size: fc.integer({ min: 1, max: 6 }),
        hop: fc.integer({ min: 1, max: 4 }),
        distinct,
      }),
    },
  );
}

export const graphs: fc.Arbitrary<RandomGraph> = fc.integer({ min: 5, max: 12 }).chain((size) =>
  fc.record({
    nodes: fc.tuple(...Array.from({ length: size }, (_, position) => nodeAt(position))),
    outputs: fc.array(below(size), { maxLength: 2 }).map((others) => [size - 1, ...others]),
    ranges: fc.array(below(size), { minLength: sensorCount, maxLength: sensorCount }),
  }),
);

/** Times tie often, and now and then run backwards. */
export const logs: fc.Arbitrary<Logs> = fc.array(
  fc
    .array(fc.tuple(fc.integer({ min: -1, max: 3 }), below(3), below(3), below(3)), {
      maxLength: 25,
      size: "max",
    })
    .map((rows) => {
      let time = 30;
      return rows.map(([step, ...values]) => [(time += step), ...values]);
    }),
  { minLength: sensorCount, maxLength: sensorCount },
);

/** The timers, each as the position of its node. They are numbered after the sensors. */
const timersOf = ({ nodes }: RandomGraph) =>
  nodes.flatMap((node, at) => (node.kind === "timer" ? [{ at, ms: node.ms }] : []));

/** [sensor or timer, time, x, y, z] in the order of the ticks. */
export function ticksOf(graph: RandomGraph, all: Logs) {
  const queues = all.map((rows) => [...rows]);
  const nextTimes = () => queues.map((queue) => queue[0]?.[0] ?? Infinity);
  const timers = timersOf(graph);
  const dues = timers.map(({ ms }) => Math.min(...nextTimes()) + ms);
  const ticks: number[][] = [];
  const tickTimersBefore = (end: number) => {
    for (let due; (due = Math.min(...dues)) < end;) {
      const timer = dues.indexOf(due);
      ticks.push([sensorCount + timer, due, 0, 0, 0]);
      dues[timer] += timers[timer].ms;
    }
  };
  while (queues.some((queue) => queue.length > 0)) {
    const time = Math.min(...nextTimes());
    const sensor = nextTimes().indexOf(time);
    tickTimersBefore(time);
    ticks.push([sensor, ...queues[sensor].shift()!]);
  }
  tickTimersBefore((ticks.at(-1)?.[1] ?? 0) + 1);
  return ticks;
}

/** The tick rules, word for word: every node runs in every tick, on lists of values. */
export function naiveRun(graph: RandomGraph, all: Logs) {
  const states = graph.nodes.map(() => ({
    total: 0,
    last: "",
    since: 0,
    held: [] as number[],
    fresh: new Set<number>(),
  }));
  const active = graph.ranges.map(() => 2);
  const [outputs, changes]: string[][] = [[], []];
  for (const [ticking, time, ...row] of ticksOf(graph, all)) {
    const emitted: number[][] = [];
    graph.nodes.forEach((node, at) => {
      const state = states[at];
      const inputs = "inputs" in node ? node.inputs.map((input) => emitted[input]) : [];
      const isNew = (value: unknown) => state.last !== (state.last = JSON.stringify(value));
      const folded = (groups: number[][]) =>
        groups.filter((group) => !("distinct" in node && node.distinct) || isNew(group)).map(fold);
      const step = (): number[] => {
        switch (node.kind) {
          case "source":
          case "timestamp":
            return node.sensor === ticking ? [node.kind === "source" ? row[node.axis] : time] : [];
          case "timer":
            return timersOf(graph)[ticking - sensorCount]?.at === at ? [time] : [];
          case "filter":
            return inputs[0].filter((value) => value % 3 !== 0);
          case "timed":
            return folded(inputs[0].map((value) => [value, time]));
          case "hysteresis":
            return inputs[0].map((value) => (state.total = value >= 2 ? 1 : value <= 0 ? 0 : state.total));
          case "debounce":
            return inputs[0].filter((value) => {
              if (value !== state.held[0] || time < state.since) [state.held[0], state.since] = [value, time];
              return time - state.since >= node.ms && isNew(value);
            });
          case "with_latest": {
            const others = inputs.slice(1).map((values, input) => values.at(-1) ?? state.held[input]);
            state.held = others;
            return others.includes(undefined!) ? [] : folded(inputs[0].map((value) => [value, ...others]));
          }
          case "merge":
            return inputs.flat();
          case "halve":
            return inputs[0].map((value) => Math.floor(value / 2));
          case "total":
            return inputs[0].map((value) => (state.total = (state.total + value) % 11));
          case "on_change":
            return inputs[0].filter(isNew);
          case "buffer":
            return folded(
              inputs[0].flatMap((value) => {
                const beyondFirst = state.held.push(value) - node.size;
                return beyondFirst >= 0 && beyondFirst % node.hop === 0 ? [state.held.slice(-node.size)] : [];
              }),
            );
          default: {
            inputs.forEach((values, input) =>
              values.forEach((value) => ((state.held[input] = value), state.fresh.add(input))),
            );
            if (inputs.flat().length === 0 || state.fresh.size < inputs.length) return [];
            if (node.kind === "zip_latest") state.fresh.clear();
            return folded([[...state.held]]);
          }
        }
      };
      emitted.push(step());
    });
    for (const node of graph.outputs)
      for (const value of emitted[node]) outputs.push(`{"n${node}":${value}}`);
    graph.ranges.forEach((node, sensor) => {
      const wanted = ranges[emitted[node].at(-1)! % 4] ?? active[sensor];
      if (wanted !== active[sensor]) changes.push(`s${sensor} ${time} ${(active[sensor] = wanted)}`);
    });
  }
  return { outputs, changes };
}

export function typeScriptOf(graph: RandomGraph, all: Logs) {
  const sensors = all.map((rows, index) => {
    const [timestamp, accX, accY, accZ] = [0, 1, 2, 3].map((column) => rows.map((row) => row[column]));
    return sensor(`s${index}`, IIS2DLPC).simulationData({ timestamp, accX, accY, accZ });
  });
  const streams: Stream<number>[] = [];
  for (const node of graph.nodes) {
    const inputs = ("inputs" in node ? node.inputs.map((input) => streams[input]) : []) as [Stream<number>];
    const folded = (groups: Stream<readonly number[]>) =>
      ("distinct" in node && node.distinct ? groups.onChange() : groups).map(fold);
    const make = {
      source: () => node.kind === "source" && sensors[node.sensor][axes[node.axis]],
      timestamp: () => node.kind === "timestamp" && sensors[node.sensor].timestamp,
      merge: () => merge(...inputs),
      halve: () => inputs[0].map((value) => Math.floor(value / 2)),
      total: () => inputs[0].scan(0, (total, value) => (total + value) % 11),
      on_change: () => inputs[0].onChange(),
      buffer: () => node.kind === "buffer" && folded(inputs[0].buffer(node.size, node.hop)),
      timer: () => node.kind === "timer" && every(node.ms),
      filter: () => inputs[0].filter((value) => value % 3 !== 0),
      timed: () => folded(inputs[0].timed()),
      hysteresis: () => inputs[0].hysteresis(0, 2).map(Number),
      debounce: () => node.kind === "debounce" && inputs[0].debounce(node.ms),
      with_latest: () => folded(inputs[0].withLatest(...(inputs.slice(1) as typeof inputs))),
      zip_latest: () => folded(zipLatest(...inputs)),
      combine_latest: () => folded(combineLatest(...inputs)),
    };
    streams.push(make[node.kind]() as Stream<number>);
  }
  sensors.forEach((each, index) =>
    each.reconfigure({ accFs: streams[graph.ranges[index]].map((value) => ranges[value % 4]) }),
  );
  // A sensor that no output depends on is not part of an application, so each gets one that never emits.
  const silent = sensors.map(({ accX }) => accX.buffer(1000).map(fold).output("never", Double));
  return merge(
    silent[0],
    ...silent.slice(1),
    ...graph.outputs.map((node) => streams[node].output(`n${node}`, Double)),
  );
}

function cppNode(node: Node, name: string) {
  const process = (input: string, result: string) =>
    `HUX_DECLARE_PROCESSING(${name}, ${input}, { return ${result}; })`;
  if (node.kind === "source") return process(`s${node.sensor}.get_${axes[node.axis]}()`, "int(hux_input)");
  if (node.kind === "timestamp") return process(`s${node.sensor}.get_timestamp()`, "int(hux_input)");
  if (node.kind === "timer")
    return `HUX_DECLARE_TIMER(${name}_timer, ${node.ms}) ${process(`${name}_timer`, "int(hux_input)")}`;
  const inputs = node.inputs.map((input) => `n${input}`).join(", ");
  if (node.kind === "filter") return `HUX_DECLARE_FILTER(${name}, ${inputs}, { return hux_input % 3 != 0; })`;
  if (node.kind === "debounce") return `HUX_DECLARE_BLOCK(${name}, debounce(${node.ms}), ${inputs})`;
  if (node.kind === "hysteresis")
    return `HUX_DECLARE_BLOCK(${name}_on, hysteresis(0, 2), ${inputs}) ${process(`${name}_on`, "int(hux_input)")}`;
  if (node.kind === "halve") return process(inputs, "hux_input / 2");
  if (node.kind === "total")
    return `HUX_DECLARE_STATEFUL_PROCESSING(${name}, int, ${inputs}, { return hux_state = (hux_state + hux_input) % 11; })`;
  if (!("distinct" in node)) return `HUX_DECLARE_CHANNEL(${name}, ${node.kind}, ${inputs})`;
  return `HUX_DECLARE_CHANNEL(${name}_all, ${node.kind === "buffer" ? `buffer<${node.size}, ${node.hop}>` : node.kind}, ${inputs})
    HUX_DECLARE_CHANNEL(${name}_new, on_change, ${name}_all)
    ${process(`${name}_${node.distinct ? "new" : "all"}`, "fold(hux_input)")}`;
}

/** A program that reads "GRAPH TICKS" and that many ticks, again and again, and prints "end" after each run. */
export function cppOf(all: RandomGraph[]) {
  const namespaces = all.map(
    (graph, index) => `namespace g${index} {
      struct hux_application;
      ${graph.ranges.map((_, sensor) => `HUX_DECLARE_SENSOR(s${sensor}, part)`).join("\n")}
      ${graph.nodes.map((node, at) => cppNode(node, `n${at}`)).join("\n")}
      ${graph.ranges
        .map(
          (node, sensor) => `HUX_DECLARE_PROCESSING(r${sensor}, n${node}, { return kRanges[hux_input % 4]; })
          auto c${sensor} = HUX_SENSOR_CONFIGURATOR_BUILDER(part).add_ACC_FS_cfg_chan(r${sensor}).finalize();
          HUX_REGISTER_SENSOR_CONFIGURATOR(s${sensor}, c${sensor})`,
        )
        .join("\n")}
      ${graph.outputs.map((node, at) => `HUX_DECLARE_PROCESSING(o${at}, n${node}, { HUX_DECLARE_OUTPUT_VALUE(v, Double, "n${node}", hux_input) return v; })`).join("\n")}
      HUX_DECLARE_CHANNEL(outputs, merge, ${graph.outputs.map((_, at) => `o${at}`).join(", ")})
      HUX_REGISTER_OUTPUT(outputs)
      void run(int ticks) { replay<SENSORLOOM_APPLICATION>(ticks, ${["s0, s1, s2", ...timersOf(graph).map(({ at }) => `n${at}_timer`)].join(", ")}); }
    }`,
  );
  return `#include <cstdio>
    #include <huxon/sensors/STMicroelectronics/IIS2DLPC.hpp>
    #include <sensorloom/flow/json.hpp>
    namespace part = hux::sensors::STMicroelectronics::IIS2DLPC;
    constexpr part::configs::AccFs kRanges[] = {${ranges.map((range) => `part::configs::acc_fs_${range}`).join(", ")}};

    template <std::size_t N> int fold(std::array<int, N>& values) {
      int sum = 1;
      for (int& value : values) sum = (sum * 5 + std::exchange(value, -1)) % 7;  // A body may change its input.
      return sum;
    }
    template <class... T> int fold(const hux::tuple<T...>& values) {
      auto array = hux::apply([](auto... value) { return std::array{int(value)...}; }, values);
      return fold(array);
    }
    void print(const sensorloom::flow::Output<double>& output) {
      sensorloom::flow::write_json(output, std::putchar);
      std::puts("");
    }
    template <class Application> void replay(int ticks, auto... tickers) {
      using Graph = sensorloom::flow::Graph<Application>;
      Graph::reset();
      part::Sample sample{};
      for (int which, time; ticks-- > 0 && std::scanf("%d %d %f %f %f", &which, &time, &sample.accX, &sample.accY, &sample.accZ) == 5;) {
        const auto tick = [&](auto ticker) {
          if constexpr (requires { ticker.period_us; }) Graph::tick(ticker, time * 1000u, print);
          else Graph::tick(ticker, sample, time * 1000u, print);
        };
        ((which-- == 0 ? tick(tickers) : void()), ...);
        Graph::settle([&](auto sensor, const part::Configuration& config, bool) {
          return std::printf("%s %d %s\\n", sensor.origin.label, time, sensorloom::describe(config.acc_fs).text) > 0;
        });
      }
    }
    ${namespaces.join("\n")}
    int main() {
      void (*runs[])(int) = {${all.map((_, index) => `g${index}::run`).join(", ")}};
      for (int graph, ticks; std::scanf("%d %d", &graph, &ticks) == 2; std::puts("end")) runs[graph](ticks);
    }`;
}
