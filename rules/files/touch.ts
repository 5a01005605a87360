import { accepted, decline, unlessDeclined } from "../../src/declined.js";
import { asItems, type Single, single } from "../../src/engine/argument.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import { areOrdinary, flags, isOrdinary, KEEP_PROGRAM, outline, UNKNOWN } from "../../src/engine/paths.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { asText, literal } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { readMoment, zoneOf } from "./moments.js";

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
  summary: "`touch` becomes Nushell's `touch` where the paths are known to be ordinary.",
  explanation:
    "Nushell's `touch` has long flags for the same options and takes a time as a date value. It stops at the " +
    "first path that fails, so the program stays for paths in different folders.",
  commands: ["touch"],
  translate(call) {
    const options =
      unlessDeclined(() => accepted(parseOptions(call.args, OPTIONS))) ?? accepted<never>(KEEP_PROGRAM);
    const paths = options.operands;
    if (!areOrdinary(paths)) return KEEP_PROGRAM;
    if (!options.values("reference").every(isOrdinary)) return accepted<never>(KEEP_PROGRAM);
    if (paths.some((path) => /^-$|\/$/.test(outline(path))) || !failTogether(paths))
      return accepted<never>(KEEP_PROGRAM);
    const switches = [
      ...flags({
        access: options.has("access"),
        modified: options.has("modified"),
        "no-create": options.has("existing"),
      }),
      ...timeFlags(call, options),
    ];
    return { before: [nu`touch ${switches} ${asItems(paths)}`], raises: true };
  },
};

/** Whether the operands are in one folder, so that no failure keeps another one from being created. */
function failTogether(operands: readonly Single[]): boolean {
  const folders = new Set(operands.map((operand) => outline(operand).replace(/[^/\0]*$/, "")));
  return operands.length === 1 || (folders.size === 1 && ![...folders].join().endsWith(UNKNOWN));
}

function timeFlags(call: ToolCall, options: Options<keyof typeof OPTIONS>): Expr[] {
  const [reference, stamp, date] = [
    options.value("reference"),
    accepted(options.text("stamp")),
    options.value("date"),
  ];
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
