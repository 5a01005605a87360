/** Groups a list's statements into pipelines, `&&` chains and items, and hands out the comments. */
import type { Range } from "../../../range.js";
import type { Command, Comment, List, ListItem, Redirect } from "../ast.js";
import { literal, makeWord, spanning } from "../words.js";
import type { ScannedComment } from "./reader.js";
import type { Statement } from "./skeleton.js";

/** The comments that nothing owns yet, in the order of the source. */
export class CommentQueue {
  private next = 0;

  constructor(private readonly scanned: readonly ScannedComment[]) {}

  before(position: number): Comment[] {
    const start = this.next;
    while ((this.scanned[this.next]?.comment.range.start ?? Infinity) < position) this.next++;
    return this.scanned.slice(start, this.next).map(({ comment }) => comment);
  }

  /** The next comment, if it starts before `position` and not on a line of its own. */
  trailing(position: number): Comment | undefined {
    const candidate = this.scanned[this.next];
    if (!candidate || candidate.newlinesBefore > 0 || candidate.comment.range.start >= position)
      return undefined;
    this.next++;
    return candidate.comment;
  }
}

export class ListBuilder {
  private readonly items: ListItem[] = [];
  private item: { readonly first: Statement; readonly comments: Comment[] } | undefined;
  private chain: { readonly left: Command; readonly operator: "&&" | "||" } | undefined;
  private pipeline: { readonly first: Statement; readonly stages: Command[] } | undefined;

  constructor(
    private readonly comments: CommentQueue,
    private readonly start: number,
  ) {}

  /** `build` runs after the comments above the statement are taken, so that nested lists get only their own. */
  add(statement: Statement, build: () => Command | undefined): void {
    const { connector, connectorRange, end } = statement;
    const item = (this.item ??= { first: statement, comments: [] });
    const { first, stages } = (this.pipeline ??= { first: statement, stages: [] });
    this.takeComments(item.comments, statement.start);
    const stage = build();
    this.takeComments(item.comments, end);
    if (stage)
      stages.push(connector === "|&" && connectorRange ? withErrorsPiped(stage, connectorRange) : stage);
    if (connector === "|" || connector === "|&") return;

    const right = toPipeline(first, stages, end);
    const command: Command = this.chain
      ? { kind: "andOr", ...this.chain, right, range: spanning(this.chain.left, right) }
      : right;
    this.pipeline = undefined;
    this.chain =
      connector === "&&" || connector === "||" ? { left: command, operator: connector } : undefined;
    if (this.chain) return;

    this.item = undefined;
    this.items.push({
      command,
      background: connector === "&",
      comments: item.comments,
      blankBefore: item.first.blankBefore,
      trailingComment: this.comments.trailing(statement.nextStart),
      range:
        connector === "&" && connectorRange ? spanning(command, { range: connectorRange }) : command.range,
    });
  }

  finish(end: number): List {
    return {
      items: this.items,
      closingComments: this.comments.before(end),
      range: { start: this.start, end },
    };
  }

  private takeComments(owner: Comment[], position: number): void {
    for (const comment of this.comments.before(position)) owner.push(comment);
  }
}

function toPipeline({ modifiers, start }: Statement, stages: Command[], end: number): Command {
  if (!modifiers && stages.length === 1 && stages[0]) return stages[0];
  const { negated = false, timed = false } = modifiers ?? {};
  const range = { start: modifiers?.start ?? start, end };
  return { kind: "pipeline", stages, negated, timed, range };
}

function withErrorsPiped(command: Command, range: Range): Command {
  if (!("redirects" in command)) return command;
  const redirect: Redirect = {
    operator: ">&",
    descriptor: 2,
    target: makeWord([literal("1", false, range)], range),
    range,
  };
  return { ...command, redirects: [...command.redirects, redirect], range: spanning(command, { range }) };
}
