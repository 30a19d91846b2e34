import { isAlias, isMap, isScalar, isSeq, type Node, type Pair, type Scalar, type YAMLMap } from "yaml";
import type { Diagnostics, Place } from "./diagnostics.js";
import type { Schema } from "./format.js";
import type { YamlSource } from "./origin.js";
import { isAmbiguousOctal, parseBoolean, parseFreeScalar, parseNumber } from "./yaml-scalars.js";
import { type Syntax, yamlLimits } from "./yaml-syntax.js";
import { textOf } from "./yaml-text.js";

type Mapping = Record<string, unknown>;

// JavaScript moves whole-number keys to the front, so the written order is kept aside for mappings that have one.
const writtenOrder = new WeakMap<object, string[]>();

/** `Object.entries` of a mapping that `readYaml` made, in the order of the file. */
export function orderedEntries<T>(mapping: Readonly<Record<string, T>>): [string, T][] {
  return writtenOrder.get(mapping)?.map((key) => [key, mapping[key] as T]) ?? Object.entries(mapping);
}

class LimitReached extends Error {}

/** Turns a YAML tree into plain values, letting the schema decide each scalar's type. */
export class ValueReader {
  #aliasedValues = 0;
  #outerAlias: Node | undefined;

  constructor(
    private readonly source: YamlSource,
    private readonly syntax: Syntax,
    private readonly root: Schema,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** The whole file, or nothing if it passes a limit. */
  read(): unknown {
    try {
      return this.#value(this.syntax.root, this.root, 0);
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      this.diagnostics.error(this.#place(this.#outerAlias), error.message);
      return undefined;
    }
  }

  #place(node: Node | null | undefined): Place {
    return this.source.placeAt(node?.range?.[0] ?? 0);
  }

  #value(node: Node | null, declared: Schema | undefined, depth: number): unknown {
    if (this.#outerAlias && ++this.#aliasedValues > yamlLimits.aliasedValues) {
      throw new LimitReached(
        `this file's aliases expand to more than the limit of ${yamlLimits.aliasedValues} values`,
      );
    }
    if (depth > yamlLimits.depth) {
      throw new LimitReached(
        `this alias contains itself, or nests past the limit of ${yamlLimits.depth} levels`,
      );
    }
    const schema = declared?.$ref
      ? this.root.definitions?.[declared.$ref.slice("#/definitions/".length)]
      : declared;
    if (isMap(node)) return this.#mapping(node, schema, depth);
    if (isSeq(node)) return node.items.map((item) => this.#value(item as Node, schema?.items, depth + 1));
    if (!isAlias(node)) return this.#scalar(node, schema);

    const outer = this.#outerAlias;
    this.#outerAlias ??= node;
    const target = this.syntax.follow(node);
    if (!target) throw new LimitReached(`no anchor named "${node.source}" comes before this alias`);
    const value = this.#value(target, schema, depth);
    this.#outerAlias = outer;
    return value;
  }

  #mapping(node: YAMLMap, schema: Schema | undefined, depth: number): Mapping {
    const mapping = Object.create(null) as Mapping;
    const ownKeys = new Map<string, Node>();
    const order: string[] = [];
    const others = typeof schema?.additionalProperties === "object" ? schema.additionalProperties : undefined;
    const assign = (name: string, value: unknown): void => {
      if (!(name in mapping)) order.push(name);
      mapping[name] = value;
    };

    for (const pair of node.items as Pair<Node | null, Node | null>[]) {
      const key = pair.key && this.syntax.follow(pair.key);
      if (!isScalar(key)) {
        this.diagnostics.error(
          this.#place(pair.key ?? node),
          "a key must be plain text, not a list or a mapping",
        );
        continue;
      }
      const name = textOf(key, this.source.text);
      if (name === "<<" && key.type === "PLAIN") {
        // As in PyYAML, the first mapping of one merge wins, and a later merge wins over an earlier one.
        const merged = new Set<string>();
        for (const [inherited, value] of this.#merged(pair.value, schema, depth)) {
          if (!ownKeys.has(inherited) && !merged.has(inherited)) assign(inherited, value);
          merged.add(inherited);
        }
      } else if (ownKeys.has(name)) {
        this.diagnostics.error(this.#place(key), `the key "${name}" is repeated`, [
          this.#place(ownKeys.get(name)),
          "it first appears here",
        ]);
      } else {
        ownKeys.set(name, key);
        const declared =
          schema?.properties && Object.hasOwn(schema.properties, name) ? schema.properties[name] : others;
        assign(name, this.#value(pair.value, declared, depth + 1));
      }
    }
    if (order.some((name) => /^\d/.test(name))) writtenOrder.set(mapping, order);
    return mapping;
  }

  #merged(node: Node | null, schema: Schema | undefined, depth: number): [string, unknown][] {
    return (isSeq(node) ? (node.items as Node[]) : [node]).flatMap((item) => {
      const value = this.#value(item, schema, depth + 1);
      if (typeof value === "object" && value !== null && !Array.isArray(value))
        return orderedEntries(value as Mapping);
      this.diagnostics.error(
        this.#place(item),
        `"<<" merges mappings only, so its value must be a mapping or a list of mappings`,
      );
      return [];
    });
  }

  #scalar(node: Scalar | null, schema: Schema | undefined): unknown {
    const text = node ? textOf(node, this.source.text) : "";
    const tag = node?.tag?.replace("tag:yaml.org,2002:", "") ?? "";
    const isPlain =
      !node || /^(!|int|float|bool|null)$/.test(tag) || (node.type === "PLAIN" && tag !== "str");
    const type = schema?.type;
    if (type === undefined && tag === "null") return null;
    if (type === undefined && tag === "int") return parseFreeScalar(text.trim());
    if (type === undefined && tag === "float") return parseNumber(text.trim()) ?? parseFreeScalar(text);
    if (type === undefined) return isPlain ? parseFreeScalar(text) : text;

    // Neither a list of type names nor one name holds another's name by accident.
    const allows = (name: string): boolean => type.includes(name);
    if (isPlain && (text === "" || text === "~" || (/^null$/i.test(text) && !allows("string")))) {
      if (allows("object")) return Object.create(null);
      return allows("array") ? [] : allows("string") ? "" : null;
    }
    if (allows("number") || allows("integer")) {
      if (isAmbiguousOctal(text)) {
        const readings = `${parseInt(text, 8)} to some YAML readers and ${Number(text)} to others`;
        this.diagnostics.error(
          this.#place(node),
          `${text} is ${readings}; drop the leading zero, or write 0x or 0b`,
        );
      }
      const number = parseNumber(text);
      if (number !== undefined) return number;
    }
    return (allows("boolean") ? parseBoolean(text) : undefined) ?? text;
  }
}
