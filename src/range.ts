/** A stretch of text, in UTF-16 offsets, with `end` exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
  /** For code of a sourced file: its own place there. `start` and `end` are then those of the `source` command. */
  readonly within?: { readonly path: string; readonly start: number; readonly end: number };
}
