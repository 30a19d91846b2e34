import type { OutputFile } from "../output-file.js";

/** One part's example, as the templates and build files need it. */
interface Example {
  /** The name of its folder under examples/, which is safe in paths and in CMake. */
  readonly folder: string;
  /** The program's text. */
  readonly program: string;
  /** The example uses I2C if the part has it, and otherwise SPI. */
  readonly usesI2c: boolean;
}

/** What one platform's tools expect of a library. No text here has its first comment line yet. */
export interface Platform {
  /** The header under sensorloom/platform/. */
  readonly adapter: string;
  /** The folder that the platform's tools put on the include path. */
  readonly includeFolder: string;
  readonly manifests: (version: string) => OutputFile[];
  /** Paths are relative to the example's folder. */
  readonly exampleFiles: (example: Example) => OutputFile[];
  /** What to do once the library is written. */
  readonly nextStep: string;
}

export const summary = "Sensor drivers that are generated from YAML descriptions.";

export function file(path: string, ...lines: string[]): OutputFile {
  return { path, text: `${lines.join("\n").trimEnd()}\n` };
}
