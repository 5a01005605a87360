/** basename and dirname, which work on the text of a path. */
import { Declined } from "../../src/declined.js";
import { type Argument, asList, isSingle, type Single } from "../../src/engine/argument.js";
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
import type { ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, textValue, type Value } from "../../src/engine/value.js";
import { ANY_TEXT, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { nu } from "../../src/nu/template.js";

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
    const { operands } = options;
    if (operands.length === 0) return NO_OPERAND;
    if (options.has("multiple", "suffix"))
      return eachPath(operands, withoutSuffix(nu`basename $in`, options.value("suffix")));
    if (!operands.every(isSingle))
      return { output: lineFlow(partOf(operands, nu`basename-of ${asList(operands)}`)), raises: true };
    const [path, suffix, extra] = operands;
    if (!path || extra) return new Declined("it has more than two operands");
    const name = partOf([path], withoutSuffix(lastPart(path), suffix));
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
    if (!path) return eachPath(operands, nu`dirname $in`);
    const hasFolder =
      isEnvironment(path.expr, "PWD", "CURRENT_FILE") || /^\/?(\w[^/\0]*\/)+\w[^/\0]*$/.test(outline(path));
    const folder = partOf(
      [path],
      hasFolder ? nu`${asText(path)} | path dirname` : nu`dirname ${asText(path)}`,
    );
    return { output: lineFlow({ ...folder, traits: folder.traits & ~May.beEmpty }), raises: false };
  },
};

function lastPart(path: Single): Expr {
  const endsInName =
    isEnvironment(path.expr, "CURRENT_FILE", "PROCESS_PATH") || /[^./\0][^/\0]*\/*$/.test(outline(path));
  return endsInName ? nu`${asText(path)} | path basename` : nu`basename ${asText(path)}`;
}

function withoutSuffix(name: Expr, suffix: Single | undefined): Expr {
  return suffix ? nu`${name} | without-suffix ${asText(suffix)}` : name;
}

/** A piece of a path holds nothing that the path does not. */
function partOf(paths: readonly Argument[], expr: Expr): Value {
  const traits = paths.reduce<number>((all, path) => all | path.traits, May.holdNonDigit);
  return textValue(expr, traits & (ANY_TEXT | May.holdDots));
}

function eachPath(operands: readonly Argument[], stage: Expr): ToolResult {
  const parts = nu`${requiredList(operands)} | each { ${stage} }`;
  return { output: linesFlow(parts), raises: mayBeNone(operands) };
}
