import { MersenneTwister } from "../../generator/learn/training/random.js";

/** One sine wave along gravity, as a wrist or a machine might make. */
export interface Motion {
  readonly hertz: number;
  readonly g: number;
  /** The angle of gravity from the Z axis toward the X axis, in radians. */
  readonly tilt?: number;
}

/** A synthetic accelerometer log at 26 Hz. Its strength wanders, and it has a little noise. */
export function motionLog(seed: number, rows: number, { hertz, g, tilt = 0 }: Motion): string {
  const random = new MersenneTwister(seed);
  const unit = () => random.seed() / 2 ** 30 - 1;
  const phase = unit() * Math.PI;
  const lines = Array.from({ length: rows }, (_, row) => {
    const strength = g * (1 + 0.3 * Math.sin(phase + row / 90));
    const along = 1 + strength * Math.sin(phase + (2 * Math.PI * hertz * row) / 26);
    return [along * Math.sin(tilt), 0, along * Math.cos(tilt)]
      .map((value) => (value + 0.02 * unit()).toFixed(4))
      .join();
  });
  return `accX,accY,accZ\n${lines.join("\n")}\n`;
}
