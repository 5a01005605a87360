import { Declined } from "../../src/declined.js";
import { lineFlow } from "../../src/engine/flow.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import { onlyOperand } from "../../src/engine/paths.js";
import { worksOnTables } from "../../src/engine/rows.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { asText, intValue, textValue } from "../../src/engine/value.js";
import { May, traitsOfText } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { record, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { type Moment, NOW, readMoment, type Zone, zoneOf } from "./moments.js";

const OPTIONS = {
  date: "-d --date=",
  reference: "-r --reference=",
  universal: "-u --utc --universal",
  iso: "-I --iso-8601=?",
  internet: "--rfc-3339=",
};
type DateOptions = Options<keyof typeof OPTIONS>;

const NAMED_FORMATS: ReadonlyMap<string, string> = new Map([
  ["iso date", "%F"],
  ["iso hours", "%FT%H%:z"],
  ["iso minutes", "%FT%R%:z"],
  ["iso seconds", "%FT%T%:z"],
  ["internet date", "%F"],
  ["internet seconds", "%F %T%:z"],
  ["internet ns", "%F %T.%N%:z"],
]);
const CONVERSION = /%[-_0^#]?\d*:*.?/gs;
const SAME_IN_NUSHELL = /^%([-_0]?[CdeGgHIjklMmSUuVWwYy]|[aAbBDFhnpPRstTz%]|:z)$/;

export const date: ToolRule = {
  id: "files/date",
  summary: "`date +FORMAT` becomes `date now | format date`.",
  explanation:
    "A date is a value in Nushell: durations such as `1day` are added to it, and `format date` takes nearly " +
    "the same `%` codes. Nushell does not know the names of zones, such as `CET`, so `%Z` and the default " +
    "format keep the program.",
  commands: ["date"],
  translate(call) {
    const options = parseOptions(call.args, OPTIONS);
    if (options instanceof Declined) return options;
    const zone = options.has("universal") ? "UTC" : zoneOf(call);
    if (zone instanceof Declined) return zone;
    const moment = momentOf(call, options, zone);
    if (moment instanceof Declined) return moment;
    if (
      worksOnTables(call) &&
      call.destination === "terminal" &&
      options.operands.length === 0 &&
      !options.has("iso", "internet")
    )
      return { output: { kind: "table", expr: inZone(moment, zone) }, raises: moment.raises };
    const format = formatOf(options);
    if (format instanceof Declined) return format;
    if (format.text === "%s") {
      const seconds = nu`${moment.expr} | format date "%s" | into int`;
      return { output: lineFlow(intValue(seconds)), raises: moment.raises };
    }
    const foreign = format.text.match(CONVERSION)?.find((code) => convert(code, zone) === undefined);
    if (foreign) return new Declined(`Nushell does not write ${foreign} the same way`);
    const converted = format.text.replace(CONVERSION, (code) => convert(code, zone) ?? code);
    const pattern = converted === format.text ? format.expr : str(converted);
    const text = inLocale(call, nu`${inZone(moment, zone)} | format date ${pattern}`);
    return { output: lineFlow(textValue(text, traitsOfFormat(format.text))), raises: moment.raises };
  },
};

function momentOf(call: ToolCall, options: DateOptions, zone: Zone): Moment | Declined {
  const [written, file] = [options.value("date"), options.value("reference")];
  if (written && file) return new Declined("it combines -d and -r");
  if (written) {
    const moment = readMoment(written, zone);
    // One variable is taken to hold a calendar date. Any other text is an error.
    const isData =
      written.pieces.length === 1 && written.known === undefined && zone === "local" && !call.statusTested;
    if (!(moment instanceof Declined) || !isData || !call.assume("well-formed-data")) return moment;
    return { expr: nu`${asText(written)} | into datetime`, isLocal: false, raises: true };
  }
  if (!file) return NOW;
  const entry = nu`ls --directory (exact-path ${asText(file)} | path expand)`;
  return { expr: nu`${entry} | get 0.modified`, isLocal: true, raises: true };
}

function formatOf(options: DateOptions): { text: string; expr: Expr } | Declined {
  const standard = options.last("iso", "internet");
  if (standard && options.operands.length === 0) {
    const precision = options.text(standard) ?? "date";
    if (precision instanceof Declined) return precision;
    const text = NAMED_FORMATS.get(`${standard} ${precision}`);
    if (!text) return new Declined("that precision is not translated");
    return { text, expr: str(text) };
  }
  if (options.operands.length === 0)
    return new Declined("its default format names the time zone, which Nushell cannot");
  const operand = onlyOperand(options.operands);
  if (operand?.known === undefined) return new Declined("its format is known only at run time");
  if (standard || !/^\+./s.test(operand.known)) return new Declined("its operand is not a format");
  const text = operand.known.slice(1);
  const [plus, rest, extra] = operand.pieces;
  return { text, expr: plus?.known === "+" && rest && !extra ? asText(rest) : str(text) };
}

/** Nushell's spelling of a `%` code, if it has one. */
function convert(code: string, zone: Zone): string | undefined {
  if (SAME_IN_NUSHELL.test(code)) return code;
  if (/^%[369]?N$/.test(code)) return code.replace("N", "f");
  if (code === "%r") return "%I:%M:%S %p";
  return code === "%Z" && zone === "UTC" ? zone : undefined;
}

function inZone(moment: Moment, zone: Zone): Expr {
  if (zone !== "local") return nu`${moment.expr} | date to-timezone ${zone}`;
  return moment.isLocal ? moment.expr : nu`${moment.expr} | local-time`;
}

function inLocale(call: ToolCall, text: Expr): Expr {
  const settings = ["LC_ALL", "LC_TIME", "LANG"].flatMap((name) => {
    const value = call.environment(name);
    return value ? [[name, value] as const] : [];
  });
  return settings.length > 0 ? nu`with-env ${record(settings)} { ${text} }` : text;
}

function traitsOfFormat(format: string): number {
  if (/^%(-[a-zA-Z]|[YGuw])$/.test(format)) return 0;
  const sample = format.replace(CONVERSION, (code) => {
    if (code === "%n") return "\n";
    if (code === "%%") return "%";
    return /_|[eklrt]$/.test(code) ? " " : "x";
  });
  return (traitsOfText(sample) | May.holdNonDigit) & ~May.beOption;
}
