// Watches a replay for mistakes that would otherwise pass in silence, and warns of them when it ends.
import { tickRate } from "../../runtime/typescript/flow/emulator.js";
import type { Reconfiguration } from "../../runtime/typescript/flow/sensor-state.js";
import type { Rows } from "../../runtime/typescript/flow/ticks.js";
import type { Settings } from "../../runtime/typescript/sensor/description.js";
import { sourceLimits } from "../../runtime/typescript/sensor/limits.js";
import type { ApplicationDescription, LoadOptions, SensorDescription } from "./application.js";
import { withExcerpt } from "./places.js";
import { silentOutputs } from "./silent-outputs.js";
import type { Observer } from "./observer.js";
import { paces } from "./topology.js";

const timesKept = 1024;
/** Rates are measured over this many rows, since timestamps are often whole milliseconds. */
const rowsInSpan = 16;
/** A sensor's own clock can be a few percent off. */
const rateTolerance = 0.1;

/** The usual rate of rows in Hz, which a gap in the log does not change. */
function usualRate(timesUs: readonly number[]): number {
  const spans = timesUs.slice(rowsInSpan).map((timeUs, at) => timeUs - timesUs[at]!);
  return (1e6 * rowsInSpan) / (spans.sort((a, b) => a - b)[spans.length >> 1] ?? NaN);
}

/** What has been seen of one sensor. */
class SensorRecord {
  readonly firstTimesUs: number[] = [];
  /** The sources in use that have been off in every configuration so far. */
  alwaysOff: readonly string[];
  /** Its ticks a second, or NaN once that has changed. */
  rate: number;
  #config: Settings;

  constructor(readonly sensor: SensorDescription) {
    this.#config = sensor.config;
    this.alwaysOff = sensor.sources;
    this.rate = tickRate(sensor.part, sensor.sources, sensor.config);
    this.configure({});
  }

  configure(changes: Settings): void {
    const { part, sources } = this.sensor;
    const config = (this.#config = { ...this.#config, ...changes });
    const isOff = (id: string): boolean =>
      sourceLimits(
        part,
        part.sources.find((source) => source.id === id)!,
        config,
      ).rate === 0;
    this.alwaysOff = this.alwaysOff.filter(isOff);
    if (tickRate(part, sources, config) !== this.rate) this.rate = NaN;
  }
}

interface Circumstances extends Pick<LoadOptions, "warn"> {
  readonly emulate: boolean;
  /** The positions of the sensors that were given no data. */
  readonly withoutData: ReadonlySet<number>;
}

export class MistakeWatcher implements Observer {
  readonly #records: SensorRecord[];

  constructor(
    private readonly description: ApplicationDescription,
    private readonly circumstances: Circumstances,
  ) {
    this.#records = description.sensors.map((sensor) => new SensorRecord(sensor));
  }

  rows(sensor: number, { timeUs, length }: Rows): void {
    const { firstTimesUs } = this.#records[sensor]!;
    firstTimesUs.push(...timeUs.subarray(0, Math.min(length, timesKept - firstTimesUs.length)));
  }

  reconfigured({ sensor, changes }: Reconfiguration): void {
    this.#records.find((record) => record.sensor.label === sensor)!.configure(changes);
  }

  end(counts: readonly number[]): void {
    const { warn, withoutData } = this.circumstances;
    for (const { sensor, alwaysOff } of this.#records) {
      if (alwaysOff.length === 0) continue;
      const [verb, them] = alwaysOff.length === 1 ? ["is", "it"] : ["are", "them"];
      warn(
        withExcerpt(sensor.place),
        `the application reads ${alwaysOff.join(", ")} of "${sensor.label}", which ${verb} off in its configuration, so a real sensor would never measure ${them}`,
      );
    }
    this.#checkRates();
    for (const remark of silentOutputs(this.description, counts, withoutData)) warn(remark, remark.message);
  }

  /** A filter takes its rate from the configuration, so on a log of another rate it has another cutoff. */
  #checkRates(): void {
    const { warn, emulate } = this.circumstances;
    const paceOfNode = paces(this.description);
    this.#records.forEach(({ sensor, rate, firstTimesUs }, index) => {
      const filter = this.description.nodes.find(
        ({ block }, at) =>
          block && "followsRate" in block && block.followsRate && paceOfNode[at]?.origin === index,
      );
      const found = usualRate(firstTimesUs);
      const excess = found / rate - 1;
      if (!filter || !Number.isFinite(excess) || Math.abs(excess) <= rateTolerance || (emulate && excess > 0))
        return;
      warn(
        withExcerpt(filter.place),
        `"${filter.label}" takes the rate of "${sensor.label}" to be the configured ${rate} Hz, but its rows come at about ${Number(found.toPrecision(3))} Hz, which moves the cutoff; configure the sensor as it was when the rows were recorded`,
      );
    });
  }
}
