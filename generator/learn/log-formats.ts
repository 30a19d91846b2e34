// A model's `log_formats`, which say how to read logs whose headers leave something open.
import { resolve } from "node:path";
import { stringify } from "yaml";
import type { LogChoices } from "../../runtime/typescript/log/choices.js";
import { type LogProblem, withRemedy } from "../../runtime/typescript/log/log-error.js";
import type { Diagnostics } from "../input/diagnostics.js";
import type { ModelLogFormat } from "../precompiled/model.js";
import { filesNamed } from "./log-patterns.js";
import type { AnyModel } from "./model.js";

const asWritten = ({ skipBadLines, ...rest }: LogChoices): ModelLogFormat => ({
  ...rest,
  ...(skipBadLines && { skip_bad_lines: true }),
});

/** The model with the command line's choices as its last format, so that a saved model keeps them. */
export function withLogChoices(model: AnyModel, choices: LogChoices): AnyModel {
  if (Object.keys(choices).length === 0) return model;
  const formats = [...(model.written.log_formats ?? []), asWritten(choices)];
  return { ...model, written: { ...model.written, log_formats: formats } };
}

/** Gives the choices for each of the model's `logs`. Where two formats disagree, the later one holds. */
export function logChoicesOf(
  model: AnyModel,
  logs: readonly string[],
  diagnostics: Diagnostics,
): LogChoices[] {
  const paths = logs.map((file) => resolve(file));
  const formats = (model.written.log_formats ?? []).map((format, index) => {
    if (format.files === undefined) return { format, files: new Set(paths) };
    const origin = model.origin.at("log_formats", index, "files");
    const named = filesNamed(model.file, format.files, origin, diagnostics);
    const files = new Set(named.map((file) => resolve(file)));
    if (files.size > 0 && !paths.some((path) => files.has(path)))
      diagnostics.error(origin, `"${format.files}" does not name any of this model's logs`);
    return { format, files };
  });
  return paths.map((path) =>
    formats
      .filter(({ files }) => files.has(path))
      .reduce<LogChoices>(
        (earlier, { format }) => ({
          columns: { ...earlier.columns, ...format.columns },
          units: { ...earlier.units, ...format.units },
          skipBadLines: format.skip_bad_lines ?? earlier.skipBadLines,
        }),
        {},
      ),
  );
}

/** A problem's message, with the format that settles it. `files` is the name under which the model lists the log. */
export function withFormat(problem: LogProblem, model: AnyModel, files: string): string {
  return withRemedy(problem, (choices) => {
    const style = { collectionStyle: "flow", flowCollectionPadding: false, lineWidth: 0 } as const;
    const entry = stringify({ files, ...asWritten(choices) }, style).trim();
    // A format without files may have come from the command line, and then the model may lack the key.
    return model.written.log_formats?.some((format) => format.files !== undefined)
      ? `add this entry to the model's log_formats: ${entry}`
      : `add this to the model: log_formats: [${entry}]`;
  });
}
