/** A file as data. Only the command line writes these. */
export interface OutputFile {
  readonly path: string;
  readonly text: string;
}
