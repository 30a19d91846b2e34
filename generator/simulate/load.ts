import { statSync } from "node:fs";
import { extname } from "node:path";
import { inputError, systemReason } from "../input/diagnostics.js";
import type { LoadedApplication, LoadOptions } from "./application.js";
import { loadCpp } from "./cpp/load.js";
import { checkFeatureOrder } from "./feature-order.js";
import { checkTraining } from "./training-check.js";
import { loadTypeScript } from "./typescript.js";

function load(file: string, options: LoadOptions): Promise<LoadedApplication> {
  try {
    if (statSync(file).isDirectory()) throw new Error("it is a folder");
  } catch (error) {
    throw inputError({ file }, `cannot read this file: ${systemReason(error)}`);
  }
  if (/^\.m?[tj]s$/i.test(extname(file))) return loadTypeScript(file, options);
  if (/^\.(h|hh|hpp|hxx)$/i.test(extname(file))) return loadCpp(file, options);
  throw inputError({ file }, "an application is a .ts or an .hpp file");
}

/** Compiles or imports an application. Close it when done. */
export async function loadApplication(file: string, options: LoadOptions): Promise<LoadedApplication> {
  const application = await load(file, options);
  checkFeatureOrder(application.description, options.warn);
  checkTraining(application.description, options.warn);
  return application;
}
