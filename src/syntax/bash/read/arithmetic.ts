/** Parses arithmetic from word parts, so that an expansion in it is read once and becomes an operand. */
import type { Range } from "../../../range.js";
import type { Arithmetic, ArithmeticOperator, ArithmeticVariable, Subscript, WordPart } from "../ast.js";
import { checkNesting } from "../limits.js";
import { makeWord } from "../words.js";
import { Flat, opaque } from "./flat.js";

/** From the loosest binding to the tightest. */
const levels: readonly (readonly ArithmeticOperator[])[] = [
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["==", "!="],
  ["<=", ">=", "<", ">"],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
];
const binaryOperators = new Map<string, { operator: ArithmeticOperator; level: number }>(
  levels.flatMap((operators, level) => operators.map((operator) => [operator, { operator, level }])),
);
const spaces = /[ \t\n]*/y;
const operandText = /[\w\0][\w\0@#]*/y;
const tokenText = /[\w\0][\w\0@#]*|\*\*|&&|\|\||[=!]=|(?:<<|>>|[-+*/%&|^<>])=?|[^]/uy;
const assignmentOperator = /^(?:<<|>>|[-+*/%&|^])?=$/;
const prefixStep = /(?:\+\+|--)(?=[ \t\n]*[A-Za-z_])/y;
const postfixStep = /\+\+|--/y;
const digits = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ@_";

/** Why the text is no calculation. Not an `Error`: many subscripts are keys, and a stack trace each is slow. */
class Malformed {
  constructor(readonly reason: string) {}
}

/** `depth` is how deeply the expression is already nested. */
export function toArithmetic(parts: readonly WordPart[], range: Range, depth: number): Arithmetic {
  const flat = new Flat(parts, range, (part) => part.text !== "");
  try {
    return new ArithmeticParser(flat, range, depth).whole();
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    const reason = flat.text.includes(opaque)
      ? "its structure depends on what the expansions give"
      : error.reason;
    return { kind: "unparsed", word: makeWord(parts, range), reason, range };
  }
}

export function toSubscript(parts: readonly WordPart[], range: Range, depth: number): Subscript {
  return { key: makeWord(parts, range), arithmetic: toArithmetic(parts, range, depth) };
}

class ArithmeticParser {
  /** The start of the next token. */
  private position = 0;
  /** The end of the last token. */
  private end = 0;
  private token = "";

  constructor(
    private readonly flat: Flat,
    private readonly range: Range,
    private depth: number,
  ) {
    this.advance(0);
  }

  whole(): Arithmetic {
    if (this.token === "") return { kind: "number", value: 0n, range: this.range };
    const expression = this.sequence();
    if (this.token !== "") throw this.malformed("an operator");
    return expression;
  }

  private sequence(): Arithmetic {
    const start = this.position;
    let left = this.assignment();
    while (this.eat(",")) {
      left = { kind: "binary", operator: ",", left, right: this.assignment(), range: this.since(start) };
    }
    return left;
  }

  private assignment(): Arithmetic {
    const start = this.position;
    const target = this.conditional();
    if (!assignmentOperator.test(this.token)) return target;
    if (target.kind !== "variable" || this.flat.text[start] === "(") {
      throw new Malformed("only a variable can be assigned to");
    }
    const operator = binaryOperators.get(this.advance().slice(0, -1))?.operator;
    const value = this.nested(() => this.assignment());
    return { kind: "assign", operator, target, value, range: this.since(start) };
  }

  private conditional(): Arithmetic {
    const start = this.position;
    const condition = this.binary(0);
    if (!this.eat("?")) return condition;
    const then = this.nested(() => this.sequence());
    if (!this.eat(":")) throw this.malformed("`:`");
    const otherwise = this.nested(() => this.conditional());
    return { kind: "conditional", condition, then, otherwise, range: this.since(start) };
  }

  private binary(loosest: number): Arithmetic {
    const start = this.position;
    let left = this.unary();
    for (;;) {
      const next = binaryOperators.get(this.token);
      if (!next || next.level < loosest) return left;
      if (this.sees(prefixStep)) throw this.malformed("an operator");
      const { operator, level } = next;
      this.advance();
      const right = operator === "**" ? this.nested(() => this.binary(level)) : this.binary(level + 1);
      left = { kind: "binary", operator, left, right, range: this.since(start) };
    }
  }

  private unary(): Arithmetic {
    const start = this.position;
    if (this.sees(prefixStep)) {
      const by = this.advance(2) === "++" ? 1 : -1;
      const target = this.operand();
      if (target.kind !== "variable") throw new Malformed("only a variable can be stepped");
      if (this.sees(postfixStep)) throw new Malformed("a variable cannot be stepped twice");
      return { kind: "step", by, prefix: true, target, range: this.since(start) };
    }
    const operator = (["-", "+", "!", "~"] as const).find((sign) => this.eat(sign));
    if (operator)
      return { kind: "unary", operator, operand: this.nested(() => this.unary()), range: this.since(start) };
    if (this.eat("(")) {
      const inside = this.nested(() => this.sequence());
      if (!this.eat(")")) throw this.malformed("`)`");
      return inside;
    }
    const target = this.operand();
    if (target.kind !== "variable" || !this.sees(postfixStep)) return target;
    return {
      kind: "step",
      by: this.advance(2) === "++" ? 1 : -1,
      prefix: false,
      target,
      range: this.since(start),
    };
  }

  private operand(): Arithmetic {
    if (!this.sees(operandText)) throw this.malformed("a number or a variable");
    const start = this.position;
    const text = this.advance();
    const range = this.since(start);
    if (text.includes(opaque))
      return { kind: "expanded", word: makeWord(this.flat.slice(start, this.end), range), range };
    if (/^\d/.test(text)) return { kind: "number", value: numberValue(text), range };
    if (/[@#]/.test(text)) throw new Malformed(`\`${text}\` is not a variable's name`);
    return this.variable(text, start);
  }

  private variable(name: string, start: number): ArithmeticVariable {
    const open = this.end;
    if (this.flat.text[open] !== "[")
      return { kind: "variable", name, index: undefined, range: this.since(start) };
    const close = this.flat.closingBracket(open);
    if (close <= open + 1) throw new Malformed("a subscript is empty or lacks its `]`");
    const index = this.nested(() =>
      toSubscript(this.flat.slice(open + 1, close), this.flat.range(open + 1, close), this.depth),
    );
    this.advance(close + 1 - open);
    return { kind: "variable", name, index, range: this.since(start) };
  }

  private nested<Result>(read: () => Result): Result {
    checkNesting(++this.depth, this.range);
    const result = read();
    this.depth--;
    return result;
  }

  private sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    return pattern.test(this.flat.text);
  }

  private eat(token: string): boolean {
    return this.token === token && this.advance() !== "";
  }

  /** Consumes and returns `length` characters, then finds the next token. */
  private advance(length = this.token.length): string {
    const { text } = this.flat;
    const consumed = text.slice(this.position, this.position + length);
    this.position = this.end = this.position + length;
    if (this.sees(spaces)) this.position = spaces.lastIndex;
    this.token = this.sees(tokenText) ? text.slice(this.position, tokenText.lastIndex) : "";
    return consumed;
  }

  private since(start: number): Range {
    return this.flat.range(start, this.end);
  }

  private malformed(expected: string): Malformed {
    return new Malformed(
      `expected ${expected} ${this.token === "" ? "at the end" : `before \`${this.token}\``}`,
    );
  }
}

function baseOf(prefix: string): number {
  if (prefix === "") return 10;
  if (prefix === "0") return 8;
  return prefix.endsWith("#") ? parseInt(prefix) : 16;
}

function numberValue(text: string): bigint {
  const prefix = /^(?:[1-9]\d*#(?=.)|0[xX]|0)?/.exec(text)?.[0] ?? "";
  const base = baseOf(prefix);
  if (base < 2 || base > 64) throw new Malformed(`the base of \`${text}\` is not between 2 and 64`);
  let value = 0n;
  for (const character of text.slice(prefix.length)) {
    const digit = digits.indexOf(base <= 36 ? character.toLowerCase() : character);
    if (digit < 0 || digit >= base) throw new Malformed(`\`${text}\` is not a number in base ${base}`);
    value = BigInt.asIntN(64, value * BigInt(base) + BigInt(digit));
  }
  return value;
}
