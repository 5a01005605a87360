/** Translates the body of a function, once for each variant that is called. */
import type { Facts } from "../../src/analysis/facts.js";
import { fromTags, holding, toTag } from "../../src/analysis/knowledge.js";
import { Landing } from "../../src/analysis/state.js";
import type { FunctionDefinition } from "../../src/bash/ast.js";
import { type Context, type Variant, warn } from "../../src/engine/context.js";
import { bytesFlow } from "../../src/engine/flow.js";
import { sealed } from "../../src/engine/polish/guards.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import type { CommandRule, Program } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { returnOutput } from "../../src/engine/returned.js";
import { blockOf, discard } from "../../src/engine/settle.js";
import { newSink, type Sink, type Source, standardStreams } from "../../src/engine/streams.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { startUnit } from "../../src/engine/unit.js";
import { ANY_TEXT, intValue, May, type Value } from "../../src/engine/value.js";
import type { Block, Parameter, Statement } from "../../src/nu/ast.js";
import { assign, declare, int, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { run } from "../commands/run.js";
import { flowSource } from "../streams/input.js";
import { setSetting } from "../variables/knowledge.js";
import { setOption } from "../variables/options.js";
import { argumentList, receiveArguments, takesList } from "../variables/positional.js";
import { emptyOf, inherited, lookUp, typeOf } from "../variables/storage.js";
import { assignText } from "../variables/write.js";
import { versionSetting } from "./call.js";
import { withInheritedDescriptors } from "./descriptors.js";
import {
  commandName,
  familyOf,
  inputConvention,
  isWrapper,
  statusConvention,
  streamConvention,
} from "./variants.js";
import { asWrapper, mayWrapProgram } from "./wrapper.js";

export const definitionRule: CommandRule<FunctionDefinition> = {
  id: "function/define",
  summary: "A function becomes a `def`, with named parameters where its use of `$1` and `$2` allows",
  explanation:
    "A `def` declares its parameters, and its last expression is its result: there is no need for `return`, and `echo` only gives a value back without printing it. A function that is only tested returns a bool. Changes to the environment or the folder end with the call unless it is `def --env`.",
  kinds: ["function"],
  translate(node, context) {
    const { facts } = context.unit;
    const definitions = context.program.outline.functions.get(node.name) ?? [];
    const definition = definitions.find((each) => each.node === node);
    if (!definition) return succeeds();
    facts.add(`defines:${node.name}`);
    if (node.name === "command_not_found_handle")
      warn(context, "Nushell does not call this function for a missing command");
    setSetting(context, versionSetting(node.name), String(definition.version));
    const version = facts.has(`version-read:${node.name}`)
      ? assignText(context, `:${node.name}_version`, intValue(int(definition.version + 1)))
      : [];
    return succeeds([placeOf(familyOf(definition)), ...version]);
  },
};

/** Marks where a function is defined, so that its `def` can be put there. */
function placeOf(family: string): Statement {
  return { kind: "def", name: `${OWN_COMMAND}${family}`, parameters: [], body: [] };
}

export function parameterType(facts: Facts, id: string, position: string): Value["type"] {
  return typeOf(facts, `${id}:${position}`);
}

export function scheduleVariant(variant: Variant, program: Program): void {
  program.solver.schedule(variant.id, (facts) => {
    program.units.delete(variant.id);
    if (facts.count(`callers:${variant.id}`) > 0) translateVariant(variant, program, facts);
  });
}

function sinkFor(facts: Facts, id: string, descriptor: 1 | 2, stdout?: Sink): Sink {
  if (isWrapper(facts, id)) return newSink(descriptor === 1 ? "stdout" : "stderr");
  const convention = streamConvention(facts, id, descriptor);
  if (convention === "merged" && stdout) return stdout;
  if (convention !== "routed" && convention !== "merged") return newSink(convention);
  const uses = facts.all(`stream1:${id}`);
  const into =
    descriptor === 1 && uses.length === 1 && (uses[0] === "capture" || uses[0] === "pipe")
      ? uses[0]
      : undefined;
  return { kind: "routed", stream: descriptor === 1 ? "stdout" : "stderr", uses: 0, ...(into && { into }) };
}

function declareParameters(context: Context): Parameter[] {
  const { facts, id, state, variant } = context.unit;
  const given = (name: string): ReturnType<typeof holding> =>
    fromTags(facts.all(`given:${id}:${name}`)).get(name) ?? holding([]);
  const isOpen = !facts.has(`called:${variant?.family ?? ""}`) || context.program.options.module === true;
  const open = holding(null, ANY_TEXT | May.comeFromCaller);
  setSetting(context, "shifted", "0", true);
  receiveArguments(
    context,
    isOpen ? open : given("@"),
    isOpen ? 0 : Math.min(...facts.all(`counts:${id}`).map(Number), 99),
  );
  if (takesList(context)) return [{ name: argumentList(context).name, form: "rest", type: "string" }];
  const count = Math.max(0, ...facts.all(`positions:${id}`).map(Number));
  const parameters = Array.from({ length: count }, (_, index): Parameter => {
    const position = String(index + 1);
    const knowledge = isOpen ? { ...open, unset: true } : given(position);
    if (isOpen) facts.add(`type:${id}:${position}`, "text");
    state.set(position, { ...knowledge, assigned: "yes", local: true });
    const found = lookUp(context, position);
    const name = found.target.kind === "variable" ? found.target.name : position;
    if (!knowledge.unset) return { name, form: "required", type: found.type };
    return found.nullable
      ? { name, form: "optional", type: found.type }
      : { name, form: "optional", type: found.type, default: emptyOf(found) };
  });
  return facts.has(`takes-more:${id}`) ? [...parameters, { name: "_", form: "rest" }] : parameters;
}

function inputOf(context: Context): { source: Source; receive: Block } {
  const { facts, id } = context.unit;
  const groups = [{ id, loops: 0 }];
  const convention = isWrapper(facts, id) ? "stdin" : inputConvention(facts, id);
  if (convention !== "piped")
    return {
      receive: [],
      source:
        convention === "stdin" ? { kind: "stdin", groups } : { kind: "queue", handle: undefined, groups },
    };
  const input = temporary(context, "input");
  return { receive: [bind(input, variable("in"))], source: { ...flowSource(bytesFlow(input)), groups } };
}

function translateVariant(variant: Variant, program: Program, facts: Facts): void {
  const { id, definition } = variant;
  const isTried = isWrapper(facts, id);
  const stdout = sinkFor(facts, id, 1);
  const stderr = sinkFor(facts, id, 2, stdout);
  const want = statusConvention(facts, id);
  const range =
    program.placeOf(definition.fragment, definition.node.range) ??
    definition.fragment.place ??
    definition.node.range;
  const start: Context = {
    ...startUnit(program, facts, variant),
    fragment: definition.fragment,
    range,
    rule: definitionRule.id,
    want,
    tail: id,
  };
  const { state } = start.unit;
  setOption(start, "errexit", variant.errexit);
  const parameters = declareParameters(start);
  const { source, receive } = inputOf(start);
  const landing = new Landing(state);
  const context: Context = {
    ...start,
    streams: withInheritedDescriptors(standardStreams(source, stdout, stderr), facts, id),
    returns: { landing, want },
  };
  const outcome = run(definition.node.body, context);
  const code = [
    ...receive,
    ...(state.unreachable ? [...outcome.body, ...discard(outcome.status)] : blockOf(outcome, want)),
  ];
  landing.reach();
  publishEffects(context, landing);
  if (stdout.uses > 0) facts.add(`writes1:${id}`);
  if (stderr.uses > 0 && stderr !== stdout) facts.add(`writes2:${id}`);
  const body = withLocalsRestored(
    wrapping(code, isTried, context) ??
      asReturned(code, stdout, context) ??
      (want === "test" || want === "code" ? code : sealed(code)),
    context,
  );
  const def: Statement = {
    kind: "def",
    name: commandName(variant),
    parameters,
    body,
    env: facts.count(`changes:${id}`) > 0,
    origin: { rule: definitionRule.id, range },
  };
  program.units.set(id, { unit: start.unit, body: [def] });
}

/** The body of a function that is called as a program is. One that fails the trial is never tried again. */
function wrapping(code: Block, isTried: boolean, context: Context): Block | undefined {
  const { facts, id, variant } = context.unit;
  if (variant) facts.add(`wraps:${variant.definition.node.name}`, isTried ? "yes" : "no");
  if (!variant || !mayWrapProgram(variant.definition.node.body, context)) return undefined;
  facts.add(`may-wrap:${id}`);
  const body = isTried && facts.count(`dynamic-locals:${id}`) === 0 ? asWrapper(code, context) : undefined;
  if ((isTried && !body) || facts.has(`no-wrapper:${id}`)) facts.add(`no-wrapper:${id}`);
  return body;
}

/** A function whose output is captured returns it, if writing it is the last thing that it does. */
function asReturned(code: Block, stdout: Sink, { unit: { facts, id }, want }: Context): Block | undefined {
  if (!facts.has(`captured:${id}`)) return undefined;
  const trimmed = stdout.kind === "routed" && stdout.into === "capture";
  const losesOutput = want === "exit" && !trimmed && facts.has(`fails:${id}`, "raise");
  const returned =
    want === "test" || want === "code" || losesOutput ? undefined : returnOutput(code, stdout, trimmed);
  facts.add(`form:${id}`, returned ? JSON.stringify(returned.form) : "");
  return returned?.body;
}

function publishEffects({ unit: { facts, state, id, variant } }: Context, landing: Landing): void {
  if (landing.paths.every((path) => path === undefined)) facts.add(`never-returns:${id}`);
  const names = new Set(landing.paths.flatMap((path) => [...(path?.keys() ?? [])]));
  state.rewind(landing.start, false);
  state.merge(landing.paths);
  for (const name of names) {
    const knowledge = state.get(name);
    const isRestored = name === "-errexit" && knowledge.values?.join() === (variant?.errexit ? "on" : "off");
    if (name === "-errexit" && variant) facts.add(`sensitive:${variant.family}`);
    if (!knowledge.local && !isRestored && name !== "-last" && name !== "?")
      facts.add(`effects:${id}`, toTag(name, { ...knowledge, foreign: false }));
  }
  const locals = facts.all(`dynamic-locals:${id}`);
  for (const name of facts.all(`environment:${id}`))
    if (!locals.includes(name)) facts.add(`changes:${id}`, name);
}

/** A local that called functions use stands in for the global, which a `def --env` must put back itself. */
function withLocalsRestored(body: Block, context: Context): Block {
  const { facts, id } = context.unit;
  const locals = facts.count(`changes:${id}`) > 0 ? facts.all(`dynamic-locals:${id}`).toSorted() : [];
  if (locals.length === 0) return body;
  const saved = locals.map((name) => ({
    found: lookUp(context, name),
    outer: temporary(context, `outer_${name}`),
  }));
  const saving = saved.map(({ found, outer }) =>
    declare("let", outer.name, found.storage === "env" ? inherited(context, found.name) : found.target),
  );
  const restoring = saved.map(({ found, outer }) => assign(found.target, outer));
  return [...saving, nu`try { ${body} } catch {|error| $error.raw } finally { ${restoring} }`];
}
