import { Declined, mapOrDecline } from "../../../src/declined.js";
import { type Argument, isSingle, knownText, single } from "../../../src/engine/argument.js";
import { bytesFlow, type Flow, lineFlow, linesFlow } from "../../../src/engine/flow.js";
import { KEEP_PROGRAM, listingAfterRedirection } from "../../../src/engine/paths.js";
import { showsTable } from "../../../src/engine/rows.js";
import type { ToolCall, ToolResult, ToolRule } from "../../../src/engine/tool.js";
import { textValue } from "../../../src/engine/value.js";
import { answersByStatus } from "../../../src/model/answers.js";
import { may, May } from "../../../src/model/traits.js";
import type { Block, Expr } from "../../../src/nu/ast.js";
import { variable } from "../../../src/nu/build.js";
import { nu, nuBlock } from "../../../src/nu/template.js";
import { fillIn } from "../inner.js";
import { ignoresSpelling, runOnAll, runOnEach, runOne, WORD_TRAITS } from "../spread.js";
import { formatRow } from "./format.js";
import { Globbing, pathColumn } from "./globbing.js";
import { type Action, type Exec, parseSearch, PRINT, PRINT_TERMINATED } from "./parse.js";
import { type Root, rootOf, unspelled } from "./roots.js";
import { select } from "./selection.js";

