/** Parses awk's expressions, with one method for each level of precedence. */
import { type Arithmetic, type Expr, type Place, unsupported } from "./ast.js";
import {
  arithmetic,
  call,
  compare,
  concat,
  joined,
  logical,
  not,
  number,
  string,
  variable,
} from "./build.js";
import { expandEscapes } from "./escapes.js";
import { HOLE_MARK, holeIndex, type Token, type Tokens } from "./tokens.js";

/** These may have a blank before their `(`. */
const BUILT_IN =
  /^(length|substr|index|split|patsplit|g?sub|gensub|match|sprintf|to(lower|upper)|int|sqrt|exp|log|sin|cos|atan2|s?rand|system|close|fflush|asorti?|strftime|systime|mktime|strtonum|and|or|xor|[lr]shift|compl|typeof|isarray)$/;
const DEEPEST = 100;

function isPlace(expr: Expr): expr is Place {
  return expr.kind === "variable" || expr.kind === "field" || expr.kind === "element";
}

function subscript(items: readonly Expr[]): Expr {
  const [only] = items;
  return only && items.length === 1 ? only : joined(items, variable("SUBSEP"));
}

function withHoles(text: string, escapes: boolean): Expr {
  const pieces = text.split(HOLE_MARK).map((piece, position): Expr => {
    if (position % 2 === 1) return { kind: "hole", index: holeIndex(piece), escapes };
    return string(escapes ? expandEscapes(piece) : piece);
  });
  if (/\\[\ue000-\ue0ff]/.test(text.replaceAll("\\\\", "")))
    unsupported("a backslash precedes a shell value");
  return concat(pieces);
}

export class ExpressionParser {
  /** The shell values that stand in code, outside any string or regex. */
  readonly codeHoles = new Set<number>();
  /** Among the arguments of `print`, `>` and `|` redirect. */
  private inPrint = false;
  private depth = 0;

  constructor(protected readonly tokens: Tokens) {}

  protected nested<Result>(parse: () => Result, inPrint = this.inPrint): Result {
    if (++this.depth > DEEPEST) unsupported("its program is nested too deeply");
    const outer = this.inPrint;
    this.inPrint = inPrint;
    const result = parse();
    this.inPrint = outer;
    this.depth--;
    return result;
  }

  protected list(): Expr[] {
    const items = [this.expression()];
    while (this.tokens.take(",")) items.push(this.afterBreaks(() => this.expression()));
    return items;
  }

  protected enclosed(closer: string): Expr[] {
    const items = this.tokens.sees(closer) ? [] : this.nested(() => this.list(), false);
    this.tokens.expect(closer);
    return items;
  }

  protected subscript(): Expr {
    return this.tokens.sees("]") ? this.tokens.fail() : subscript(this.enclosed("]"));
  }

  private afterBreaks(parse: () => Expr): Expr {
    this.tokens.skip("\n");
    return parse();
  }

  protected expression(): Expr {
    return this.nested(() => {
      const test = this.chain("||", () => this.chain("&&", () => this.membership()));
      if (!this.tokens.take("?")) return test;
      const then = this.afterBreaks(() => this.expression());
      this.tokens.skip("\n");
      this.tokens.expect(":");
      return { kind: "conditional", test, then, otherwise: this.afterBreaks(() => this.expression()) };
    });
  }

  private chain(operator: "&&" | "||", operand: () => Expr): Expr {
    let left = operand();
    while (this.tokens.take(operator)) left = logical(left, operator, this.afterBreaks(operand));
    return left;
  }

  private membership(): Expr {
    let index = this.matching();
    while (this.tokens.take("in")) index = { kind: "in", index, array: this.tokens.name() };
    return index;
  }

  private matching(): Expr {
    let subject = this.comparison();
    for (let operator; (operator = this.tokens.take("~", "!~"));) {
      const test: Expr = { kind: "matches", subject, pattern: this.comparison() };
      subject = operator === "~" ? test : not(test);
    }
    return subject;
  }

  private comparison(): Expr {
    const left = this.piped();
    if (this.inPrint && this.tokens.sees(">")) return left;
    const operator = this.tokens.take("<", "<=", "==", "!=", ">", ">=");
    return operator ? compare(left, operator, this.piped()) : left;
  }

  private piped(): Expr {
    const source = this.concatenation();
    if (this.inPrint || !this.tokens.take("|")) return source;
    this.tokens.expect("getline");
    return { kind: "getline", from: "command", source, target: this.getlineTarget() };
  }

