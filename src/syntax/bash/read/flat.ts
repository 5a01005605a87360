import type { Range } from "../../../range.js";
import type { Literal, WordPart } from "../ast.js";
import { literal } from "../words.js";

/** Stands in the text of a `Flat` for a whole part. Bash text cannot hold this character. */
export const opaque = "\0";

/** Word parts as one string, so that syntax which spans parts can be found by plain searching. */
export class Flat {
  readonly text: string;
  private readonly starts: number[] = [];

  /** Only the literals that `exposes` accepts show their text. */
  constructor(
    private readonly parts: readonly WordPart[],
    private readonly whole: Range,
    private readonly exposes = (part: Literal): boolean => !part.quoted,
  ) {
    let text = "";
    for (const part of parts) {
      this.starts.push(text.length);
      text += this.isExposed(part) ? part.text : opaque;
    }
    this.text = text;
  }

  slice(start: number, end = this.text.length): WordPart[] {
    const parts: WordPart[] = [];
    if (start >= end) return parts;
    for (let index = this.indexAt(start); ; index++) {
      const [part, offset] = [this.parts[index], this.starts[index] ?? end];
      if (!part || offset >= end) return parts;
      if (this.isExposed(part)) parts.push(cut(part, Math.max(start - offset, 0), end - offset));
      else parts.push(part);
    }
  }

  range(start: number, end = this.text.length): Range {
    const first = this.slice(start, Math.min(start + 1, this.text.length))[0]?.range.start ?? this.whole.end;
    const last = end > start ? this.slice(end - 1, end)[0]?.range.end : undefined;
    return { start: first, end: Math.max(first, last ?? first) };
  }

  /** The position of the `]` that closes the `[` at `open`, or -1. */
  closingBracket(open: number): number {
    const quoted = this.isQuoted(open);
    for (let at = open, depth = 0; at < this.text.length; at++) {
      const change = Number(this.text[at] === "[") - Number(this.text[at] === "]");
      if (change !== 0 && this.isQuoted(at) === quoted && (depth += change) === 0) return at;
    }
    return -1;
  }

  private isQuoted(position: number): boolean {
    const part = this.parts[this.indexAt(position)];
    return part?.kind === "literal" && part.quoted;
  }

  private isExposed(part: WordPart): part is Literal {
    return part.kind === "literal" && this.exposes(part);
  }

  private indexAt(position: number): number {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.starts[middle] ?? 0) <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

function cut(part: Literal, start: number, end: number): Literal {
  const { text, quoted, range } = part;
  const place = (offset: number): number =>
    offset >= text.length ? range.end : Math.min(range.start + offset, range.end);
  return literal(text.slice(start, end), quoted, {
    start: start === 0 ? range.start : place(start),
    end: place(end),
  });
}
