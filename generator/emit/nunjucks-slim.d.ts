// The build of nunjucks that runs precompiled templates and carries no compiler.
declare module "nunjucks/browser/nunjucks-slim.js" {
  import nunjucks from "nunjucks";
  export default nunjucks;
}
