// Feeds ticks to a compiled application, and reads what they caused; simulation/simulation.hpp has the other end.
import type { Ticks } from "../../../runtime/typescript/flow/ticks.js";
import type { Settings } from "../../../runtime/typescript/sensor/description.js";
import {
  type ApplicationDescription,
  describeChanges,
  type Events,
  NodeFailure,
  type Replay,
} from "../application.js";
import { readConfig } from "./describe.js";
import type { Event, Message } from "./messages.js";
import type { SimulationProcess } from "./process.js";

export class CppReplay implements Replay {
  readonly #configs: Settings[];
  #counts: number[] = [];
  /** Reused, since the process has read one batch before it answers. */
  #numbers = new Float64Array();

  constructor(
    private readonly child: SimulationProcess,
    private readonly description: ApplicationDescription,
    private readonly events: Events,
    emulate: boolean,
  ) {
    this.#configs = description.sensors.map(({ config }) => config);
    child.send(Float64Array.of(Number(emulate)));
  }

  run({ sensors, rows, starts }: Ticks): Promise<void> {
    const most = 1 + sensors.length * (3 + Math.max(...rows.map(({ columns }) => columns.length)));
    if (this.#numbers.length < most) this.#numbers = new Float64Array(most);
    const numbers = this.#numbers;
    const next = [...starts];
    let at = 0;
    numbers[at++] = sensors.length;
    for (const sensor of sensors) {
      const { lines, timeUs, columns } = rows[sensor]!;
      const row = next[sensor]!++;
      numbers[at++] = sensor;
      numbers[at++] = lines[row]!;
      numbers[at++] = timeUs[row]!;
      for (const column of columns) numbers[at++] = column[row]!;
    }
    return this.#exchange(numbers.subarray(0, at));
  }

  async finish(): Promise<number[]> {
    await this.#exchange(Float64Array.of(0));
    await this.child.ended;
    return this.#counts;
  }

  async #exchange(numbers: Float64Array): Promise<void> {
    this.child.send(numbers);
    const message = await this.child.receive();
    for (let event; (event = message.event()) !== "ready";) this.#handle(event, message);
  }

  #handle(event: Event, message: Message): void {
    const { nodes } = this.description;
    if (event === "csv") throw new Error("load_csv cannot be called from a processing node");
    if (event === "failed") {
      const { label, place } = nodes[message.number()]!;
      throw new NodeFailure(label, place, message.number(), message.number(), message.text());
    }
    if (event === "counts") {
      this.#counts = message.list(() => message.number(), nodes.length);
      return;
    }
    const timeUs = message.number();
    if (event === "output") {
      const node = message.number();
      const tick = message.number();
      this.events.output(message.field(), timeUs, node, tick);
    } else if (event === "classified") this.#classified(message.number(), message.number(), timeUs);
    else this.#reconfigured(message, event === "reconfigured", timeUs);
  }

  #classified(index: number, value: number, timeUs: number): void {
    const node = this.description.nodes[index]!;
    this.events.classified(index, ("tree" in node && node.tree.classes[value]) || String(value), timeUs);
  }

  #reconfigured(message: Message, isAllowed: boolean, timeUs: number): void {
    const index = message.number();
    const { label, part } = this.description.sensors[index]!;
    const config = readConfig(message, part);
    const changes = Object.fromEntries(
      Object.entries(config).filter(([key, value]) => value !== this.#configs[index]![key]),
    );
    if (isAllowed) {
      this.#configs[index] = config;
      this.events.reconfigured({ sensor: label, timeUs, changes });
    } else this.events.refused(label, describeChanges(part, changes) || "a value out of range");
  }
}
