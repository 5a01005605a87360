/** `$(...)` with no helper: Nushell trims a program's newline itself, but only where it collects the output. */
import { mayPrintBlank } from "../../model/answers.js";
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { call, isCode, isExpr, pipe, stagesOf } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { isCall } from "../calls.js";
import { wordsOf } from "../encoding/commands.js";
import { isCaptured, isPlain, markCaptured, programOf } from "../failure-policy.js";
import { alternatives } from "../polish/usage.js";
import { pipesErrors } from "../streams.js";

/** Nushell drops a program's final newline where it collects the output, as these commands do. */
export function collectsText(stage: Expr): boolean {
  return stage.kind === "call" && /^(str (?!join)|path |into (int|float)$)/.test(stage.name);
}

/** Whether the command makes the same of a stream of text as of a string. */
export function takesStream(stage: Expr): boolean {
  return (
    collectsText(stage) || (stage.kind === "call" && /^(is-(not-)?empty|lines|print|save)$/.test(stage.name))
  );
}

const DECODE = nu`decode utf-8`;

export const TRIM = nu`str trim --right --char "\n"`;

/** Whether the final newline of a program's stream would make a difference to the next stage. */
function seesNewline(program: Statement | undefined, next: Expr): boolean {
  if (collectsText(next) || isCall(next, "lines")) return false;
  const external = programOf(program);
  const isTest = isCall(next, "is-empty") || isCall(next, "is-not-empty");
  return !isTest || !external || mayPrintBlank(wordsOf(external));
}

/** The program that a `try`, or one of the script's own commands, may end in. */
function finalProgram(
  node: Statement | undefined,
  definitions: ReadonlyMap<string, Block>,
  depth = 0,
): Statement | undefined {
  const inBlock = (block: Block | undefined): Statement | undefined =>
    depth > 8 ? undefined : finalProgram(block?.findLast(isCode), definitions, depth + 1);
  if (!node || programOf(node)) return node;
  if (node.kind === "pipeline")
    return inBlock(node.stages.filter((stage) => !isCall(stage, "default") && !isCall(stage, "chomp")));
  if (node.kind === "try" || node.kind === "subexpression") return inBlock(node.body);
  if (node.kind === "call") return inBlock(definitions.get(node.name));
  return alternatives(node)?.map(inBlock).find(Boolean);
}

/** A captured program's stream passes through `try`, `default` and a `def`, and must be collected before it is used. */
export function withCapturesCollected(
  node: NodeOf<"pipeline">,
  definitions: ReadonlyMap<string, Block>,
): Expr {
  const stages = node.stages.flatMap(stagesOf);
  const start = stages.findLastIndex(isCaptured);
  const end = stages.findIndex(
    (stage, index) => index > start && (!isCall(stage, "default") || stage.args.length > 1),
  );
  const [capture, next] = [stages[start], stages[end]];
  const program = next && finalProgram(capture, definitions);
  if (!capture || !next || !program || isCall(next, "collect") || !seesNewline(program, next)) return node;
  const [only, ...others] = capture.kind === "try" ? capture.body : [];
  if (capture.kind === "try" && only && isExpr(only) && others.length === 0)
    stages[start] = { ...capture, body: [pipe(only, call("collect"))] };
  else stages.splice(end, 0, call("collect"));
  return { ...node, stages };
}

/** Adds the stages that stand for `chomp`. */
function chomp(stages: Expr[], next: Expr | undefined, definitions: ReadonlyMap<string, Block>): void {
  const [earlier, last] = [stages.at(-2), stages.at(-1)];
  const isTrimmedNext = isCall(next, "str trim") && next.args.length === 0;
  const isStream = last && last.kind !== "try" && !pipesErrors(last) && finalProgram(last, definitions);
  if (isCall(last, "to text")) {
    const isOne = (isCall(earlier, "first") || isCall(earlier, "last")) && isOneRow(earlier);
    stages.splice(-1, 1, isOne ? nu`str join` : nu`str join "\n"`);
    if (next && !takesStream(next)) stages.push(call("collect"));
  } else if (givesBinary(stages)) stages.push(DECODE, TRIM);
  else if (isStream) stages.splice(-1, 1, markCaptured(last));
  else if (!isTrimmedNext) stages.push(TRIM);
}

function givesBinary(stages: readonly Expr[]): boolean {
  const maker = stages.findLast(
    (stage) => stage.kind !== "call" || !/^(first|last|skip|take|collect)$/.test(stage.name),
  );
  return (
    maker?.kind === "call" &&
    /^(bytes |decode (base|hex)|into binary$|random binary$|restore-bytes$)/.test(maker.name)
  );
}

function isOneRow({ args: [count] }: NodeOf<"call">): boolean {
  return count?.kind === "int" && count.value === 1n;
}

/** Adds the stages that stand for `as-text`. What is UTF-8 is a string already, unless it was relayed. */
function decode(stages: Expr[]): void {
  const [earlier, last] = [stages.at(-2), stages.at(-1)];
  // A file that is not UTF-8 must fail: `decode` would alter it, and it may be about to be saved.
  if (isCall(isCall(last, "collect") ? earlier : last, "open") || last?.kind === "member") return;
  if (isCall(last, "bytes at") && earlier && isPlain(earlier)) stages.pop();
  else if (!isCall(last, "bytes at") && !programOf(last)) stages.push(call("into binary"));
  stages.push(DECODE);
}

export function withoutDecoders(node: NodeOf<"pipeline">, definitions: ReadonlyMap<string, Block>): Expr {
  const given = node.stages.flatMap(stagesOf);
  if (!given.some((stage) => isCall(stage, "chomp") || isCall(stage, "as-text"))) return node;
  const stages: Expr[] = [];
  for (const [index, stage] of given.entries()) {
    if (isCall(stage, "chomp")) chomp(stages, given[index + 1], definitions);
    else if (isCall(stage, "as-text")) decode(stages);
    else stages.push(stage);
  }
  const [first = node, ...rest] = stages;
  return pipe(first, ...rest);
}
