import { Declined } from "../../src/declined.js";
import { type Argument, knownText, type Several, single } from "../../src/engine/argument.js";
import { fileFlow, type Flow, lineFlow, linesFlow, toLines, toText } from "../../src/engine/flow.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import { KEEP_PROGRAM, quietFlag } from "../../src/engine/paths.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asCertainInt, asInputPath, literal, textValue } from "../../src/engine/value.js";
import { ANY_LINE, ANY_TEXT } from "../../src/model/traits.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { resolveEscapes } from "../printf/escapes.js";
import { fillIn, runForEach, type Runs, several, worksOnText } from "./inner.js";

export const XARGS_OPTIONS = {
  nul: "-0 --null",
  delimiter: "-d --delimiter=",
  file: "-a --arg-file=",
  replace: "-I=",
  replaceBraces: "-i --replace=?",
  words: "-n --max-args=",
  lines: "-L=",
  notIfEmpty: "-r --no-run-if-empty",
};
type XargsOptions = Options<keyof typeof XARGS_OPTIONS>;

/** Two forms of the input, of which the code uses one. */
interface Words {
  readonly all: Expr;
  /** A list with the words of each run, where `-n` or `-L` limits them. */
  readonly groups?: Expr;
}

const COMMAND_FAILED = 123;
/** Status 255 stops xargs, which only the `run-each` helper knows. */
const NEVER_GIVES_255 =
  /^(basename|cat|cut|dirname|echo|[ef]?grep|head|md5sum|printf|readlink|realpath|sed|sha256sum|sort|tail|wc)$/;
/** These nearly always become Nushell's own commands, whose arguments have no limit. */
const TAKES_ANY_NUMBER = /^(basename|cat|dirname|echo|head|printf|readlink|realpath|tail|wc)$/;
/** These print in another form when they have no file. */
const NAMES_ITS_FILES = /^(head|tail|wc)$/;

export const xargs: ToolRule = {
  id: "files/xargs",
  summary: "`xargs` becomes a spread list, or a loop that runs the translated command.",
  explanation:
    "A list of words is passed to a command with `...$words`, and `-n` is `chunks`. `xargs` splits its input " +
    "at blanks and reads quotes, which `quoted-words` keeps. The program stays unless it runs a text tool.",
  commands: ["xargs"],
  translate(call) {
    const options = parseOptions(call.args, XARGS_OPTIONS, { stopAtOperand: true });
    if (options instanceof Declined || call.idiomatic) return KEEP_PROGRAM;
    if (options.operands.length > 0 && !worksOnText(options.operands[0])) return KEEP_PROGRAM;
    const modes = options.given.filter(({ name }) => /^(replace|words|lines)/.test(name));
    const replaces = options.last("replace", "replaceBraces");
    const isRedundant = replaces && modes.length === 2 && modes.some(({ value }) => value?.known === "1");
    if (modes.length > 1 && !isRedundant) return new Declined("it combines -I, -L and -n");
    const file = options.value("file");
    const input = file ? fileFlow(asInputPath(file)) : call.input();
    const command = options.operands.length > 0 ? options.operands : [single(literal("echo"))];
    if (replaces) {
      const mark = options.text(replaces) ?? "{}";
      return mark instanceof Declined ? mark : runPerItem(call, options, input, command, mark);
    }
    const words = readWords(options, input);
    if (words instanceof Declined) return words;
    return command.length === 1 && knownText(command[0]) === "echo"
      ? echoWords(options, words)
      : runWithWords(call, options, words, command);
  },
};

function traitsOfItems(options: XargsOptions): number {
  return options.has("nul", "delimiter") ? ANY_TEXT : ANY_LINE;
}

/** The items of the input, where an option names the character that ends them. */
function delimitedItems(options: XargsOptions, input: Flow): Expr | undefined | Declined {
  const option = options.last("nul", "delimiter");
  if (!option) return undefined;
  const written = option === "nul" ? "\0" : (options.text(option) ?? "");
  if (written instanceof Declined) return written;
  const resolved = resolveEscapes(written, "format");
  if (resolved instanceof Declined) return resolved;
  const mark = resolved.text;
  if (Buffer.byteLength(mark) !== 1) return new Declined("its delimiter is not one byte");
  if (mark === "\n") return toLines(input);
  return nu`${toText(input)} | split-terminated ${mark}`;
}

