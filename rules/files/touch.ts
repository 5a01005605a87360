import { type Argument, isSingle, knownText, single } from "../../src/engine/argument.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { asText, literal } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { readMoment, zoneOf } from "./moments.js";
import { createdPaths, flags, needsOperands, outline, requiredList, UNKNOWN } from "./paths.js";

const OPTIONS = {
  access: "-a",
  modified: "-m",
  existing: "-c --no-create",
  ignored: "-f",
  reference: "-r --reference=",
  stamp: "-t=",
  date: "-d --date=",
};

export const touch: ToolRule = {
  id: "files/touch",
  summary: "`touch` becomes Nushell's `touch`.",
  explanation:
    "Nushell's `touch` has long flags for the same options and takes a time as a date value. It stops at the " +
    "first path that fails, so paths in different folders go through `try-each`.",
  commands: ["touch"],
  translate(call) {
    const options = parseOptions(call.args, OPTIONS);
    const { operands } = options;
    needsOperands(operands);
    if (operands.some((operand) => knownText(operand) === "-")) decline("it touches standard output");
    const switches = [
      ...flags({
        access: options.has("access"),
        modified: options.has("modified"),
        "no-create": options.has("existing"),
      }),
      ...timeFlags(call, options),
    ];
    const command = failTogether(operands)
      ? nu`touch ${switches} ${createdPaths(operands, call.statusObserved)}`
      : nu`${requiredList(operands)} | try-each {|path| touch ${switches} (exact-path $path) }`;
    return { before: [command], raises: true };
  },
};

/** Whether the operands are in one folder, so that no failure keeps another one from being created. */
function failTogether(operands: readonly Argument[]): boolean {
  if (!operands.every(isSingle)) return false;
  const folders = new Set(operands.map((operand) => outline(operand).replace(/[^/\0]*$/, "")));
  return operands.length === 1 || (folders.size === 1 && ![...folders].join().endsWith(UNKNOWN));
}

function timeFlags(call: ToolCall, options: Options<keyof typeof OPTIONS>): Expr[] {
  const [reference, stamp, date] = [options.value("reference"), options.text("stamp"), options.value("date")];
  if ([reference, stamp, date].filter((time) => time !== undefined).length > 1)
    decline("it combines several ways to give the time");
  if (reference) return [bare("--reference"), asText(reference)];
  if (date) return [bare("--timestamp"), readMoment(date, zoneOf(call)).expr];
  if (stamp === undefined) return [];
  const [, year, month, day, hour, minute, second = "00"] =
    /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(?:\.(\d\d))?$/.exec(stamp) ??
    decline("its time stamp has no full year");
  const written = single(literal(`${year}-${month}-${day} ${hour}:${minute}:${second}`));
  return [bare("--timestamp"), readMoment(written, zoneOf(call)).expr];
}
