import { isMap, isScalar, isSeq, type Node, type Pair, type YAMLMap } from "yaml";
import type { Place } from "./diagnostics.js";
import { parseSyntax, type Syntax, yamlLimits } from "./yaml-syntax.js";

type PathKey = string | number;
type Entry = Pair<Node | null, Node | null>;

/** A YAML file's text. Its tree is parsed again only if a position is asked for, which keeps good runs small. */
export class YamlSource {
  #syntax: Syntax | undefined;
  #lines: string[] | undefined;
  readonly #entries = new Map<Node, Map<string, Entry>>();

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  placeAt(offset: number): Place {
    const lines = (this.#lines ??= this.text.split("\n"));
    let line = 0;
    while (line < lines.length - 1 && offset > lines[line]!.length) offset -= lines[line++]!.length + 1;
    return { file: this.file, line: line + 1, column: offset + 1, excerpt: lines[line]! };
  }

  /** The place of the value at `path` or of its key; failing that, of the nearest thing that exists. */
  placeOf(path: readonly PathKey[], ofKey: boolean): Place {
    const syntax = (this.#syntax ??= parseSyntax(this.text));
    let node = syntax.root;
    let key: Node | null = null;
    for (const pathKey of path) {
      const parent = node && syntax.follow(node);
      const entry = isMap(parent) ? this.#entriesOf(parent, syntax, 0).get(String(pathKey)) : undefined;
      const item = isSeq(parent) ? (parent.items[Number(pathKey)] as Node | undefined) : undefined;
      if (!entry && !item) break;
      key = entry?.key ?? null;
      node = item ?? entry?.value ?? null;
    }
    const isEmpty = !node?.range || node.range[0] === node.range[1];
    return this.placeAt(((ofKey || isEmpty) && key ? key : node)?.range?.[0] ?? 0);
  }

  #entriesOf(map: YAMLMap, syntax: Syntax, depth: number): Map<string, Entry> {
    const known = this.#entries.get(map);
    if (known) return known;
    const entries = new Map<string, Entry>();
    this.#entries.set(map, entries);
    for (const entry of map.items as Entry[]) {
      const key = entry.key && syntax.follow(entry.key);
      if (!isScalar(key)) continue;
      entries.set(String(key.value), entry);
      if (key.value !== "<<" || !entry.value || depth > yamlLimits.depth) continue;
      for (const merged of isSeq(entry.value) ? (entry.value.items as Node[]) : [entry.value]) {
        const target = syntax.follow(merged);
        if (!isMap(target)) continue;
        for (const [name, inherited] of this.#entriesOf(target, syntax, depth + 1)) {
          if (!entries.has(name)) entries.set(name, inherited);
        }
      }
    }
    return entries;
  }
}

/** Where a value came from. Diagnostics take one in place of a position. */
export interface Origin {
  /** The origin of something inside this value. */
  at(...path: PathKey[]): Origin;
  /** The key that this value stands under. */
  key(): { place(): Place };
  place(): Place;
}

export class PathOrigin implements Origin {
  constructor(
    private readonly source: YamlSource,
    private readonly path: readonly PathKey[] = [],
  ) {}

  at(...path: PathKey[]): Origin {
    return new PathOrigin(this.source, [...this.path, ...path]);
  }

  key(): { place(): Place } {
    return { place: () => this.source.placeOf(this.path, true) };
  }

  place(): Place {
    return this.source.placeOf(this.path, false);
  }
}
