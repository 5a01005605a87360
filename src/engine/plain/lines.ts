/** Several commands that write into one pipe, as one list of their lines. */
import { onlyReads } from "../../model/answers.js";
import { endsByItself } from "../../model/programs.js";
import { Fails } from "../../model/status.js";
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { closure, isCode, list, partsOf, spread, stagesOf } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { contains, mapChildren } from "../../nu/walk.js";
import type { Context } from "../context.js";
import { printsBinary, wordsOf } from "../encoding/commands.js";
import { markPlain, programOf } from "../failure-policy.js";
import { type Flow, toLines } from "../flow.js";
import { isJump, usageOf } from "../polish/usage.js";
import type { Returned } from "../returned.js";
import { type Sink, writesTo, writingOf } from "../streams.js";
import { assume, isIdiomatic } from "../style.js";

interface Listing {
  readonly sink: Sink;
  /** The bytes may be kept, so only what is sure to be text can become lines. */
  readonly isStored: boolean;
  /** Under `set -e` a program's failure must not go unseen. */
  readonly mustRaise: boolean;
}

const NO_LINES = list([]);

function isReturn({ kind }: Statement): boolean {
  return kind === "return";
}

function isWholeLines(flow: Flow, { isStored }: Listing): boolean {
  if (flow.kind !== "bytes" || flow.view?.shape === "lines") return true;
  const program = programOf(stagesOf(flow.expr).at(-1));
  if (!program) {
    const last = partsOf(flow.expr).at(-1);
    return typeof last === "string" ? last.endsWith("\n") : flow.file !== undefined && !isStored;
  }
  const words = wordsOf(program);
  const mayLackEnd = words.some((word) =>
    /^(-z|-0|-print0|-printf|--null|--(pretty|format)=format:)/.test(word),
  );
  const isText = isStored
    ? /^(ls|find)$/.test(words[0] ?? "") || isListingOfGit(words)
    : !printsBinary(words);
  return isText && !mayLackEnd && endsByItself(words[0] ?? "") && !words.includes("-f");
}

function isListingOfGit(words: readonly string[]): boolean {
  return (
    words[0] === "git" &&
    onlyReads(words) &&
    !words.some((word) => /^(cat-file|show|diff.*|grep|-p)$/.test(word))
  );
}

function inLoop(node: NodeOf<"for">, listing: Listing): Expr | undefined {
  const { needs, writes } = usageOf(node.body);
  const outlasts = (each: Statement): boolean =>
    each.kind === "assign" ? !each.undeclared : each.kind === "call" && /^(cd$|read-)/.test(each.name);
  if ([...writes].some((name) => needs.has(name)) || contains(node.body, outlasts)) return undefined;
  const round = withEarlyEnds(node.body, "continue", listing);
  return round && nu`${node.items} | each ${closure([node.name], round)} | flatten`;
}

/** The lines that a statement writes. */
function linesOf(node: Statement, listing: Listing): Expr | undefined {
  const writing = writingOf(node);
  if (node.kind !== "for" && contains(node, isJump)) return undefined;
  if (writing?.sink === listing.sink) {
    const { flow, guard } = writing;
    if (!flow || !isWholeLines(flow, listing) || (guard && guard !== "plain")) return undefined;
    const isProgram = flow.kind === "bytes" && flow.external === "counted";
    // As a value, a stream of lines ends quietly when its program fails.
    if (isProgram) return listing.mustRaise && !guard ? nu`${flow.expr} | collect | lines` : toLines(flow);
    return guard
      ? nu`${markPlain<Expr>({ kind: "try", body: [toLines(flow)] })} | default []`
      : toLines(flow);
  }
  if (node.kind === "for")
    return contains(node, isReturn) || writesTo(node.items, listing.sink) ? undefined : inLoop(node, listing);
  if (node.kind !== "if" || writesTo(node.condition, listing.sink)) return undefined;
  const [then, otherwise] = [inBlock(node.then, listing), inBlock(node.otherwise ?? [], listing)];
  return then && otherwise && { ...node, then, otherwise };
}

