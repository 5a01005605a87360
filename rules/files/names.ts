/** basename and dirname, which work on the text of a path. */
import { Declined } from "../../src/declined.js";
import { type Argument, asList, isSingle, single, type Single } from "../../src/engine/argument.js";
import { lineFlow, linesFlow } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import {
  isEnvironment,
  mayBeNone,
  NO_OPERAND,
  onlyOperand,
  outline,
  requiredList,
} from "../../src/engine/paths.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, textValue, type Value } from "../../src/engine/value.js";
import { ANY_TEXT, choicesOf, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { stagesOf, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { char, sequence } from "../../src/syntax/regex/ast.js";
import { printRegex } from "../../src/syntax/regex/print.js";

export const basename: ToolRule = {
  id: "files/basename",
  summary: "`basename` becomes `path basename`, or the `basename` helper for a path that could be anything.",
  explanation:
    "`path basename` gives the last part of a path, but an empty string for `.`, `..` and `/`. Where the path " +
    "could be one of those, a one-line helper keeps the original answer.",
  commands: ["basename"],
  translate(call) {
    const options = parseOptions(
      call.args,
      { multiple: "-a --multiple", suffix: "-s --suffix=" },
      { stopAtOperand: true },
    );
    if (options instanceof Declined) return options;
    const operands = options.operands.map(asOwnPath);
    if (operands.length === 0) return NO_OPERAND;
    if (options.has("multiple", "suffix"))
      return eachPath(
        call,
        operands,
        withoutSuffix(call, lastPartOf(call, variable("in")), options.value("suffix")),
      );
    if (!operands.every(isSingle))
      return { output: lineFlow(partOf(operands, nu`basename-of ${asList(operands)}`)), raises: true };
    const [path, suffix, extra] = operands;
    if (!path || extra) return new Declined("it has more than two operands");
    const name = partOf([path], withoutSuffix(call, lastPart(call, path), suffix));
    return { output: lineFlow({ ...name, traits: name.traits | May.startWithTilde }), raises: false };
  },
};

export const dirname: ToolRule = {
  id: "files/dirname",
  summary: "`dirname` becomes `path dirname`, or the `dirname` helper for a path that could be anything.",
  explanation:
    "`path dirname` gives an empty string for a bare name, where `dirname` gives `.`. It is used for paths " +
    "that are known to have a folder, and a one-line helper for the rest.",
  commands: ["dirname"],
  translate(call) {
    const options = parseOptions(call.args, {});
    if (options instanceof Declined) return options;
    const { operands } = options;
    if (operands.length === 0) return NO_OPERAND;
    const path = onlyOperand(operands);
    if (!path) return eachPath(call, operands, folderOf(call, variable("in")));
    const hasFolder =
      isEnvironment(path.expr, "PWD", "CURRENT_FILE") || /^\/?(\w[^/\0]*\/)+\w[^/\0]*$/.test(outline(path));
    const folder = partOf(
      [path],
      hasFolder ? nu`${asText(path)} | path dirname` : folderOf(call, asText(path)),
    );
    return { output: lineFlow({ ...folder, traits: folder.traits & ~May.beEmpty }), raises: false };
  },
};

/** `basename $0` asks for the script's name, which a blank in the name of its folder would only spoil. */
function asOwnPath(operand: Argument): Argument {
  const whole = isSingle(operand) ? undefined : operand.unsplit;
  return whole && isEnvironment(whole.expr, "CURRENT_FILE", "PROCESS_PATH") ? single(whole) : operand;
}

function lastPart(call: ToolCall, path: Single): Expr {
  const endsInName =
    isEnvironment(path.expr, "CURRENT_FILE", "PROCESS_PATH") || /[^./\0][^/\0]*\/*$/.test(outline(path));
  if (endsInName) return nu`${asText(path)} | path basename`;
  const showsDots = choicesOf(path)?.some((text) => /(^|\/)\.{0,2}\/*$/.test(text));
  return showsDots ? nu`basename ${asText(path)}` : lastPartOf(call, asText(path));
}

/** `$in` goes without saying at the start of a closure. */
function piped(path: Expr): Expr | undefined {
  return path.kind === "variable" && path.name === "in" ? undefined : path;
}

function lastPartOf(call: ToolCall, path: Expr): Expr {
  return call.assume("ordinary-names") ? nu`${piped(path)} | path basename` : nu`basename ${path}`;
}

function folderOf(call: ToolCall, path: Expr): Expr {
  return call.assume("ordinary-names")
    ? nu`${piped(path)} | path dirname | default --empty "."`
    : nu`dirname ${path}`;
}

function withoutSuffix(call: ToolCall, name: Expr, suffix: Single | undefined): Expr {
  if (!suffix) return name;
  if (suffix.expr.kind !== "string") return nu`${name} | without-suffix ${asText(suffix)}`;
  const ending = printRegex(sequence([...suffix.expr.value].map(char))).join("");
  // A name that is nothing but the suffix stays whole.
  const pattern = call.assume("ordinary-names") ? `${ending}$` : `(?<=.)${ending}$`;
  return nu`${name} | str replace --regex '${pattern}' ""`;
}

/** A piece of a path holds nothing that the path does not. */
function partOf(paths: readonly Argument[], expr: Expr): Value {
  const traits = paths.reduce<number>((all, path) => all | path.traits, May.holdNonDigit);
  return textValue(expr, traits & (ANY_TEXT | May.holdDots));
}

function eachPath(call: ToolCall, operands: readonly Argument[], stage: Expr): ToolResult {
  const paths = call.idiomatic ? asList(operands) : requiredList(operands);
  const takesLists = stagesOf(stage).every((each) => each.kind === "call" && /^(path|str) /.test(each.name));
  const parts = takesLists ? nu`${paths} | ${stage}` : nu`${paths} | each { ${stage} }`;
  return { output: linesFlow(parts), raises: mayBeNone(operands) && !call.idiomatic };
}
