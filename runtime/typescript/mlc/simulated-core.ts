import { walk } from "../tree/tree.js";
import { CoreMemory } from "./core-memory.js";
import { decodeProgram } from "./decode.js";
import type { Mlc } from "./description.js";
import { Pipeline } from "./pipeline.js";
import { type CoreProgram, decimation, registers } from "./program.js";
import { truncateInput } from "./signals.js";

/** Counts the windows that favour each group of results. A result is settled once its count exceeds its end counter. */
function isSettled(result: number, endCounters: readonly number[], counts: number[]): boolean {
  const own = result >> 2;
  endCounters.forEach((end, group) => {
    counts[group] = Math.min(Math.max((counts[group] ?? 0) + (group === own ? 1 : -1), 0), end + 1);
  });
  return own >= endCounters.length || counts[own]! > endCounters[own]!;
}

/** The core's bank of registers, running whatever program has been written to it. */
export class SimulatedCore {
  readonly #memory = new CoreMemory();
  #running: { program: CoreProgram; pipeline: Pipeline; counts: number[][]; samples: number } | undefined;

  constructor(private readonly mlc: Mlc) {}

  read(at: number): number {
    return this.#memory.register(at);
  }

  write(at: number, value: number): void {
    this.#memory.write(at, value);
    if (at === registers.enable || at === registers.data || at === this.mlc.layout.rateRegister)
      this.#running = undefined;
  }

  /** Takes a sample that was measured at `rate`. Throws a `ProgramError` if the core is on and its program is broken. */
  take(sample: Readonly<Record<string, number>>, rate: number): void {
    const { mlc } = this;
    const memory = this.#memory;
    if (!memory.isEnabled || !(rate > 0)) return;
    if (!this.#running) {
      const program = decodeProgram(memory, mlc);
      this.#running = {
        program,
        pipeline: new Pipeline(program),
        counts: program.trees.map(() => []),
        samples: 0,
      };
    }
    const { program, pipeline, counts } = this.#running;
    if (this.#running.samples++ % decimation(rate, program.rate) !== 0) return;
    mlc.inputs.slice(0, program.sensors).forEach(({ sources, factor }, sensor) => {
      sources.forEach((id, axis) => pipeline.set(sensor, axis, truncateInput(sample[id] ?? 0, factor)));
    });
    if (!pipeline.step()) return;
    let changed = 0;
    program.trees.forEach(({ nodes, endCounters }, tree) => {
      const result = walk(nodes, pipeline.values);
      if (!isSettled(result, endCounters, counts[tree]!) || result === this.read(mlc.results + tree)) return;
      memory.registers.set(mlc.results + tree, result);
      changed |= 1 << tree;
    });
    memory.registers.set(registers.events, changed);
  }
}
