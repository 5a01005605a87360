import { Declined } from "../../src/declined.js";
import { type Argument, knownText, single } from "../../src/engine/argument.js";
import {
  fileFlow,
  type Flow,
  lineFlow,
  linesFlow,
  singleLine,
  toLines,
  toText,
  viewOf,
  knownContent,
} from "../../src/engine/flow.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import { KEEP_PROGRAM } from "../../src/engine/paths.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asCertainInt, asText, literal, textValue } from "../../src/engine/value.js";
import { ANY_LINE, may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { stagesOf, variable } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { unspelled } from "./find/roots.js";
import { fillIn, several } from "./inner.js";
import { ignoresSpelling, runOnAll, runOnEach, WORD_TRAITS } from "./spread.js";
import { XARGS_OPTIONS } from "./xargs.js";

type XargsOptions = Options<keyof typeof XARGS_OPTIONS>;

export const xargsSpread: ToolRule = {
  id: "files/xargs-spread",
  summary: "In the idiomatic style, `xargs CMD` becomes `CMD ...$in`, and `xargs -I` a `for` loop.",
  explanation:
    "`...` spreads a list into arguments, so no program is needed for it. The names from `find` and `ls` stay " +
    "whole. Other text is split at blanks, and quotes in it are ordinary characters.",
  commands: ["xargs"],
  isIdiomatic: true,
  translate(call) {
    const options = parseOptions(call.args, XARGS_OPTIONS, { stopAtOperand: true });
    if (options instanceof Declined || options.has("lines")) return KEEP_PROGRAM;
    const replaces = options.last("replace", "replaceBraces");
    const limit = options.value("words");
    if (call.statusTested || (replaces && limit && limit.known !== "1")) return KEEP_PROGRAM;
    const command = options.operands.length > 0 ? options.operands : [single(literal("echo"))];
    if (knownText(command[0]) === undefined) return KEEP_PROGRAM;
    const file = options.value("file");
    const found = itemsOf(call, options, file ? fileFlow(asText(file)) : call.input());
    if (!found) return KEEP_PROGRAM;
    const mark = replaces && (options.text(replaces) ?? "{}");
    if (mark instanceof Declined || mark === "") return KEEP_PROGRAM;
    const isAlone = command.every(({ known }) => !mark || known === mark || !known?.includes(mark));
    const items = ignoresSpelling(command) && isAlone ? unspelled(found) : found;
    // Nushell's rm needs at least one path.
    if (mark || limit?.known === "1" || knownText(command[0]) === "rm")
      return oneByOne(call, items, command, mark);
    return inGroups(call, options, items, command);
  },
};

function itemsOf(call: ToolCall, options: XargsOptions, input: Flow): Expr | undefined {
  if (options.has("nul")) return viewOf(input, "terminated") ?? nu`${toText(input)} | split-terminated "\0"`;
  const delimiter = options.value("delimiter")?.known;
  if (options.has("delimiter")) return delimiter === "\n" || delimiter === "\\n" ? toLines(input) : undefined;
  if (/["'\\]/.test(knownContent(input) ?? "")) return undefined;
  const isPerLine = options.has("replace", "replaceBraces");
  if (viewOf(input, "integers")) return toLines(input);
  // A command gets a name whole, as the script's author meant it to. Printing shows where xargs splits it.
  if (viewOf(input, "names") && (isPerLine || !onlyPrints(options.operands)))
    return call.assume("ordinary-names") ? toLines(input) : undefined;
  if (!call.assume("well-formed-data")) return undefined;
  if (isPerLine) return nu`${toLines(input)} | str trim --left | compact --empty`;
  if (listsBranches(toLines(input))) return nu`${toLines(input)} | str trim`;
  const line = singleLine(input);
  if (line && !may(line, May.holdBlank | May.beEmpty)) return toLines(input);
  return nu`${line ? asText(line) : toLines(input)} | split row --regex '\s+' | compact --empty`;
}

/** Some of the lines of `git branch`, each of which is one indented name. */
function listsBranches(lines: Expr): boolean {
  const [source, ...filters] = stagesOf(lines).map((stage) => printInline(stage));
  return (
    /^(do \{ )?\^?git branch( --(no-)?(merged|color)| [^-\s|]\S*)*( \| lines \})?$/.test(source ?? "") &&
    filters.every((text) => /^(lines$|where )/.test(text))
  );
}

function onlyPrints(command: readonly Argument[]): boolean {
  return command.length === 0 || (command.length === 1 && knownText(command[0]) === "echo");
}

function oneByOne(
  call: ToolCall,
  items: Expr,
  command: readonly Argument[],
  mark?: string,
): ToolResult | Declined {
  if (onlyPrints(command) && !mark) return { output: linesFlow(items), raises: false };
  const item = variable(call.freshName("item"));
  const value = textValue(item, WORD_TRAITS);
  const words = mark ? fillIn(command.slice(1), mark, value) : [...command.slice(1), single(value)];
  return words instanceof Declined
    ? words
    : runOnEach(call, items, item, [...command.slice(0, 1), ...words], "empty");
}

function inGroups(
  call: ToolCall,
  options: XargsOptions,
  items: Expr,
  command: readonly Argument[],
): ToolResult | Declined {
  const limit = options.value("words");
  if (!limit) {
    if (!onlyPrints(command) || options.has("notIfEmpty"))
      return runOnAll(call, items, command, options.has("notIfEmpty"), "empty");
    return { output: lineFlow(textValue(nu`${items} | str join " "`, ANY_LINE)), raises: false };
  }
  const count = limit.known === "0" ? undefined : asCertainInt(limit);
  if (!count) return KEEP_PROGRAM;
  const groups = nu`${items} | chunks ${count}`;
  if (onlyPrints(command)) return { output: linesFlow(nu`${groups} | each { str join " " }`), raises: false };
  const group = variable(call.freshName("group"));
  return runOnEach(call, groups, group, [...command, several(group, WORD_TRAITS, true)], "empty");
}
