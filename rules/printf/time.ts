/** Bash's `%(format)T`. The printf program lacks it, so what Nushell cannot do goes to `date`. */
import { Declined } from "../../src/declined.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asText, textValue, type Value } from "../../src/engine/value.js";
import { ANY_LINE, ANY_TEXT } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { concat, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { type Conversion, convertText } from "./conversion.js";
import { readInt } from "./operands.js";

const SAME_IN_NUSHELL = /^([^%]|%[-_0]?[YmdHMSejyIU]|%[FTDRsabABhpzuwnt%])+$/;

export function formatTime(
  call: ToolCall,
  conversion: Conversion,
  format: Value,
  argument: Value | undefined,
): Value | Declined {
  if (argument?.known === "-2")
    call.warn(
      "the present time stands in for the time at which the script started; store that time in a variable at the top",
    );
  const seconds = argument && !/^-[12]$/.test(argument.known ?? "") ? readInt(argument) : undefined;
  if (seconds instanceof Declined) return seconds;
  const zone = call.environment("TZ");
  const isNative = !zone && !call.scriptSets("TZ") && SAME_IN_NUSHELL.test(format.known ?? "");
  if (!isNative) call.note("date formats this time, as its format or its zone is beyond Nushell");
  const time = seconds ? nu`${seconds} * 1000000000 | into datetime --timezone LOCAL` : nu`date now`;
  const text = isNative ? nu`${time} | format date ${asText(format)}` : throughDate(format, seconds, zone);
  const isOneLine = !/\n|%n/.test(format.known ?? "\n");
  return textValue(convertText(conversion, text, "bytes"), isOneLine ? ANY_LINE : ANY_TEXT);
}

function throughDate(format: Value, seconds: Expr | undefined, zone: Expr | undefined): Expr {
  const moment = seconds && [str("-d"), concat(["@", seconds])];
  const date = nu`^date ${moment} ${concat(["+", format.known === "" ? "%X" : format.expr])}`;
  return zone ? nu`with-env {TZ: ${zone}} { ${date} }` : date;
}
