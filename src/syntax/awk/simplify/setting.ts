/** What simplifying one statement needs to know about the whole program. */
import {
  type Block,
  type Expr,
  type ExprOf,
  type Program,
  type Statement,
  type StatementOf,
  unsupported,
} from "../ast.js";
import { isVariable } from "../build.js";
import type { Kinds } from "../kinds.js";
import { expressionsIn, namesIn, statementsIn, wholeProgram } from "../walk.js";

const UNTRANSLATED =
  /^(ARGC|ARGV|ENVIRON|PROCINFO|ERRNO|RT|CONVFMT|BINMODE|LINT|SYMTAB|FUNCTAB|PREC|ROUNDMODE|TEXTDOMAIN)$/;

export class Setting {
  readonly expressions: readonly Expr[];
  private count = 0;

  /** `kinds` come from an earlier pass, if there was one. */
  constructor(
    readonly program: Program,
    readonly kinds?: Kinds,
  ) {
    this.expressions = expressionsIn(wholeProgram(program));
  }

  /** A name of its own for a loop's variable, so that its type does not mix with another loop's. */
  localName(name: string): string {
    return `${++this.count}.${name}`;
  }

  freshName(hint: string): string {
    return `#${hint}:${++this.count}`;
  }

  globalName(name: string): string {
    return UNTRANSLATED.test(name) ? unsupported(`it uses ${name}`) : name;
  }

  mentions(name: string): boolean {
    return this.expressions.some((node) => isVariable(node, name));
  }

  callsTo(...names: readonly string[]): ExprOf<"call">[] {
    return this.expressions.filter((node) => node.kind === "call").filter(({ name }) => names.includes(name));
  }

  /** Whether a function prints, by itself or through another. */
  prints(name: string, seen: readonly string[] = []): boolean {
    const body = this.program.functions.find((definition) => definition.name === name)?.body;
    if (!body || seen.includes(name)) return false;
    return (
      statementsIn(body).some(({ kind }) => kind === "print") ||
      expressionsIn(body).some((node) => node.kind === "call" && this.prints(node.name, [...seen, name]))
    );
  }

  /** Whether a loop's variable is its own: nothing sees it after the loop, and nothing in the loop resets it. */
  ownsCounter(loop: StatementOf<"for" | "forIn">, name: string): boolean {
    const { functions } = this.program;
    const loops = (block: Block): Block => statementsIn(block).filter((each) => startsCounter(each, name));
    const sharers = functions.filter(
      ({ parameters, body }) => !parameters.includes(name) && uses(body, name) > 0,
    );
    const calls = expressionsIn(loop.body).some((node) =>
      functions.some((each) => node.kind === "call" && node.name === each.name),
    );
    const all = wholeProgram(this.program);
    return (
      uses(loops(all), name) === uses(all, name) &&
      loops(loop.body).length === 0 &&
      !(calls && sharers.length > 0)
    );
  }
}

function uses(block: Block, name: string): number {
  return new Set(expressionsIn(block).filter((node) => isVariable(node, name))).size;
}

function startsCounter(statement: Statement, name: string): boolean {
  if (statement.kind === "forIn") return statement.name === name;
  const start = statement.kind === "for" ? statement.start : undefined;
  return (
    start?.kind === "assign" &&
    !start.operator &&
    isVariable(start.target, name) &&
    !namesIn(start.value).includes(name)
  );
}
