/** Reads POSIX regular expressions with the GNU extensions, as grep, sed, awk, find and bash do. */
import {
  ANY,
  anyExcept,
  type Assertion,
  assertion,
  char,
  charItem,
  choice,
  classSet,
  descendants,
  type Node,
  reject,
  repeat,
  sequence,
} from "../ast.js";
import { type BracketSyntax, readBracket } from "./brackets.js";
import { readAwkEscape } from "./escapes.js";
import type { Scanner } from "./scanner.js";

export interface PosixSyntax {
  readonly operators: keyof typeof OPERATORS;
  readonly awk?: boolean;
  /** sed's `M` flag. */
  readonly multiline?: boolean;
  /** What an extended regex does with an operator that has nothing before it. Otherwise it is an error. */
  readonly leadingOperator?: "ignored" | "literal";
}

const ESCAPED_GROUPS = { open: /\\\(/y, close: /\\\)/y, bar: /\\\|/y, branchEnd: /$|\\[|)]/y };
const OPERATORS = {
  basic: { ...ESCAPED_GROUPS, repeat: /(\*)|\\([+?])|\\\{(\d*)(,?)(\d*)\\\}/y },
  emacs: { ...ESCAPED_GROUPS, repeat: /([*+?])/y },
  extended: {
    open: /\(/y,
    close: /\)/y,
    bar: /\|/y,
    branchEnd: /$|[|)]/y,
    repeat: /(\*)|([+?])|\{(\d*)(,?)(\d*)\}/y,
  },
};

/** Nushell refuses to compile much larger repeats of a Unicode class. */
const MAX_COUNT = 1000;

const ASSERTIONS: Readonly<Record<string, Assertion>> = {
  b: "wordBoundary",
  y: "wordBoundary",
  B: "notWordBoundary",
  "<": "wordStart",
  ">": "wordEnd",
  "`": "start",
  "'": "end",
};

const POSIX_BRACKETS: BracketSyntax = { negation: /\^/y };
const AWK_BRACKETS: BracketSyntax = {
  negation: /\^/y,
  escape: (scanner) => charItem(readAwkEscape(scanner) ?? scanner.character()),
};

/** The bounds that `*`, `+`, `?` or the three parts of `{m,n}` give. */
export function boundsOf(match: RegExpExecArray): [number, number] {
  const [, star, sign = star, least = "", comma, most] = match;
  if (sign) return [sign === "+" ? 1 : 0, sign === "?" ? 1 : Infinity];
  const min = Number(least);
  const limit = most ? Number(most) : Infinity;
  const max = comma ? limit : min;
  if ((!least && !comma) || min > max) reject(`has the invalid count ${match[0]}`);
  if (min > MAX_COUNT || (most && max > MAX_COUNT)) reject(`repeats more than ${MAX_COUNT} times`);
  return [min, max];
}

class PosixReader {
  private groups = 0;
  private openGroups = 0;
  private readonly closedGroups = new Set<number>();
  private readonly operators: (typeof OPERATORS)[keyof typeof OPERATORS];
  private readonly isExtended: boolean;

  constructor(
    private readonly scanner: Scanner,
    private readonly syntax: PosixSyntax,
  ) {
    this.operators = OPERATORS[syntax.operators];
    this.isExtended = syntax.operators === "extended";
  }

  alternatives(): Node {
    const options = [this.branch()];
    while (this.scanner.take(this.operators.bar)) options.push(this.branch());
    return choice(options);
  }

  private branch(): Node {
    const { scanner, operators } = this;
    const items: Node[] = [];
    while (!scanner.isDone && !scanner.sees(operators.bar)) {
      if (this.openGroups > 0 && scanner.sees(operators.close)) break;
      const last = items.at(-1);
      const operator = scanner.take(operators.repeat);
      if (!operator) items.push(this.atom(last === undefined));
      else if (!last || last.kind === "assertion") items.push(...this.strayOperator(operator[0], last));
      else if (last.kind === "hole") reject("repeats the end of a variable");
      else items[items.length - 1] = this.repeated(last, operator);
    }
    return sequence(items);
  }

