// Turns schemas and templates into code, so that no run of the command has to compile them.
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import { compileFromFile } from "json-schema-to-typescript";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import nunjucks from "nunjucks";
import { schemaSources } from "./editor-schemas.js";

const suffix = ".schema.json";

function write(name: string, ...lines: string[]): void {
  mkdirSync("generator/precompiled", { recursive: true });
  writeFileSync(join("generator/precompiled", name), lines.join("\n"));
}

/** `schemas/source/NAME.schema.json` becomes `NAME.ts`, with its types and a `format` for `readYaml`. */
export async function precompileSchemas(): Promise<void> {
  const ajv = new Ajv({
    allErrors: true,
    allowUnionTypes: true,
    keywords: ["completes"],
    verbose: true,
    inlineRefs: false,
    code: { source: true, esm: true },
  });
  const files = readdirSync(schemaSources).filter((file) => file.endsWith(suffix));
  const schemas = files.map(
    (file) => JSON.parse(readFileSync(join(schemaSources, file), "utf8")) as { title: string },
  );
  files.forEach((file, index) => ajv.addSchema(schemas[index]!, file));

  for (const [index, file] of files.entries()) {
    const name = basename(file, suffix);
    // ajv asks for its helpers with require(), even in an ES module.
    const imports: string[] = [];
    const validator = standalone
      .default(ajv, { validate: file })
      .replace(/require\("([^"]+)"\)\.default/g, (_, path: string) => {
        const helper = `helper${imports.length}`;
        imports.push(`import ${helper} from "${path}.js";`);
        return `(${helper}.default ?? ${helper})`;
      });
    write(`${name}-validator.ts`, "// @ts-nocheck", ...imports, validator);
    write(
      `${name}.ts`,
      `import type { Format } from "../input/format.js";`,
      `import { validate } from "./${name}-validator.js";`,
      await compileFromFile(join(schemaSources, file), {
        cwd: schemaSources,
        bannerComment: "",
        ignoreMinAndMaxItems: true,
        format: false,
      }),
      `export const format = { schema: ${JSON.stringify(schemas[index])}, validate } as unknown as Format<${schemas[index]!.title}>;`,
    );
  }
}

/** Every `*.njk` under generator/ goes into `templates.ts`, by its file name. */
export function precompileTemplates(): void {
  const env = new nunjucks.Environment(null, {
    autoescape: false,
    throwOnUndefined: true,
    trimBlocks: true,
    lstripBlocks: true,
  });
  const entries = readdirSync("generator", { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".njk"))
    .map((path) =>
      nunjucks.precompileString(readFileSync(join("generator", path), "utf8"), {
        name: basename(path),
        env,
        wrapper: (compiled) => {
          const [{ name, template }] = compiled as unknown as [{ name: string; template: string }];
          return `${JSON.stringify(name)}: (function () {\n${template}\n})(),`;
        },
      }),
    );
  write(
    "templates.ts",
    "// @ts-nocheck",
    "export const templates: Record<string, unknown> = {",
    ...entries,
    "};",
  );
}
