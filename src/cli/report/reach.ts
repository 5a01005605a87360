/** Says which lines of bash were reached. */
import type { Coverage } from "../../verify/coverage.js";

export function showReach({ reached, missed }: Coverage): string {
  const total = reached.length + missed.length;
  return `${reached.length} of ${total} line${total === 1 ? "" : "s"}`;
}

/** The lines that were missed, as ranges that no reached line interrupts. */
export function showLines(coverage: Coverage | undefined, most: number): string {
  const { reached = [], missed = [] } = coverage ?? {};
  const ranges = new Map<number | undefined, number[]>();
  for (const line of missed) {
    const nextReached = reached.find((other) => other > line);
    ranges.set(nextReached, [ranges.get(nextReached)?.[0] ?? line, line]);
  }
  const shown = [...ranges.values()].map((ends) => [...new Set(ends)].join("-"));
  return [...shown.slice(0, most), ...(shown.length > most ? [`and ${shown.length - most} more`] : [])].join(
    ", ",
  );
}
