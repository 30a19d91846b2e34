import { cppIdentifier } from "../cpp-names.js";

interface Compatible {
  readonly org?: string;
  readonly part: string;
}

// JavaScript's reserved words that C++ lacks, and what generated modules export or import themselves.
const reservedInTypeScript = new Set(
  `arguments await debugger eval extends finally function implements import in instanceof interface let null package
   super typeof var with yield NaN Record attributes channels sensorloom sensors triggers units`.split(/\s+/),
);

/**
 * Each sensor's name as a TypeScript export and as a file: the part's, or with its maker's before it where two
 * makers have a part of one name. Letter case does not tell names apart, as some file systems ignore it.
 */
export function codeNames(sensors: readonly Compatible[]): string[] {
  const plain = sensors.map(({ part }) => cppIdentifier(part));
  const uses = new Map<string, number>();
  for (const name of plain) uses.set(name.toLowerCase(), (uses.get(name.toLowerCase()) ?? 0) + 1);
  return sensors.map(({ org, part }, index) => {
    const name =
      org && uses.get(plain[index]!.toLowerCase())! > 1 ? cppIdentifier(`${org}_${part}`) : plain[index]!;
    return reservedInTypeScript.has(name) ? `${name}_` : name;
  });
}
