/** grep, egrep and fgrep. One translation serves all; the rules differ in what they explain. */
import { isSingle } from "../../src/engine/argument.js";
import type { Flow } from "../../src/engine/flow.js";
import type { Rule } from "../../src/engine/rule.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText } from "../../src/engine/value.js";
import { accepted, decline } from "../../src/declined.js";
import type { Expr } from "../../src/nu/ast.js";
import { stagesOf } from "../../src/nu/build.js";
import { contains } from "../../src/nu/walk.js";
import { hoistRegex, type Regex } from "../../src/engine/patterns/regex.js";
import { isStandardInput, readOperand } from "../../src/engine/operands.js";
import { searchFiles } from "./files.js";
import { searchInput, standardInputName } from "./input.js";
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

/** Between a program and the terminal there is nothing to fuse with, and converting the regex costs more than it gives. */
function isOnlyStage(call: ToolCall, { report, asTable }: Search, { runTime }: Regex, input: Flow): boolean {
  const converts =
    runTime &&
    contains(runTime, (node) => node.kind === "call" && /^(basic|extended)-regex$/.test(node.name));
  const isBetween = input.kind === "bytes" && input.external !== undefined && call.destination === "terminal";
  return converts === true && isBetween && report === "lines" && !asTable;
}

function translate(call: ToolCall, settings: Settings): ToolResult {
  const { options, files, report } = settings;
  if (options.has("nullNames") && !["matching", "others", "nothing"].includes(report))
    decline("-Z is translated only with -l and -L");
  if (options.has("nullData") && report === "context") decline("-z with context is not translated");
  const read = readPatterns(call, settings);
  if (report === "matches" && read.runTime && takesWholeRegex(settings, read))
    call.warn(
      "if the regex has alternatives that overlap, -o prints the first that matches and not the longest",
    );
  const { before, regex } =
    !read.texts && (needsName(settings) || isLong(read.runTime))
      ? hoistRegex(read, call)
      : { before: [], regex: read };
  const asTable =
    call.structured && call.destination === "terminal" && report !== "context" && !options.has("nullData");
  const search: Search = { ...settings, regex, asTable };
  const readsPatterns = options
    .values("patternFile")
    .some((file) => !file.temporaryFile && !isStandardInput(file));
  if (!readsOneInput(settings)) {
    const outcome = searchFiles(call, search);
    return {
      ...outcome,
      before: [...before, ...(outcome.before ?? [])],
      raises: readsPatterns,
      errorStatus: ERROR_STATUS,
    };
  }
  const [file] = files;
  const isFile = file !== undefined && isSingle(file) && !isStandardInput(file);
  if (!isFile && options.values("patternFile").some(isStandardInput))
    decline("it reads both patterns and text from standard input");
  const { flow, raises } = accepted(readOperand(call, file));
  if (isOnlyStage(call, search, read, flow))
    decline("it only filters a program's output, by a regex that would have to be rewritten at run time");
  const outcome = searchInput(call, search, flow, isFile ? asText(file) : standardInputName(search));
  return {
    ...outcome,
    before: [...before, ...(outcome.before ?? [])],
    raises: raises || readsPatterns,
    errorStatus: ERROR_STATUS,
    ...(options.has("silent") && !readsPatterns && { quiet: true }),
  };
}

/** The rule for one kind of report on one input, or for `files`: any on several. */
export function grepRule(kinds: readonly (Report | "files")[], rule: Rule): ToolRule {
  return {
    ...rule,
    commands: ["grep", "egrep", "fgrep"],
    translate(call) {
      const settings = readSettings(call);
      return kinds.includes(readsOneInput(settings) ? settings.report : "files")
        ? translate(call, settings)
        : decline("");
    },
  };
}
