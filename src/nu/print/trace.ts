/**
 * Finds where nodes end up. Each is laid out between control characters, which have no width and
 * which no printed string or comment contains.
 */
import type { Range } from "../../range.js";
import type { Origin, Statement } from "../ast.js";
import type { Doc } from "./layout.js";

export interface Printed {
  readonly code: string;
  /** In order of their start, outer nodes first. */
  readonly trace: { readonly origin: Origin; readonly output: Range }[];
}

const OPEN = "\x01";
const CLOSE = "\x02";
/** The origin's index follows `OPEN`, in hexadecimal digits that are counted from this character. */
const ZERO = 0x10;
// eslint-disable-next-line no-control-regex
const MARKER = /\x01[\x10-\x1f]+|\x02/g;

export interface Tracer {
  mark(node: Statement, doc: Doc): Doc;
  /** Marks a node whose words the caller lays out. */
  markAll(node: Statement, words: Doc[]): Doc[];
}

export const NO_TRACER: Tracer = { mark: (_, doc) => doc, markAll: (_, words) => words };

export class MarkingTracer implements Tracer {
  private readonly origins = new Map<string, Origin>();

  mark({ origin }: Statement, doc: Doc): Doc {
    return origin ? [this.opening(origin), doc, CLOSE] : doc;
  }

  markAll({ origin }: Statement, words: Doc[]): Doc[] {
    if (!origin) return words;
    return words.map((word, index) => [
      index === 0 ? this.opening(origin) : "",
      word,
      index === words.length - 1 ? CLOSE : "",
    ]);
  }

  private opening(origin: Origin): string {
    const digits = Array.from(this.origins.size.toString(16), (digit) => ZERO + parseInt(digit, 16));
    const marker = OPEN + String.fromCharCode(...digits);
    this.origins.set(marker, origin);
    return marker;
  }

  extract(marked: string): Printed["trace"] {
    const trace: Printed["trace"] = [];
    const unclosed: { end: number }[] = [];
    let removed = 0;
    for (const { 0: marker, index: offset } of marked.matchAll(MARKER)) {
      const position = offset - removed;
      removed += marker.length;
      const origin = this.origins.get(marker);
      if (origin) {
        const output = { start: position, end: position };
        trace.push({ origin, output });
        unclosed.push(output);
      } else {
        const output = unclosed.pop();
        if (output) output.end = position;
      }
    }
    return trace;
  }
}