/** The block, made to give its lines. What does not write must come before all that does. */
function inBlock(block: Block, listing: Listing): Block | undefined {
  const start = block.findIndex((node) => writesTo(node, listing.sink));
  if (start < 0) return [...block, list([])];
  const written = usageOf(block.slice(start)).writes;
  if (block.slice(start + 1).some((node) => [...usageOf(node).needs].some((name) => written.has(name))))
    return undefined;
  const pieces: Expr[] = [];
  for (const node of block.slice(start).filter((each) => isCode(each) && each.kind !== "null")) {
    const lines = linesOf(node, listing);
    if (!lines) return undefined;
    pieces.push({ ...lines, origin: lines.origin ?? node.origin });
  }
  const [only, ...others] = pieces;
  const items = pieces.flatMap((piece) => (piece.kind === "list" ? piece.items : [spread(piece)]));
  const comments = block.slice(start).filter(({ kind }) => kind === "comment");
  return [...block.slice(0, start), ...comments, only && others.length === 0 ? only : list(items)];
}

/** A `return` or `continue` before anything is written gives no lines. Any other jump rules the list out. */
function withEarlyEnds(block: Block, jump: "return" | "continue", listing: Listing): Block | undefined {
  const found = block.findIndex((node) => writesTo(node, listing.sink));
  const start = found < 0 ? block.length : found;
  const ended = (steps: Block): Block =>
    steps.map((node) => {
      if (node.kind === jump && !("value" in node && node.value))
        return { kind: "return", value: NO_LINES, origin: node.origin };
      return node.kind === "if" ? mapChildren(node, { expr: (child) => child, block: ended }) : node;
    });
  const [first, ...later] = block.slice(start);
  // What a branch writes comes after its own steps, so those may leave too.
  const isLone = first?.kind === "if" && !first.otherwise && !later.some(isCode);
  const then = isLone ? withEarlyEnds(first.then, jump, listing) : undefined;
  const steps = ended(block.slice(0, start));
  const isOther = (node: Statement): boolean =>
    isJump(node) && !(node.kind === "return" && node.value === NO_LINES);
  if (contains(steps, isOther)) return undefined;
  if (isLone && then && !writesTo(first.condition, listing.sink))
    return [...steps, { ...first, then, otherwise: [NO_LINES] }];
  return inBlock([...steps, ...block.slice(start)], listing);
}

export function returnLines(
  body: Block,
  sink: Sink,
  isStored: boolean,
  context: Context,
): Returned | undefined {
  if (!isIdiomatic(context) || sink.isWrittenByName) return undefined;
  const listed = withEarlyEnds(body, "return", {
    sink,
    isStored,
    mustRaise: context.point.mayBeOn("errexit"),
  });
  if (!listed || !assume(context, "well-formed-data")) return undefined;
  return { body: listed, form: { kind: "lines", type: "string", traits: 0 } };
}

/** The same for a function whose output is piped or saved. */
export function functionAsLines(body: Block, sink: Sink, context: Context): Returned | undefined {
  const { stdout, stderr, isRecursive, isStored, status, fails, run } = context.unit.plan;
  const isErrorRouted = stderr === "routed" || stderr === "merged";
  const { plan, options } = context.program;
  const destinations = plan.usesOf(run.unit).stdout;
  const isRelisted = (each: string): boolean => each === "pipe" || each === "file";
  if (stdout !== "routed" || isErrorRouted || isRecursive || options.module || !run.unit.summary.writesOutput)
    return undefined;
  if (![...destinations].some(isRelisted) || destinations.has("routed")) return undefined;
  // A failure of the last command would end the script, where bash ends only that stage.
  const raises = status === "exit" && (fails & Fails.byRaising) !== 0;
  if ((status !== "ignore" && status !== "exit") || (raises && destinations.has("pipe"))) return undefined;
  // A program may treat a terminal in its own way.
  const showsProgram = (node: Statement): boolean => {
    const flow = writingOf(node)?.flow;
    return flow?.kind === "bytes" && flow.external !== undefined;
  };
  if (destinations.has("stdout") && contains(body, showsProgram)) return undefined;
  return returnLines(body, sink, isStored || destinations.has("file"), context);
}
