/** A stretch of text, in UTF-16 offsets, with `end` exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
}
