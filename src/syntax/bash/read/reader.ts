import type { Range } from "../../../range.js";
import type { Comment } from "../ast.js";
import { BashLimitError, BashSyntaxError } from "../errors.js";
import { checkNesting } from "../limits.js";
import type { GrammarFor } from "./grammar.js";

/** What all the readers of one parse share. */
interface Session {
  readonly grammar: GrammarFor;
  depth: number;
  commands: number;
  /** How many characters may still be read a second time. It keeps the parse linear. */
  rereadable: number;
}

export interface ScannedComment {
  readonly comment: Comment;
  /** The number of newlines between the comment and whatever precedes it. */
  readonly newlinesBefore: number;
}

/** What belongs to one script or substitution, and not to those inside it. */
interface Scope {
  readonly comments: ScannedComment[];
  /** Each reads one heredoc's body, once the line that announced it has ended. */
  readonly heredocs: (() => void)[];
  readonly kind: "script" | "substitution" | "heredoc";
}

const blanks = /(?:[ \t]|\\\n){1,999}/y;
const commentLine = /#[^\n]*/y;
const nextToken = /;;&|;;|;&|&&|\|\||\|&|[<>]+&?|[;&|()]|[^\s;&|()<>]{1,40}|[^]/y;

/** A position in bash text: the script itself, or text derived from it such as the inside of backticks. */
export class Reader {
  position = 0;
  scope: Scope = { comments: [], heredocs: [], kind: "script" };
  /** Positions where `((` turned out to open two subshells. */
  readonly notArithmetic = new Set<number>();

  private constructor(
    readonly text: string,
    readonly session: Session,
    private readonly origin: (position: number) => number,
  ) {}

  static of(text: string, grammar: GrammarFor): Reader {
    return new Reader(
      text,
      { grammar, depth: 0, commands: 0, rereadable: 100_000 + 20 * text.length },
      (at) => at,
    );
  }

  /** A reader of the text from `start` to `end` without the characters at the ascending positions `omitted`. */
  derive(start: number, end: number, omitted: readonly number[]): Reader {
    this.chargeRereading(start, end);
    const pieces = [start - 1, ...omitted].map((after, index) =>
      this.text.slice(after + 1, omitted[index] ?? end),
    );
    const omittedBefore = (position: number): number => {
      let [low, high] = [0, omitted.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if ((omitted[middle] ?? end) - middle - start < position) low = middle + 1;
        else high = middle;
      }
      return low;
    };
    return new Reader(pieces.join(""), this.session, (at) => this.origin(start + at + omittedBefore(at)));
  }

  chargeRereading(start: number, end: number): void {
    this.session.rereadable -= end - start;
    if (this.session.rereadable >= 0) return;
    throw new BashLimitError(
      "heredocs, backticks or `((` are nested too deeply here",
      this.range(start, end),
    );
  }

  /** The next character, or "" at the end. */
  peek(ahead = 0): string {
    return this.text.charAt(this.position + ahead);
  }

  /** Consumes `expected` if it comes next, even with line continuations inside it. */
  eat(expected: string): boolean {
    let at = this.position;
    for (let index = 0; index < expected.length; index++) {
      while (index > 0 && this.text.startsWith("\\\n", at)) at += 2;
      if (this.text[at++] !== expected[index]) return false;
    }
    this.position = at;
    return true;
  }

  eatOneOf<Choice extends string>(choices: readonly Choice[]): Choice | undefined {
    return choices.find((choice) => this.eat(choice));
  }

  /** Whether the sticky pattern matches here. */
  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    return pattern.test(this.text);
  }

  /** Consumes what the sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    if (!this.sees(pattern)) return undefined;
    const start = this.position;
    this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  skipContinuations(): void {
    while (this.text.startsWith("\\\n", this.position)) this.position += 2;
  }

  skipBlanks(): void {
    while (this.sees(blanks)) this.position = blanks.lastIndex;
  }

  /** Skips blanks, comments, newlines and the heredocs they start. Counts the newlines after the last comment. */
  skipLines(): number {
    for (let newlines = 0; ;) {
      this.skipBlanks();
      const start = this.position;
      const text = this.match(commentLine)?.slice(1);
      if (text !== undefined) {
        const comment = { text, blankBefore: newlines > 1, range: this.since(start) };
        this.scope.comments.push({ comment, newlinesBefore: newlines });
        newlines = 0;
      }
      if (!this.eat("\n")) return newlines;
      newlines++;
      this.readHeredocs();
    }
  }

  readHeredocs(): void {
    if (this.scope.heredocs.length > 0) for (const readBody of this.scope.heredocs.splice(0)) readBody();
  }

  range(start: number, end: number): Range {
    return { start: this.origin(start), end: this.origin(end) };
  }

  since(start: number): Range {
    return this.range(start, this.position);
  }

  /** Runs `read` one level deeper. */
  nested<Result>(start: number, read: () => Result): Result {
    const { depth } = this.session;
    checkNesting(++this.session.depth, this.since(start));
    try {
      return read();
    } finally {
      this.session.depth = depth;
    }
  }

  unclosed(start: number, opener: string, closer: string): BashSyntaxError {
    const missing = opener === closer ? "" : `: ${show(closer)} is missing`;
    const message = `this ${show(opener)} is never closed${missing}`;
    return new BashSyntaxError(message, this.range(start, start + opener.length));
  }

  /** An error at the next token. */
  unexpected(expectation: string): BashSyntaxError {
    const start = this.position;
    const found = describe(this.match(nextToken) ?? "");
    return new BashSyntaxError(`unexpected ${found}: ${expectation}`, this.since(start));
  }
}

function describe(token: string): string {
  if (token === "") return "end of the script";
  return token === "\n" || token[0] === "#" ? "end of the line" : show(token);
}

function show(token: string): string {
  return token === "`" ? "backtick" : `\`${token}\``;
}

/** The error's message, for syntax that bash checks only at run time. Any other error is thrown again. */
export function deferredReason(error: unknown): string {
  if (error instanceof BashSyntaxError && !(error instanceof BashLimitError)) return error.message;
  throw error;
}
