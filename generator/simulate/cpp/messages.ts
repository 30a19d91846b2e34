// The messages of a compiled application. runtime/cpp/sensorloom/flow/simulation/ writes them.
import type { Field } from "../../../runtime/typescript/flow/output.js";

const events = [
  "sensor",
  "table",
  "node",
  "unused",
  "unregistered",
  "csv",
  "ready",
  "output",
  "classified",
  "reconfigured",
  "refused",
  "counts",
  "failed",
] as const;
const schemas = ["Float", "Double", "Integer", "Long", "Boolean", "String", "Object", "Array"] as const;

export type Event = (typeof events)[number];

export class Message {
  #at = 0;

  constructor(private readonly bytes: Buffer) {}

  get isRead(): boolean {
    return this.#at === this.bytes.length;
  }

  number(): number {
    return this.bytes.readDoubleLE((this.#at += 8) - 8);
  }

  text(): string {
    const length = this.number();
    return this.bytes.toString("utf8", this.#at, (this.#at += length));
  }

  event(): Event {
    return events[this.number()]!;
  }

  /** Reads a count, and then that many items. */
  list<T>(item: () => T, length = this.number()): T[] {
    const items: T[] = [];
    while (items.length < length) items.push(item());
    return items;
  }

  field(name = this.text()): Field {
    const schema = schemas[this.number()]!;
    switch (schema) {
      case "Object":
        return { name, schema, value: this.list(() => this.field()) };
      case "Array":
        return { name, schema, value: this.list(() => this.field("")) };
      case "String":
        return { name, schema, value: this.text() };
      case "Long":
        return { name, schema, value: this.bytes.readBigInt64LE((this.#at += 8) - 8) };
      case "Boolean":
        return { name, schema, value: this.number() !== 0 };
      default:
        return { name, schema, value: this.number() };
    }
  }
}
