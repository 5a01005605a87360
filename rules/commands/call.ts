/** A call of one of the script's own functions. */
import type { Call } from "../../src/analysis/site.js";
import { speaksAtExit } from "../../src/analysis/traps.js";
import { type Argument, asItems, asList, isSingle, single } from "../../src/engine/argument.js";
import { chooseAmong } from "../../src/engine/commands/branches.js";
import { checkPlan, type Context, warn } from "../../src/engine/context.js";
import { byRule } from "../../src/engine/dispatch.js";
import { exitIsCaught, noteExit } from "../../src/engine/exits.js";
import { markCaptured } from "../../src/engine/failure-policy.js";
import { toText } from "../../src/engine/flow.js";
import { takeInput } from "../../src/engine/input.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import type { Signature } from "../../src/engine/program.js";
import { type Result, SUCCESS } from "../../src/engine/result.js";
import { flowOf } from "../../src/engine/returned.js";
import type { Rule } from "../../src/engine/rule.js";
import { outcomeOf, settle } from "../../src/engine/settle.js";
import { definitionName, parameterAt, signatureOf } from "../../src/engine/signatures.js";
import {
  markWriting,
  NULL_DEVICE,
  type Sink,
  stderrOf,
  stdinOf,
  stdoutOf,
  type StreamName,
} from "../../src/engine/streams.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { bind, hoist, isHarmless, temporary } from "../../src/engine/temporaries.js";
import { textValue } from "../../src/engine/value.js";
import { readStored, warnOfHiddenLocal } from "../../src/engine/variables/read.js";
import { converted } from "../../src/engine/variables/write.js";
import { beforeClosure } from "../../src/engine/words/early.js";
import type { InputUse } from "../../src/model/programs.js";
import { Fails, type Want } from "../../src/model/status.js";
import { versionVariable } from "../../src/model/variables.js";
import type { Expr, Statement } from "../../src/nu/ast.js";
import { call, closure, int, member, NULL, pipe, record } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import type { FunctionPlan } from "../../src/plan/plan.js";
import { connect } from "./external.js";
import { type Environment, environmentRecord } from "./simple.js";

export const callRule: Rule = {
  id: "function/call",
  summary: "A function call becomes a call of its `def`",
  explanation:
    "A custom command is called like any other, and its last value is its result. `print` cannot be captured or redirected, so a function whose output is captured returns it. One that is used in several ways writes with `say`, which `capture` and `redirect` can reach.",
};

export function callFunction(
  calls: readonly Call[],
  args: readonly Argument[],
  environment: Environment,
  outer: Context,
): Result {
  return byRule(callRule, outer, (context) => {
    const [only, ...others] = calls;
    return only && others.length === 0
      ? callDefinition(only, args, environment, context)
      : callByVersion(calls, args, environment, context);
  });
}

/** Which of several definitions is in force is kept in a variable. */
function callByVersion(
  calls: readonly Call[],
  args: readonly Argument[],
  environment: Environment,
  context: Context,
): Result {
  const name = calls[0]?.callee.variant?.definition.node.name ?? "";
  const subject = readStored(context, versionVariable(name), "number").value.expr;
  const arms = calls.map((each) => ({
    pattern: int((each.callee.variant?.definition.version ?? 0) + 1),
    translate: (inner: Context) => settle(callDefinition(each, args, environment, inner), inner),
  }));
  return chooseAmong(subject, arms, context);
}

/** The analysis may know a word to be one where its expansion here gives a list. */
function asSingles(
  args: readonly Argument[],
  given: Call["args"],
  count: number,
  context: Context,
): readonly Argument[] {
  if (args.slice(0, count).every(isSingle)) return args;
  const words = hoist(context, asList(args), "words");
  return given.slice(0, count).map(({ traits }, index) => single(textValue(member(words, index), traits)));
}

