import { join } from "node:path";
import type { OutputFile } from "../output-file.js";
import { render } from "../template.js";

export type Language = "ts" | "cpp";

/** Where a new project finds Sensorloom. Paths are relative to the project. */
export interface Library {
  /** For its package.json. */
  readonly dependency: string;
  readonly folder: string;
}

const rate = 26;

/** Five synthetic seconds: at rest, shaken for two, at rest again. */
function sampleLog(): string {
  const rows = Array.from({ length: 5 * rate }, (_, row) => {
    const swing = row >= rate && row < 3 * rate ? 1.5 : 0.01;
    const [x, y, z] = [swing * Math.sin(row), swing * Math.cos(row) * 0.5, 1];
    return `${[x, y, z].map((g) => g.toFixed(3)).join(",")},0,0,0,${Math.round((row * 1000) / rate)}\n`;
  });
  return `accX[g],accY[g],accZ[g],gyrX[dps],gyrY[dps],gyrZ[dps],timestamp[ms]\n${rows.join("")}`;
}

const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

/** A project that runs as it is; the application comes first. */
export function starterFiles(
  folder: string,
  name: string,
  language: Language,
  library: Library,
): OutputFile[] {
  const files: Record<string, string> =
    language === "cpp"
      ? { [`${name}.hpp`]: render("starter.hpp.njk", {}) }
      : {
          "app.ts": render("starter.ts.njk", {}),
          "package.json": json({
            name: name.toLowerCase(),
            private: true,
            type: "module",
            scripts: { start: "sensorloom simulate app.ts" },
            dependencies: { sensorloom: library.dependency },
          }),
          "tsconfig.json": json({
            compilerOptions: {
              target: "es2022",
              module: "nodenext",
              strict: true,
              skipLibCheck: true,
              noEmit: true,
            },
          }),
        };
  return Object.entries({ ...files, "synthetic.csv": sampleLog() }).map(([file, text]) => ({
    path: join(folder, file),
    text,
  }));
}

/** A spec to edit, with the line that gives it an editor's help. */
export function starterSpec(folder: string, language: Language, library: Library): OutputFile {
  // The editor reads this path only as far as the first space.
  const schema = encodeURI(`${library.folder || "."}/schemas/sensor.schema.json`);
  return { path: join(folder, "my-sensor.yaml"), text: render("starter.yaml.njk", { language, schema }) };
}
