import type { Family } from "./family.js";

/** The LSM6DSOX, the ISM330DHCX and their relatives. */
export const dso: Family = {
  list: 0x33c,
  opening: [],
  pins: { int1: [0x5e, 0x02], int2: [0x5f, 0x02] },
  rateBits: 0x05,
  afterRate: [],
  firstResultNumber: 0,
  // The scale of an external sensor.
  sparePages: [0x1e8, 0x1e9],
  spareWrites: [],
  seen: { narrow: ["counts", "filters"] },
  seenOnPart: {
    LSM6DSRX: ["counts", "filters", "two trees"],
    IIS2ICLX: ["filters", "two trees"],
    ASM330LHHX: ["two trees", "more trees"],
  },
};
