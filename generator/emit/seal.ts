// A file that users are meant to edit carries a digest of itself, which shows whether they have.
import { createHash } from "node:crypto";

export const sealOpening = "An example from Sensorloom";

function sealOf(text: string): string {
  const digest = createHash("sha256").update(text).digest("hex").slice(0, 12);
  return `${sealOpening} (${digest}). Once you edit it, export leaves it alone.`;
}

/** The text under a first line that holds its digest. `comment` is what starts a comment in that file. */
export function sealed(text: string, comment: string): string {
  return `${comment} ${sealOf(text)}\n${text}`;
}

/** Whether the text is as `sealed` made it. Git or an editor may have changed its line ends. */
export function isStillSealed(text: string): boolean {
  const [first = "", ...rest] = text.split(/\r?\n/);
  return first.endsWith(sealOf(rest.join("\n")));
}
