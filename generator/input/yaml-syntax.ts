import { type Alias, Composer, type CST, type Document, isAlias, type Node, Parser, visit } from "yaml";
import { lexLikePyYaml } from "./yaml-lexer.js";

export const yamlLimits = { fileMiB: 2, depth: 64, aliasedValues: 100_000 } as const;

interface SyntaxProblem {
  readonly offset: number;
  readonly message: string;
}

/** A parsed file. Every scalar in it is still text. */
export interface Syntax {
  readonly root: Node | null;
  readonly problems: readonly SyntaxProblem[];
  /** What an alias stands for; any other node as it is. */
  follow(node: Node): Node | undefined;
}

/** The offset of a collection that is nested too deeply. Checked first, because the composer recurses. */
function tooDeep(token: CST.Token | null | undefined, depth: number): number | undefined {
  if (!token) return undefined;
  if (token.type === "document") return tooDeep(token.value, depth);
  if (!("items" in token)) return undefined;
  if (depth >= yamlLimits.depth) return token.offset;
  for (const item of token.items) {
    const offset = tooDeep(item.key, depth + 1) ?? tooDeep(item.value, depth + 1);
    if (offset !== undefined) return offset;
  }
  return undefined;
}

/** One pass for all aliases; the library's own look-up walks the document for each. */
function aliasTargets(document: Document): Map<Alias, Node | undefined> {
  const anchors = new Map<string, Node>();
  const targets = new Map<Alias, Node | undefined>();
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}

const isBlank = ({ contents }: Document.Parsed): boolean =>
  !contents || contents.range[0] === contents.range[1];
const failure = (offset: number, message: string): Syntax => ({
  root: null,
  problems: [{ offset, message }],
  follow: (node) => node,
});

export function parseSyntax(text: string): Syntax {
  const nesting = `this is nested more deeply than the limit of ${yamlLimits.depth} levels`;
  const tokens: CST.Token[] = [];
  try {
    const parser = new Parser();
    for (const piece of lexLikePyYaml(text)) tokens.push(...parser.next(piece));
    tokens.push(...parser.end());
  } catch (error) {
    if (error instanceof RangeError) return failure(0, nesting);
    throw error;
  }
  for (const token of tokens) {
    const offset = tooDeep(token, 0);
    if (offset !== undefined) return failure(offset, nesting);
  }
  // Repeated keys are found later, in linear time and with both ends.
  const documents = [
    ...new Composer({ schema: "failsafe", uniqueKeys: false, merge: false, keepSourceTokens: true }).compose(
      tokens,
      true,
      text.length,
    ),
  ];
  const [document = documents[0]!, second] = documents.filter((candidate) => !isBlank(candidate));
  if (second)
    return failure(
      second.range[0],
      "a second YAML document starts here, but a file can hold only one; remove it, or move it to its own file",
    );
  let targets: Map<Alias, Node | undefined> | undefined;
  return {
    root: document.contents,
    // The first fault of a line; the rest usually follow from it.
    problems: documents
      .flatMap(({ errors }) => errors)
      // PyYAML takes a comment right after a bracket or a quote, and at the margin inside brackets.
      .filter(
        ({ code, pos }) =>
          code !== "MISSING_CHAR" || !/^["'[\]{},:\n]#/.test(text.slice(pos[0] - 1, pos[0] + 1)),
      )
      .filter(
        ({ pos }, index, all) => index === 0 || text.slice(all[index - 1]!.pos[0], pos[0]).includes("\n"),
      )
      .slice(0, 20)
      .map(({ pos, message }) => ({ offset: pos[0], message: `invalid YAML: ${message}` })),
    follow: (node) => (isAlias(node) ? (targets ??= aliasTargets(document)).get(node) : node),
  };
}
