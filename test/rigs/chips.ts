// The register contents that the rigs give their chips, and the readings that they stand for.

export const littleEndian = (...words: number[]) =>
  words.flatMap((word) => [word & 0xff, (word >> 8) & 0xff]);

/** The calibration and counts of the worked example in Bosch's datasheet, by the first register of each run. */
export const bme280 = {
  registers: {
    0x88: littleEndian(27504, 26435, -1000, 36477, -10685, 3024, 2855, 140, -7, 15500, -14600, 6000),
    0xd0: [0x60],
    0xf7: [0x65, 0x5a, 0xc0, 0x7e, 0xed, 0x00, 0x60, 0x00],
  },
  temperature: 25.08,
  pressure: 1006.53,
};
