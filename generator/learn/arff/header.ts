import { type Diagnostics, type Place, suggestion } from "../../input/diagnostics.js";
import { LineError, type Scanner } from "./scanner.js";

const maxAttributes = 10_000;
const maxClasses = 1000;
const numericTypes = ["numeric", "real", "integer"];
const otherTypes = ["string", "date", "relational"];

interface Attribute {
  readonly name: string;
  readonly type: string;
  readonly place: Place;
  /** Those of a nominal attribute. */
  readonly values?: readonly string[];
}

export interface Header {
  readonly relation: string;
  readonly attributes: readonly string[];
  /** Which of the attributes is the class. */
  readonly classAt: number;
  readonly classes: readonly string[];
}

function nominalValues(scanner: Scanner): string[] {
  const values = new Set<string>();
  while (!scanner.take("}")) {
    const value = scanner.word();
    if (value === undefined) throw new LineError('this list of values lacks its "}"');
    if (values.has(value))
      throw new LineError(`"${value}" is listed twice; a name with spaces in it needs quotes`);
    if (values.add(value).size > maxClasses)
      throw new LineError(`this list is longer than the limit of ${maxClasses} values`);
  }
  return [...values];
}

function attribute(scanner: Scanner): Attribute {
  const name = scanner.word();
  const place = scanner.place();
  if (name === undefined) throw new LineError("@attribute needs a name and a type");
  const values = scanner.take("{") ? nominalValues(scanner) : undefined;
  const type = values ? "nominal" : scanner.word()?.toLowerCase();
  if (type === undefined) throw new LineError(`attribute "${name}" needs a type, such as numeric`);
  if (!values && !numericTypes.includes(type) && !otherTypes.includes(type)) {
    const hint = scanner.atLineEnd()
      ? suggestion(type, numericTypes)
      : "; a name with spaces in it needs quotes";
    throw new LineError(`attribute "${name}" has the unknown type "${type}"${hint}`);
  }
  return { name, type, place, values };
}

/** The last attribute is the class, as in Weka, unless it is a number and another is called `class`. */
function chooseClass(relation: string, attributes: Attribute[], diagnostics: Diagnostics): Header {
  const named = attributes.findIndex(({ name, values }) => values && /^(class|label)$/i.test(name));
  const classAt = named >= 0 && !attributes.at(-1)!.values ? named : attributes.length - 1;
  for (const [at, { name, type, place, values }] of attributes.entries()) {
    if (at === classAt && !values?.length)
      diagnostics.error(
        place,
        `the last attribute, "${name}", is the class, so it must list its values: {up, down}`,
      );
    if (at !== classAt && !numericTypes.includes(type))
      diagnostics.error(place, `attribute "${name}" is ${type}, but a tree's inputs must be numeric`);
  }
  const names = attributes.map(({ name }) => name);
  return { relation, attributes: names, classAt, classes: attributes[classAt]!.values ?? [] };
}

/** Reads up to and including `@data`. Gives nothing after reporting a problem. */
export function readHeader(scanner: Scanner, diagnostics: Diagnostics): Header | undefined {
  const errorsBefore = diagnostics.errorCount;
  const attributes = new Map<string, Attribute>();
  let relation = "data";
  for (let more = scanner.findWord(); more; more = scanner.nextLine()) {
    try {
      const keyword = scanner.word()?.toLowerCase() ?? "";
      if (keyword === "@relation") relation = scanner.word() ?? relation;
      else if (keyword === "@attribute") {
        const found = attribute(scanner);
        const earlier = attributes.get(found.name);
        if (earlier)
          diagnostics.error(found.place, `attribute "${found.name}" is declared twice`, [
            earlier.place,
            "first here",
          ]);
        if (attributes.set(found.name, found).size <= maxAttributes) continue;
        diagnostics.error(found.place, `this file has more than the limit of ${maxAttributes} attributes`);
        return undefined;
      } else if (keyword === "@data") {
        if (diagnostics.errorCount > errorsBefore) return undefined;
        if (attributes.size < 2) {
          diagnostics.error(
            scanner.place(),
            "at least one numeric @attribute and the class must come before @data",
          );
          return undefined;
        }
        const header = chooseClass(relation, [...attributes.values()], diagnostics);
        return diagnostics.errorCount > errorsBefore ? undefined : header;
      } else {
        diagnostics.error(
          scanner.place(),
          "expected ARFF's @relation, @attribute or @data; a comment starts with %",
        );
        // Anything else is another kind of file, or rows without @data, and each line would fail alike.
        if (!keyword.startsWith("@")) return undefined;
      }
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      diagnostics.error(scanner.place(), error.message);
    }
  }
  diagnostics.error(
    { file: scanner.file },
    "this file has no @data line, so it is not ARFF or was cut short",
  );
  return undefined;
}
