/** Says where a Nushell run failed. */
import { basename } from "node:path";
import type { TracedTranslation } from "../library/translate.js";
import type { Span } from "../types.js";
import { nuErrors, responsibleSpan } from "./nu-report.js";
import type { Outcome } from "./scenario.js";

export interface NuFailure {
  readonly message: string;
  /** The line of the Nushell script. */
  readonly line?: number;
  /** The bash that this line was translated from. */
  readonly span?: Span;
}

/** A script that Nushell cannot load must not pass for one that fails with status 1. */
export function failsToLoad({ stderr, status }: Outcome): boolean {
  return status !== 0 && /^Error: nu::(parser|compile)::/m.test(stderr.toString());
}

/** The last error that Nushell reported: of nested ones, that is the cause. */
export function nuFailure(
  outcome: Outcome,
  path: string,
  translation?: TracedTranslation,
): NuFailure | undefined {
  const errors = nuErrors(outcome.stderr.toString());
  const last = errors.at(-1);
  if (!last) return undefined;
  const place = last.place && basename(last.place.file) === basename(path) ? last.place : undefined;
  return {
    message: last.message,
    line: place?.line,
    span: place && translation && responsibleSpan(translation, place),
  };
}
