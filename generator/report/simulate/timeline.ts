// What the page's script is given to plot. Times are seconds since the first row.

/** Pairs of little-endian doubles, in base64. */
export type Pairs = string;

export interface LinePlot {
  readonly title: string;
  readonly note: string;
  readonly unit: string;
  /** Each pair is a time and a value. */
  readonly lines: readonly { readonly name: string; readonly points: Pairs }[];
}

export interface BandPlot {
  readonly title: string;
  readonly note: string;
  /** Each pair is the start and end of a stretch. */
  readonly lanes: readonly { readonly name: string; readonly colour: number; readonly spans: Pairs }[];
}

export interface Mark {
  readonly time: number;
  readonly text: string;
}

export interface Timeline {
  readonly duration: number;
  readonly plots: readonly (LinePlot | BandPlot)[];
  readonly marks: readonly Mark[];
}
