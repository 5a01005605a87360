/** A call of one of the script's own functions. */
import { either, holding, toTag } from "../../src/analysis/knowledge.js";
import type { Definition } from "../../src/analysis/outline.js";
import { type Argument, asItems, isSingle } from "../../src/engine/argument.js";
import type { Context, Variant } from "../../src/engine/context.js";
import { byRule, hasRule } from "../../src/engine/dispatch.js";
import { exitIsCaught, noteExit } from "../../src/engine/exits.js";
import { toText } from "../../src/engine/flow.js";
import { codeStatus, type Result, type Status, SUCCESS, testStatus } from "../../src/engine/result.js";
import { flowOf } from "../../src/engine/returned.js";
import type { Rule } from "../../src/engine/rule.js";
import { errexitReaches, type Failure, noteFailure, settle } from "../../src/engine/settle.js";
import {
  markWriting,
  type Sink,
  type Source,
  stderrOf,
  stdinOf,
  stdoutOf,
} from "../../src/engine/streams.js";
import { isCheap } from "../../src/engine/temporaries.js";
import { choicesOf } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { call, closure, int, NULL, pipe, record, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { connect } from "../commands/external.js";
import { type Environment, environmentRecord } from "../commands/simple.js";
import { isOutputStored } from "../commands/stored.js";
import { isOffered, noteReader, readersOf, wholeInput } from "../streams/input.js";
import { crossCall, settingValues } from "../variables/knowledge.js";
import { isOn } from "../variables/options.js";
import { takesList } from "../variables/positional.js";
import { readStored } from "../variables/read.js";
import { converted, noteType } from "../variables/write.js";
import { beforeClosure } from "../words/early.js";
import { parameterType, scheduleVariant } from "./definition.js";
import { passDescriptors } from "./descriptors.js";
import {
  commandName,
  familyOf,
  inputConvention,
  isWrapper,
  returnedForm,
  statusConvention,
  streamConvention,
} from "./variants.js";
import { chooseAmong } from "../control/branches.js";

export const callRule: Rule = {
  id: "function/call",
  summary: "A function call becomes a call of its `def`",
  explanation:
    "A custom command is called like any other, and its last value is its result. `print` cannot be captured or redirected, so a function whose output is captured returns it. One that is used in several ways writes with `say`, which `capture` and `redirect` can reach.",
};

/** The site of the stand-in call by which a function that nothing calls gets translated. */
export const UNCALLED = "uncalled";

export function versionSetting(name: string): string {
  return `defined:${name}`;
}

/** At the top level a function exists once its definition has run. Inside a function it is taken to, unless its name means something else until then. */
export function isFunction(context: Context, name: string): boolean {
  // A definition inside `eval` or a sourced file is found late, and this fact brings the caller back to it.
  context.unit.facts.has(`defines:${name}`);
  if (!context.program.outline.functions.has(name)) return false;
  const isSettled =
    !context.unit.facts.has(`removes:${name}`) && (context.unit.variant !== undefined || context.deferred);
  if (isSettled && (context.deferred || !hasRule(context, name))) return true;
  return settingValues(context, versionSetting(name), "").some(
    (version) => version !== "" && version !== "removed",
  );
}

export function callFunction(
  name: string,
  args: readonly Argument[],
  environment: Environment,
  outer: Context,
): Result {
  const all = outer.program.outline.functions.get(name) ?? [];
  const versions = all.length > 1 ? settingValues(outer, versionSetting(name), "") : [];
  const possible = all.filter(({ version }) => versions.includes(String(version)));
  const [first = all.at(-1) as Definition, ...others] = possible;
  return byRule(callRule, outer, (context) =>
    others.length === 0
      ? callDefinition(first, args, environment, context)
      : callByVersion(possible, args, environment, context),
  );
}

/** Which of several definitions is in force is kept in a variable. */
function callByVersion(
  definitions: readonly Definition[],
  args: readonly Argument[],
  environment: Environment,
  context: Context,
): Result {
  const name = definitions[0]?.node.name ?? "";
  context.unit.facts.add(`version-read:${name}`);
  const subject = readStored(context, `:${name}_version`, "number").value.expr;
  const arms = definitions.map((definition) => ({
    pattern: int(definition.version + 1),
    translate: (inner: Context) => settle(callDefinition(definition, args, environment, inner), inner),
  }));
  return chooseAmong(subject, arms, context);
}

export function variantFor(definition: Definition, args: readonly Argument[], context: Context): Variant {
  const { facts, variant: caller } = context.unit;
  const family = familyOf(definition);
  const isSensitive = facts.has(`sensitive:${family}`);
  if (isSensitive && caller && errexitReaches(context)) facts.add(`sensitive:${caller.family}`);
  const errexit = isSensitive && context.checked && isOn(context, "errexit");
  const unchecked = !context.checked && facts.has(`sets-errexit:${family}`);
  const leading = args.slice(0, args.findIndex((argument) => !isSingle(argument)) >>> 0).filter(isSingle);
  const isFixable = (text: string | undefined): boolean =>
    text !== undefined &&
    (/^[A-Za-z_]\w*(\[.*\])?$/.test(text) ||
      (!caller && !/^-?\d*$/.test(text) && facts.has(`fixes-arguments:${family}`, "code")));
  const fixed =
    facts.count(`fixes-arguments:${family}`) > 0
      ? leading.map(({ known }) => (isFixable(known) ? known : undefined))
      : [];
  return {
    id: `${family}${errexit ? "-e" : unchecked ? "+e" : ""}${fixed.some((text) => text !== undefined) ? JSON.stringify(fixed) : ""}`,
    family,
    definition,
    errexit,
    unchecked,
    fixed,
  };
}

function passArguments(args: readonly Argument[], { id }: Variant, context: Context): Expr[] {
  const { facts } = context.unit;
  const positions = Math.max(0, ...facts.all(`positions:${id}`).map(Number));
  const singles = args.filter(isSingle);
  const knowledge = (argument: Argument): ReturnType<typeof holding> =>
    holding((isSingle(argument) ? choicesOf(argument) : argument.choices) ?? null, argument.traits);
  const leading = args.findIndex((argument) => !isSingle(argument));
  if (leading >= 0 && leading < positions) facts.add(`takes-list:${id}`);
  if (takesList(context, id)) {
    facts.add(`given:${id}:@`, toTag("@", args.map(knowledge).reduce(either, holding([]))));
    facts.add(
      `counts:${id}`,
      String(args.filter((argument) => isSingle(argument) || argument.nonEmpty).length),
    );
    facts.add(`leading:${id}`, String(leading < 0 ? args.length : leading));
    return asItems(args);
  }
  const extra = args.slice(positions).filter((argument) => positions > 0 || !isCheap(argument.expr));
  if (extra.length > 0) facts.add(`takes-more:${id}`);
  // Told before the function asks, which saves translating both once more.
  singles.slice(0, leading >>> 0).forEach((argument, index) => {
    facts.add(`given:${id}:${index + 1}`, toTag(String(index + 1), knowledge(argument)));
    noteType(context, `${id}:${index + 1}`, argument);
  });
  const named = Array.from({ length: positions }, (_, index) => {
    const [name, argument] = [String(index + 1), singles[index]];
    if (!argument) facts.add(`given:${id}:${name}`, toTag(name, { ...holding([]), unset: true }));
    return argument ? [converted(argument, parameterType(facts, id, name))] : [];
  });
  return [...named.flat(), ...asItems(extra)];
}

/** The value that `redirect` takes for a sink, or undefined if the function's stream goes there anyway. */
function destination(sink: Sink, descriptor: 1 | 2): Expr | undefined {
  const own = descriptor === 1 ? "stdout" : "stderr";
  if (sink.kind === own || (sink.kind === "routed" && sink.stream === own)) return undefined;
  if (sink.kind === "routed")
    return sink.stream === "stdout"
      ? nu`$env.streams?.stdout? | default 1`
      : nu`$env.streams?.stderr? | default 2`;
  return sink.kind === "file"
    ? sink.path
    : sink.kind === "null"
      ? str("/dev/null")
      : int(sink.kind === "stdout" ? 1 : 2);
}

function noteOutputs(id: string, context: Context): void {
  const { facts } = context.unit;
  const [stdout, stderr] = [stdoutOf(context), stderrOf(context)];
  const into = stdout.kind === "routed" ? stdout.into : undefined;
  facts.add(`stream1:${id}`, into ?? stdout.kind);
  if (isOutputStored(context)) facts.add(`output-stored:${id}`);
  facts.add(`stream2:${id}`, stderr === stdout && stderr.kind !== "stderr" ? "merged" : stderr.kind);
  if (into && facts.has(`writes1:${id}`)) facts.add(`captured:${id}`);
}

function routeOutputs({ id }: Variant, context: Context, returns: boolean): [string, Expr][] {
  const { facts } = context.unit;
  const [stdout, stderr] = [stdoutOf(context), stderrOf(context)];
  noteOutputs(id, context);
  return (
    [
      [1, "stdout", stdout],
      [2, "stderr", stderr],
    ] as const
  ).flatMap(([descriptor, name, sink]) => {
    if (!facts.has(`writes${descriptor}:${id}`) || (descriptor === 1 && returns)) return [];
    sink.uses++;
    const target =
      streamConvention(facts, id, descriptor) === "routed" ? destination(sink, descriptor) : undefined;
    return target ? [[name, target] as [string, Expr]] : [];
  });
}

function routeInput({ id }: Variant, context: Context): { piped?: Expr; queue?: Expr } {
  const { facts } = context.unit;
  const source = stdinOf(context);
  const { certain, possible } = readersOf(context, id);
  const reads = certain > 0 || (possible > 0 && isOffered(context, source));
  const isGiven = reads && source.kind !== "stdin";
  facts.add(`input:${id}`, isGiven ? inputKind(source) : "stdin");
  if (reads)
    noteReader(
      context,
      source,
      certain === 0 ? "possible" : facts.has(`piecewise:${id}`) ? "piecewise" : "certain",
    );
  if (!isGiven) return {};
  if (source.kind === "queue") return source.handle ? { queue: source.handle } : {};
  const text = toText(wholeInput(context, source));
  return inputConvention(facts, id) === "piped" ? { piped: text } : { queue: nu`${text} | open-input` };
}

/** Takes over what the function does to the shell that calls it. */
function absorbEffects({ id }: Variant, context: Context): void {
  const { facts, state } = context.unit;
  const changed = facts.all(`changes:${id}`);
  for (const name of changed) facts.add(`environment:${context.shell.id}`, name);
  for (const kind of facts.all(`exits:${id}`)) noteExit(context, kind === "any" ? "any" : "failing");
  if (facts.has(`traps:${id}`, "dynamic")) facts.add(`traps:${context.shell.id}`, "dynamic");
  if (exitIsCaught(context)) facts.add(`caught:${id}`);
  crossCall(context, id);
  passDescriptors(context, id);
  if (facts.has(`never-returns:${id}`)) state.unreachable = true;
}

function callWrapper(variant: Variant, args: readonly Argument[], context: Context): Result {
  const { id } = variant;
  const { certain, possible } = readersOf(context, id);
  const command = call(commandName(variant), ...passArguments(args, variant, context));
  const result = connect(command, certain > 0 ? "certain" : possible > 0 ? "possible" : "none", context);
  noteOutputs(id, context);
  context.unit.facts.add(`input:${id}`, certain + possible === 0 ? "stdin" : inputKind(stdinOf(context)));
  absorbEffects(variant, context);
  return result;
}

function inputKind({ kind }: Source): string {
  return kind === "null" ? "flow" : kind;
}

export function callDefinition(
  definition: Definition,
  args: readonly Argument[],
  environment: Environment,
  context: Context,
): Result {
  const { facts, state, id: caller } = context.unit;
  const variant = variantFor(definition, args, context);
  const { id } = variant;
  scheduleVariant(variant, context.program);
  if (caller !== id) facts.add(`callers:${id}`, caller);
  else facts.add("recursion");
  if (context.unit.variant?.family !== variant.family && context.site !== UNCALLED)
    facts.add(`called:${variant.family}`);
  facts.add(`wants:${id}`, context.want);
  if (context.want === "test" && context.site !== UNCALLED) facts.add(`tested:${id}`);
  if (environment.size > 0) facts.add(`no-wrapper:${id}`);
  if (isWrapper(facts, id)) return callWrapper(variant, args, context);
  const form = returnedForm(facts, id);
  const { piped, queue } = routeInput(variant, context);
  const streams = [
    ...(queue ? [["stdin", queue] as const] : []),
    ...routeOutputs(variant, context, form !== undefined),
  ];
  const convention = statusConvention(facts, id);
  const valued = form !== undefined || convention === "test" || convention === "code";
  const block = (inner: Expr): Expr => closure([], valued ? [inner] : [inner, NULL]);
  const given = streams.length + environment.size > 0 ? beforeClosure(args, context) : args;
  let expr = call(commandName(variant), ...passArguments(given, variant, context));
  if (facts.has(`writes2:${id}`) && streams.length > 0) expr = markWriting(expr, { sink: stderrOf(context) });
  // A pipeline loses its mark when it becomes part of a longer one.
  else if (piped && facts.has(`writes1:${id}`) && !form)
    expr = markWriting(expr, { sink: stdoutOf(context) });
  if (piped) expr = pipe(piped, expr);
  if (streams.length > 0) expr = nu`redirect ${record(streams)} ${block(expr)}`;
  if (environment.size > 0) expr = nu`with-variables ${environmentRecord(environment)} ${block(expr)}`;
  const earlier = [...environment].map(([name, value]) => {
    const before = state.get(name);
    facts.add(`exported:${name}`);
    facts.add("assigned-names", name);
    state.set(name, { ...holding(choicesOf(value) ?? null, value.traits), local: before.local });
    return [name, before] as const;
  });
  absorbEffects(variant, context);
  for (const [name, before] of earlier) state.set(name, before);
  const failures = facts.all(`fails:${id}`) as readonly Failure[];
  // A bool hides the number, which a caller further up may come to read.
  if (convention === "test" && failures.some((failure) => failure !== "one")) noteFailure(context, "code");
  if (convention === "ignore" || convention === "exit")
    for (const failure of failures) noteFailure(context, failure);
  const raises =
    convention === "exit" && failures.includes("raise") ? { messages: stderrOf(context) } : undefined;
  if (form) return { body: [], output: flowOf(expr, form), status: SUCCESS, raises };
  const marked = facts.has(`writes1:${id}`) ? markWriting(expr, { sink: stdoutOf(context) }) : expr;
  const status: Status =
    convention === "test" ? testStatus(marked) : convention === "code" ? codeStatus(marked) : SUCCESS;
  return { body: valued ? [] : [marked], status, raises };
}
