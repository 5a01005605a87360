/** Turns the engine's findings into the diagnostics of the public interface. */
import type { Finding } from "../engine/context.js";

import type { Diagnostic } from "../types.js";
import { gatherPlaces } from "./places.js";
import { spanFinder } from "./spans.js";

function byPlace({ range: one }: Finding, { range: other }: Finding): number {
  return one.start - other.start || (one.within?.start ?? -1) - (other.within?.start ?? -1);
}

/** An option that is uncertain from one line on is reported once, and not for every command after it. */
function keyOf({ rule, message, range: { start, within } }: Finding): string {
  return rule === "builtin/set" ? message : `${within?.path ?? ""}:${within?.start ?? start} ${message}`;
}

/** `libraries` has the text of each sourced file. */
export function toDiagnostics(
  findings: readonly Finding[],
  source: string,
  libraries: ReadonlyMap<string, string> = new Map(),
): Diagnostic[] {
  const spanOf = spanFinder(source);
  const finders = new Map([...libraries].map(([path, text]) => [path, spanFinder(text)]));
  const distinct = new Map(
    findings.toSorted((one, other) => byPlace(other, one)).map((finding) => [keyOf(finding), finding]),
  );
  const diagnostics = [...distinct.values()].sort(byPlace).map(({ severity, rule, message, range }) => {
    const span = range.within && finders.get(range.within.path)?.(range.within);
    return span
      ? { severity, rule, message, span, file: range.within?.path }
      : { severity, rule, message, span: spanOf(range) };
  });
  return gatherPlaces(diagnostics);
}
