import type { Mlc } from "../../../runtime/typescript/mlc/description.js";
import { dso } from "./dso.js";
import { dsv } from "./dsv.js";
import { dux } from "./dux.js";
import type { Family } from "./family.js";

export const families: Readonly<Record<Mlc["family"], Family>> = { dso, dsv, dux };
