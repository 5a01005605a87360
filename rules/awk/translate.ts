/** Translates one awk command in a given form, and hands the result to the engine. */
import { Declined } from "../../src/declined.js";
import { single } from "../../src/engine/argument.js";
import { bytesFlow, type Flow, lineFlow, linesFlow } from "../../src/engine/flow.js";
import { whereItems } from "../../src/engine/patterns/where.js";
import { Recent } from "../../src/engine/recent.js";
import { FinalDecline, type ToolCall, type ToolResult } from "../../src/engine/tool.js";
import { intValue, literal, textValue, type Value } from "../../src/engine/value.js";
import { ANY_LINE, ANY_TEXT, May } from "../../src/model/traits.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { call as command, comment, isExpr, not, pipe, stagesOf } from "../../src/nu/build.js";
import { transform } from "../../src/nu/walk.js";
import { Kind, looksNumeric } from "../../src/syntax/awk/kinds.js";
import { withStreamTests } from "../../src/syntax/awk/simplify/idioms.js";
import { type Simplified, simplify } from "../../src/syntax/awk/simplify/script.js";
import { EXIT_STATUS, namesWritten, wholeScript } from "../../src/syntax/awk/steps.js";
import { gathersPrints, PRINTS_IN_LOOP } from "../sed/loop.js";
import { Context, Memory } from "./compile/context.js";
import { type Printed, printedBy, runBy } from "./compile/output.js";
import { inPlaceForm } from "./forms/in-place.js";
import { asResult, hasPrints } from "./forms/results.js";
import { type Form, OTHER_FORM } from "./forms/sections.js";
import { type Command, compileFunction, defineCommands } from "./functions.js";
import { hasOneInput } from "./input.js";
import { type Invocation, readInvocation, unlessUnsupported } from "./invocation.js";
import { uncollected, withErrorsRaised } from "./tidy/errors.js";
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

function kindOf({ type, known }: Value): number {
  if (type === "int") return Kind.whole;
  return known === undefined || looksNumeric(known) ? Kind.input : Kind.word;
}

const simplifications = new Recent<Simplified | Declined>();

/** The forms share it. Only a program that has a stream test is simplified in two ways. */
function simplified(invocation: Invocation, usesStreamTests: boolean): Simplified | Declined {
  const { holes, given, files } = invocation;
  const program = usesStreamTests ? withStreamTests(invocation.program) : invocation.program;
  const surroundings = { holes: holes.map(kindOf), given, hasOneInput: hasOneInput(files) };
  return simplifications.recall([JSON.stringify([program, surroundings])], () =>
    unlessUnsupported(() => simplify(program, surroundings)),
  );
}

function draft(call: ToolCall, invocation: Invocation, program: Simplified, form: Form): Draft | Declined {
  const memory = new Memory();
  for (;;) {
    const known = memory.needs.size;
    const context = new Context(call, invocation, program, memory);
    const { refusals, script } = context;
    const hasStatus = call.statusObserved && namesWritten(wholeScript(script)).has(EXIT_STATUS);
    const write = refusals.first ?? form(context);
    if (write instanceof Declined) return write;
    const code = write();
    if (refusals.first) return new FinalDecline(refusals.first.message);
    const status = hasStatus ? [command(STATUS_MARK, context.variable(EXIT_STATUS))] : [];
    const block = tidy(context, [...code, ...status], { isWhole: true });
    const commands = script.functions.map((definition) => compileFunction(context, definition));
    if (memory.needs.size > known) continue;
    const refusal = context.refusals.first;
    return refusal ? new FinalDecline(refusal.message) : { context, block, commands };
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

function finish({ context, block, commands }: Draft): ToolResult | Declined {
  const { call, invocation } = context;
  const writing = (body: Block): Block =>
    transform(body, {
      block: (statements) =>
        statements.flatMap((node) => {
          const printed = printedBy(node);
          if (printed) return call.write(flowOf(printed), printed.stream);
          const words = runBy(node)?.map((word) => single(literal(word)));
          return words ? call.attempt(words) : [node];
        }),
    });
  const checked = call.idiomatic ? withErrorsRaised(block) : block;
  const linked = defineCommands(context, commands, withInputs(context, withWholeTexts(checked)), (body) =>
    writing(withWholeTexts(body)),
  );
  const last = linked.at(-1);
  const [code] = last?.kind === "call" && last.name === STATUS_MARK ? last.args : [];
  const [before, output] = splitOutput(code ? linked.slice(0, -1) : linked);
  if (hasPrints(before) && gathersPrints(call)) return new FinalDecline(PRINTS_IN_LOOP.message);
  for (const note of context.notes) call.note(note);
  for (const warning of context.warnings) call.warn(warning);
  return {
    before: [
      ...invocation.program.comments.map(comment),
      ...invocation.prologue,
      ...context.prologue,
      ...writing(before),
    ],
    ...(output && {
      output:
        output.kind === "lines" && call.destination === "terminal"
          ? linesFlow(uncollected(output.expr))
          : output,
    }),
    raises: context.raises || context.failsMidway,
    errorStatus: FATAL_STATUS,
    ...(code && { status: statusOf(code) }),
  };
}

/** `usesStreamTests`: the form can keep the memory of ranges and of `seen[key]++` in a stage. */
export function translateAwk(given: ToolCall, form: Form, usesStreamTests: boolean): ToolResult | Declined {
  let input: Flow | undefined;
  const call: ToolCall = { ...given, input: () => (input ??= given.input()) };
  const invocation = readInvocation(call);
  if (invocation instanceof Declined) return invocation;
  if ((invocation.inPlace !== undefined) !== (form === inPlaceForm)) return OTHER_FORM;
  const program = simplified(invocation, usesStreamTests);
  if (program instanceof Declined) return program;
  const drafted = draft(call, invocation, program, form);
  return drafted instanceof Declined ? drafted : finish(drafted);
}
