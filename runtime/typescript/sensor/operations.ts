// Starts the plan's operations: it hands over their arguments and picks up their results.
import type { ProgramStep } from "../mlc/program.js";
import { checkedSettings, defaultsOf } from "./configuration.js";
import {
  decodeFrame,
  fifoCounts,
  type Frame,
  frameCounts,
  sourceCounts,
  valuesOf,
  withoutSourcesOff,
} from "./decode.js";
import type { PartDescription, Settings } from "./description.js";
import type { OperationName } from "./plan.js";
import type { Runner, Work } from "./runner.js";

type Values = Record<string, number>;

export class Operations {
  /** The last configuration that was applied whole. */
  config: Settings;

  constructor(
    private readonly part: PartDescription,
    private readonly runner: Runner,
  ) {
    this.config = defaultsOf(part);
  }

  init(config: object): Work {
    return this.#change("init", defaultsOf(this.part), config);
  }

  probe(): Work {
    return this.#run("probe");
  }

  reset(): Work {
    return this.#run("reset");
  }

  configure(config: object): Work {
    return this.#change("configure", defaultsOf(this.part), config);
  }

  reconfigure(changes: object): Work {
    return this.#change("reconfigure", this.config, changes);
  }

  refresh(): Work {
    return this.#readBack("refresh");
  }

  async *dataReady(): Work<boolean> {
    yield* this.#run("data_ready");
    return this.runner.get("is_ready") !== 0;
  }

  async *readFrame(): Work<Frame> {
    yield* this.#run("read");
    return {
      bytes: this.runner.buffer("frame").slice(),
      config: this.config,
      calibration: this.runner.calibration,
    };
  }

  async *read(): Work<Values> {
    return decodeFrame(this.part, yield* this.readFrame());
  }

  async *readCounts(): Work<Values> {
    const { part } = this;
    const { bytes, config } = yield* this.readFrame();
    return withoutSourcesOff(part, sourceCounts(part, frameCounts(part, bytes), config), config);
  }

  checkHealth(): Work {
    return this.#run("check_health");
  }

  async *route(trigger: string, pin: string, enabled: boolean): Work {
    const index = this.part.routes.findIndex((route) => route.trigger === trigger && route.pin === pin);
    if (index < 0) throw this.runner.error("invalid-configuration", `${trigger} cannot be sent to ${pin}`);
    this.runner.set("route", index);
    this.runner.set("is_enabled", Number(enabled));
    yield* this.#run("route");
  }

  async *readFifo(): Work<{ words: Values[]; overrun: boolean }> {
    const { part, runner } = this;
    const fifo = this.#section("fifo");
    const context = { config: this.config, calibration: runner.calibration };
    const words: Values[] = [];
    runner.onDeliver = () => {
      const counts = fifoCounts(fifo, runner.buffer("fifo_word"));
      if (counts) words.push(valuesOf(part, counts, context));
    };
    yield* this.#run("read_fifo");
    return { words, overrun: runner.get("has_overrun") !== 0 };
  }

  async *loadProgram(program: readonly ProgramStep[]): Work {
    this.#section("mlc");
    this.runner.program = program.filter((step) => !("waitMs" in step) || step.waitMs > 0);
    yield* this.#readBack("load_program");
  }

  async *readResults(count: number): Work<number[]> {
    this.#section("mlc");
    this.runner.set("result_count", Number.isInteger(count) && count > 0 ? Math.min(count, 0xff) : 0);
    yield* this.#run("read_results");
    return [...this.runner.buffer("results").subarray(0, count)];
  }

  #run(name: OperationName): Work {
    return this.runner.run(name);
  }

  async *#change(name: OperationName, base: Settings, changes: object): Work {
    this.runner.wanted = checkedSettings(this.part, base, changes);
    yield* this.#run(name);
    this.config = this.runner.active;
  }

  /** Settings that are in no register keep their values. */
  async *#readBack(name: OperationName): Work {
    this.runner.wanted = this.runner.active;
    yield* this.#run(name);
    this.config = this.runner.active;
  }

  #section<Name extends "fifo" | "mlc">(name: Name): NonNullable<PartDescription[Name]> {
    const section = this.part[name];
    if (!section) throw this.runner.error("invalid-configuration", `it has no ${name.toUpperCase()}`);
    return section;
  }
}
