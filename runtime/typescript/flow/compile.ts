// Turns a graph into one function with straight-line code for each sensor and timer. That lets V8 inline the
// application's functions and keep tuples out of the heap. None of the application's text reaches that code.
import { type CodeOptions, CodeScope } from "./code-scope.js";
import { type Graph, sourcesUsed } from "./graph.js";
import { TickWriter } from "./tick-code.js";

/** The body of a function that takes `links` (see engine.ts) and returns a function that runs `Ticks`. */
export function graphCode(graph: Graph, options: CodeOptions): string {
  const { sensors, timers, nodes } = graph;
  const scope = new CodeScope(graph, options);
  const tickers = [...sensors, ...timers];
  const cursors = tickers.map(
    (_, index) => `let next${index} = starts[${index}]; const times${index} = rows[${index}].timeUs;`,
  );
  const columns = sensors.flatMap((sensor, index) =>
    sourcesUsed(graph, sensor).map((_, at) => `const sensor${index}_${at} = rows[${index}].columns[${at}];`),
  );
  const cases = tickers.map(
    (ticker, index) => `case ${index}: {
      row = next${index}++; time = times${index}[row];
      ${options.emulate && index < sensors.length ? `if (!sensor${index}.emulator.admit(rows[${index}].columns, row, time)) break;` : ""}
      ${new TickWriter(scope, ticker).lines.join("\n")}
      break;
    }`,
  );
  return `"use strict";
    const { sensors, nodes, functions, counts, listener, isSame, copy, contextOf, SlidingWindow, blame } = links;
    const [${sensors.map((sensor) => scope.sensorName(sensor)).join(", ")}] = sensors;
    const [${nodes.map((_, id) => `f${id}`).join(", ")}] = functions;
    const state = ${scope.stateCode};
    return function run({ sensors: order, rows, starts }) {
      ${[...cursors, ...columns].join("\n")}
      let at = -1, row = 0, tick = 0;
      try {
        for (const count = order.length; tick < count; tick++) {
          let asked = false, time = 0, tuple;
          switch (order[tick]) { ${cases.join("\n")} }
          if (asked) { at = -1; listener.asked(time); }
        }
      } catch (error) {
        throw at < 0 ? error : blame(error, at, order[tick], rows[order[tick]].lines[row]);
      }
    };`;
}
