// Starts a compiled application, and answers it until it has described itself.
import { readLogByPosition } from "../../../runtime/typescript/log/read-log.js";
import { inputError } from "../../input/diagnostics.js";
import type { DeclaredData, LoadedApplication, LoadOptions, NodeDescription } from "../application.js";
import { dataPath, withExcerpt } from "../places.js";
import { buildSimulation } from "./build.js";
import { type DeclaredSensor, readNode, readOrigin, readSensor, readUnregistered } from "./describe.js";
import type { Message } from "./messages.js";
import { SimulationProcess } from "./process.js";
import { CppReplay } from "./replay.js";

class Introduction {
  readonly sensors: DeclaredSensor[] = [];
  readonly nodes: NodeDescription[] = [];
  readonly data: (DeclaredData | undefined)[] = [];
  /** Whether the latest sensor's data is just a call of `load_csv`, whose rows can wait for the replay. */
  #streams = false;
  /** The labels of the nodes that feed an unregistered configurator. */
  readonly #choosers = new Set<string>();
  #csv: { file: string; separator: string } | undefined;

  constructor(
    private readonly file: string,
    private readonly child: SimulationProcess,
    private readonly options: LoadOptions,
  ) {}

  async listen(): Promise<void> {
    for (let message = await this.child.receive(); ;) {
      if (message.isRead) message = await this.child.receive();
      const event = message.event();
      if (event === "ready") return;
      if (event === "node") this.nodes.push(readNode(message, this.file, this.sensors));
      else if (event === "unregistered" || event === "unused") this.#warnOfUnused(event, message);
      else if (event === "table") this.data[this.sensors.length - 1] = this.#readTable(message);
      else if (event === "csv")
        this.#answerCsv(dataPath(this.file, message.text()), message.text(), message.text());
      else if (event === "sensor") {
        this.sensors.push(readSensor(message, this.file));
        this.#streams = message.number() !== 0;
      } else {
        message.list(() => message.number(), 3);
        throw inputError(
          { file: this.file },
          `the application failed before its first row: ${message.text()}`,
        );
      }
    }
  }

  #warnOfUnused(event: "unregistered" | "unused", message: Message): void {
    if (event === "unused") {
      const { label, place } = readOrigin(message, this.file);
      if (!this.#choosers.has(label) && this.nodes.some(({ kind }) => kind === "output"))
        this.options.warn(
          withExcerpt(place),
          `"${label}" never runs, because no registered output or configurator depends on it`,
        );
      return;
    }
    const { label, place, setting } = readUnregistered(message, this.file);
    this.#choosers.add(label);
    this.options.warn(
      withExcerpt(place),
      `the configurator in which "${label}" chooses ${setting} is never registered, so it changes nothing; add HUX_REGISTER_SENSOR_CONFIGURATOR(sensor, configurator)`,
    );
  }

  #readTable(message: Message): DeclaredData {
    const { place } = readOrigin(message, this.file);
    const names = this.sensors.at(-1)!.part.sources.flatMap(({ id, column }) => (column ? [id] : []));
    const table = Object.fromEntries(
      [...names, "timestamp"].map((id) => [id, message.list(() => message.number())]),
    );
    return this.#streams && this.#csv
      ? { kind: "load_csv", place, ...this.#csv }
      : { kind: "table", place, table };
  }

  #answerCsv(file: string, separator: string, letters: string): void {
    this.#csv = { file, separator };
    const types = Array.from(letters, (letter) => (letter === "i" ? "integer" : "float"));
    const batches = readLogByPosition(file, separator, types, {
      skipBadLines: this.options.logChoices?.skipBadLines,
      onWarning: (warning) => this.options.warn(warning, warning.message),
    });
    for (const { length, columns } of this.#streams ? [] : batches) {
      const rows = Array.from({ length }, (_, row) => [1, ...columns.map((column) => column[row]!)]);
      this.child.send(Float64Array.from(rows.flat()));
    }
    this.child.send(Float64Array.of(0));
  }
}

export async function loadCpp(file: string, options: LoadOptions): Promise<LoadedApplication> {
  const child = new SimulationProcess(await buildSimulation(file, options));
  const introduction = new Introduction(file, child, options);
  const { nodes, data } = introduction;
  try {
    await introduction.listen();
    if (!nodes.some(({ kind }) => kind === "output"))
      throw inputError({ file }, "this application has no output; add HUX_REGISTER_OUTPUT(node)");
  } catch (error) {
    child.close();
    throw error;
  }
  const sensors = introduction.sensors.map((sensor, index) => {
    const isUsed = (id: string): boolean =>
      nodes.some((node) => node.kind === "source" && node.sensor === index && node.id === id);
    return { ...sensor, sources: sensor.part.sources.map(({ id }) => id).filter(isUsed) };
  });
  const description = { file, language: "cpp", sensors, nodes } as const;
  return {
    description,
    data,
    start: (events, emulate) => new CppReplay(child, description, events, emulate),
    close: () => child.close(),
  };
}
