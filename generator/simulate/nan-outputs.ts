// Finds outputs that are NaN every time. In TypeScript, that is the only trace of an index past a buffer.
import type { Field } from "../../runtime/typescript/flow/output.js";
import type { ApplicationDescription, LoadOptions } from "./application.js";
import type { Observer } from "./observer.js";
import { withExcerpt } from "./places.js";

function nanPaths(field: Field, path: string): string[] {
  if (field.schema === "Object")
    return field.value.flatMap((member) => nanPaths(member, `${path}.${member.name}`));
  if (field.schema === "Array") return field.value.flatMap((item, at) => nanPaths(item, `${path}[${at}]`));
  return Number.isNaN(field.value) ? [path] : [];
}

export function nanWatcher({ nodes }: ApplicationDescription, warn: LoadOptions["warn"]): Observer {
  /** For each node, the paths that have been NaN in all its outputs so far. */
  const suspects = nodes.map((): readonly string[] | undefined => undefined);
  return {
    output(field, _timeUs, node) {
      const before = suspects[node];
      if (before?.length === 0) return;
      const now = new Set(nanPaths(field, field.name));
      suspects[node] = before?.filter((path) => now.has(path)) ?? [...now];
    },
    end(counts) {
      nodes.forEach(({ place }, node) => {
        const [path] = suspects[node] ?? [];
        if (path === undefined || counts[node]! < 2) return;
        warn(
          withExcerpt(place),
          `the output "${path}" was NaN all ${counts[node]!} times; look for an index past the end of a buffer, or a division of 0 by 0`,
        );
      });
    },
  };
}
