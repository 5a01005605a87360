/** What a grep command asks for. */
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle, type Single, single } from "../../src/engine/argument.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asCertainInt, literal } from "../../src/engine/value.js";
import { may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { nu } from "../../src/nu/template.js";

const SPEC = {
  basic: "-G --basic-regexp",
  extended: "-E --extended-regexp",
  fixed: "-F --fixed-strings",
  perl: "-P --perl-regexp",
  pattern: "-e --regexp=",
  patternFile: "-f --file=",
  ignoreCase: "-i -y --ignore-case",
  keepCase: "--no-ignore-case",
  invert: "-v --invert-match",
  word: "-w --word-regexp",
  line: "-x --line-regexp",
  onlyMatching: "-o --only-matching",
  count: "-c --count",
  quiet: "-q --quiet --silent",
  silent: "-s --no-messages",
  matching: "-l --files-with-matches",
  others: "-L --files-without-match",
  numbered: "-n --line-number",
  withName: "-H --with-filename",
  withoutName: "-h --no-filename",
  label: "--label=",
  max: "-m --max-count=",
  recursive: "-r --recursive",
  dereference: "-R --dereference-recursive",
  include: "--include=",
  exclude: "--exclude=",
  excludeFolder: "--exclude-dir=",
  after: "-A --after-context=",
  before: "-B --before-context=",
  context: "-C --context=",
  separator: "--group-separator=",
  noSeparator: "--no-group-separator",
  nullData: "-z --null-data",
  nullNames: "-Z --null",
  text: "-a --text",
  skipBinary: "-I",
  colour: "--color --colour=?",
  noEffect: "--line-buffered -U --binary",
} as const;

export type GrepOptions = Options<keyof typeof SPEC>;

/** What grep writes. `matching` and `others` are lists of files. */
export type Report = "nothing" | "matching" | "others" | "count" | "context" | "matches" | "lines";

export interface Settings {
  readonly options: GrepOptions;
  readonly report: Report;
  readonly patterns: readonly Single[];
  readonly files: readonly Argument[];
  readonly isRecursive: boolean;
}

function reportOf(options: GrepOptions, call: ToolCall): Report | Declined {
  if (options.has("quiet") || call.destination === "nowhere") return "nothing";
  const listing = options.last("matching", "others");
  if (listing === "matching" || listing === "others") return listing;
  if (options.has("count")) return "count";
  const hasContext = options.has("after", "before", "context");
  if (!options.has("onlyMatching")) return hasContext ? "context" : "lines";
  return hasContext || options.has("invert")
    ? new Declined("-o with -v or with context is not translated")
    : "matches";
}

function knownWords(argument: Argument): Argument[] {
  return isSingle(argument) || !argument.known
    ? [argument]
    : argument.known.map((word) => single(literal(word)));
}

export function readSettings(call: ToolCall): Settings | Declined {
  const options = parseOptions(call.args.flatMap(knownWords), SPEC, { numeric: "context" });
  if (options instanceof Declined) return options;
  const colour = options.text("colour") ?? "auto";
  if (colour instanceof Declined) return colour;
  if (!/^(auto|tty|if-tty|never|no|none)$/.test(colour)) return new Declined("it colours its output");
  const selectsNothing =
    options.value("max")?.known === "0" ||
    (options.has("invert") &&
      [
        ...options.values("pattern"),
        ...options.operands.slice(0, options.has("pattern", "patternFile") ? 0 : 1),
      ].some(({ known }) => known === ""));
  if (selectsNothing)
    return new Declined("it cannot select any line, and so ends without reading or counting");
  const report = reportOf(options, call);
  if (report instanceof Declined) return report;
  const common = { options, report, isRecursive: options.has("recursive", "dereference") };
  if (options.has("pattern", "patternFile"))
    return { ...common, patterns: options.values("pattern"), files: options.operands };
  const [pattern, ...files] = options.operands;
  if (!pattern) return new Declined("it has no pattern");
  if (!isSingle(pattern)) return new Declined("its pattern is unquoted and could be several words or none");
  return { ...common, patterns: [pattern], files };
}

export type CountName = "max" | "after" | "before" | "context";

/** An option's value as an int that is not negative. */
export function countOption(options: GrepOptions, name: CountName): Expr | undefined | Declined {
  const value = options.value(name);
  if (!value) return undefined;
  if (value.known === undefined ? may(value, May.beOption) : !/^(0|[1-9]\d{0,14})$/.test(value.known))
    return new Declined(`its ${name} count is not a plain number`);
  return asCertainInt(value) ?? nu`${value.expr} | into int`;
}
