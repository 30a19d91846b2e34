import type { CoreLayout, Mlc } from "../../../runtime/typescript/mlc/description.js";

/** Where each family of Machine Learning Cores keeps its program. `mlc/families/` says how one is written. */
export const coreLayouts = {
  dso: { header: 0x1ea, pointers: 0x1fa, rateRegister: 0x60 },
  dsv: { header: 0x1ea, pointers: 0x1fa, rateRegister: 0x60 },
  dux: { header: 0x0b8, pointers: 0x0c8, rateRegister: 0x3a, power: { at: 0x13, mask: 0x10 } },
} as const satisfies Record<Mlc["family"], CoreLayout>;
