/**
 * How tools read their file operands, `-` and standard input. One operand gives its flow as it is, so that
 * a rule can fuse with it. Among several files, one that cannot be read is reported and skipped.
 */
import { type Argument, asItems, asList, isSingle, knownText } from "../../src/engine/argument.js";
import { bytesFlow, fileFlow, type Flow, linesFlow, toLines, toText } from "../../src/engine/flow.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolCall, ToolResult } from "../../src/engine/tool.js";
import { asText } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { list, spread } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

export interface Inputs {
  readonly flow: Flow;
  readonly raises: boolean;
  /** Where files can be skipped: a bool that says that none was. */
  readonly allRead?: Expr | undefined;
}

interface Reader {
  readonly files: (paths: readonly Expr[]) => Expr;
  readonly input: (flow: Flow) => Expr;
  readonly join: (parts: readonly Expr[]) => Expr;
  readonly flow: (expr: Expr) => Flow;
}

const AS_BYTES: Reader = {
  files: (paths) => nu`read-files ${paths}`,
  input: toText,
  join: (parts) => nu`${list(parts)} | join-data`,
  flow: bytesFlow,
};

const AS_LINES: Reader = {
  files: (paths) => nu`read-lines ${paths}`,
  input: toLines,
  join: (parts) => parts.reduce((all, part) => nu`${all} | append ${part}`),
  flow: linesFlow,
};

/** The operands' exact bytes, one after another, as `cat` gives them. */
export function readInputs(call: ToolCall, operands: readonly Argument[]): Inputs {
  return read(call, operands, AS_BYTES);
}

/** The operands' lines, where the end of a file also ends a line. Pass the flow to `toLines`. */
export function readLines(call: ToolCall, operands: readonly Argument[]): Inputs {
  return read(call, operands, AS_LINES);
}

/** The content of exactly one operand. */
export function readOperand(call: ToolCall, operand: Argument | undefined): Inputs {
  if (!operand || isStandardInput(operand)) return { flow: call.input(), raises: false };
  if (!isSingle(operand)) decline("an operand could be several words or none");
  if (operand.content) return { flow: operand.content(), raises: false };
  return { flow: fileFlow(asText(operand)), raises: !operand.temporaryFile && operand.known !== "/dev/null" };
}

/** For a tool that works file by file: a list of the paths that can be read, and `allRead` as above. */
export function readableFiles(operands: readonly Argument[], quiet = false): { paths: Expr; allRead: Expr } {
  if (operands.some(isStandardInput)) decline("it reads standard input among its files");
  return {
    paths: nu`${asList(operands)} | ${quiet ? nu`where { can-read }` : nu`readable`}`,
    allRead: nu`${asList(operands)} | all { can-read }`,
  };
}

/** The result of a tool that fails only where it cannot read. */
export function filterResult(inputs: Omit<Inputs, "flow">, output: ToolResult["output"]): ToolResult {
  return {
    ...(output && { output }),
    raises: inputs.raises,
    ...(inputs.allRead && { status: { test: inputs.allRead } }),
  };
}

export function isStandardInput(operand: Argument): boolean {
  return knownText(operand) === "-" || knownText(operand) === "/dev/stdin";
}

/** Whether there are operands that could all expand to nothing, so that the tool reads standard input. */
export function mayVanish(operands: readonly Argument[]): boolean {
  return (
    operands.length > 0 &&
    operands.every((operand) => !isSingle(operand) && !operand.nonEmpty && !operand.known?.length)
  );
}

function isPiped(operand: Argument): boolean {
  return isStandardInput(operand) || (isSingle(operand) && operand.content !== undefined);
}

function read(call: ToolCall, operands: readonly Argument[], reader: Reader): Inputs {
  if (operands.length <= 1 && operands.every(isSingle)) return readOperand(call, operands[0]);
  const fallible = operands.filter(
    (each) => !isStandardInput(each) && !(isSingle(each) && each.temporaryFile),
  );
  return {
    flow: reader.flow(readSeveral(call, operands, reader)),
    raises: false,
    allRead: fallible.length > 0 ? readableFiles(fallible).allRead : undefined,
  };
}

function readSeveral(call: ToolCall, operands: readonly Argument[], reader: Reader): Expr {
  const readFiles = (files: readonly Argument[]): Expr =>
    reader.files(call.quiet ? [spread(readableFiles(files, true).paths)] : asItems(files));
  if (mayVanish(operands))
    return nu`if (${asList(operands)} | is-empty) { ${reader.input(call.input())} } else { ${readFiles(operands)} }`;
  if (!operands.some(isPiped)) return readFiles(operands);
  // A second `-` finds nothing left to read.
  const firstInput = operands.findIndex(isStandardInput);
  const sources = operands.filter((operand, index) => index === firstInput || !isStandardInput(operand));
  return reader.join(
    sources.map((source) =>
      isPiped(source) ? reader.input(readOperand(call, source).flow) : readFiles([source]),
    ),
  );
}
