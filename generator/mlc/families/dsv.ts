import type { Family } from "./family.js";

/** The LSM6DSV16X and its relatives. */
export const dsv: Family = {
  list: 0x35c,
  headerFlag: 0x01,
  opening: [],
  pins: { int1: [0x5e, 0x02], int2: [0x5f, 0x02] },
  rateBits: 0x05,
  // Lets filters and features into the FIFO. ST writes it even when none is sent there.
  afterRate: [[0x45, 0x02]],
  firstResultNumber: 1,
  restartBit: 0x04,
  // The scales of a high-g accelerometer and of an external sensor.
  sparePages: [0x158, 0x159, 0x1e8, 0x1e9],
  spareWrites: [],
  seen: { narrow: ["counts", "filters", "two trees"] },
};
