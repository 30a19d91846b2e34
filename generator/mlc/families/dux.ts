import { coreLayouts } from "../../catalog/device/core-layouts.js";
import type { Family } from "./family.js";

const { power } = coreLayouts.dux;

/** The LIS2DUX12 and its relatives. */
export const dux: Family = {
  list: 0x0dc,
  headerFlag: 0x01,
  opening: [[power.at, power.mask], { waitMs: 5 }],
  pins: { int1: [0x1f, 0x01], int2: [0x20, 0x01] },
  rateBits: 0x01,
  afterRate: [],
  firstResultNumber: 1,
  // The scale of a third input, and the place where MEMS Studio puts the header's flag.
  sparePages: [0x0b6, 0x0b7, 0x1f1],
  // Lets filters and features into the FIFO, to which a model sends none.
  spareWrites: [[0x18, 0x04]],
  seen: { narrow: ["counts", "filters", "two trees", "more trees", "links in later trees"] },
};
