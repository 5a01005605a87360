import type { Range } from "../range.js";
import type { Severity } from "../types.js";

export interface InputProblem {
  readonly severity: Severity;
  readonly rule: string;
  readonly message: string;
  /** Within the cleaned text. */
  readonly range: Range;
}

export interface CleanedSource {
  readonly text: string;
  readonly problems: InputProblem[];
}