  protected concatenation(): Expr {
    const first = this.sum();
    const rest: Expr[] = [];
    while (this.startsOperand()) rest.push(this.sum());
    return rest.length > 0 ? concat([first, ...rest]) : first;
  }

  private startsOperand(): boolean {
    const { kind } = this.tokens.peek();
    return kind === "symbol" ? this.tokens.sees("$", "(", "!", "++", "--") : kind !== "end";
  }

  private sum(): Expr {
    return this.operations(["+", "-"], () => this.operations(["*", "/", "%"], () => this.unary()));
  }

  private operations(operators: readonly Arithmetic[], operand: () => Expr): Expr {
    let left = operand();
    for (let operator; (operator = this.tokens.take(...operators));)
      left = arithmetic(left, operator, operand());
    return left;
  }

  private unary(operand = (): Expr => this.power()): Expr {
    const operator = this.tokens.take("!", "-", "+");
    if (!operator) return operand();
    const value = this.nested(() => this.unary(operand));
    if (operator === "!") return not(value);
    const isLiteral = operator === "-" && value.kind === "number";
    return isLiteral ? number(0 - value.value) : { kind: "sign", operator, operand: value };
  }

  private power(): Expr {
    const base = this.change();
    if (!this.tokens.take("^", "**")) return base;
    return arithmetic(
      base,
      "^",
      this.nested(() => this.unary()),
    );
  }

  /** An assignment binds to the place before it, whatever operators precede that place. */
  private change(): Expr {
    const isGrouped = this.tokens.sees("(");
    const target = this.primary();
    if (isGrouped || !isPlace(target)) return target;
    const step = this.tokens.take("++", "--");
    if (step) return { kind: "increment", target, operator: step === "++" ? "+" : "-", prefix: false };
    const written = this.tokens.take("=", "+=", "-=", "*=", "/=", "%=", "^=", "**=");
    if (!written) return target;
    const value = this.afterBreaks(() => this.expression());
    if (written === "=") return { kind: "assign", target, value };
    return { kind: "assign", target, value, operator: written.slice(0, -1).replace("**", "^") as Arithmetic };
  }

  private place(): Place {
    const start = this.tokens.peek();
    const found = this.nested(() => this.primary());
    return isPlace(found) ? found : this.tokens.fail(start);
  }

  protected primary(): Expr {
    const token = this.tokens.next();
    switch (token.kind) {
      case "number":
        return number(/^0[0-7]+$/.test(token.text) ? parseInt(token.text, 8) : Number(token.text));
      case "string":
        return withHoles(token.text, true);
      case "regex":
        return { kind: "regex", pattern: withHoles(token.text, false) };
      case "hole":
        this.codeHoles.add(holeIndex(token.text));
        return { kind: "hole", index: holeIndex(token.text), escapes: false };
      case "name":
        return this.named(token);
      default:
        return this.symbolic(token);
    }
  }

  private named(token: Token): Expr {
    const name = token.text;
    if ((BUILT_IN.test(name) || this.tokens.touches(token)) && this.tokens.take("("))
      return call(name, ...this.enclosed(")"));
    if (BUILT_IN.test(name)) return name === "length" ? call(name) : this.tokens.fail(token);
    if (!this.tokens.take("[")) return variable(name);
    const index = this.subscript();
    return this.tokens.sees("[")
      ? unsupported("it uses arrays of arrays")
      : { kind: "element", array: name, index };
  }

  private symbolic(token: Token): Expr {
    switch (token.text) {
      case "$":
        return { kind: "field", index: this.nested(() => this.unary(() => this.primary())) };
      case "++":
      case "--":
        return {
          kind: "increment",
          target: this.place(),
          operator: token.text === "++" ? "+" : "-",
          prefix: true,
        };
      case "(": {
        const items = this.enclosed(")");
        if (items.length === 1) return subscript(items);
        // A list means nothing by itself, so its `in` binds more tightly than any operator before it.
        if (items.length === 0 || !this.tokens.take("in")) return this.tokens.fail();
        return { kind: "in", index: subscript(items), array: this.tokens.name() };
      }
      case "getline": {
        const target = this.getlineTarget();
        if (!this.tokens.take("<")) return { kind: "getline", from: "input", target };
        return { kind: "getline", from: "file", target, source: this.nested(() => this.primary()) };
      }
      default:
        return this.tokens.fail(token);
    }
  }

  private getlineTarget(): Place | undefined {
    return this.tokens.peek().kind === "name" || this.tokens.sees("$") ? this.place() : undefined;
  }
}
