// Runs the manual. Each page goes top to bottom in a folder of its own; docs/reference/architecture.md lists the fences.
import { expect } from "chai";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { needs, typeCheck } from "../support/toolchains.js";
import { root, succeeds, Workspace } from "../support/workspace.js";

const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
const read = (path: string) => readFileSync(join(root, path), "utf8");
const fence = /^```(\w*) ?(.*)\n([^]*?)^```$/gm;
const unindented = (text: string) => text.replace(/^ +/gm, "");

/** The tools that a page's commands start, directly or through `simulate`. */
function toolsFor(commands: string) {
  const named =
    commands.match(
      /(?<=^|[\s(])(g\+\+|cmake|ninja|gn|bazel|qemu-system-arm|arduino-builder|python3)(?= )/gm,
    ) ?? [];
  return [
    ...named,
    ...(/huxc|\.hpp/.test(commands) ? ["g++"] : []),
    ...(commands.includes("qemu") ? ["arm-none-eabi-g++"] : []),
  ];
}

function readersFolder() {
  const workspace = new Workspace().linkPackage();
  cpSync(join(root, "examples"), workspace.path("examples"), { recursive: true });
  mkdirSync(workspace.path("node_modules/.bin"));
  for (const [name, path] of Object.entries<string>({
    ...JSON.parse(read("package.json")).bin,
    tsx: "node_modules/.bin/tsx",
  })) {
    symlinkSync(join(root, path), workspace.path(`node_modules/.bin/${name}`));
  }
  symlinkSync(join(root, "node_modules/@types"), workspace.path("node_modules/@types"));
  const env = { PATH: workspace.path("node_modules/.bin") + delimiter + process.env.PATH };
  return {
    workspace,
    shell: (script: string) => workspace.run("bash", ["-e", "-c", `exec 2>&1\n${script}`], { env }),
  };
}

function expectTranscript(transcript: string, shell: ReturnType<typeof readersFolder>["shell"]) {
  for (const entry of transcript.split(/^\$ /m).slice(1)) {
    const [command, ...lines] = entry.replace(/\\\n/g, "").trimEnd().split("\n");
    const result = shell(command!);
    if (!lines.some((line) => line.includes("error"))) succeeds(result);
    let rest = result.stdout;
    for (const piece of lines.flatMap((line) => line.split("…")).map((text) => text.trim())) {
      expect(rest, `the output of "${command}"`).to.include(piece);
      rest = rest.slice(rest.indexOf(piece) + piece.length);
    }
  }
}

describe("the manual", () => {
  for (const page of pages) {
    const blocks = [...read(page).matchAll(fence)].map(([, language, note, text]) => ({
      language: language!,
      note: note!,
      text: text!,
    }));

    it(`${page} runs as written`, function () {
      const commands = blocks.filter(({ language, note }) => ["sh", "console"].includes(language) && !note);
      needs(this, ...toolsFor(commands.map(({ text }) => text).join("\n")));
      const { workspace, shell } = readersFolder();
      const modules: string[] = [];
      for (const { language, note, text } of blocks) {
        const [kind, path = ""] = note.split("=");
        if (kind === "file") workspace.write(path, text);
        else if (kind === "from")
          expect(unindented(read(path)), `an excerpt of ${path}`).to.include(unindented(text));
        else if (language === "sh" && !note) succeeds(shell(text));
        else if (language === "console") expectTranscript(text, shell);
        else expect(`${language} ${note}`.trim(), "a kind of fence").to.be.oneOf(["text", "sh manual"]);
        if (kind === "file" && path.endsWith(".ts")) modules.push(path);
      }
      if (modules.length > 0) typeCheck(workspace, "--types", "node", ...modules);
    });

    it(`${page} has no dead link`, () => {
      const links = [
        ...read(page)
          .replace(fence, "")
          .replace(/`[^`\n]*`/g, "")
          .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
      ];
      const dead = links.filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        if (!existsSync(join(root, target))) return true;
        const headings = anchor ? (read(target).match(/(?<=^#+ ).*/gm) ?? []) : [];
        return (
          anchor &&
          !headings.some(
            (heading) =>
              heading
                .toLowerCase()
                .replace(/[^\w -]/g, "")
                .replaceAll(" ", "-") === anchor,
          )
        );
      });
      expect(dead.map(([link]) => link)).to.deep.equal([]);
    });
  }
});
