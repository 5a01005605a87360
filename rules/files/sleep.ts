import { Declined, mapOrDecline } from "../../src/declined.js";
import { isSingle, type Single } from "../../src/engine/argument.js";
import { parseOptions } from "../../src/engine/options.js";
import { NO_OPERAND, outline, requiredList } from "../../src/engine/paths.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { asCertainInt, asText } from "../../src/engine/value.js";
import { choicesOf } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";

const UNITS: Readonly<Record<string, string>> = { "": "sec", s: "sec", m: "min", h: "hr", d: "day" };

export const sleep: ToolRule = {
  id: "files/sleep",
  summary: "`sleep 2` becomes `sleep 2sec`.",
  explanation:
    "Nushell's `sleep` takes a duration, which is a number with a unit such as `ms`, `sec` or `min`. " +
    "A number in a variable becomes one by multiplying it with `1sec`.",
  commands: ["sleep"],
  translate(call) {
    const options = parseOptions(call.args, {});
    if (options instanceof Declined) return options;
    const { operands } = options;
    if (operands.length === 0) return NO_OPERAND;
    const durations = operands.every(isSingle)
      ? mapOrDecline(operands, (time) => duration(call, time))
      : [nu`${requiredList(operands)} | each { as-duration } | math sum`];
    if (durations instanceof Declined) return durations;
    const raises = contains(
      durations,
      (node) => node.kind === "call" && /^(as-duration|into float)$/.test(node.name),
    );
    return { before: [nu`sleep ${durations}`], raises };
  },
};

function duration(call: ToolCall, time: Single): Expr | Declined {
  if (time.expr.kind === "string") {
    const [, number, unit = ""] = /^(\d{1,5}(?:\.\d{0,6})?|\.\d{1,6})([smhd]?)$/.exec(time.expr.value) ?? [];
    if (!number) return new Declined("its time is not a plain number");
    return bare(`${Number(number)}${UNITS[unit]}`);
  }
  const seconds = asCertainInt(time);
  if (seconds) return nu`${seconds} * 1sec`;
  const showsUnit = (choicesOf(time) ?? [outline(time)]).some((text) => /[smhd]$/.test(text));
  return !showsUnit && call.assume("well-formed-data")
    ? nu`(${asText(time)} | into float) * 1sec`
    : nu`${asText(time)} | as-duration`;
}
