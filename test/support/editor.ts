// The language service behind the YAML support of VS Code and other editors.
import { readFile } from "node:fs/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { getLanguageService, TextDocument } from "yaml-language-server";

const service = getLanguageService({
  // Only files are read, so a schema that needs the network fails its test.
  schemaRequestService: (uri) => readFile(fileURLToPath(uri), "utf8"),
  workspaceContext: { resolveRelativePath: (path, base) => new URL(path, base).href },
});
service.configure({ validate: true, completion: true, hover: true, customTags: [] });

// The service parses a file again only when its version changes.
let version = 0;
const open = (path: string, text: string) =>
  TextDocument.create(pathToFileURL(path).href, "yaml", ++version, text);

/** What an editor underlines in a file with this text, as `line: message`. */
export async function problemsIn(path: string, text: string) {
  const problems = await service.doValidation(open(path, text), false);
  return problems.map(({ range, message }) => `${range.start.line + 1}: ${message}`);
}

/** What an editor offers with the cursor at the `^` in the text. */
export async function offersAt(path: string, text: string) {
  const document = open(path, text.replace("^", ""));
  return (await service.doComplete(document, document.positionAt(text.indexOf("^")), false)).items;
}