function passArguments(
  given: readonly Argument[],
  { args: expected }: Call,
  callee: FunctionPlan,
  context: Context,
): Expr[] {
  if (callee.takesList) return asItems(given);
  const { positions } = callee.run;
  const args = asSingles(given, expected, positions, context);
  const named = args.slice(0, positions).filter(isSingle);
  const passed = named.map((argument, index) =>
    converted(argument, parameterAt(callee, index + 1, context.program).type),
  );
  if (callee.takesMore) return [...passed, ...asItems(args.slice(positions))];
  for (const { expr } of args.slice(positions))
    if (!isHarmless(expr)) context.setup.push(nu`${expr} | ignore`);
  return passed;
}

/** The value that `redirect` takes for a sink, or undefined if the function's stream goes there anyway. */
function destination(sink: Sink, own: StreamName): Expr | undefined {
  if (sink.kind === own || (sink.kind === "routed" && sink.stream === own)) return undefined;
  if (sink.kind === "routed")
    return sink.stream === "stdout"
      ? nu`$env.streams?.stdout? | default 1`
      : nu`$env.streams?.stderr? | default 2`;
  if (sink.kind === "file" || sink.kind === "null") return sink.kind === "file" ? sink.path : NULL_DEVICE;
  return int(sink.kind === "stdout" ? 1 : 2);
}

function routeOutputs(
  callee: FunctionPlan,
  { form, writesOutput, writesErrors }: Signature,
  context: Context,
): [string, Expr][] {
  const streams = [
    ...(writesOutput && !form ? [["stdout", stdoutOf(context)] as const] : []),
    ...(writesErrors ? [["stderr", stderrOf(context)] as const] : []),
  ];
  return streams.flatMap(([name, sink]): [string, Expr][] => {
    const convention = callee[name];
    sink.uses++;
    checkPlan(
      convention === "routed" || convention === "merged" || convention === sink.kind,
      "the function's output",
      context,
    );
    const target = convention === "routed" ? destination(sink, name) : undefined;
    return target ? [[name, target]] : [];
  });
}

function routeInput(call: Call, callee: FunctionPlan, context: Context): { piped?: Expr; queue?: Expr } {
  const source = stdinOf(context);
  if (source.kind === "stdin" || !context.program.plan.inputs.isReadBy(call)) return {};
  checkPlan(callee.input !== "stdin", "the function's input", context);
  if (source.kind === "queue") return source.handle ? { queue: source.handle } : {};
  const text = toText(takeInput(context, source));
  return callee.input === "piped" ? { piped: text } : { queue: nu`${text} | open-input` };
}

function servesWant({ status, fails, mustRaise }: FunctionPlan, want: Want): boolean {
  if (fails === Fails.never || status === want || status === "code") return true;
  if (status === "test") return want === "ignore" || fails === Fails.withOne;
  return status === "exit" && mustRaise;
}

/** Its stream would be the value of a closure that ends in the call, and be lost. */
function mayEndInProgram(callee: FunctionPlan, { program }: Context): boolean {
  const code = program.units.get(callee)?.body;
  const starts = (node: Statement): boolean =>
    node.kind === "external" ||
    (node.kind === "call" && !/^(say|emit|print|exit|leave|str |default$|is-)/.test(node.name));
  return !code || contains(code, starts);
}

/** A command in the call's words does not get the call's input, nor write where its errors go. */
function outsideRedirection(args: readonly Argument[], context: Context): readonly Argument[] {
  const runs = (node: Statement): boolean =>
    node.kind === "external" ||
    node.kind === "closure" ||
    (node.kind === "call" && node.name.startsWith(OWN_COMMAND));
  return args.map((each) =>
    contains(each.expr, runs) ? { ...each, expr: hoist(context, each.expr, "value") } : each,
  );
}

