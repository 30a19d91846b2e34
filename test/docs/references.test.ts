import { expect } from "chai";
import { readdirSync, readFileSync } from "node:fs";
import { root, succeeds, Workspace } from "../support/workspace.js";

const read = (path: string) => readFileSync(root + path, "utf8");

/** Every key that a schema defines, at any depth. */
function keysOf(schema: unknown): string[] {
  if (typeof schema !== "object" || schema === null) return [];
  return [
    ...Object.keys((schema as { properties?: object }).properties ?? {}),
    ...Object.values(schema).flatMap(keysOf),
  ];
}

describe("the references", () => {
  it("give every command a section with exactly its options", () => {
    const workspace = new Workspace();
    const sections = new Map(
      read("docs/reference/commands.md")
        .split(/^### /m)
        .slice(1)
        .map((text) => [/^`([a-z0-9 -]+?)(?: [A-Z[-]|`)/.exec(text)![1], text.split(/^## /m)[0]!]),
    );
    const flagsIn = (text: string, pattern: RegExp) =>
      [...new Set(text.match(pattern))].filter((flag) => flag !== "--help");
    const found: string[] = [];
    const visit = (program: "sensorloom" | "huxc", path: string[]) => {
      const help = succeeds(workspace[program](...path, "--help"));
      const children = help
        .split("\nCommands:\n")[1]
        ?.split("\n\n")[0]!
        .match(/(?<=^ {2})(?!help )[a-z][\w-]*/gm);
      if (children) return children.forEach((child) => visit(program, [...path, child]));
      const name = [program, ...path].join(" ");
      found.push(name);
      expect(help, name).to.match(/^Examples?:/m);
      const documented = flagsIn(
        sections
          .get(name)
          ?.match(/^\| `[^`]*`/gm)
          ?.join() ?? "",
        /--[a-z][\w-]*/g,
      );
      expect(documented, name).to.have.members(flagsIn(help, /(?<=^ {2}(-\w, )?)--[a-z][\w-]*/gm));
    };
    visit("sensorloom", []);
    visit("huxc", []);
    expect([...sections.keys()]).to.have.members(found);
  });

  const formats = {
    sensor: ["reference/specs", "reference/part-specs"],
    definitions: ["reference/specs"],
    resolved: ["reference/specs"],
    model: ["reference/models", "guides/mlc"],
    mlc: ["reference/part-specs", "guides/mlc"],
  };
  for (const file of readdirSync(`${root}schemas/source`)) {
    it(`name every key of ${file}`, () => {
      const pages = formats[file.split(".")[0] as keyof typeof formats].map((page) =>
        read(`docs/${page}.md`),
      );
      const code = pages
        .join("\n")
        .match(/```[^]*?```|`[^`\n]+`/g)!
        .join(" ");
      const named = new Set(code.match(/[\w-]+/g));
      expect(
        keysOf(JSON.parse(read(`schemas/source/${file}`))).filter((key) => !named.has(key)),
      ).to.deep.equal([]);
    });
  }

  it("are all in the README's tables", () => {
    const pages = readdirSync(`${root}docs`, { recursive: true, encoding: "utf8" }).filter((name) =>
      name.endsWith(".md"),
    );
    expect(pages.filter((page) => !read("README.md").includes(`](docs/${page})`))).to.deep.equal([]);
  });
});
