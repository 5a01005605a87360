/** An assumption is one note that holds all its places. These convert between that and a note for each place. */
import { isAssumptionRule } from "../model/assumptions.js";
import type { Diagnostic } from "../types.js";

/** Keeps the first note of each assumption, with the places of all. */
export function gatherPlaces(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const placesOf = new Map<string, Pick<Diagnostic, "span" | "file">[]>();
  return diagnostics.flatMap((diagnostic) => {
    const { rule, span, file } = diagnostic;
    if (!isAssumptionRule(rule)) return [diagnostic];
    const places = placesOf.get(rule) ?? [];
    placesOf.set(rule, places);
    places.push(file === undefined ? { span } : { span, file });
    return places.length === 1 ? [{ ...diagnostic, places }] : [];
  });
}

export function eachPlace(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.flatMap((diagnostic) => {
    const { severity, rule, message, places } = diagnostic;
    return places?.map((place) => ({ severity, rule, message, ...place })) ?? [diagnostic];
  });
}
