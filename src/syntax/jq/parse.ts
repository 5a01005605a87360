/** The parser for the part of jq's language that is translated. It declines the rest. */
import { Declined } from "../../declined.js";

export type Operator = "|" | "," | "//" | "=" | "or" | "and" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "+";

export type Filter =
  | { readonly kind: "identity" | "items" }
  | { readonly kind: "field"; readonly name: string }
  | { readonly kind: "index"; readonly index: number }
  | { readonly kind: "literal"; readonly value: number | boolean | null }
  | { readonly kind: "string"; readonly parts: readonly (string | Filter)[] }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "array"; readonly content: Filter | undefined }
  | { readonly kind: "object"; readonly entries: readonly (readonly [string, Filter])[] }
  | { readonly kind: "call"; readonly name: string; readonly argument: Filter | undefined }
  | { readonly kind: "if"; readonly condition: Filter; readonly then: Filter; readonly otherwise: Filter }
  | { readonly kind: "binary"; readonly operator: Operator; readonly left: Filter; readonly right: Filter };

/** From the loosest to the tightest. */
const LEVELS = [/\|(?!=)/y, /,/y, /\/\/(?!=)/y, /=(?!=)/y, /or\b/y, /and\b/y, /[=!]=|[<>]=?/y, /\+(?!=)/y];
const NAME = /[a-z_]\w*/iy;
const MAX_LENGTH = 1000;
const CONSTANTS = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);

function piped(left: Filter, right: Filter): Filter {
  return left.kind === "identity" ? right : { kind: "binary", operator: "|", left, right };
}

class Parser {
  private at = 0;
  private failure: Declined | undefined;

  constructor(private readonly text: string) {}

  whole(): Filter | Declined {
    if (this.token(/$/y) !== undefined) return { kind: "identity" };
    const filter = this.level(0);
    this.expect(/$/y);
    return this.failure ?? filter;
  }

  private adjacent(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private token(pattern: RegExp): string | undefined {
    this.adjacent(/(?:\s|#.*)*/y);
    return this.adjacent(pattern);
  }

  /** Keeps the first failure and skips the rest of the text, so that the callers run out and `whole` reports it. */
  private fail(): "" {
    const rest = this.text.slice(this.at, this.at + 12);
    this.failure ??= new Declined(
      rest ? `its filter is not translated from ${JSON.stringify(rest)} on` : "its filter is incomplete",
    );
    this.at = this.text.length;
    return "";
  }

  private expect(pattern: RegExp): string {
    return this.token(pattern) ?? this.fail();
  }

  private closed(closer: RegExp): Filter {
    const filter = this.level(0);
    this.expect(closer);
    return filter;
  }

  private level(depth: number): Filter {
    const pattern = LEVELS[depth];
    if (!pattern) return this.postfix();
    let left = this.level(depth + 1);
    for (let found = this.token(pattern); found; found = this.token(pattern))
      left = { kind: "binary", operator: found as Operator, left, right: this.level(depth + 1) };
    return left;
  }

  private postfix(): Filter {
    let filter = this.term();
    for (let suffix = this.suffix(); suffix; suffix = this.suffix()) filter = piped(filter, suffix);
    return filter;
  }

  private suffix(): Filter | undefined {
    if (this.token(/\.(?=[a-z_"])/iy)) return { kind: "field", name: this.key() };
    if (!this.token(/\.?\[/y)) return undefined;
    if (this.token(/]/y)) return { kind: "items" };
    const index = this.token(/-?\d{1,9}/y);
    const suffix: Filter = index
      ? { kind: "index", index: Number(index) }
      : { kind: "field", name: this.plainString() };
    this.expect(/]/y);
    return suffix;
  }

  private key(): string {
    return this.token(NAME) ?? this.plainString();
  }

  private plainString(): string {
    this.expect(/"/y);
    const [text = "", more] = this.stringParts();
    return typeof text === "string" && !more ? text : this.fail();
  }

  private stringParts(): (string | Filter)[] {
    const parts: (string | Filter)[] = [];
    while (!this.failure && !this.adjacent(/"/y)) {
      const text = this.adjacent(/(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u(?![dD][89a-fA-F])[\da-fA-F]{4})+/uy);
      if (text) parts.push(JSON.parse(`"${text}"`) as string);
      else parts.push(this.adjacent(/\\\(/y) ? this.closed(/\)/y) : this.fail());
    }
    return parts;
  }

  private object(): Filter {
    const entries: [string, Filter][] = [];
    while (!this.failure && !this.token(/}/y)) {
      if (entries.length > 0) this.expect(/,/y);
      const name = this.key();
      let value: Filter = this.token(/:/y) ? this.postfix() : { kind: "field", name };
      while (this.token(/\|/y)) value = piped(value, this.postfix());
      entries.push([name, value]);
    }
    return { kind: "object", entries };
  }

  private conditional(): Filter {
    const condition = this.closed(/then\b/y);
    const then = this.level(0);
    const otherwise = this.expect(/el(?:se|if)\b/y) === "elif" ? this.conditional() : this.closed(/end\b/y);
    return { kind: "if", condition, then, otherwise };
  }

  private term(): Filter {
    if (this.token(/(?=\.[a-z_"[])|\.(?![.\d])/iy) !== undefined) return { kind: "identity" };
    if (this.token(/"/y)) return { kind: "string", parts: this.stringParts() };
    if (this.token(/\(/y)) return this.closed(/\)/y);
    if (this.token(/\[/y))
      return { kind: "array", content: this.token(/]/y) ? undefined : this.closed(/]/y) };
    if (this.token(/{/y)) return this.object();
    if (this.token(/\$/y)) return { kind: "variable", name: this.expect(NAME) };
    const number = this.token(/-?\d{1,15}(?:\.\d{1,4})?(?![\w.])/y);
    if (number) return { kind: "literal", value: Number(number) };
    const name = this.expect(/@?[a-z_]\w*/iy);
    if (name === "if") return this.conditional();
    const value = CONSTANTS.get(name);
    if (value !== undefined) return { kind: "literal", value };
    return { kind: "call", name, argument: this.token(/\(/y) ? this.closed(/\)/y) : undefined };
  }
}

export function parseFilter(text: string): Filter | Declined {
  return text.length > MAX_LENGTH
    ? new Declined("its filter is too long to read well as a pipeline")
    : new Parser(text).whole();
}
