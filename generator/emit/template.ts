import nunjucks from "nunjucks/browser/nunjucks-slim.js";
import { templates } from "../precompiled/templates.js";
import { cppComment, cppFloat, cppString } from "./cpp/literals.js";
import { settingComment, sourceComment } from "./member-comments.js";
import { hex } from "../../runtime/typescript/hex.js";

const environment = new nunjucks.Environment(new nunjucks.PrecompiledLoader(templates as never), {
  autoescape: false,
  throwOnUndefined: true,
})
  .addFilter("comment", cppComment)
  .addFilter("setting_comment", settingComment)
  .addFilter("source_comment", sourceComment)
  .addFilter("quoted", cppString)
  .addFilter("cpp_float", cppFloat)
  .addFilter("hex", hex);

/** Renders a `.njk` file from anywhere under generator/, named without its folder. */
export function render(template: string, context: object): string {
  return environment.render(template, context);
}
