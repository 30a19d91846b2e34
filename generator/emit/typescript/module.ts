import { IndentationText, NewLineKind, Project, type StatementStructures } from "ts-morph";
import { tsLineComment } from "./literals.js";

let project: Project | undefined;

/** Prints a module. The statements go in as one batch, which is ten times as fast as adding each. */
export function printModule(banner: string, statements: readonly StatementStructures[]): string {
  project ??= new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces, newLineKind: NewLineKind.LineFeed },
  });
  const file = project.createSourceFile("module.ts", { statements: [tsLineComment(banner), ...statements] });
  const text = file.getFullText();
  project.removeSourceFile(file);
  return text;
}
