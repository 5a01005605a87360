/** The plain text that tree-sitter is given in place of a script, with the way back to the script. */
import type { Range } from "../../../range.js";
import type { ArithmeticCommand, CaseClause, Redirect, SimpleCommand, TestCommand, Word } from "../ast.js";
import type { CaseHeader, LoopHeader, Wrapper } from "./headers.js";

export type Connector = "&&" | "||" | "|" | "|&" | "&" | ";";

/** The `!` and `time` before a pipeline. */
export interface Modifiers {
  readonly negated: boolean;
  readonly timed: boolean;
  readonly start: number;
}

/** A command without commands in it, or all that is known of a compound command apart from its lists. */
export type Head =
  | SimpleCommand
  | TestCommand
  | ArithmeticCommand
  | LoopHeader
  | CaseHeader
  | { readonly kind: "if" | "while" | "until" | "group" | "subshell" }
  /** A `!` or `time` stands alone. */
  | { readonly kind: "absent" };

export interface Statement {
  readonly head: Head;
  readonly modifiers: Modifiers | undefined;
  readonly wrapper: Wrapper | undefined;
  readonly blankBefore: boolean;
  /** Where the wrapper starts, or else the head. */
  readonly start: number;
  readonly headStart: number;
  /** The rest is known only when the statement has been read to its end. */
  end: number;
  readonly redirects: Redirect[];
  connector: Connector;
  connectorRange: Range | undefined;
  /** Where the next token starts that is neither a connector nor the end of a case clause. */
  nextStart: number;
}

/** A keyword, parenthesis or pattern that starts or ends a list. */
export interface Boundary {
  readonly range: Range;
  readonly patterns?: readonly Word[];
  readonly terminator?: CaseClause["terminator"];
}

export class Skeleton {
  text = "";
  /** Both are keyed by position in `text`. */
  readonly statements = new Map<number, Statement>();
  readonly boundaries = new Map<number, Boundary>();
  /** The positions of the statements outside all blocks. */
  readonly outermost: number[] = [];
  /** By the position of a statement, those of the boundaries and statements directly in it. */
  readonly children = new Map<number, number[]>();
  /** Whether a block holds another. */
  isNested = false;
  private readonly open: number[][] = [this.outermost];

  /** Ties the text that is written next to a statement, which lasts until `end`. */
  begin(statement: Statement): void {
    const children: number[] = [];
    this.statements.set(this.text.length, statement);
    this.children.set(this.text.length, children);
    this.open.at(-1)?.push(this.text.length);
    this.open.push(children);
  }

  end(): void {
    this.open.pop();
    this.text += "; ";
  }

  write(text: string, boundary?: Boundary): void {
    if (boundary) {
      this.boundaries.set(this.text.length, boundary);
      this.open.at(-1)?.push(this.text.length);
    }
    this.text += text;
  }
}
