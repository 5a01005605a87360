/** grep, egrep and fgrep. One translation serves all; the rules differ in what they explain. */
import { Declined } from "../../src/declined.js";
import { isSingle } from "../../src/engine/argument.js";
import type { Flow } from "../../src/engine/flow.js";
import { isStandardInput, readOperand } from "../../src/engine/operands.js";
import { hoistRegex, type Regex } from "../../src/engine/patterns/regex.js";
import { Refusals } from "../../src/engine/refusals.js";
import type { Rule } from "../../src/engine/rule.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { declare, stagesOf, variable } from "../../src/nu/build.js";
import { contains } from "../../src/nu/walk.js";
import { searchFiles, stopsAtBadFile } from "./files.js";
import { searchInput, standardInputName } from "./input.js";
import { ownName } from "./names.js";
import { readPatterns } from "./patterns.js";
import type { Search } from "./search.js";
import { readSettings, type Report, type Settings } from "./settings.js";

const ERROR_STATUS = 2;

function readsOneInput({ files, isRecursive, options }: Settings): boolean {
  if (isRecursive || files.length > 1 || !files.every(isSingle)) return false;
  return files.every(isStandardInput) || !options.has("include", "exclude", "skipBinary");
}

/** A run-time regex needs a name where it would otherwise be converted for each line or file. */
function needsName(settings: Settings): boolean {
  const { report, options } = settings;
  return (
    !readsOneInput(settings) ||
    report === "context" ||
    options.has("patternFile", "numbered", "nullData") ||
    (report === "matches" && options.has("max"))
  );
}

function isLong(regex: Expr | undefined): boolean {
  return (
    regex !== undefined && (["binary", "interpolation"].includes(regex.kind) || stagesOf(regex).length > 3)
  );
}

/** A variable that is the whole pattern is meant as a regex. One inside a pattern is usually a name. */
function takesWholeRegex({ patterns }: Settings, { options }: Regex): boolean {
  const isPosix = options.dialect === "basic" || options.dialect === "extended";
  return isPosix && patterns.some(({ pieces, known }) => pieces.length === 1 && known === undefined);
}

/** Between a program and the terminal or a variable there is nothing to fuse with, and converting the regex costs more than it gives. */
function isOnlyStage(call: ToolCall, { report, asTable }: Search, { runTime }: Regex, input: Flow): boolean {
  const converts =
    runTime &&
    contains(runTime, (node) => node.kind === "call" && /^(basic|extended)-regex$/.test(node.name));
  const isLast = call.destination === "terminal" || call.destination === "capture";
  const isBetween = input.kind === "bytes" && input.external !== undefined && isLast;
  return converts === true && isBetween && report === "lines" && !asTable;
}

function named(call: ToolCall, settings: Settings, regex: Regex): { before: Block; regex: Regex } {
  if (regex.texts && settings.options.has("patternFile")) {
    const name = ownName(call, "wanted");
    return { before: [declare("let", name, regex.texts)], regex: { ...regex, texts: variable(name) } };
  }
  const isNamed = !regex.texts && (needsName(settings) || isLong(regex.runTime));
  return isNamed ? hoistRegex(regex, call) : { before: [], regex };
}

function translate(call: ToolCall, settings: Settings): ToolResult | Declined {
  const { options, files, report } = settings;
  if (options.has("nullNames") && !["matching", "others", "nothing"].includes(report))
    return new Declined("-Z is translated only with -l and -L");
  if (options.has("nullData") && report === "context")
    return new Declined("-z with context is not translated");
  if (call.idiomatic && report === "context")
    return new Declined("Nushell has no short way to show the lines around a match");
  const read = readPatterns(call, settings);
  if (read instanceof Declined) return read;
  if (report === "matches" && read.runTime && takesWholeRegex(settings, read))
    call.warn(
      "if the regex has alternatives that overlap, -o prints the first that matches and not the longest; put the longest first, or use `--keep grep`",
    );
  const { before, regex } = named(call, settings, read);
  const asTable =
    call.structured && call.destination === "terminal" && report !== "context" && !options.has("nullData");
  const search: Search = { ...settings, regex, asTable, refusals: new Refusals(), call };
  const readsPatterns = options
    .values("patternFile")
    .some((file) => !file.temporaryFile && !isStandardInput(file));
  if (!readsOneInput(settings)) {
    const outcome = searchFiles(call, search);
    if (outcome instanceof Declined) return outcome;
    return (
      search.refusals.first ?? {
        ...outcome,
        before: [...before, ...(outcome.before ?? [])],
        raises: readsPatterns || stopsAtBadFile(call, settings),
        errorStatus: ERROR_STATUS,
      }
    );
  }
  const [file] = files;
  const isFile = file !== undefined && isSingle(file) && !isStandardInput(file);
  if (!isFile && options.values("patternFile").some(isStandardInput))
    return new Declined("it reads both patterns and text from standard input");
  const input = readOperand(call, file);
  if (input instanceof Declined) return input;
  const { flow, raises } = input;
  if (isOnlyStage(call, search, read, flow))
    return new Declined(
      "it only filters a program's output, by a regex that would have to be rewritten at run time",
    );
  const outcome = searchInput(call, search, flow, isFile ? asText(file) : standardInputName(search));
  return (
    search.refusals.first ?? {
      ...outcome,
      before: [...before, ...(outcome.before ?? [])],
      raises: raises || readsPatterns,
      errorStatus: ERROR_STATUS,
      ...(options.has("silent") && !readsPatterns && { quiet: true }),
    }
  );
}

/** The rule for one kind of report on one input, or for `files`: any on several. */
export function grepRule(kinds: readonly (Report | "files")[], rule: Rule): ToolRule {
  return {
    ...rule,
    commands: ["grep", "egrep", "fgrep"],
    translate(call) {
      const settings = readSettings(call);
      if (settings instanceof Declined) return settings;
      return kinds.includes(readsOneInput(settings) ? settings.report : "files")
        ? translate(call, settings)
        : new Declined("");
    },
  };
}
