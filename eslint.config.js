import js from "@eslint/js";
import { defineConfig, globalIgnores, includeIgnoreFile } from "eslint/config";
import { fileURLToPath } from "node:url";
import typescript from "typescript-eslint";

/** Keeps `files` from importing anything that matches one of `patterns`. */
const layer = (files, patterns, ignores = []) => ({
  files: [files],
  ignores,
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: patterns.map((regex) => ({
          regex,
          message: "See docs/architecture.md for what may import what.",
        })),
      },
    ],
  },
});
const folders = (...names) => `(^|/)(${names.join("|")})/`;

export default defineConfig(
  includeIgnoreFile(fileURLToPath(new URL(".gitignore", import.meta.url))),
  globalIgnores(["dist"]),
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: { process: "readonly", URL: "readonly" } } },
  {
    files: ["test/**/*.ts"],
    extends: [typescript.configs.strict],
    rules: { "@typescript-eslint/no-unused-expressions": "off" },
  },
  {
    files: ["**/*.ts"],
    ignores: ["test/**"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
    },
  },
  // Indexing inside a loop's bounds is safe, and the compiler cannot see it.
  { files: ["**/*.ts"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },

  layer("runtime/**", [folders("generator")]),
  layer(
    "runtime/**",
    [folders("generator", "log", "linux"), "^node:"],
    ["runtime/typescript/{log,linux}/**", "runtime/typescript/node.ts"],
  ),
  layer("generator/input/**", [folders("catalog", "emit", "learn", "simulate", "report", "cli")]),
  layer("generator/catalog/**", [folders("emit", "learn", "simulate", "report", "cli")]),
  layer("generator/emit/**", [folders("learn", "simulate", "report", "cli"), "^node:(fs|child_process)"]),
  layer("generator/learn/**", [folders("simulate", "report", "cli")]),
  layer("generator/mlc/**", [folders("simulate", "report", "cli")]),
  layer("generator/simulate/**", [folders("live", "report", "cli")]),
  layer("generator/live/**", [folders("report", "cli")]),
  layer("generator/report/**", [folders("cli")]),
  {
    files: ["generator/**", "runtime/**"],
    ignores: ["generator/cli/**"],
    rules: {
      "no-console": "error",
      "no-restricted-properties": [
        "error",
        ...["stdout", "stderr", "exit", "exitCode"].map((property) => ({
          object: "process",
          property,
          message: "Only generator/cli prints or exits.",
        })),
      ],
    },
  },
);
