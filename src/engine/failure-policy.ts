/** The idiomatic style lets a failure end the script, unless the script shows that it expects one. */
import {
  answersByStatus,
  isSilentTest,
  mayBeProbe,
  printsOnFailure,
  skipsFailures,
} from "../model/answers.js";
import type { Fragment } from "../model/outline.js";
import { shows } from "../model/search.js";
import type { Block, Expr, NodeOf, Statement } from "../nu/ast.js";
import { call, isExpr, member, pipe, stagesOf } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { contains } from "../nu/walk.js";
import type { Context } from "./context.js";
import { wordsOf } from "./encoding/commands.js";
import type { Raising } from "./result.js";
import { pipesErrors, writingOf } from "./streams.js";
import { assume } from "./style.js";

const PLAIN = Symbol("plain");

/** Marks a `try` that no helper may replace, or a program whose failure may count or not. */
export function markPlain<Node extends Statement>(node: Node): Node {
  return { ...node, [PLAIN]: true };
}

export function isPlain(node: Statement): boolean {
  return PLAIN in node;
}

const CAPTURED = Symbol("captured");

/** Marks a text without its final newline, which may be a program's stream until something collects it. */
export function markCaptured<Node extends Expr>(node: Node): Node {
  return { ...node, [CAPTURED]: true };
}

export function isCaptured(node: Expr): boolean {
  return CAPTURED in node;
}

/** A `return $?` that ends its function does not count. */
const READS_STATUS = /(?<!return +"?)\$\{?\?|\$\?(?!"?[\s;]*\})|PIPESTATUS/;
const THEN_TRUE = /^ *; *(true|:) *($|[;)}`\n])/;
const STOPS_CHECKING = /\bset +\+(\w*e|o +errexit)/;

export function programOf(node: Statement | undefined): NodeOf<"external"> | undefined {
  const command = node?.kind === "redirected" ? node.command : node;
  return command?.kind === "external" ? command : undefined;
}

export function hasProgram(code: Statement | Block): boolean {
  return contains(code, ({ kind }) => kind === "external");
}

/** Whether a failure is an ordinary result of the statement. Its arguments are not its own business. */
export function answers(node: Statement): boolean {
  const flow = writingOf(node)?.flow;
  const command = flow?.kind === "bytes" ? flow.expr : node;
  const last = isExpr(command) ? stagesOf(command).at(-1) : undefined;
  const program = programOf(last);
  if (program) return answersByStatus(wordsOf(program));
  if (last?.kind !== "call") return false;
  const block = last.args.at(-1);
  if (block?.kind === "closure" && /^(do|with-env|feed)$/.test(last.name)) return block.body.some(answers);
  return last.name === "kill" || last.name === "signal-all";
}

/** Whether the script, or a caller of the present function, shows that it means to go on after a failure here. */
export function expectsFailure({ messages }: Raising, { unit, point, fragment, range }: Context): boolean {
  if (messages.kind === "null" || unit.plan.isTolerated) return true;
  if (!range.within && THEN_TRUE.test(fragment.text.slice(range.end, range.end + 12))) return true;
  return shows(fragment, STOPS_CHECKING) && !point.mayBeOn("errexit");
}

/** Whether the number of any status may matter. */
export function readsStatus(fragment: Fragment): boolean {
  return shows(fragment, READS_STATUS);
}

/** Whether only a loop or a function wants the status, to end with it. */
function isUnhandled({ want, site, shell, fragment }: Context): boolean {
  if (!site.isChecked || site.errorTrap) return false;
  return want === "ignore" || ((!shell.parent || shell.use.mayStop) && !readsStatus(fragment));
}

/** Whether code that may raise an error needs no guard. Asking records the assumption. */
export function stopsAtFailure(code: Block, raising: Raising, context: Context): boolean {
  const isAllowed = isUnhandled(context) && !expectsFailure(raising, context) && !code.some(answers);
  return isAllowed && assume(context, "stop-on-failure");
}

/** `(program | complete).exit_code`, where nobody misses what the program prints. */
export function quietStatus(body: Block, context: Context): Expr | undefined {
  const [only, ...others] = body;
  const flow = only && writingOf(only)?.sink.kind === "routed" ? writingOf(only)?.flow : undefined;
  const command = flow?.kind === "bytes" ? flow.expr : only;
  const stages = command && isExpr(command) && others.length === 0 ? stagesOf(command) : [];
  const last = stages.at(-1);
  const program = programOf(last);
  if (!last || !program || mayBeProbe(wordsOf(program))) return undefined;
  const redirections = last.kind === "redirected" ? last.redirections : [];
  if (
    pipesErrors(last) ||
    redirections.some(({ target }) => target.kind !== "string" || target.value !== "/dev/null")
  )
    return undefined;
  const drops = (stream: string): boolean => redirections.some(({ operator }) => operator.includes(stream));
  if (!drops("o") && !isSilentTest(wordsOf(program))) return undefined;
  if (!drops("o") || !drops("e")) assume(context, "quiet-tests");
  const [first, ...rest] = [...stages.slice(0, -1), { ...program, origin: last.origin }, call("complete")];
  return member(pipe(first, ...rest), "exit_code");
}

function mayBeMissing(node: Statement | undefined): boolean {
  const program = programOf(node);
  return !program || mayBeProbe(wordsOf(program));
}

/** What `$(...)` gives of a pipeline that is expected to fail at times. `text` is its value when it does not. */
export function orEmpty(text: Expr): Expr {
  const stages = stagesOf(text);
  const [block] = stages[0]?.kind === "call" && stages[0].name === "do" ? stages[0].args : [];
  const [hidden, ...others] = block?.kind === "closure" ? block.body : [];
  const start = hidden?.kind === "pipeline" && others.length === 0 ? hidden.stages[0] : undefined;
  // A `do` hides the failure of its program.
  if (!stages.some(programOf) && !mayBeMissing(start)) return text;
  const index = stages.findLastIndex((stage) => programOf(stage));
  const [last, next] = [stages[index], stages[index + 1]];
  const program = programOf(last);
  const isAlone = index === 0 && !mayBeMissing(last);
  // As a value, a stream of lines ends quietly when its program fails.
  if (isAlone && next?.kind === "call" && next.name === "lines") return text;
  const isMerged = last !== undefined && pipesErrors(last) === "o+e>|";
  if (last && program && stages.length === index + 2 && (isMerged || printsOnFailure(wordsOf(program)))) {
    const showsErrors = last === program && skipsFailures(wordsOf(program));
    const completing = showsErrors ? nu`do { complete }` : call("complete");
    const [first, ...rest] = [...stages.slice(0, index), isMerged ? last : program, completing];
    const printed = pipe(member(pipe(first, ...rest), "stdout"), call("chomp"));
    if (!isMerged || !mayBeMissing(last)) return printed;
    return nu`${markPlain<Expr>({ kind: "try", body: [printed] })} | default ""`;
  }
  return nu`${markCaptured(markPlain({ kind: "try", body: [text] }))} | default ""`;
}
