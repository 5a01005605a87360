/** A captured function that also has a status, or writes more than once, still returns what it writes. */
import { Fails } from "../model/status.js";
import { May } from "../model/traits.js";
import type { Block, Expr, Statement } from "../nu/ast.js";
import {
  assign,
  bool,
  call,
  closure,
  declare,
  ifElse,
  isCode,
  isExpr,
  member,
  pipe,
  record,
  str,
  variable,
} from "../nu/build.js";
import { nu, nuBlock } from "../nu/template.js";
import { contains, mapChildren, mentions } from "../nu/walk.js";
import type { FunctionPlan } from "../plan/plan.js";
import type { Context } from "./context.js";
import { guardedStream, withoutFailure } from "./dependable.js";
import { type Flow, lineFlow, toStream, toText } from "./flow.js";
import { sealed } from "./polish/guards.js";
import { isJump, OWN_COMMAND } from "./polish/usage.js";
import type { Program } from "./program.js";
import { codeStatus, type Result } from "./result.js";
import { type Form, guardedValue, type Returned, returnOutput } from "./returned.js";
import { promisedForm } from "./signatures.js";
import { type Sink, withErrorsPiped, writesTo, type Writing, writingOf } from "./streams.js";
import { bind, temporary } from "./temporaries.js";
import { asText, textValue } from "./value.js";

export interface Gathering {
  readonly sink: Sink;
  /** The form of the status that the function's code ends in, if any. */
  readonly status: Form["status"];
  /** The variable that collects the output. Without one, each write must come just before the end. */
  readonly output: Expr | undefined;
  /** Every reader drops the final newlines, so a single write needs none. */
  readonly isTrimmed?: boolean;
}

function textOf({ flow, guard }: Writing): Expr | undefined {
  if (!flow) return undefined;
  if (flow.kind === "line") return guard ? undefined : toStream(flow);
  const isRaw =
    flow.kind === "bytes" &&
    contains(
      flow.expr,
      (node) => node.kind === "external" || (node.kind === "call" && node.name !== "to text"),
    );
  const decoded = (text: Expr): Expr => (isRaw ? pipe(text, call("as-text")) : text);
  const stream = withErrorsPiped(toStream(flow));
  const unfailing = guard && flow.kind === "lines" && withoutFailure(stream);
  if (unfailing) return unfailing;
  // It gives bytes, whatever its block gives.
  if (guard) return pipe(guardedStream(stream, guard !== "loud"), call("as-text"));
  // A relayed program's failure would go unseen.
  return decoded(flow.kind === "bytes" && flow.external === "ignored" ? toText(flow) : stream);
}

function resultOf(text: Expr, status: Expr | undefined, gathering: Gathering): Expr {
  if (!gathering.status || !status) return text;
  return record([
    ["stdout", text],
    [gathering.status === "test" ? "ok" : "exit_code", status],
  ]);
}

function isConstant(node: Statement | undefined): node is Expr {
  return node?.kind === "bool" || node?.kind === "int";
}

/** `a and (write; true)` as an `if`, whose branches can end in a result. */
function asBranches(node: Statement): Statement {
  if (node.kind !== "binary" || node.right.kind !== "subexpression") return node;
  if (node.operator === "and") return ifElse(node.left, node.right.body, [bool(false)]);
  return node.operator === "or" ? ifElse(node.left, [bool(true)], node.right.body) : node;
}

class Rewriter {
  isPossible = true;
  /** Bits of `May` for the trimmed texts. */
  traits: number = May.beEmpty;

  constructor(private readonly gathering: Gathering) {}

  /** `isLast`: the block's final value is the function's status. */
  block(block: Block, isLast: boolean): Block {
    const { sink, output } = this.gathering;
    const code = block.filter(isCode);
    let index = 0;
    let written: Expr | undefined;
    return block.flatMap((node): Block => {
      if (!isCode(node)) return [node];
      const [next, following] = [code[++index], code[index + 1]];
      const writing = writingOf(node);
      const ends = isLast && !next;
      if (writing?.sink !== sink) return [this.statement(node, ends, written ?? output ?? str(""))];
      const text = ends ? undefined : this.textOf(writing);
      const isFinal =
        next?.kind === "return" ? isConstant(next.value) : isLast && !following && isConstant(next);
      if (!text || !(output || isFinal)) return this.giveUp([]);
      if (!output) return ((written = text), []);
      return [{ ...assign(output, text, "+="), origin: node.origin, trailingComment: node.trailingComment }];
    });
  }

  private textOf(writing: Writing): Expr | undefined {
    if (!this.gathering.isTrimmed || !writing.flow) return textOf(writing);
    const value = guardedValue(writing.flow, writing.guard);
    this.traits |= value.traits;
    return asText(value);
  }

  private giveUp<Value>(value: Value): Value {
    this.isPossible = false;
    return value;
  }

  private isAffected(root: Statement | Block): boolean {
    return writesTo(root, this.gathering.sink) || contains(root, ({ kind }) => kind === "return", true);
  }

  private statement(given: Statement, ends: boolean, text: Expr): Statement {
    const { gathering } = this;
    if (given.kind === "return")
      return given.value && this.isAffected(given.value)
        ? this.giveUp(given)
        : { ...given, value: resultOf(text, given.value, gathering) };
    if (!this.isAffected(given))
      return ends && isExpr(given) && !isJump(given) ? resultOf(text, given, gathering) : given;
    const node = ends ? asBranches(given) : given;
    const isBranching = node.kind === "if" || node.kind === "match";
    const isTried = node.kind === "try" && !node.finally && gathering.output !== undefined;
    if (!isBranching && (ends || !(isTried || /^(for|while|loop)$/.test(node.kind))))
      return this.giveUp(node);
    return mapChildren(node, {
      expr: (child) => (this.isAffected(child) ? this.giveUp(child) : child),
      block: (block) => this.block(block, ends),
    });
  }
}

