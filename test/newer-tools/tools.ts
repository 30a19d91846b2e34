// The rigs in this folder are run by .ci/newer-tools, which installs their tools.
import { delimiter, join } from "node:path";

const folder = process.env.NEWER_TOOLS;
if (!folder) throw new Error("run these rigs through .ci/newer-tools");

export const prefixOf = (tool: string) => join(folder, tool);

/** An environment in which this tool's programs come first. */
export const preferring = (tool: string) => ({
  PATH: join(prefixOf(tool), "bin") + delimiter + process.env.PATH,
});
