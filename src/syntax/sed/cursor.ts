/** Reads a script one character or hole at a time. */
import type { Spliced } from "./ast.js";

/** A script that sed rejects, or whose structure depends on a hole. */
export class SedSyntaxError extends Error {
  constructor(
    message: string,
    /** Counts characters from 1, with each hole as one. */
    readonly position: number,
    readonly atHole: boolean,
  ) {
    super(message);
  }
}

/** Joins neighbouring texts and drops empty ones. */
export function merged<Hole>(units: Spliced<Hole>): Spliced<Hole> {
  const pieces: (string | Hole)[] = [];
  for (const unit of units) {
    const last = pieces.at(-1);
    if (typeof unit === "string" && typeof last === "string") pieces[pieces.length - 1] = last + unit;
    else if (unit !== "") pieces.push(unit);
  }
  return pieces;
}

export class Cursor<Hole extends object> {
  private readonly units: Spliced<Hole>;
  private at = 0;

  constructor(pieces: Spliced<Hole>) {
    this.units = pieces.flatMap((piece): Spliced<Hole> => (typeof piece === "string" ? [...piece] : [piece]));
  }

  peek(ahead = 0): string | Hole | undefined {
    return this.units[this.at + ahead];
  }

  next(): string | Hole | undefined {
    return this.at < this.units.length ? this.units[this.at++] : undefined;
  }

  /** The next character, where a hole cannot stand. */
  character(missing: string): string {
    const unit = this.peek();
    if (typeof unit !== "string") this.fail(missing);
    this.at++;
    return unit;
  }

  hole(): Hole | undefined {
    const unit = this.peek();
    if (typeof unit !== "object") return undefined;
    this.at++;
    return unit;
  }

  sees(pattern: RegExp): boolean {
    const unit = this.peek();
    return typeof unit === "string" && pattern.test(unit);
  }

  eat(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.at++;
    return found;
  }

  /** Takes characters for as long as each matches, up to `limit` of them. */
  take(pattern: RegExp, limit = Infinity): string {
    let text = "";
    while (text.length < limit && this.sees(pattern)) text += this.character("");
    return text;
  }

  skipBlanks(): void {
    this.take(/[ \t]/);
  }

  number(): number | undefined {
    const digits = this.take(/\d/);
    if (digits.length > 15) this.fail("a number is too large");
    return digits === "" ? undefined : Number(digits);
  }

  restOfLine(): Spliced<Hole> {
    const units: (string | Hole)[] = [];
    for (let unit = this.next(); unit !== undefined && unit !== "\n"; unit = this.next()) units.push(unit);
    return merged(units);
  }

  fail(message: string): never {
    throw new SedSyntaxError(message, this.at + 1, typeof this.peek() === "object");
  }
}
