import type { Range } from "../range.js";
import type { Position, Span } from "../types.js";

/** Turns offsets into lines and columns. */
export function spanFinder(text: string): (range: Range) => Span {
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const positionOf = (offset: number): Position => {
    let [low, high] = [0, lineStarts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (lineStarts[low] ?? 0) + 1, offset };
  };
  return ({ start, end }) => ({ start: positionOf(start), end: positionOf(end) });
}
