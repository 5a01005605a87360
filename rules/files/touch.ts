import { Declined } from "../../src/declined.js";
import { isSingle, type Single, single } from "../../src/engine/argument.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import { flags, isOrdinary, KEEP_PROGRAM, outline, plainPaths, UNKNOWN } from "../../src/engine/paths.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { asText, literal } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { momentFor } from "./moments.js";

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
    const options = parseOptions(call.args, OPTIONS);
    if (options instanceof Declined) return KEEP_PROGRAM;
    const { operands } = options;
    const paths = plainPaths(call, operands);
    if (paths instanceof Declined || !options.values("reference").every(isOrdinary)) return KEEP_PROGRAM;
    const singles = operands.filter(isSingle);
    if (singles.some((path) => /^-$|\/$/.test(outline(path)))) return KEEP_PROGRAM;
    if (!failTogether(singles) && (call.toleratesFailure || !call.assume("stop-on-failure")))
      return KEEP_PROGRAM;
    const time = timeFlags(call, options);
    if (time instanceof Declined) return time;
    const switches = [
      ...flags({
        access: options.has("access"),
        modified: options.has("modified"),
        "no-create": options.has("existing"),
      }),
      ...time,
    ];
    return { before: [nu`touch ${switches} ${paths}`], raises: true };
  },
};

/** Whether the operands are in one folder, so that no failure keeps another one from being created. */
function failTogether(operands: readonly Single[]): boolean {
  const folders = new Set(operands.map((operand) => outline(operand).replace(/[^/\0]*$/, "")));
  return operands.length <= 1 || (folders.size === 1 && ![...folders].join().endsWith(UNKNOWN));
}

function timeFlags(call: ToolCall, options: Options<keyof typeof OPTIONS>): Expr[] | Declined {
  const [reference, stamp, date] = [options.value("reference"), options.text("stamp"), options.value("date")];
  if (stamp instanceof Declined) return stamp;
  if ([reference, stamp, date].filter((time) => time !== undefined).length > 1)
    return new Declined("it combines several ways to give the time");
  if (reference) return [bare("--reference"), asText(reference)];
  const written = stamp === undefined ? date : stampAsDate(stamp);
  if (!written) return [];
  if (written instanceof Declined) return written;
  const moment = momentFor(call, written);
  return moment instanceof Declined ? moment : [bare("--timestamp"), moment];
}

function stampAsDate(stamp: string): Single | Declined {
  const [, year, month, day, hour, minute, second = "00"] =
    /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(?:\.(\d\d))?$/.exec(stamp) ?? [];
  if (!year) return new Declined("its time stamp has no full year");
  return single(literal(`${year}-${month}-${day} ${hour}:${minute}:${second}`));
}
