import { expect } from "chai";
import fc from "fast-check";
import { isMap, isScalar, isSeq, stringify } from "yaml";
import { parseSimpleYaml } from "../../../generator/input/simple-yaml.js";
import { parseSyntax } from "../../../generator/input/yaml-syntax.js";

/** All that reading takes from a tree. */
function shape(node: unknown): unknown {
  if (isMap(node)) return { pairs: node.items.map(({ key, value }) => [shape(key), shape(value)]) };
  if (isSeq(node)) return node.items.map(shape);
  if (!isScalar(node) || (node.type === "PLAIN" && !node.value)) return null;
  return `${node.type === "PLAIN" ? "plain" : "quoted"} ${node.value} at ${node.range![0]}`;
}

const word = fc.constantFrom("a", "b c", "-1", "0x1F", "µ°", "x,y", "p: q", "it's", "", "a#b", "m/s^2");
const { mapping } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, word, fc.array(tie("value"), { maxLength: 3 }), tie("mapping")),
  mapping: fc.dictionary(word, tie("value"), { maxKeys: 3 }),
}));
const style = fc.record({
  indent: fc.constantFrom(1, 2, 4),
  indentSeq: fc.boolean(),
  collectionStyle: fc.constantFrom("any", "flow"),
  lineWidth: fc.constant(0),
});
const document = fc
  .array(fc.tuple(mapping, style), { minLength: 1, maxLength: 3 })
  .map((sections) =>
    sections
      .map(([value, options]) =>
        options.collectionStyle === "flow"
          ? `k: ${stringify(value, options)}`
          : stringify({ k: value }, options),
      )
      .join(""),
  );
const slip = fc.tuple(
  fc.nat(),
  fc.nat(2),
  fc.constantFrom("", " ", "  ", "\n", "\n ", " # c", "#", "- ", ": ", ...`-:,[]{}"'&*!|>?%.x\\\t`),
);

describe("the short cut for simple YAML", () => {
  it("gives the library's tree or nothing, even for damaged text", () => {
    let taken = 0;
    fc.assert(
      fc.property(document, fc.array(slip, { maxLength: 2 }), (whole, slips) => {
        const text = slips.reduce(
          (all, [at, cut, added]) =>
            all.slice(0, at % all.length) + added + all.slice((at % all.length) + cut),
          whole,
        );
        const simple = parseSimpleYaml(text);
        if (!simple) return;
        taken++;
        const { root, problems } = parseSyntax(text);
        expect([shape(simple), []]).to.deep.equal([shape(root), problems]);
      }),
      { seed: 7, numRuns: 6000 },
    );
    expect(taken).to.be.above(1000);
  });
});
