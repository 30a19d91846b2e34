// Decides when to talk to one sensor. runtime/cpp has the same rules, in flow/poller.hpp.
import { streamingSettings } from "../sensor/configuration.js";
import { hasDriver, type Settings } from "../sensor/description.js";
import { DriverError } from "../sensor/errors.js";
import { evaluate } from "../sensor/formula.js";
import type { Pacing } from "../sensor/plan.js";
import type { Work } from "../sensor/runner.js";
import { FifoStream, sixteenthsPerUs, type Row } from "./fifo-stream.js";
import type { Graph } from "./graph.js";
import { DriverCalls, type LiveDriver, type Values } from "./live-driver.js";
import type { Placement } from "./placement.js";
import type { Reconfiguration, SensorState } from "./sensor-state.js";
import { Watchdog } from "./watchdog.js";

export interface PollerHost {
  nowUs(): number;
  readonly onError: (error: Error, sensor: string) => void;
  readonly onReconfigure?: ((change: Reconfiguration) => void) | undefined;
}

/** The period of a sensor that is off or states no rate. */
const idleUs = 100_000;

const periodSixteenthsOf = (rate: number): number =>
  rate > 0
    ? Math.floor(Math.fround((sixteenthsPerUs * 1e6) / Math.fround(Math.max(rate, 0.004))))
    : sixteenthsPerUs * idleUs;

export class Poller {
  /** When `poll` next has something to do. */
  dueUs = 0;

  /**
   * `unsure`: the chip's settings may differ from the active ones. `changed`: they do, because a change that had to
   * wait has ended, and `settle` has yet to make it the active one.
   */
  #state: "cold" | "unsure" | "changed" | "running" = "cold";
  /** What is under way, paused at a wait. */
  #work: Work<Row[]> | undefined;
  readonly #calls: DriverCalls;
  readonly #watchdog = new Watchdog();
  #stream: FifoStream | undefined;
  /** When the ready flag was last looked at, and how far the looks have fallen behind the samples. */
  #lookedUs = 0;
  #behindUs = 0;
  #hadNan = false;
  /** When the sensor's core started, and the samples that it has had since. */
  #startUs = 0;
  #samples = 0;
  /** The classes of each tree that runs in the sensor. */
  readonly #classes: (readonly string[])[] = [];
  /** Ticks that need no sample come from the clock: one for each sample if a node uses their time. */
  readonly #stride: number | undefined;

  constructor(
    graph: Graph,
    private readonly sensor: SensorState,
    driver: LiveDriver,
    private readonly placed: Placement[number] | undefined,
    private readonly host: PollerHost,
  ) {
    this.#calls = new DriverCalls(driver);
    const own = graph.nodes.filter((node) => "sensor" in node && node.sensor === sensor.node);
    for (const node of own) if (node.kind === "result") this.#classes[node.index] = node.tree.classes;
    if (placed && !(driver.loadProgram && driver.readResults))
      throw new TypeError(`the driver of "${sensor.node.label}" cannot load a program`);
    if (placed && sensor.sources.length === 0)
      this.#stride = own.some(({ kind }) => kind === "timestamp") ? 1 : sensor.window;
  }

