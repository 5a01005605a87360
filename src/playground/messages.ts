/** What the page and its worker say to each other. */
import type { Note } from "../explain/explanation.js";
import type { Severity, TranslateOptions } from "../types.js";

export interface Job {
  readonly bash: string;
  readonly options: TranslateOptions;
}

/** A diagnostic, at offsets of the job's text. */
export interface Mark {
  readonly severity: Severity;
  readonly rule: string;
  readonly message: string;
  readonly line: number;
  readonly from: number;
  readonly to: number;
  /** The first line of what its statement became. */
  readonly nushellLine?: number | undefined;
}

export type Remark = Pick<Note, "kind" | "id" | "title">;

/** Lines of the two languages that stand for each other. */
export interface Counterparts {
  readonly bash: readonly number[];
  readonly nushell: readonly number[];
  readonly remarks: readonly Remark[];
}

export interface Outcome {
  readonly code: string;
  /** Why there is no code. */
  readonly failure?: string;
  readonly marks: readonly Mark[];
  readonly counterparts: readonly Counterparts[];
  /** The helpers run from this offset to the end of the code. */
  readonly helpers?: { readonly from: number; readonly names: readonly string[] } | undefined;
}

export function failed(failure: string, marks: readonly Mark[] = []): Outcome {
  return { code: "", failure, marks, counterparts: [] };
}
