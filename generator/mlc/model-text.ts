import { basename } from "node:path";
import { Document, isCollection, isMap, isPair, isScalar, visit } from "yaml";
import type { ModelFile } from "../precompiled/model.js";

/** A model as YAML that people can go on editing. `source` is the file that it was made from. */
export function modelText(model: ModelFile, source: string): string {
  const document = new Document(model, { aliasDuplicateObjects: false });
  document.commentBefore = ` Imported from ${JSON.stringify(basename(source))}.`;
  visit(document, {
    Pair(_, { key, value }) {
      if (isScalar(key) && isScalar(value) && model.extra_writes && /^(at|value)$/.test(String(key.value)))
        value.format = "HEX";
    },
    Collection(_, node, path) {
      const isTopLevel = path.length <= 3;
      const key = (path.at(-1) as { key?: unknown }).key;
      const isFlat = node.items.every(
        (item) => !isCollection(isMap(node) ? (item as { value: unknown }).value : item),
      );
      const isLogs = path.some((step) => isPair(step) && isScalar(step.key) && step.key.value === "logs");
      node.flow = isFlat && !isLogs && !(isTopLevel && isScalar(key) && key.value === "features");
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
