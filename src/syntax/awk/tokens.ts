/** Splits an awk program into tokens, and lets the parser step through them. */
import { unsupported } from "./ast.js";

export interface Token {
  readonly kind: "number" | "string" | "regex" | "name" | "hole" | "symbol" | "end";
  /** As written, without quotes or slashes. Keywords and line breaks are symbols. */
  readonly text: string;
  readonly offset: number;
}

const FIRST_MARK = 0xe000;
export const HOLE_MARK = /([\ue000-\ue0ff])/;

/** The character that stands for a spliced shell value in a program's text. */
export function holeMark(index: number): string {
  return String.fromCharCode(FIRST_MARK + index);
}

export function holeIndex(mark: string): number {
  return mark.charCodeAt(0) - FIRST_MARK;
}

const KEYWORDS = new Set(
  `BEGIN END BEGINFILE ENDFILE function func if else while for do break continue next nextfile exit return
   delete in getline print printf switch case default`.split(/\s+/),
);

const SKIPPED = /(?:[ \t\r]|\\\r?\n)+|#(.*)/y;
const REGEX = /@?\/((?:\\[^]|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\n\\[]|\[(?!:\w+:\]))*\]|[^/\n\\[])*)\//y;
const SHAPES: readonly (readonly [Token["kind"], RegExp])[] = [
  ["number", /(0[xX][\da-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)/y],
  ["string", /"((?:\\[^]|[^"\\\n])*)"/y],
  ["name", /([A-Za-z_]\w*)/y],
  ["hole", /(?<![\w.\ue000-\ue0ff])([\ue000-\ue0ff])(?![\w.])/y],
  ["symbol", /(\*\*=?|&&|\|[|&]|\+\+|--|>>|!~|[-+*/%^<>=!]=?|[\n{}()[\];,?:~$|])/y],
];

function endsValue(token: Token | undefined): boolean {
  return token !== undefined && (token.kind !== "symbol" || [")", "]", "++", "--"].includes(token.text));
}

export class Tokens {
  readonly comments: string[] = [];
  private readonly tokens: Token[] = [];
  private readonly end: Token;
  position = 0;

  constructor(private readonly source: string) {
    this.end = { kind: "end", text: "", offset: source.length };
    for (let offset = 0; offset < source.length;) offset += this.read(offset);
  }

  private read(offset: number): number {
    const find = (shape: RegExp): RegExpExecArray | null => (
      (shape.lastIndex = offset),
      shape.exec(this.source)
    );
    const skipped = find(SKIPPED);
    if (skipped?.[1] !== undefined && !skipped[1].startsWith("!")) this.comments.push(skipped[1]);
    if (skipped) return skipped[0].length;
    const shapes = endsValue(this.tokens.at(-1)) ? SHAPES : [["regex", REGEX] as const, ...SHAPES];
    for (const [kind, shape] of shapes) {
      const [whole, text = ""] = find(shape) ?? [];
      if (whole === undefined) continue;
      if (whole.startsWith("@")) unsupported("it uses a typed regex constant");
      this.tokens.push({ kind: kind === "name" && KEYWORDS.has(text) ? "symbol" : kind, text, offset });
      return whole.length;
    }
    return this.fail({ kind: "symbol", text: this.source.charAt(offset), offset });
  }

  peek(ahead = 0): Token {
    return this.tokens[this.position + ahead] ?? this.end;
  }

  next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  sees(...symbols: readonly string[]): boolean {
    const { kind, text } = this.peek();
    return kind === "symbol" && symbols.includes(text);
  }

  take<Symbol extends string>(...symbols: readonly Symbol[]): Symbol | undefined {
    return this.sees(...symbols) ? (this.next().text as Symbol) : undefined;
  }

  expect(symbol: string): void {
    if (!this.take(symbol)) this.fail();
  }

  name(): string {
    return this.peek().kind === "name" ? this.next().text : this.fail();
  }

  skip(...symbols: readonly string[]): void {
    while (this.take(...symbols));
  }

  /** Whether the next token follows this one without a blank, as the `(` of a call must. */
  touches(token: Token): boolean {
    return this.peek().offset === token.offset + token.text.length;
  }

  fail(token: Token = this.peek()): never {
    if (HOLE_MARK.test(token.text)) unsupported("a shell value is spliced into its code");
    const lines = this.source.slice(0, token.offset).split("\n");
    const found = token.kind === "end" ? "end" : JSON.stringify(token.text);
    const column = (lines.at(-1)?.length ?? 0) + 1;
    return unsupported(`its program has an unexpected ${found} at line ${lines.length}, column ${column}`);
  }
}
