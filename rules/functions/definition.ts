/** Translates the body of a function, once for each variant that is called. */
import { familyOf, type Variant } from "../../src/analysis/unit.js";
import { run } from "../../src/engine/commands/run.js";
import { type Context, warn } from "../../src/engine/context.js";
import { bytesFlow } from "../../src/engine/flow.js";
import { asReturned } from "../../src/engine/gathered.js";
import { flowSource } from "../../src/engine/input.js";
import { functionAsLines } from "../../src/engine/plain/lines.js";
import { sealed } from "../../src/engine/polish/guards.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import type { CommandRule, Program } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { blockOf, discard } from "../../src/engine/settle.js";
import { definitionName } from "../../src/engine/signatures.js";
import {
  newSink,
  type Sink,
  type Source,
  standardStreams,
  type StreamName,
  type Streams,
  withOutput,
} from "../../src/engine/streams.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { finishUnit, startUnit } from "../../src/engine/unit.js";
import { intValue } from "../../src/engine/value.js";
import { argumentList } from "../../src/engine/variables/positional.js";
import { emptyOf, inherited, lookUp } from "../../src/engine/variables/storage.js";
import { assignText } from "../../src/engine/variables/write.js";
import { versionVariable } from "../../src/model/variables.js";
import type { Block, Parameter, Statement } from "../../src/nu/ast.js";
import { assign, declare, int, str, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { FunctionPlan } from "../../src/plan/plan.js";
import type { FunctionDefinition } from "../../src/syntax/bash/ast.js";
import { withPassedArguments, withPassedParameters } from "./passed.js";
import { endingInProgram } from "./wrapper.js";

export const definitionRule: CommandRule<FunctionDefinition> = {
  id: "function/define",
  summary: "A function becomes a `def`, with named parameters where its use of `$1` and `$2` allows",
  explanation:
    "A `def` declares its parameters, and its last expression is its result: there is no need for `return`, and `echo` only gives a value back without printing it. It cannot see its caller's variables, so those that it reads are parameters too. A function that is only tested returns a bool. Changes to the environment or the folder end with the call unless it is `def --env`.",
  kinds: ["function"],
  translate(node, context) {
    const definitions = context.program.outline.functions.get(node.name) ?? [];
    const definition = definitions.find((each) => each.node === node);
    if (!definition) return succeeds();

    if (node.name === "command_not_found_handle")
      warn(
        context,
        "Nushell does not call this function for a missing command; test for the program with `command -v`",
      );

    const version = context.site.assigned
      ? assignText(context, versionVariable(node.name), intValue(int(definition.version + 1)))
      : [];
    return succeeds([placeOf(familyOf(definition)), ...version]);
  },
};

/** Marks where a function is defined, so that its `def` can be put there. */
function placeOf(family: string): Statement {
  return { kind: "def", name: `${OWN_COMMAND}${family}`, parameters: [], body: [] };
}

/** A local that called functions use stands in for the global, which a `def --env` must put back itself. */
function withLocalsRestored(body: Block, context: Context): Block {
  const { changesEnvironment, sharedLocals } = context.unit.plan;
  const locals = changesEnvironment ? sharedLocals : [];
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

function sinkFor({ into, ...plan }: FunctionPlan, stream: StreamName, stdout?: Sink): Sink {
  const convention = plan[stream];
  if (convention === "merged" && stdout) return stdout;
  if (convention !== "routed" && convention !== "merged") return newSink(convention);
  return { kind: "routed", stream, uses: 0, ...(stream === "stdout" && into && { into }) };
}

/** Adds the descriptors above 2, such as the 3 of `exec 3>&1`, that lead to one place at every call. */
function withInheritedDescriptors(streams: Streams, context: Context): Streams {
  return [...context.unit.plan.descriptors].reduce((all, [descriptor, inherited]) => {
    if (inherited === "stdout" || inherited === "stderr" || inherited === "null")
      return withOutput(all, descriptor, newSink(inherited));
    const path = inherited.startsWith("$")
      ? lookUp(context, inherited.slice(1)).target
      : str(inherited.slice(1));
    return withOutput(all, descriptor, { kind: "file", path, truncate: false, uses: 0 });
  }, streams);
}

function parametersOf(context: Context): Parameter[] {
  const { takesList, takesMore, run } = context.unit.plan;
  if (takesList) return [{ name: argumentList(context).name, form: "rest", type: "string" }];
  const parameters = Array.from({ length: run.positions }, (_, index): Parameter => {
    const found = lookUp(context, String(index + 1));
    const { target, type, nullable } = found;
    const name = target.kind === "variable" ? target.name : found.name;
    if (context.point.position(index + 1).isPresent) return { name, form: "required", type };
    return nullable
      ? { name, form: "optional", type }
      : { name, form: "optional", type, default: emptyOf(found) };
  });
  return takesMore ? [...parameters, { name: "_", form: "rest" }] : parameters;
}

function inputOf(context: Context): { source: Source; receive: Block } {
  const { input: convention } = context.unit.plan;
  if (convention !== "piped")
    return {
      receive: [],
      source:
        convention === "stdin"
          ? { kind: "stdin", isShared: true }
          : { kind: "queue", handle: undefined, isShared: true },
    };
  const input = temporary(context, "input");
  return {
    receive: [bind(input, variable("in"))],
    source: { ...flowSource(bytesFlow(input)), isShared: true },
  };
}

/** Makes the function's `def`, after those of the functions that it calls. */
export function translateFunction(plan: FunctionPlan, { definition }: Variant, program: Program): void {
  const start = startUnit(program, plan, definitionRule.id);
  const { stdout: destinations } = program.plan.usesOf(plan.run.unit);
  const output = sinkFor(plan, "stdout");
  const mayBeTerminal = destinations.has("stdout") || destinations.has("routed");
  const stdout = output.kind === "routed" ? { ...output, mayBeTerminal } : output;
  const stderr = sinkFor(plan, "stderr", stdout);
  const own = parametersOf(start);
  const { source, receive } = inputOf(start);
  const context = {
    ...start,
    streams: withInheritedDescriptors(standardStreams(source, stdout, stderr), start),
  };
  const outcome = run(definition.node.body, context);
  const ending = plan.run.body?.after.isUnreachable
    ? [...outcome.body, ...discard(outcome.status)]
    : blockOf(outcome, plan.status);
  const code = [...receive, ...ending];
  const returned = asReturned(code, stdout, plan, program) ?? functionAsLines(code, stdout, context);
  const plain = plan.status === "test" || plan.status === "code" ? code : sealed(code);
  const whole = withLocalsRestored(
    plan.isWrapper ? endingInProgram(code) : (returned?.body ?? plain),
    context,
  );
  const body = withPassedArguments(whole, context);
  const parameters = withPassedParameters(own, body, context);
  const origin = { rule: definitionRule.id, range: start.range };
  program.signatures.set(plan, {
    form: returned?.form,
    writesOutput: stdout.uses > 0,
    writesErrors: stderr.uses > 0 && stderr !== stdout,
  });
  finishUnit(context, {
    body: [
      { kind: "def", name: definitionName(plan), parameters, body, env: plan.changesEnvironment, origin },
    ],
  });
}