/** The call with the input, the streams and the variables that it is given. */
function invocationOf(
  made: Call,
  args: readonly Argument[],
  environment: Environment,
  context: Context,
): Expr {
  const callee = context.program.plan.functionOf(made.callee);
  const signature = signatureOf(callee, context.program);
  const { form, writesOutput, writesErrors } = signature;
  const { piped, queue } = routeInput(made, callee, context);
  const streams = [
    ...(queue ? [["stdin", queue] as const] : []),
    ...routeOutputs(callee, signature, context),
  ];
  const isValued = form !== undefined || callee.status === "test" || callee.status === "code";
  const block = (inner: Expr): Expr =>
    closure([], isValued || !mayEndInProgram(callee, context) ? [inner] : [inner, NULL]);
  const early = streams.length + environment.size > 0 ? beforeClosure(args, context) : args;
  const given = streams.some(([name]) => name !== "stdout") ? outsideRedirection(early, context) : early;
  let expr = call(definitionName(callee), ...passArguments(given, made, callee, context));
  if (writesErrors && streams.length > 0) expr = markWriting(expr, { sink: stderrOf(context) });
  // A pipeline loses its mark when it becomes part of a longer one.
  else if (piped && writesOutput && !form) expr = markWriting(expr, { sink: stdoutOf(context) });
  if (piped) expr = pipe(piped, expr);
  if (streams.length > 0) expr = nu`redirect ${record(streams)} ${block(expr)}`;
  if (environment.size === 0) return expr;
  // `with-env` would also undo the function's own changes.
  return call(
    callee.changesEnvironment ? "with-variables" : "with-env",
    environmentRecord(environment),
    block(expr),
  );
}

function inputUseBy({ run }: FunctionPlan, { program }: Context): InputUse {
  const { certain, possible } = program.plan.inputs.readersOf(run.input);
  if (certain > 0) return "certain";
  return possible > 0 ? "possible" : "none";
}

function callWrapper(made: Call, callee: FunctionPlan, args: readonly Argument[], context: Context): Result {
  const command = call(
    definitionName(callee),
    ...passArguments(beforeClosure(args, context), made, callee, context),
  );
  return connect(command, inputUseBy(callee, context), context);
}

/** In bash, an exit trap still has the redirections of the call that exits. */
function warnOfRedirectedExit(context: Context): void {
  const { wordStreams, streams, shell, program } = context;
  const isRedirected =
    wordStreams && [1, 2].some((each) => wordStreams.outputs.get(each) !== streams.outputs.get(each));
  if (isRedirected && !shell.parent && speaksAtExit(program.sources))
    warn(
      context,
      "if this call ends the script, the exit trap prints to the script's own output, and not where the call is redirected; redirect the trap's commands themselves",
    );
}

export function callDefinition(
  made: Call,
  args: readonly Argument[],
  environment: Environment,
  context: Context,
): Result {
  const callee = context.program.plan.functionOf(made.callee);
  const { status, fails, isCaught, run } = callee;
  const exits = made.callee.summary.exits !== "never";
  checkPlan(
    servesWant(callee, context.want) && (isCaught || !exits || !exitIsCaught(context)),
    "the function's status",
    context,
  );
  if (exits) noteExit(context);
  if (exits) warnOfRedirectedExit(context);
  if (context.point.deferred) for (const name of run.reads) warnOfHiddenLocal(context, name);
  if (callee.isWrapper) return callWrapper(made, callee, args, context);
  const { form, writesOutput, writesErrors } = signatureOf(callee, context.program);
  const expr = invocationOf(made, args, environment, context);
  const raises = status === "exit" && fails & Fails.byRaising ? { messages: stderrOf(context) } : undefined;
  if (form?.status) {
    const result = temporary(context, "result");
    const kept = { kind: form.status, expr: member(result, form.status === "test" ? "ok" : "exit_code") };
    return { body: [bind(result, expr)], output: flowOf(member(result, "stdout"), form), status: kept };
  }
  // Its messages go where its value does, as in `$(f 2>&1)`, so the value is not all of the output.
  if (
    form &&
    writesErrors &&
    stdoutOf(context).kind === "routed" &&
    stderrOf(context) === stdoutOf(context)
  ) {
    const output = temporary(context, "output");
    return { body: [bind(output, expr)], output: flowOf(output, form), status: SUCCESS, raises };
  }
  // In the idiomatic style, the text may be the stream of a program.
  const text =
    form?.kind === "line" && expr.kind === "call" && isIdiomatic(context) ? markCaptured(expr) : expr;
  if (form) return { body: [], output: flowOf(text, form), status: SUCCESS, raises };
  const marked = writesOutput ? markWriting(expr, { sink: stdoutOf(context) }) : expr;
  return status === "test" || status === "code"
    ? outcomeOf(marked, status)
    : { body: [marked], status: SUCCESS, raises };
}