  /** Works until the driver has to wait, and gives the rows that came of it. */
  async poll(): Promise<Row[]> {
    // How late the host wakes during start-up shows whether it could keep up with the samples.
    if (this.#work && this.#state === "cold") this.#behindUs = this.host.nowUs() - this.dueUs;
    this.#work ??= this.#state === "running" ? this.#round() : this.#recover();
    return (await this.#advance()) ?? [];
  }

  /** Brings the chip in line with what the configurators want. If it cannot now, it does so later. */
  async settle(): Promise<void> {
    const { sensor, host } = this;
    if (this.#work || this.#state === "cold" || this.#state === "unsure") return;
    const changes = sensor.pendingChanges(host.onError);
    if (!changes) return;
    const nextUs = this.dueUs;
    this.#work = this.#change(this.#state === "changed" || this.#stream ? sensor.wanted : changes);
    if (!(await this.#advance())) return;
    sensor.activate(changes);
    this.#resume();
    this.dueUs = this.#stride === undefined ? Math.min(nextUs, host.nowUs() + this.#periodUs) : nextUs;
    host.onReconfigure?.({ sensor: sensor.node.label, timeUs: host.nowUs(), changes });
  }

  /** Gives nothing if the work has to wait, or has failed. */
  async #advance(): Promise<Row[] | undefined> {
    try {
      const next = await this.#work!.next();
      if (!next.done) {
        this.dueUs = this.host.nowUs() + next.value;
        return undefined;
      }
      this.#work = undefined;
      return next.value;
    } catch (error) {
      this.#work = undefined;
      this.#fail(error);
      return undefined;
    }
  }

  #fail(error: unknown): void {
    if (this.#watchdog.failed()) this.#report(error);
    const nowUs = this.host.nowUs();
    // A bus error alone leaves the chip as it was. Anything else that a generated driver reports does not.
    const isLost = this.#calls.generated && !(error instanceof DriverError && error.code === "bus-error");
    if (isLost || (this.#state !== "cold" && this.#isSilent(nowUs))) this.#state = "cold";
    if (this.#state !== "running") this.dueUs = nowUs + this.#watchdog.backOff();
    else if (this.#stride === undefined) this.dueUs = nowUs + this.#periodUs;
    [this.#lookedUs, this.#behindUs] = [nowUs, 0];
  }

  #report(error: unknown): void {
    this.host.onError(error instanceof Error ? error : new Error(String(error)), this.sensor.node.label);
  }

  get #periodUs(): number {
    return Math.floor(periodSixteenthsOf(this.sensor.rate) / sixteenthsPerUs);
  }

  #pacing(fact: keyof Pacing): number {
    const { node, active } = this.sensor;
    const { description } = node.part;
    if (!hasDriver(description)) return 0;
    return evaluate(node.part.plan.pacing[fact], { settings: active, declared: description.settings });
  }

  #isSilent(nowUs: number): boolean {
    if (!this.#calls.generated || this.#stride !== undefined || this.sensor.rate === 0) return false;
    return this.#watchdog.isSilent(
      nowUs,
      Math.floor(periodSixteenthsOf(this.#pacing("slowestRate")) / sixteenthsPerUs),
    );
  }

  #sampleTime(count: number): number {
    return this.#startUs + Math.floor((count * periodSixteenthsOf(this.sensor.rate)) / sixteenthsPerUs);
  }

  /** The settings that the chip is given for those of the application. */
  #forChip(config: Settings): Settings {
    return this.#stream ? streamingSettings(this.sensor.node.part.description, config) : config;
  }

  #newStream(): FifoStream {
    const { node, sources, active, rate } = this.sensor;
    const pace = { rate, periodSixteenths: periodSixteenthsOf(rate) };
    return new FifoStream(node.part.description, sources, active, pace, this.host.nowUs());
  }

  /** The chip has taken the active settings. */
  #resume(): void {
    this.#state = "running";
    this.#lookedUs = this.host.nowUs();
    this.#watchdog.started(this.#lookedUs);
    if (!this.#stream) return;
    const stream = this.#newStream();
    this.#stream = stream.isPossible ? stream : undefined;
    if (!this.#stream) this.#state = "unsure";
  }

  async *#change(config: Settings): Work<Row[]> {
    this.#state = "unsure";
    yield* this.#calls.reconfigure(this.#forChip(config));
    this.#state = "changed";
    return [];
  }

  async *#recover(): Work<Row[]> {
    const { active } = this.sensor;
    if (this.#state !== "cold" && !this.placed) {
      this.#state = "unsure";
      yield* this.#calls.reconfigure(this.#forChip(active));
    } else {
      [this.#state, this.#stream] = ["cold", undefined];
      yield* this.#calls.init(active);
      if (this.placed) {
        yield* this.#calls.loadProgram(this.placed.program);
        // A program turns off what its trees do not use.
        if (this.#stride === undefined) yield* this.#calls.reconfigure(active);
      }
      this.sensor.restartWindow();
      [this.#samples, this.#startUs] = [0, this.host.nowUs()];
      this.#watchdog.checked(this.#startUs);
    }
    this.#resume();
    // Half a period late, so as not to race the core.
    this.dueUs = this.#stride === undefined ? this.host.nowUs() : this.#sampleTime(this.#stride + 0.5);
    return [];
  }

  async *#round(): Work<Row[]> {
    const [gridUs, nowUs] = [this.dueUs, this.host.nowUs()];
    if (this.#stride !== undefined) {
      this.#samples += this.#stride;
      const row = { timeUs: this.#sampleTime(this.#samples), values: {} };
      const nextUs = (this.dueUs = this.#sampleTime(this.#samples + this.#stride + 0.5));
      // A chip that has lost power reports the result 0, which would pass for a class.
      const endsWindow = this.#samples % this.sensor.window === 0;
      if (endsWindow || this.#watchdog.needsCheck(nowUs)) yield* this.#check();
      this.dueUs = nextUs;
      return this.#withResults(row);
    }
    if (this.#watchdog.needsCheck(nowUs)) yield* this.#check();
    if (!this.#stream && this.#isFallingBehind(nowUs)) {
      [this.#stream, this.#state, this.dueUs] = [this.#newStream(), "unsure", nowUs];
      return yield* this.#recover();
    }
    const rows = yield* this.#stream ? this.#drain(this.#stream) : this.#sample(gridUs, nowUs);
    if (rows.length === 0 && this.#isSilent(this.host.nowUs()))
      throw new DriverError(
        "timeout",
        `${this.sensor.node.part.description.name}: it has stopped giving samples`,
      );
    return rows;
  }

  async *#check(): Work {
    yield* this.#calls.checkHealth();
    this.#watchdog.checked(this.host.nowUs());
  }

  /** Whether samples come faster than the host looks for them, and the FIFO could hold them. */
  #isFallingBehind(nowUs: number): boolean {
    const periodUs = this.#periodUs;
    this.#behindUs = Math.max(0, this.#behindUs + (nowUs - this.#lookedUs) - periodUs);
    this.#lookedUs = nowUs;
    const canStream = this.#calls.generated && !this.placed && this.sensor.node.part.description.fifo;
    return this.#behindUs > periodUs && Boolean(canStream) && this.#newStream().isPossible;
  }

  async *#sample(gridUs: number, nowUs: number): Work<Row[]> {
    const periodUs = this.#periodUs;
    const hasFlag = this.#pacing("hasFlag") !== 0;
    // Where there is no flag to ask for, a generated driver's `read` does the waiting, unless the part is off.
    const mustAsk = hasFlag || this.sensor.rate === 0 || !this.#calls.generated;
    if (mustAsk && !(yield* this.#calls.dataReady())) {
      [this.dueUs, this.#behindUs] = [this.host.nowUs() + Math.floor(periodUs / 8), 0];
      return [];
    }
    const values = yield* this.#calls.read();
    if (this.#hasNewNan(values)) yield* this.#check();
    // With a flag that keeps our pace, look a little early, since the sensor's clock may be the faster.
    this.dueUs =
      hasFlag && !(this.#pacing("flagRate") > this.sensor.rate)
        ? nowUs + periodUs - Math.floor(periodUs / 8)
        : Math.max(gridUs + periodUs, nowUs + Math.floor(periodUs / 2));
    this.#samples++;
    return this.#withResults({ timeUs: this.host.nowUs(), values });
  }

  /** A chip that has lost power often shows it by a pattern for "no measurement". */
  #hasNewNan(values: Values): boolean {
    const hadNan = this.#hadNan;
    this.#hadNan = this.sensor.sources.some((id) => Number.isNaN(values[id]));
    return this.#hadNan && !hadNan;
  }

  async *#drain(stream: FifoStream): Work<Row[]> {
    if (stream.unbatched.length > 0) stream.hold(yield* this.#calls.read());
    const nowUs = this.host.nowUs();
    const { words, overrun } = await this.#calls.generated!.readFifo();
    if (overrun) {
      const because = "its FIFO overflowed before the host emptied it, so samples were lost";
      this.#report(new DriverError("timeout", `${this.sensor.node.part.description.name}: ${because}`));
    }
    const rows = stream.rows(words, overrun, nowUs);
    if (rows.length > 0) this.#watchdog.heard(nowUs);
    this.dueUs = nowUs + stream.intervalUs;
    return rows;
  }

  /** Fetches the trees' results if a window has just ended. If the next has ended too, they are gone. */
  async #withResults(row: Row): Promise<Row[]> {
    const { sensor, placed } = this;
    sensor.classes = [];
    const isLate =
      this.#stride !== undefined && this.host.nowUs() >= this.#sampleTime(this.#samples + sensor.window);
    this.#watchdog.heard(row.timeUs);
    if (!placed || this.#samples % sensor.window !== 0 || isLate) return [row];
    try {
      const results = await this.#calls.driver.readResults!(placed.trees.length);
      sensor.classes = this.#classes.map((classes, index) => {
        const label = classes[results[index]!];
        if (label === undefined)
          throw new RangeError(`tree ${index + 1} gave ${results[index]!}, which is not one of its classes`);
        return label;
      });
    } catch (error) {
      if (this.#watchdog.failed()) this.#report(error);
    }
    return [row];
  }
}
