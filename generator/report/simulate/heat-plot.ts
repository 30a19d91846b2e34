import type { OutputTrack } from "./output-track.js";
import { type HeatPlot, type HeatScale, levelOf } from "./timeline.js";

/** A spectrogram's colours span this ratio of amplitudes, which is 60 dB. */
const spectrumSpan = 1000;

/** An output of long arrays as a picture with at most `limit` cells, or nothing if it has no finite value. */
export function heatPlot(
  title: string,
  { grid, gridRate, meaning: { unit = "", spectrum } }: OutputTrack,
  limit: number,
  seconds: (timeUs: number) => number,
): HeatPlot[] {
  const columns = grid.finish(limit);
  const values = columns.flatMap(({ cells }) => [...cells]);
  const low = values.reduce((lowest, value) => (value < lowest ? value : lowest), Infinity);
  const high = values.reduce((highest, value) => (value > highest ? value : highest), -Infinity);
  if (low > high) return [];
  const isLogarithmic = spectrum !== undefined && high > 0;
  const scale: HeatScale = { low: isLogarithmic ? high / spectrumSpan : low, high, isLogarithmic };
  const { steadyRate } = gridRate;
  const binHz = spectrum?.hop && steadyRate && (steadyRate * spectrum.hop) / spectrum.size;
  const notes = [
    spectrum ? "spectrum" : "output",
    spectrum && !binHz && "by bin, since it has no steady rate",
    grid.isReduced && "reduced to its peaks",
  ];
  return [
    {
      title,
      note: notes.filter(Boolean).join(" · "),
      unit,
      scale,
      items: { count: grid.length, inCell: grid.itemsInCell, step: binHz || 1, unit: binHz ? "Hz" : "" },
      times: columns.map(({ timeUs }) => seconds(timeUs)),
      levels: Buffer.from(values.map((value) => levelOf(value, scale))).toString("base64"),
    },
  ];
}
