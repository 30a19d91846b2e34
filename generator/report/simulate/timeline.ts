// What the page's script is given to plot. Times are seconds since the first row.

/** Pairs of little-endian doubles, in base64. */
export type Pairs = string;

export interface LinePlot {
  readonly title: string;
  readonly note: string;
  readonly unit: string;
  /** Whether each value holds until the next, so that the lines are steps. */
  readonly isHeld: boolean;
  /** Each pair is a time and a value. */
  readonly lines: readonly { readonly name: string; readonly points: Pairs }[];
}

export interface BandPlot {
  readonly title: string;
  readonly note: string;
  /** Each pair is the start and end of a stretch. `colour` names a variable of the style sheet. */
  readonly lanes: readonly { readonly name: string; readonly colour: string; readonly spans: Pairs }[];
}

export interface HeatScale {
  readonly low: number;
  readonly high: number;
  readonly isLogarithmic: boolean;
}

/** Arrays over time, such as spectra, with their values as colours. */
export interface HeatPlot {
  readonly title: string;
  readonly note: string;
  readonly unit: string;
  readonly scale: HeatScale;
  /** The upright axis. Each item of an array is `step` of `unit` above the last, and `inCell` share a cell. */
  readonly items: {
    readonly count: number;
    readonly inCell: number;
    readonly step: number;
    readonly unit: string;
  };
  /** When each column ends. */
  readonly times: readonly number[];
  /** A level for each cell, column after column, as bytes in base64. */
  readonly levels: string;
}

/** A value's level is from 1 to 255, or 0 if there is no value. */
export function levelOf(value: number, { low, high, isLogarithmic }: HeatScale): number {
  if (Number.isNaN(value)) return 0;
  if (value <= low) return 1;
  const share = isLogarithmic ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  return 1 + Math.round(254 * share);
}

export function valueAt(level: number, { low, high, isLogarithmic }: HeatScale): number {
  const share = (level - 1) / 254;
  return isLogarithmic ? low * (high / low) ** share : low + (high - low) * share;
}

export interface Mark {
  readonly time: number;
  readonly text: string;
}

export interface Timeline {
  readonly duration: number;
  readonly plots: readonly (LinePlot | BandPlot | HeatPlot)[];
  readonly marks: readonly Mark[];
}
