/** Parses awk's statements and rules: POSIX awk, and the parts of gawk that short programs use. */
import type { Block, Case, Definition, Expr, Program, Rule, Statement } from "./ast.js";
import { ExpressionParser } from "./expressions.js";
import { Tokens } from "./tokens.js";

const PRINT_RECORD: Block = [{ kind: "print", args: [], formatted: false }];

export interface Parsed {
  readonly program: Program;
  readonly codeHoles: ReadonlySet<number>;
}

/** Throws `Unsupported`, with the place, for text that it cannot read. */
export function parseAwk(source: string): Parsed {
  const parser = new Parser(new Tokens(source));
  return { program: parser.program(), codeHoles: parser.codeHoles };
}

class Parser extends ExpressionParser {
  program(): Program {
    const { tokens } = this;
    const blocks: Partial<Record<"BEGIN" | "END" | "BEGINFILE" | "ENDFILE", Block>> = {};
    const rules: Rule[] = [];
    const functions: Definition[] = [];
    for (tokens.skip("\n", ";"); tokens.peek().kind !== "end"; tokens.skip("\n", ";")) {
      const special = tokens.take("BEGIN", "END", "BEGINFILE", "ENDFILE");
      if (special) blocks[special] = [...(blocks[special] ?? []), ...this.block()];
      else if (tokens.take("function", "func")) functions.push(this.definition());
      else rules.push(this.rule());
    }
    return {
      begin: blocks.BEGIN ?? [],
      beginFile: blocks.BEGINFILE ?? [],
      rules,
      endFile: blocks.ENDFILE ?? [],
      end: blocks.END ?? [],
      functions,
      readsInput: rules.length > 0 || Object.keys(blocks).some((name) => name !== "BEGIN"),
      comments: tokens.comments,
    };
  }

  private definition(): Definition {
    const { tokens } = this;
    const name = tokens.name();
    const parameters: string[] = [];
    for (tokens.expect("("); !tokens.take(")"); tokens.skip(",", "\n")) parameters.push(tokens.name());
    tokens.skip("\n");
    return { name, parameters, body: this.block() };
  }

  private rule(): Rule {
    const { tokens } = this;
    if (tokens.sees("{")) return { body: this.block() };
    const [pattern, until, extra] = this.list();
    if (extra || !(tokens.sees("{") || this.atEnd())) tokens.fail();
    return { pattern, until, body: tokens.sees("{") ? this.block() : PRINT_RECORD };
  }

  private atEnd(): boolean {
    return this.tokens.sees("\n", ";", "}") || this.tokens.peek().kind === "end";
  }

  private block(): Block {
    this.tokens.expect("{");
    const body = this.statements();
    this.tokens.expect("}");
    return body;
  }

  private statements(): Block {
    const { tokens } = this;
    const body: Statement[] = [];
    for (tokens.skip("\n", ";"); !tokens.sees("}", "case", "default"); tokens.skip("\n", ";")) {
      body.push(...this.body());
    }
    return body;
  }

  /** One statement, which may be a block or empty. */
  private body(): Block {
    const { tokens } = this;
    tokens.skip("\n");
    if (tokens.take(";")) return [];
    return this.nested(() => (tokens.sees("{") ? this.block() : [this.compound() ?? this.terminated()]));
  }

  private compound(): Statement | undefined {
    switch (this.tokens.take("if", "while", "for", "switch")) {
      case "if":
        return this.conditional();
      case "while":
        return { kind: "for", test: this.condition(), body: this.body() };
      case "for":
        return this.loop();
      case "switch":
        return { kind: "switch", subject: this.condition(), cases: this.cases() };
      default:
        return undefined;
    }
  }

  private condition(): Expr {
    this.tokens.expect("(");
    return this.clause(")") ?? this.tokens.fail();
  }

  private clause(closer: string): Expr | undefined {
    this.tokens.skip("\n");
    const expr = this.tokens.sees(closer) ? undefined : this.expression();
    this.tokens.expect(closer);
    return expr;
  }

  private conditional(): Statement {
    const test = this.condition();
    const then = this.body();
    this.tokens.skip("\n", ";");
    return { kind: "if", test, then, otherwise: this.tokens.take("else") ? this.body() : [] };
  }

  private loop(): Statement {
    const { tokens } = this;
    tokens.expect("(");
    if (tokens.peek(1).text !== "in" || tokens.peek(3).text !== ")")
      return {
        kind: "for",
        start: this.clause(";"),
        test: this.clause(";"),
        step: this.clause(")"),
        body: this.body(),
      };
    const name = tokens.name();
    tokens.expect("in");
    const array = tokens.name();
    tokens.expect(")");
    return { kind: "forIn", name, array, body: this.body() };
  }

  private cases(): Case[] {
    const { tokens } = this;
    const cases: Case[] = [];
    tokens.skip("\n");
    tokens.expect("{");
    for (tokens.skip("\n"); !tokens.take("}");) {
      const keyword = tokens.take("case", "default") ?? tokens.fail();
      const label = keyword === "case" ? this.concatenation() : undefined;
      tokens.expect(":");
      cases.push({ label, body: this.statements() });
    }
    return cases;
  }

  private terminated(): Statement {
    const statement = this.simple();
    if (!this.atEnd()) this.tokens.fail();
    return statement;
  }

  private simple(): Statement {
    const { tokens } = this;
    const printer = tokens.take("print", "printf");
    if (printer) return this.print(printer === "printf");
    const to = tokens.take("break", "continue", "next", "nextfile", "exit", "return");
    const hasValue = (to === "exit" || to === "return") && !this.atEnd();
    if (to) return { kind: "jump", to, value: hasValue ? this.expression() : undefined };
    if (tokens.take("delete"))
      return { kind: "delete", array: tokens.name(), index: tokens.take("[") ? this.subscript() : undefined };
    if (!tokens.take("do")) return { kind: "expression", expr: this.expression() };
    const body = this.body();
    tokens.skip("\n", ";");
    tokens.expect("while");
    return { kind: "do", body, test: this.condition() };
  }

  private print(formatted: boolean): Statement {
    const args = this.printArguments();
    if (formatted && args.length === 0) this.tokens.fail();
    const operator = this.tokens.take(">", ">>", "|");
    return {
      kind: "print",
      args,
      formatted,
      redirect: operator && { operator, target: this.concatenation() },
    };
  }

  /** Parentheses hold the whole list only if nothing but a redirection follows them. */
  private printArguments(): Expr[] {
    const { tokens } = this;
    const isComplete = (): boolean => this.atEnd() || tokens.sees(">", ">>", "|");
    const start = tokens.position;
    const enclosed = tokens.take("(") ? this.enclosed(")") : [];
    if (isComplete()) return enclosed;
    tokens.position = start;
    return this.nested(() => this.list(), true);
  }
}
