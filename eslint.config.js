import js from "@eslint/js";
import { defineConfig, globalIgnores, includeIgnoreFile } from "eslint/config";
import { fileURLToPath } from "node:url";
import typescript from "typescript-eslint";

/** Keeps `files` from importing what matches `regex`. test/dependencies.test.ts checks the order of the layers. */
const forbidImports = (files, regex, message, ignores = []) => ({
  files: [files],
  ignores,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});

export default defineConfig(
  includeIgnoreFile(fileURLToPath(new URL(".gitignore", import.meta.url))),
  globalIgnores(["dist", "test/releases/*/"]),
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

  forbidImports("runtime/**", "^node:|(^|/)(log|linux)/", "The main entry must bundle for a browser.", [
    "runtime/typescript/{log,linux}/**",
    "runtime/typescript/node.ts",
  ]),
  forbidImports(
    "generator/{plan,emit}/**",
    "^node:(fs|child_process)",
    "Plans and emitters only return data.",
  ),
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