  private repeated(body: Node, operator: RegExpExecArray): Node {
    if (body.kind === "repeat" && body.body.kind === "repeat") reject("stacks repeat operators");
    const [min, max] = boundsOf(operator);
    if (max > 1 && descendants(body).some((node) => node.kind === "assertion" && /word/i.test(node.at)))
      reject("repeats a word boundary, which the GNU tools check only once");
    return repeat(body, min, max);
  }

  private strayOperator(operator: string, last: Node | undefined): Node[] {
    const isAtStart =
      !last || (last.kind === "assertion" && /start$/i.test(last.at) && last.at !== "wordStart");
    const treatment = this.isExtended ? this.syntax.leadingOperator : "literal";
    if (isAtStart && !operator.includes("{")) {
      if (treatment === "literal") return [char(operator.slice(-1))];
      if (treatment === "ignored" && !last) return [];
    }
    return reject(`has nothing for ${operator} to repeat`);
  }

  private atom(isFirst: boolean): Node {
    const { scanner, operators, isExtended } = this;
    const { multiline } = this.syntax;
    if (scanner.take(operators.open)) return this.group();
    if (scanner.take(/\./y)) return multiline ? anyExcept("\n") : ANY;
    if (scanner.take(/\[/y)) return this.bracket();
    if ((isExtended || isFirst) && scanner.take(/\^/y)) return assertion(multiline ? "lineStart" : "start");
    if (scanner.take(/\$/y)) {
      if (!isExtended && !scanner.sees(operators.branchEnd)) return char("$");
      return assertion(multiline ? "lineEnd" : "end");
    }
    if (scanner.sees(/\{[\d,]*\uffff/y)) reject("may have a variable as a count");
    if (this.syntax.operators === "basic" && scanner.sees(/\\[{)]/y)) reject("has an unmatched \\{ or \\)");
    if (isExtended && !this.syntax.leadingOperator && scanner.sees(/\{/y)) reject("has an unmatched {");
    return scanner.take(/\\/y) ? this.escape() : scanner.literal();
  }

  private group(): Node {
    const index = ++this.groups;
    this.openGroups++;
    const body = this.scanner.nested(() => this.alternatives());
    if (!this.scanner.take(this.operators.close)) reject("has a ( that is never closed");
    this.openGroups--;
    this.closedGroups.add(index);
    return { kind: "group", index, body };
  }

  private bracket(): Node {
    if (this.scanner.sees(/:[^\]]+:\]/y)) reject("has a class outside brackets, as in [:space:]");
    if (this.scanner.sees(/[^\]]*\[:(word|\^)/y)) reject("has a class that only Perl knows");
    const set = readBracket(this.scanner, this.syntax.awk ? AWK_BRACKETS : POSIX_BRACKETS);
    const excludesNewline = this.syntax.multiline && set.kind === "set" && set.negated;
    return excludesNewline ? { ...set, items: [...set.items, charItem("\n")] } : set;
  }

  private escape(): Node {
    const { scanner } = this;
    const { awk } = this.syntax;
    const escaped = awk ? readAwkEscape(scanner) : undefined;
    if (escaped !== undefined) return char(escaped);
    const at = ASSERTIONS[scanner.take(awk ? /[yB<>`']/y : /[bB<>`']/y)?.[0] ?? ""];
    if (at) return assertion(at);
    const letter = scanner.take(/[wWsS]/y)?.[0];
    if (letter) return classSet(/w/i.test(letter) ? "word" : "space", /[WS]/.test(letter));
    const index = awk ? 0 : Number(scanner.take(/[1-9]/y)?.[0] ?? 0);
    if (index === 0) return char(scanner.character());
    return this.closedGroups.has(index)
      ? { kind: "backreference", index }
      : reject(`refers to group ${index}, which is not there`);
  }
}

export function readPosix(scanner: Scanner, syntax: PosixSyntax): Node {
  return new PosixReader(scanner, syntax).alternatives();
}
