/** The types of the public interface. */

/** Lines and columns count from 1. Columns and offsets are in UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly column: number;
  readonly offset: number;
}

export interface Span {
  readonly start: Position;
  readonly end: Position;
}

export type Severity = "error" | "warning" | "note";

export interface Diagnostic {
  readonly severity: Severity;
  readonly rule: string;
  readonly message: string;
  readonly span: Span;
  /** The sourced file that `span` points into, as a path from the script's folder. Absent for the script itself. */
  readonly file?: string;
  /** For an assumption of the idiomatic style: every place where it was made, starting with `span`. */
  readonly places?: readonly { readonly span: Span; readonly file?: string }[];
}

export interface TranslateOptions {
  /** Write what a Nushell user would, under assumptions that the diagnostics name. */
  readonly idiomatic?: boolean;
  /** A pipeline that ends at the terminal returns its list or table instead of printing text. */
  readonly structured?: boolean;
  /** Produce a module to `use`, not a script. */
  readonly module?: boolean;
  /** Tools to leave external, such as `awk`. */
  readonly keep?: readonly string[];
}

export interface Translation {
  readonly code: string;
  readonly diagnostics: readonly Diagnostic[];
}
