/**
 * How tools read their file operands, `-` and standard input. One operand gives its flow as it is, so that
 * a rule can fuse with it. Among several files, one that cannot be read is reported and skipped.
 */
import { Declined } from "../declined.js";
import { ANY_TEXT, may, May } from "../model/traits.js";
import type { Expr } from "../nu/ast.js";
import { bare, list } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { type Argument, asItems, asList, isSingle, knownText, type Single } from "./argument.js";
import { type Bytes, bytesFlow, fileFlow, type Flow, linesFlow, toLines, toText } from "./flow.js";
import type { ToolCall, ToolResult } from "./tool.js";
import { asInputPath, asText, textValue } from "./value.js";

export interface Inputs {
  readonly flow: Flow;
  readonly raises: boolean;
  /** Where files can be skipped: a bool that says that none was. */
  readonly allRead?: Expr | undefined;
}

interface ReadableFiles {
  readonly paths: Expr;

  readonly allRead: Expr;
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
export function readOperand(call: ToolCall, operand: Single | undefined): Inputs;
export function readOperand(call: ToolCall, operand: Argument | undefined): Inputs | Declined;
export function readOperand(call: ToolCall, operand: Argument | undefined): Inputs | Declined {
  if (!operand || isStandardInput(operand)) return { flow: call.input(), raises: false };
  if (!isSingle(operand)) return new Declined("an operand could be several words or none");
  if (operand.content) return { flow: operand.content(), raises: false };
  if (mayBeDash(call, operand)) {
    const file = fileFlow(inputPath(call, operand)).expr;
    return {
      flow: bytesFlow(nu`if ${asText(operand)} == "-" { ${toText(call.input())} } else { ${file} }`),
      raises: true,
    };
  }
  return {
    flow: fileFlow(inputPath(call, operand)),
    raises: !operand.temporaryFile && operand.known !== "/dev/null",
  };
}

/** As in `cat "${1:--}"`, the script itself gives `-` as a value. */
function mayBeDash(call: ToolCall, operand: Single): boolean {
  return (
    operand.known === undefined &&
    may(operand, May.nameInput) &&
    call.scriptHolds(/(:-|\w=)(-|"-"|'-')[}\s;]/)
  );
}

function inputPath(call: ToolCall, operand: Single): Expr {
  const path = asInputPath(operand);
  const isWrapped = path.kind === "call" && path.name === "exact-path";
  return isWrapped && call.assume("ordinary-names") ? asText(operand) : path;
}

/** For a tool that works file by file: the operands that can be read. */
export function readableFiles(operands: readonly Argument[], quiet: boolean): ReadableFiles | Declined {
  if (operands.some(isStandardInput)) return new Declined("it reads standard input among its files");
  return {
    paths: nu`${asList(operands)} | readable ${quietFlag(quiet)} ${dotsFlag(operands)}`,
    allRead: allReadable(operands),
  };
}

/** The content of `path`, which is one of these operands at run time. */
export function fileAmong(operands: readonly Argument[], path: Expr): Bytes {
  const traits = operands.reduce((all, operand) => all | operand.traits, 0);
  return fileFlow(asInputPath(textValue(path, traits)));
}

function allReadable(files: readonly Argument[]): Expr {
  return nu`${asList(files)} | all { can-read ${dotsFlag(files)} }`;
}

/** For the helpers that read files, where a path may hold a `..` that Nushell would resolve in its own way. */
function dotsFlag(files: readonly Argument[]): Expr[] {
  return files.some((file) => may(file, May.holdDots | May.comeFromCaller)) ? [bare("--dots")] : [];
}

/** For the helpers that report a file which they skip. */
export function quietFlag(quiet: boolean): Expr[] {
  return quiet ? [bare("--quiet")] : [];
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

/** Operands that may vanish, with `/dev/stdin` in their place then. Undefined if `input` is anything else. */
export function orStandardInput(operands: readonly Argument[], input: Flow): Argument[] | undefined {
  const path =
    input.kind === "bytes" &&
    input.expr.kind === "call" &&
    input.expr.name === "open" &&
    input.expr.args.at(-1);
  const text = path && (path.kind === "bare" ? path.text : path.kind === "string" && path.value);
  if (text !== "/dev/stdin") return undefined;
  const expr = nu`${asList(operands)} | default --empty ["/dev/stdin"]`;
  return [{ kind: "several", expr, traits: ANY_TEXT, nonEmpty: true }];
}

function isPiped(operand: Argument): boolean {
  return isStandardInput(operand) || (isSingle(operand) && operand.content !== undefined);
}

function read(call: ToolCall, operands: readonly Argument[], reader: Reader): Inputs {
  // In `cat file 2>/dev/null | wc -l` the file is expected to be missing at times, and the next stage must run.
  const goesOn = call.quiet && call.destination === "pipe" && operands.some((operand) => !isPiped(operand));
  if (operands.length <= 1 && operands.every(isSingle) && !goesOn) return readOperand(call, operands[0]);
  const stops = call.idiomatic && !call.toleratesFailure;
  if (stops && !operands.some(isPiped) && call.assume("stop-on-failure"))
    return { flow: openAll(call, operands, reader), raises: true };
  if (
    stops &&
    operands.every(isSingle) &&
    operands.filter(isStandardInput).length < 2 &&
    call.assume("stop-on-failure")
  ) {
    const parts = operands.map((operand) => reader.input(readOperand(call, operand).flow));
    return { flow: reader.flow(reader.join(parts)), raises: !operands.every(isPiped) };
  }
  const fallible = operands.filter(
    (each) => !isStandardInput(each) && !(isSingle(each) && each.temporaryFile),
  );
  return {
    flow: reader.flow(readSeveral(call, operands, reader)),
    raises: false,
    allRead: fallible.length > 0 ? allReadable(fallible) : undefined,
  };
}

/** `open` takes several files, and gives a list with a text or a binary for each. */
function openAll(call: ToolCall, operands: readonly Argument[], reader: Reader): Flow {
  const input = mayVanish(operands) && operands.some((each) => may(each, May.comeFromCaller));
  const files = (input && orStandardInput(operands, call.input())) || operands;
  // `open` gives null for no file at all.
  const opened = nu`open --raw ${asItems(files)} | ${mayVanish(files) && nu`default []`}`;
  const lines = nu`${opened} | lines`;
  if (reader === AS_LINES) return linesFlow(lines);
  const bytes = nu`${opened} | each { into binary } | bytes collect`;
  return { kind: "bytes", expr: bytes, view: { shape: "lines", expr: lines } };
}

function readSeveral(call: ToolCall, operands: readonly Argument[], reader: Reader): Expr {
  const readFiles = (files: readonly Argument[]): Expr =>
    reader.files([...quietFlag(call.quiet), ...dotsFlag(files), ...asItems(files)]);
  if (mayVanish(operands)) {
    const input = call.input();
    const named = orStandardInput(operands, input);
    if (named) return readFiles(named);
    return nu`if (${asList(operands)} | is-empty) { ${reader.input(input)} } else { ${readFiles(operands)} }`;
  }
  if (!operands.some(isPiped)) return readFiles(operands);
  // A second `-` finds nothing left to read.
  const firstInput = operands.findIndex(isStandardInput);
  const sources = operands.filter((operand, index) => index === firstInput || !isStandardInput(operand));
  return reader.join(
    sources.map((source) =>
      isSingle(source) && isPiped(source)
        ? reader.input(readOperand(call, source).flow)
        : readFiles([source]),
    ),
  );
}
