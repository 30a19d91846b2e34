// Keeps a live run's rows as one log for each sensor. The logs grow as the run goes on, so a crash loses none.
import { closeSync, lstatSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { logHeader, logRow, logTitle } from "../emit/log-text.js";
import { inputError, systemReason } from "../input/diagnostics.js";
import type { Tick } from "../live/tick-queue.js";
import type { SensorDescription } from "../simulate/application.js";

function writing<Result>(file: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw inputError({ file }, `cannot record to this file: ${systemReason(error)}`);
  }
}

/** A label may be any text, and some file systems ignore letter case. */
function fileNames(labels: readonly string[]): string[] {
  const names = labels.map((label) => label.replace(/[^\p{L}\p{N}_-]/gu, "_").slice(0, 60));
  const folded = names.map((name) => name.toLowerCase());
  return names.map((name, index) => (folded.indexOf(folded[index]!) < index ? `${name}.${index + 1}` : name));
}

export class Recorder {
  /** Each sensor's log. */
  readonly files: readonly string[];
  /** The logs are made with the first rows, so that a run that cannot start leaves nothing behind. */
  #descriptors: number[] | undefined;

  constructor(
    private readonly folder: string,
    private readonly sensors: readonly SensorDescription[],
  ) {
    this.files = fileNames(sensors.map(({ label }) => label)).map((name) => join(folder, `${name}.csv`));
    for (const file of this.files) {
      if (writing(file, () => lstatSync(file, { throwIfNoEntry: false })))
        throw inputError(
          { file },
          "a recording never replaces a file; move this one, or record to another folder",
        );
    }
  }

  get hasRows(): boolean {
    return this.#descriptors !== undefined;
  }

  add(rows: readonly Tick[]): void {
    this.#descriptors ??= this.sensors.map((sensor, index) => this.#create(sensor, this.files[index]!));
    this.#descriptors.forEach((descriptor, index) => {
      const lines = rows.flatMap(({ ticker, timeUs, values }) =>
        ticker === index ? logRow(timeUs, values) : [],
      );
      if (lines.length > 0)
        writing(this.files[index]!, () => writeFileSync(descriptor, `${lines.join("\n")}\n`));
    });
  }

  close(): void {
    for (const descriptor of this.#descriptors ?? []) closeSync(descriptor);
  }

  #create({ part, config, sources }: SensorDescription, file: string): number {
    const used = part.sources.filter(({ id }) => sources.includes(id));
    return writing(file, () => {
      mkdirSync(this.folder, { recursive: true });
      const descriptor = openSync(file, "wx");
      writeFileSync(descriptor, `${logTitle(part, config)}\n${logHeader("us", used)}\n`);
      return descriptor;
    });
  }
}