function readWords(options: XargsOptions, input: Flow): Words | Declined {
  const limit = options.value("words") ?? options.value("lines");
  const count = limit && limit.known !== "0" ? asCertainInt(limit) : undefined;
  if (limit && !count) return new Declined("its limit is not a plain number");
  const all = delimitedItems(options, input) ?? nu`${toLines(input)} | quoted-words`;
  if (all instanceof Declined) return all;
  if (!count) return { all };
  if (options.has("words", "nul", "delimiter")) return { all, groups: nu`${all} | chunks ${count}` };
  // A line that ends in a blank goes on in the next one.
  const lines = nu`${toText(input)} | str replace --all --regex '(?<=[ \t])\n' "" | lines | where $it =~ '[^ \t]'`;
  return { all, groups: nu`${lines} | chunks ${count} | each { quoted-words }` };
}

function echoWords(options: XargsOptions, { all, groups }: Words): ToolResult {
  const raises = options.has("file") || !options.has("nul", "delimiter");
  if (!groups && !options.has("notIfEmpty")) {
    const line = nu`${all} | str join " "`;
    return { output: lineFlow(textValue(line, traitsOfItems(options))), raises };
  }
  const joined = nu`${groups ?? nu`${all} | batches`} | each { str join " " }`;
  // An unmatched quote must raise its error before the lines are written.
  const lines = options.has("nul", "delimiter") ? nu`${joined} | split row "\n"` : nu`${joined} | collect`;
  return {
    output: linesFlow(options.has("notIfEmpty") ? lines : nu`${lines} | default --empty [""]`),
    raises,
  };
}

function runPerItem(
  call: ToolCall,
  options: XargsOptions,
  input: Flow,
  command: readonly Argument[],
  mark: string,
): ToolResult | Declined {
  if (mark === "") return new Declined("the text to replace is empty");
  const items = delimitedItems(options, input) ?? nu`${toLines(input)} | quoted-lines`;
  if (items instanceof Declined) return items;
  const item = variable(call.freshName("item"));
  const words = fillIn(command.slice(1), mark, textValue(item, traitsOfItems(options)));
  if (words instanceof Declined) return words;
  return runEach(call, items, item, [...command.slice(0, 1), ...words]);
}

function runWithWords(
  call: ToolCall,
  options: XargsOptions,
  { all, groups }: Words,
  command: readonly Argument[],
): ToolResult {
  const words = variable(call.freshName("words"));
  const skipsEmpty = options.has("notIfEmpty");
  if (!groups && !skipsEmpty && TAKES_ANY_NUMBER.test(knownText(command[0]) ?? "")) {
    const read = nuBlock`let ${words} = ${all}`;
    const run = runOnce(call, command, several(words, traitsOfItems(options), false));
    if (!call.statusObserved) return outcome({ before: [...read, ...run] });
    const worked = variable(call.freshName("worked"));
    return outcome({ before: nuBlock`${read}; let ${worked} = ${run}`, worked });
  }
  const full = [...command, several(words, traitsOfItems(options), skipsEmpty)];
  const runs = groups ?? nu`${all} | batches`;
  return runEach(call, skipsEmpty ? runs : nu`${runs} | default --empty [[]]`, words, full);
}

/** Statements, or a condition where the status is observed. */
function runOnce(call: ToolCall, command: readonly Argument[], words: Several): Block {
  const run = (all: readonly Argument[]): Block =>
    call.statusObserved ? [call.succeeds(all, "empty")] : call.attempt(all, "empty");
  if (!NAMES_ITS_FILES.test(knownText(command[0]) ?? "")) return run([...command, words]);
  return nuBlock`if (${words.expr} | is-empty) { ${run(command)} } else { ${run([...command, { ...words, nonEmpty: true }])} }`;
}

function runEach(call: ToolCall, items: Expr, item: Expr, command: readonly Argument[]): ToolResult {
  if (NEVER_GIVES_255.test(knownText(command[0]) ?? ""))
    return outcome(runForEach(call, items, item, command, "empty"));
  const runs = nu`${items} | run-each ${quietFlag(call)} {|${item}| ${call.run(command, "empty")} }`;
  if (!call.statusObserved) return outcome({ before: [nu`${runs} | ignore`] });
  const code = variable(call.freshName("status"));
  return { before: nuBlock`let ${code} = ${runs}`, raises: true, status: { code } };
}

function outcome({ before, worked }: Runs): ToolResult {
  const status = worked && { code: nu`if ${worked} { 0 } else { ${COMMAND_FAILED} }` };
  return { before, raises: true, ...(status && { status }) };
}
