/** What every format of an explanation is made from. docs/explain.md describes it as JSON. */
import type { Severity } from "../types.js";

export interface Line {
  /** Counts from 1. */
  readonly number: number;
  readonly text: string;
}

/** Lines of bash beside the Nushell that they became. A compound command has a row for each of its parts. */
export interface Row {
  /** The line on which the row's statement starts, or 0 for code that stands for the whole script. */
  readonly statement: number;
  readonly bash: readonly Line[];
  readonly nushell: readonly Line[];
  /** Indexes of the notes that apply. Only the first row of a statement has any. */
  readonly notes: readonly number[];
}

/** A place where a note applies. */
export interface Use {
  readonly statement: number;
  readonly line: number;
  readonly bash: string;
  /** Empty where the construct has no code of its own. */
  readonly nushell: string;
}

/** Something that is said once, however often it applies. `title` and `text` are prose with code spans. */
export interface Note {
  readonly kind: Severity | "rule" | "idea" | "helper";
  /** The id of the rule or idea, or the name of the helper. */
  readonly id: string;
  readonly title: string;
  readonly text: string;
  /** In the order of the script, and never empty. */
  readonly uses: readonly Use[];
  /** The lines of the translation that define a helper. */
  readonly definition?: { readonly first: number; readonly last: number };
}

export interface Explanation {
  readonly bash: string;
  readonly code: string;
  readonly rows: readonly Row[];
  readonly notes: readonly Note[];
  /** The short form, in which a note is one sentence: its `title`. */
  readonly brief?: boolean;
}