const CHANGES_FILES = /\b(rm|mv|chmod|chown|shred|truncate)\b|\s-(i|delete)\b/;
const REMOVES_INPUT =
  /\bfind\b.*\|[^]{0,200}\b(rm|mv|shred)\b|\$\(find\b[^]{0,200}\b(rm|mv|shred)\b|\b(rm|mv|shred)\b[^]{0,200}[<$]\(find\b/;

export const findGlob: ToolRule = {
  id: "files/find-glob",
  summary: "In the idiomatic style, `find` becomes `glob`, with `ls` for sizes and times.",
  explanation:
    "`glob **/*.log` searches a tree without following links, and gives an empty list if nothing matches; " +
    "`ls **/*.log` would follow them and fail. Its paths are absolute, so they are respelled where the script " +
    "prints or edits them. `-exec` and `-delete` become a `for` loop.",
  commands: ["find"],
  isIdiomatic: true,
  translate(call) {
    const search = parseSearch(withPatternsQuoted(call), true);
    if (search instanceof Declined) return search;
    const root = rootOf(search.roots);
    const selection = root && select(search.expression, root);
    if (!root || !selection) return KEEP_PROGRAM;
    // `glob` finds nothing in a folder that is missing, where find fails.
    const mustFail = root.entered ? call.statusTested : call.failureMatters;
    if (mustFail && !/^(\.|\/folder)$/.test(root.texts.join())) return KEEP_PROGRAM;
    const { actions } = selection;
    const onlyPrints = actions.every(({ kind }) => kind === "print");
    // find does not enter a start path that is a link, and `glob` does.
    if (!root.entered && root.texts.some(mayBeLink) && removesMatches(call, actions)) return KEEP_PROGRAM;
    if (root.entered && (call.quiet || mayBeHere(call, root, onlyPrints))) return KEEP_PROGRAM;
    if (!onlyPrints && (call.statusTested || (selection.excluded.length > 0 && search.depthFirst)))
      return KEEP_PROGRAM;
    // `Icon?` is how a name that ends in a control character is matched, and Nushell's commands would drop that.
    const seeksOddNames = call.args.some((word) => /\w\?$/.test(knownText(word) ?? ""));
    if (seeksOddNames && (!onlyPrints || call.scriptHolds(CHANGES_FILES))) return KEEP_PROGRAM;
    const globbing = new Globbing(call, search, root, selection);
    const table = showsTable(call) && actions.length === 1 && actions[0] === PRINT && globbing.table();
    if (table) return { output: { kind: "table", expr: table }, raises: true };
    const found = globbing.found();
    if (found instanceof Declined) return found;
    const result = act(call, found.paths, actions, root);
    if (result instanceof Declined || !call.assume("ordinary-names")) return KEEP_PROGRAM;
    const before = [...found.before, ...(result.before ?? [])];
    return listingAfterRedirection(call, {
      ...result,
      before,
      raises: result.raises || root.entered !== undefined,
    });
  },
};

function mayBeLink(root: string): boolean {
  return !/(^|\/)\.{0,2}$/.test(root) && root !== "/folder";
}

function removesMatches(call: ToolCall, actions: readonly Action[]): boolean {
  if (!actions.every(({ kind }) => kind === "print")) return CHANGES_FILES.test(call.source);
  return call.destination !== "file" && call.scriptHolds(REMOVES_INPUT);
}

/** find rejects an empty start path, where `cd` would leave the search in the current folder. */
function mayBeHere(call: ToolCall, { entered }: Root, onlyPrints: boolean): boolean {
  return (
    entered !== undefined && may(entered, May.beEmpty) && (!onlyPrints || call.scriptHolds(CHANGES_FILES))
  );
}

/** In `-name *.txt` the pattern is meant for find. */
function withPatternsQuoted(call: ToolCall): Argument[] {
  return call.args.map((word, index) => {
    const isName = /^-i?name$/.test(knownText(call.args[index - 1]) ?? "");
    if (isSingle(word) || !isName || word.pattern?.kind !== "string") return word;
    call.warn(
      `bash replaces ${word.pattern.value} first if it matches in the current folder; here find gets the pattern, so quote it`,
    );
    return single(textValue(word.pattern));
  });
}

function act(call: ToolCall, paths: Expr, actions: readonly Action[], root: Root): ToolResult | Declined {
  const path = variable(call.freshName("path"));
  const [only, other] = actions;
  if (only?.kind === "print" && !other) {
    const output = printed(paths, only.format, path, root);
    return output instanceof Declined ? output : { output, raises: false };
  }
  const items = actions.every(needsNoSpelling) ? unspelled(paths) : paths;
  if (only?.kind === "exec" && !other) {
    // Nushell's rm needs at least one path.
    if (only.batch && knownText(only.words[0]) !== "rm") return runOnAll(call, items, only.words, true);
    const command = commandFor(only, path);
    return command instanceof Declined ? command : runOnEach(call, items, path, command);
  }
  const steps = mapOrDecline([...actions.entries()], ([index, action]): Block | Declined => {
    if (action.kind === "delete") return [nu`rm ${path}`];
    if (call.destination === "pipe" || call.destination === "capture") return KEEP_PROGRAM;
    if (action.kind === "print")
      return action === PRINT ? call.write(lineFlow(textValue(path, WORD_TRAITS))) : KEEP_PROGRAM;
    const command = action.batch ? KEEP_PROGRAM : commandFor(action, path);
    if (command instanceof Declined) return command;
    if (index === actions.length - 1) return runOne(call, command);
    // Only these programs may fail in the idiomatic style without ending the script.
    const isQuestion = answersByStatus(command.map((word) => knownText(word) ?? ""));
    return isQuestion ? nuBlock`if not ${call.succeeds(command)} { continue }` : KEEP_PROGRAM;
  });
  return steps instanceof Declined
    ? steps
    : { before: nuBlock`for ${path} in ${items} { ${steps.flat()} }`, raises: true };
}

function needsNoSpelling(action: Action): boolean {
  if (action.kind !== "exec") return action.kind === "delete";
  return (
    ignoresSpelling(action.words) &&
    action.words.every(({ known }) => known === "{}" || !known?.includes("{}"))
  );
}

function commandFor({ words, batch }: Exec, path: Expr): Argument[] | Declined {
  const value = textValue(path, WORD_TRAITS & ~May.startWithTilde);
  return batch ? [...words, single(value)] : fillIn(words, "{}", value);
}

function printed(paths: Expr, format: string, path: Expr, root: Root): Flow | Declined {
  if (format === PRINT.format) return linesFlow(paths, { shape: "names", expr: paths });
  if (format === PRINT_TERMINATED.format)
    return {
      ...bytesFlow(nu`${paths} | each { $in + (char nul) } | str join`),
      view: { shape: "terminated", expr: paths },
    };
  const [, line] = /^((?:[^\\\n]|\\t)*)\\n$/.exec(format) ?? [];
  const text = /%-?\d*d/.test(format)
    ? KEEP_PROGRAM
    : formatRow(line ?? format, (key) => pathColumn(path, key), root.shown);
  if (text instanceof Declined) return text;
  const texts = nu`${paths} | each {|${path}| ${text} }`;
  return line === undefined ? bytesFlow(nu`${texts} | str join`) : linesFlow(texts);
}
