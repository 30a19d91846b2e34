// Decides when to talk to one sensor. runtime/cpp has the same rules, in flow/poller.hpp.
import type { ProgramStep } from "../sensor/driver.js";
import { pacingSource, sourceLimits } from "../sensor/limits.js";
import type { Graph } from "./graph.js";
import type { Clock, LiveOptions } from "./live.js";
import type { Placement } from "./placement.js";
import type { SensorState } from "./sensor-state.js";
import type { Rows } from "./ticks.js";

/** What a live run needs of a driver. Every generated driver fits; write one yourself for a part that the host feeds. */
export interface LiveDriver {
  init(config: never): Promise<unknown>;
  reconfigure(changes: never): Promise<unknown>;
  dataReady(): Promise<boolean>;
  read(): Promise<Readonly<Record<string, number>>>;
  loadProgram?(writes: readonly ProgramStep[]): Promise<unknown>;
  readResults?(count: number): Promise<ArrayLike<number>>;
}

/** For a sensor that is off or states no rate, and after a failure to start or reconfigure. */
const idleUs = 100_000;

export class Poller {
  /** When `poll` next has something to do. */
  dueUs = 0;

  /** `unsure`: a reconfiguration stopped halfway. */
  #state: "cold" | "unsure" | "running" = "cold";
  /** When the sensor's core started, and the samples that it has had since. */
  #startUs = 0;
  #samples = 0;
  #ticks = 0;
  /** The classes of each tree that runs in the sensor. */
  readonly #classes: (readonly string[])[] = [];
  /** Ticks that need no sample come from the clock: one for each sample if a node uses their time. */
  readonly #stride: number | undefined;

  constructor(
    graph: Graph,
    private readonly sensor: SensorState,
    private readonly driver: LiveDriver,
    private readonly placed: Placement[number] | undefined,
    private readonly clock: Clock,
    private readonly options: LiveOptions,
  ) {
    const own = graph.nodes.filter((node) => "sensor" in node && node.sensor === sensor.node);
    for (const node of own) if (node.kind === "result") this.#classes[node.index] = node.tree.classes;
    if (placed && !(driver.loadProgram && driver.readResults))
      throw new TypeError(`the driver of "${sensor.node.label}" cannot load a program`);
    if (placed && sensor.sources.length === 0)
      this.#stride = own.some(({ kind }) => kind === "timestamp") ? 1 : sensor.window;
  }

  /** Takes the sensor's next step. If that gives a tick, it fills `rows` and returns true. */
  async poll(rows: Rows): Promise<boolean> {
    if (this.#state !== "running") {
      if (await this.#attempt(() => this.#recover())) this.#state = "running";
      else this.dueUs = this.clock.nowUs() + idleUs;
      return false;
    }
    if (this.#stride === undefined) {
      if (!(await this.#sample(rows))) return false;
      this.#samples++;
    } else {
      this.#samples += this.#stride;
      rows.timeUs[0] = this.#sampleTime(this.#samples);
      this.dueUs = this.#sampleTime(this.#samples + this.#stride + 0.5);
    }
    rows.lines[0] = ++this.#ticks;
    this.sensor.classes = [];
    if (this.#hasResults) await this.#attempt(() => this.#readResults());
    return true;
  }

  /** Whether a window has just ended. If we are so late that the next has too, its results are gone. */
  get #hasResults(): boolean {
    const { window } = this.sensor;
    if (!this.placed || this.#samples % window !== 0) return false;
    return this.#stride === undefined || this.clock.nowUs() < this.#sampleTime(this.#samples + window);
  }

  /** Brings the registers in line with what the configurators want. After a failure it tries again later. */
  async settle(): Promise<void> {
    const { sensor, clock, options } = this;
    if (this.#state !== "running") return;
    const changes = sensor.pendingChanges(options.onError);
    if (!changes) return;
    if (await this.#attempt(() => this.driver.reconfigure(changes as never))) {
      sensor.activate(changes);
      if (this.#stride === undefined) this.dueUs = Math.min(this.dueUs, clock.nowUs() + this.#periodUs);
      options.onReconfigure?.({ sensor: sensor.node.label, timeUs: clock.nowUs(), changes });
    } else {
      this.#state = "unsure";
      this.dueUs = clock.nowUs() + idleUs;
    }
  }

  get #periodUs(): number {
    const { rate } = this.sensor;
    return rate > 0 ? 1e6 / rate : idleUs;
  }

  #sampleTime(count: number): number {
    return this.#startUs + Math.round(count * this.#periodUs);
  }

  /** Whether the driver's ready flag keeps the pace of the sources in use, and not of a faster one. */
  get #hasFlag(): boolean {
    const { node, active, rate } = this.sensor;
    const source = pacingSource(node.part.description, active);
    return source?.ready !== undefined && !(sourceLimits(node.part.description, source, active).rate > rate);
  }

  async #recover(): Promise<void> {
    const config = this.sensor.active as never;
    if (this.#state === "unsure" && !this.placed) {
      await this.driver.reconfigure(config);
      return;
    }
    await this.driver.init(config);
    if (this.placed) {
      await this.driver.loadProgram!(this.placed.program);
      // A program turns off what its trees do not use.
      if (this.#stride === undefined) await this.driver.reconfigure(config);
    }
    this.sensor.restartWindow();
    this.#samples = 0;
    this.#startUs = this.clock.nowUs();
    // Half a period late, so as not to race the core.
    this.dueUs = this.#stride === undefined ? this.#startUs : this.#sampleTime(this.#stride + 0.5);
  }

  async #sample(rows: Rows): Promise<boolean> {
    const { driver, sensor } = this;
    const nowUs = this.clock.nowUs();
    const periodUs = this.#periodUs;
    const lastDueUs = this.dueUs;
    this.dueUs = nowUs + periodUs;
    let isRead = false;
    await this.#attempt(async () => {
      if (!(await driver.dataReady())) {
        this.dueUs = nowUs + periodUs / 8;
        return;
      }
      const sample = await driver.read();
      sensor.sources.forEach((id, index) => (rows.columns[index]![0] = sample[id]!));
      rows.timeUs[0] = nowUs;
      isRead = true;
      // With a flag to go by, look a little early, since the sensor's clock may be the faster.
      this.dueUs = this.#hasFlag
        ? nowUs + (periodUs * 7) / 8
        : Math.max(lastDueUs + periodUs, nowUs + periodUs / 2);
    });
    return isRead;
  }

  async #readResults(): Promise<void> {
    const results = await this.driver.readResults!(this.placed!.trees.length);
    this.sensor.classes = this.#classes.map((classes, index) => {
      const label = classes[results[index]!];
      if (label === undefined)
        throw new RangeError(`tree ${index + 1} gave ${results[index]!}, which is not one of its classes`);
      return label;
    });
  }

  async #attempt(operation: () => Promise<unknown>): Promise<boolean> {
    try {
      await operation();
      return true;
    } catch (error) {
      this.options.onError(error instanceof Error ? error : new Error(String(error)), this.sensor.node.label);
      return false;
    }
  }
}
