import { type Diagnostics, type Place, suggestion } from "../../input/diagnostics.js";
import { LineError, type Scanner } from "./scanner.js";

const maxAttributes = 10_000;
export const maxClasses = 1000;
/** An attribute that is ignored may list far more values than a class, such as the names of files. */
const maxListed = 1_000_000;
const numericTypes = ["numeric", "real", "integer"];
const otherTypes = ["string", "date", "relational"];

interface Attribute {
  readonly name: string;
  readonly type: string;
  readonly place: Place;
  /** Those of a nominal attribute. */
  readonly values?: readonly string[];
}

/** Which attributes to use, by name. By default the last is the class, and all others are inputs. */
export interface ColumnChoice {
  readonly class?: string;
  readonly ignore?: readonly string[];
}

export interface Header {
  readonly relation: string;
  readonly attributes: readonly string[];
  /** The positions of the attributes that are a tree's inputs. */
  readonly inputs: readonly number[];
  /** The position of the class. */
  readonly classAt: number;
  /** The values that the class lists; or what its values are, if only the rows can tell them. */
  readonly classes: readonly string[] | "numbers" | "strings";
}

function nominalValues(scanner: Scanner): string[] {
  const values = new Set<string>();
  while (!scanner.take("}")) {
    const value = scanner.name();
    if (value === undefined) throw new LineError('this list of values has no closing "}"');
    if (values.has(value))
      throw new LineError(`"${value}" is listed twice; a name with spaces in it needs quotes`);
    if (values.add(value).size > maxListed)
      throw new LineError(`this list is longer than the limit of ${maxListed} values`);
  }
  return [...values];
}

function attribute(scanner: Scanner): Attribute {
  const name = scanner.atNoBreakSpace ? scanner.word() : scanner.name();
  const place = scanner.place();
  if (name === undefined) throw new LineError("@attribute needs a name and a type");
  const values = scanner.take("{") ? nominalValues(scanner) : undefined;
  const type = values ? "nominal" : scanner.word()?.toLowerCase();
  if (type === undefined) {
    const [, front, back] = /^(.*?)\xa0+(numeric|real|integer)$/i.exec(name) ?? [];
    if (front !== undefined) return { name: front, type: back!.toLowerCase(), place };
    throw new LineError(`attribute "${name}" needs a type, such as numeric`);
  }
  if (!values && !numericTypes.includes(type) && !otherTypes.includes(type)) {
    const hint = scanner.atLineEnd()
      ? suggestion(type, numericTypes)
      : "; a name with spaces in it needs quotes";
    throw new LineError(`attribute "${name}" has the unknown type "${type}"${hint}`);
  }
  return { name, type, place, values };
}

/** The last attribute is the class, as in Weka, unless it is a number and another is called `class`. */
function defaultClass(attributes: readonly Attribute[]): Attribute | undefined {
  const named = attributes.find(({ name, values }) => values && /^(class|label)$/i.test(name));
  return named && !attributes.at(-1)!.values ? named : attributes.at(-1);
}

function classesOf(
  { name, type, place, values }: Attribute,
  isChosen: boolean,
  diagnostics: Diagnostics,
): Header["classes"] {
  if (isChosen && type === "string") return "strings";
  if (isChosen && numericTypes.includes(type)) return "numbers";
  if (!values?.length)
    diagnostics.error(
      place,
      isChosen
        ? `"${name}" is the class, so it must list its values, as in {up, down}`
        : `the last attribute, "${name}", is the class, so it must list its values, as in {up, down}; to use another attribute, name it with "sensorloom train --class"`,
    );
  else if (values.length > maxClasses)
    diagnostics.error(place, `"${name}" has more than the limit of ${maxClasses} classes`);
  return values ?? [];
}

function chooseColumns(
  attributes: readonly Attribute[],
  { class: chosen, ignore = [] }: ColumnChoice,
  at: Place,
  diagnostics: Diagnostics,
): Omit<Header, "relation"> | undefined {
  const names = attributes.map(({ name }) => name);
  const unknown = [...(chosen === undefined ? [] : [chosen]), ...ignore].filter(
    (name) => !names.includes(name),
  );
  for (const name of unknown)
    diagnostics.error({ file: at.file }, `there is no attribute "${name}"${suggestion(name, names)}`);
  if (unknown.length > 0) return undefined;
  const kept = attributes.filter(({ name }) => name === chosen || !ignore.includes(name));
  const target = chosen === undefined ? defaultClass(kept) : kept.find(({ name }) => name === chosen);
  if (!target || kept.length < 2) {
    const besides = ignore.length > 0 ? ", besides those that are ignored" : "";
    diagnostics.error(at, `at least one numeric @attribute and the class must come before @data${besides}`);
    return undefined;
  }
  const inputs = kept.filter((each) => each !== target);
  for (const { name, type, place } of inputs.filter(({ type }) => !numericTypes.includes(type))) {
    const remedy = `leave it out with "sensorloom train --ignore", or make it the class with --class`;
    diagnostics.error(
      place,
      `attribute "${name}" is ${type}, but a tree's inputs must be numeric; ${remedy}`,
    );
  }
  const positions = new Map(attributes.map((each, position) => [each, position]));
  return {
    attributes: names,
    inputs: inputs.map((input) => positions.get(input)!),
    classAt: positions.get(target)!,
    classes: classesOf(target, chosen !== undefined, diagnostics),
  };
}

/** Reads up to and including `@data`. Gives nothing after reporting a problem. */
export function readHeader(
  scanner: Scanner,
  choice: ColumnChoice,
  diagnostics: Diagnostics,
): Header | undefined {
  const errorsBefore = diagnostics.errorCount;
  const attributes = new Map<string, Attribute>();
  let relation = "data";
  for (let more = scanner.findWord(); more; more = scanner.nextLine()) {
    try {
      const keyword = scanner.word()?.toLowerCase() ?? "";
      if (keyword === "@relation") relation = scanner.name() ?? relation;
      else if (keyword === "@attribute") {
        const found = attribute(scanner);
        const earlier = attributes.get(found.name);
        if (earlier)
          diagnostics.error(found.place, `attribute "${found.name}" is declared twice`, [
            earlier.place,
            "it first appears here",
          ]);
        if (attributes.set(found.name, found).size <= maxAttributes) continue;
        diagnostics.error(found.place, `this file has more than the limit of ${maxAttributes} attributes`);
        return undefined;
      } else if (keyword === "@data") {
        if (diagnostics.errorCount > errorsBefore) return undefined;
        const columns = chooseColumns([...attributes.values()], choice, scanner.place(), diagnostics);
        return columns && diagnostics.errorCount === errorsBefore ? { relation, ...columns } : undefined;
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
