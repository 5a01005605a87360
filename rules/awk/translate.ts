/** Translates one awk command in a given form, and hands the result to the engine. */
import { Unsupported } from "../../src/syntax/awk/ast.js";
import { withStreamTests } from "../../src/syntax/awk/simplify/idioms.js";
import { simplify } from "../../src/syntax/awk/simplify/script.js";
import { EXIT_STATUS, namesWritten, wholeScript } from "../../src/syntax/awk/steps.js";
import { single } from "../../src/engine/argument.js";
import { bytesFlow, type Flow, lineFlow, linesFlow } from "../../src/engine/flow.js";
import type { ToolCall, ToolResult } from "../../src/engine/tool.js";
import { intValue, literal, textValue } from "../../src/engine/value.js";
import { decline } from "../../src/declined.js";
import { ANY_LINE, ANY_TEXT, May } from "../../src/model/traits.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { call as command, comment, isExpr, not, pipe, stagesOf } from "../../src/nu/build.js";
import { transform } from "../../src/nu/walk.js";
import { whereItems } from "../../src/engine/patterns/where.js";
import { Context, Memory } from "./compile/context.js";
import { type Printed, printedBy, runBy } from "./compile/output.js";
import { inPlaceForm } from "./forms/in-place.js";
import { asResult, hasPrints } from "./forms/results.js";
import { type Form, otherForm } from "./forms/sections.js";
import { type Command, compileFunction, defineCommands } from "./functions.js";
import { hasOneInput } from "./input.js";
import { Invocation } from "./invocation.js";
import { tidy } from "./tidy/tidy.js";

const FATAL_STATUS = 2;
const STATUS_MARK = "#status";

interface Draft {
  readonly context: Context;
  readonly block: Block;
  readonly commands: readonly Command[];
}

function flowOf({ shape, expr }: Printed): Flow {
  if (shape === "text" || shape === "lines") return shape === "text" ? bytesFlow(expr) : linesFlow(expr);
  if (shape === "int") return lineFlow(intValue(expr));
  return lineFlow(textValue(expr, shape === "line" ? ANY_LINE : ANY_TEXT | May.endInNewline));
}

/** Puts the input in its place, where a first filter can join the stage before it. */
function withInputs({ inputs }: Context, block: Block): Block {
  const sources = new Set(inputs.values());
  return transform(block, {
    expr(node) {
      if (node.kind === "variable") return inputs.get(node.name) ?? node;
      const [first, second, ...rest] = node.kind === "pipeline" ? node.stages : [];
      if (!first || !second || !sources.has(first)) return node;
      const [test] = second.kind === "call" && second.name === "where" ? second.args : [];
      return pipe(
        test?.kind === "rowCondition" ? whereItems(first, test.condition) : pipe(first, second),
        ...rest,
      );
    },
  });
}

/** `str join` gives a stream, which `split row` and `parse` would read line by line. */
function withWholeTexts(block: Block): Block {
  const isCall = (stage: Expr | undefined, ...names: readonly string[]): boolean =>
    stage?.kind === "call" && names.includes(stage.name);
  return transform(block, {
    expr(node) {
      if (node.kind !== "pipeline") return node;
      const stages = node.stages.flatMap((stage, at) =>
        isCall(stage, "str join") && isCall(node.stages[at + 1], "split row", "parse", "locate")
          ? [stage, command("collect")]
          : [stage],
      );
      return { ...node, stages };
    },
  });
}

function draft(call: ToolCall, invocation: Invocation, form: Form, usesStreamTests: boolean): Draft {
  const { program, given, files } = invocation;
  const surroundings = { holes: invocation.holeKinds, given, hasOneInput: hasOneInput(files) };
  const memory = new Memory();
  for (;;) {
    const known = memory.needs.size;
    const context = new Context(
      call,
      invocation,
      simplify(usesStreamTests ? withStreamTests(program) : program, surroundings),
      memory,
    );
    const hasStatus = call.statusObserved && namesWritten(wholeScript(context.script)).has(EXIT_STATUS);
    const whole = [
      ...form(context),
      ...(hasStatus ? [command(STATUS_MARK, context.variable(EXIT_STATUS))] : []),
    ];
    const block = tidy(context, whole, { isWhole: true });
    const commands = context.script.functions.map((definition) => compileFunction(context, definition));
    if (memory.needs.size === known) return { context, block, commands };
  }
}

/** The code's last statement as the program's output, if nothing else prints. */
function splitOutput(block: Block): [Block, Flow?] {
  const [before, last] = [block.slice(0, -1), block.slice(-1)];
  const printed = printedBy(last[0]);
  if (hasPrints(before) || printed?.stream) return [block];
  if (printed) return [before, flowOf(printed)];
  const result = asResult(last, true);
  const [value] = result?.isTotal ? result.body : [];
  return result && value && isExpr(value) ? [before, flowOf({ shape: result.shape, expr: value })] : [block];
}

/** `exit !found` gives 1 where its test holds. */
function statusOf(code: Expr): NonNullable<ToolResult["status"]> {
  const [failed, conversion, more] = stagesOf(code);
  const isTest =
    failed?.kind === "not" ||
    (failed?.kind === "binary" && /^([<>]=?|[=!][=~]|and|or)$/.test(failed.operator));
  return isTest && conversion?.kind === "call" && conversion.name === "into int" && !more
    ? { test: not(failed) }
    : { code };
}

function finish({ context, block, commands }: Draft): ToolResult {
  const { call, invocation } = context;
  const writing = (body: Block): Block =>
    transform(body, {
      block: (statements) =>
        statements.flatMap((node) => {
          const printed = printedBy(node);
          const words = runBy(node)?.map((word) => single(literal(word)));
          return printed ? call.write(flowOf(printed), printed.stream) : words ? call.attempt(words) : [node];
        }),
    });
  const linked = defineCommands(context, commands, withInputs(context, withWholeTexts(block)), (body) =>
    writing(withWholeTexts(body)),
  );
  const last = linked.at(-1);
  const [code] = last?.kind === "call" && last.name === STATUS_MARK ? last.args : [];
  const [before, output] = splitOutput(code ? linked.slice(0, -1) : linked);
  for (const note of context.notes) call.note(note);
  for (const warning of context.warnings) call.warn(warning);
  return {
    before: [
      ...invocation.program.comments.map(comment),
      ...invocation.prologue,
      ...context.prologue,
      ...writing(before),
    ],
    ...(output && { output }),
    raises: context.raises || context.failsMidway,
    errorStatus: FATAL_STATUS,
    ...(code && { status: statusOf(code) }),
  };
}

/** `usesStreamTests`: the form can keep the memory of ranges and of `seen[key]++` in a stage. */
export function translateAwk(given: ToolCall, form: Form, usesStreamTests: boolean): ToolResult {
  let input: Flow | undefined;
  const call: ToolCall = { ...given, input: () => (input ??= given.input()) };
  try {
    const invocation = new Invocation(call);
    if (invocation.inPlace && form !== inPlaceForm) otherForm();
    return finish(draft(call, invocation, form, usesStreamTests));
  } catch (error) {
    if (error instanceof Unsupported) decline(error.message);
    throw error;
  }
}