export function gatherOutput(body: Block, gathering: Gathering): Returned | undefined {
  const { sink, status, output } = gathering;
  if (sink.isWrittenByName) return undefined;
  const rewriter = new Rewriter(gathering);
  const rewritten = rewriter.block(body, status !== undefined);
  if (!rewriter.isPossible) return undefined;
  const [head, ...tail] = rewritten;
  const isStart =
    head?.kind === "assign" && head.target === output && /^(string|interpolation)$/.test(head.value.kind);
  const start =
    output?.kind === "variable" ? [declare("mut", output.name, isStart ? head.value : str(""))] : [];
  const rest = isStart ? tail : rewritten;
  const end = output && !status ? [output] : [];
  // The function's input flows into its first statement.
  const first = rest[0] && mentions(rest[0], "in") ? 1 : 0;
  return {
    form: { kind: gathering.isTrimmed ? "line" : "bytes", type: "string", traits: rewriter.traits, status },
    body: [...rest.slice(0, first), ...start, ...rest.slice(first), ...end],
  };
}

function unusedVariable(body: Block, { plan }: Program): Expr {
  const isUsed = (name: string): boolean =>
    plan.isNamed(name) ||
    contains(body, (node) => (node.kind === "variable" || node.kind === "declare") && node.name === name);
  let name = "output";
  for (let count = 1; isUsed(name); count++) name = count === 1 ? "printed" : `printed${count}`;
  return variable(name);
}

/** Nothing follows a function's last statement, so it needs no scope of its own. */
function withoutFinalScope(code: Block): Block {
  const last = code.findLast(isCode);
  const [scope] = last?.kind === "call" && last.name === "do" ? last.args : [];
  if (scope?.kind !== "closure" || !scope.scopeOnly || mentions(scope, "in")) return code;
  const isPlainBlock = !contains(scope.body, ({ kind }) => kind === "return", true);
  return isPlainBlock ? code.flatMap((node) => (node === last ? scope.body : [node])) : code;
}

/** With more calls than this, each would have to say again that the text is to be printed. */
const FEW_CALLS = 4;

/** A function such as `usage`, whose few callers send its text to different places. */
function isOnlyText(code: Block, { stdout, status, run }: FunctionPlan, { plan }: Program): boolean {
  const runsCommand = (node: Statement): boolean =>
    node.kind === "external" || (node.kind === "call" && node.name.startsWith(OWN_COMMAND));
  return (
    stdout === "routed" &&
    run.unit.summary.writesOutput &&
    (status === "exit" || status === "ignore") &&
    !plan.analysis.sources.options.module &&
    plan.analysis.callsOf(run).length <= FEW_CALLS &&
    !contains(code, runsCommand)
  );
}

/** The commands of a `$(...)`, made to give their output as a value. */
export function returnCaptured(body: Block, sink: Sink, program: Program): Returned | undefined {
  return (
    returnOutput(body, sink, true) ??
    gatherOutput(body, { sink, status: undefined, output: unusedVariable(body, program) })
  );
}

/** A `$(...)` that may exit, but only before it writes. */
export function capturedUnlessLeft(
  body: Block,
  sink: Sink,
  context: Context,
): (Result & { output: Flow }) | undefined {
  const mayFailLate = contains(body, (node) => {
    const flow = writingOf(node)?.flow;
    return flow?.kind === "bytes" && flow.external !== undefined;
  });
  const returned = mayFailLate || context.shell.use.traps > 0 ? undefined : returnOutput(body, sink, true);
  if (returned?.form.type !== "string") return undefined;
  const result = temporary(context, "result");
  return {
    body: [bind(result, call("subshell-result", closure([], returned.body)))],
    output: lineFlow(textValue(member(result, "stdout"), returned.form.traits | May.beEmpty)),
    status: codeStatus(member(result, "exit_code")),
  };
}

/** The code of a function whose output is captured, made to return it where that changes nothing. */
export function asReturned(
  given: Block,
  sink: Sink,
  plan: FunctionPlan,
  program: Program,
): Returned | undefined {
  const { isCaptured, isRecursive, isCaught, into, fails, run } = plan;
  const code = withoutFinalScope(given);
  const promised = promisedForm(plan);
  if (promised)
    return (
      returnOutput(code, sink, true, promised) ?? {
        form: promised,
        body: nuBlock`capture ${closure([], sealed(code))} | chomp | ${promised.type === "int" && nu`into int`}`,
      }
    );
  const raises = plan.status === "exit" && (fails & Fails.byRaising) !== 0;
  if (isRecursive || (raises && into !== "capture")) return undefined;
  if (!isCaptured) return isOnlyText(code, plan, program) ? returnOutput(code, sink, false) : undefined;
  const status = plan.status === "test" || plan.status === "code" ? plan.status : undefined;
  const direct = status
    ? gatherOutput(code, { sink, status, output: undefined, isTrimmed: into === "capture" })
    : returnOutput(code, sink, into === "capture");
  // What was gathered is lost when the function is left in another way, and other readers would wait for it.
  const mayLose = isCaught && (raises || run.unit.summary.exits !== "never");
  if (direct || into !== "capture" || mayLose) return direct;
  return gatherOutput(code, { sink, status, output: unusedVariable(code, program) });
}
