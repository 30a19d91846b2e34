import { type Diagnostics, type Locatable, suggestion } from "../../input/diagnostics.js";

/** The source or setting with an id, reporting an id that the part does not have. */
export function find<T extends { readonly id: string }>(
  noun: string,
  all: readonly T[],
  id: string,
  origin: Locatable,
  diagnostics: Diagnostics,
): T | undefined {
  const found = all.find((item) => item.id === id);
  if (!found)
    diagnostics.error(
      origin,
      `unknown ${noun} "${id}"${suggestion(
        id,
        all.map((item) => item.id),
      )}`,
    );
  return found;
}
