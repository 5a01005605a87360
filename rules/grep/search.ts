/** The search of one input: which lines it selects, and how it shows them. */
import { type Flow, singleLine, toLines, toText } from "../../src/engine/flow.js";
import { matchesStage } from "../../src/engine/patterns/matches.js";
import { type Regex, regexFacts, regexLiteral, regexTest } from "../../src/engine/patterns/regex.js";
import { IT, regexFor, splitAtEnds, whereItems } from "../../src/engine/patterns/where.js";
import type { Refusals } from "../../src/engine/refusals.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asText } from "../../src/engine/value.js";
import { may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import {
  bare,
  call,
  concat,
  list,
  member,
  not,
  NULL,
  pipe,
  record,
  str,
  variable,
} from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import {
  descendants,
  isAssertion,
  itemsOf,
  type Node,
  sequence,
  withLineAnchors,
} from "../../src/syntax/regex/ast.js";
import { matchesCharacter } from "../../src/syntax/regex/characters.js";
import { localName } from "./names.js";
import { type CountName, countOption, type Settings } from "./settings.js";

export interface Search extends Settings {
  readonly regex: Regex;
  /** Give rows with a file, a line number and a text in place of prefixed lines. */
  readonly asTable: boolean;
  readonly refusals: Refusals;
  readonly call: ToolCall;
}

/** The name of the file to put before each line. It may be null at run time if `optional`. */
export interface Label {
  readonly name: Expr;
  readonly optional: boolean;
}

/** A name for a closure's parameter that hides nothing which the search reads. */
export function parameter({ regex, options }: Search, hint: string): Expr {
  const read = [...regex.holes, ...options.given.flatMap(({ value }) => value ?? [])].map(({ expr }) => expr);
  return variable(localName(hint, regex.runTime ? [...read, regex.runTime] : read));
}

function mentionsCarriageReturn(node: Node): boolean {
  if (node.kind !== "set") return node.kind === "char" && node.char === "\r";
  return node.items.some((item) =>
    item.kind === "range" ? item.from === "\r" : item.kind === "class" && item.name === "cntrl",
  );
}

function recordsOf({ call }: Search, flow: Flow, terminator: string): Expr {
  return call.assume("well-formed-data")
    ? splitAtEnds(toText(flow), regexFor(terminator, false, true), [str(terminator)])
    : nu`${toText(flow)} | records ${terminator}`;
}

export function linesOf(search: Search, flow: Flow): Expr {
  const { regex, options } = search;
  if (options.has("nullData")) return recordsOf(search, flow, "\0");
  const isExact =
    flow.kind === "bytes" &&
    (descendants(regex.tree).some(mentionsCarriageReturn) ||
      (flow.expr.kind === "string" && flow.expr.value.includes("\r")));
  return isExact ? recordsOf(search, flow, "\n") : toLines(flow);
}

function selects({ regex, options }: Search, line: Expr): Expr {
  const test = regexTest(line, regex);
  return options.has("invert") ? not(test) : test;
}

function countOf({ options, refusals }: Search, name: CountName): Expr | undefined {
  return refusals.unwrap(countOption(options, name), undefined);
}

function matchesIn({ regex, refusals }: Search, lines: Expr): Expr {
  return pipe(lines, refusals.unwrap(matchesStage(regex), NULL));
}

function limited(search: Search, rows: Expr): Expr {
  const max = countOf(search, "max");
  return max ? nu`${rows} | first ${max}` : rows;
}

/**
 * The arguments of `find`, where that is the better filter. It is several times faster than `where` on a whole
 * file, and it reads a run-time regex once and raises the error of a faulty one.
 */
function searchTerms({ regex, report }: Search, flow: Flow): Expr[] | undefined {
  const test = regexTest(IT, regex);
  const readsFile =
    flow.kind === "bytes" && flow.file !== undefined && (report === "lines" || report === "count");
  if (test.kind !== "binary" || !(readsFile || regex.runTime)) return undefined;
  if (test.operator !== "=~" && test.operator !== "has") return undefined;

  const text = regexLiteral(regex);
  return text ? [text] : [bare("--regex"), test.right];
}

export function selectedLines(search: Search, flow: Flow): Expr {
  const { options } = search;
  const lines = linesOf(search, flow);
  const terms = options.has("nullData") ? undefined : searchTerms(search, flow);
  if (!terms) return limited(search, whereItems(lines, selects(search, IT)));
  return limited(
    search,
    nu`${lines} | find --no-highlight ${options.has("invert") && bare("--invert")} ${terms}`,
  );
}

/** A regex that finds in a whole text what `regex` finds in one of its lines. */
function acrossLines(regex: Regex): Regex | undefined {
  const spansLines = (node: Node): boolean =>
    node.kind === "hole"
      ? may(regex.holes[node.index] ?? { traits: 0 }, May.holdNewline)
      : node.kind !== "any" && matchesCharacter(node, "\n");
  const nodes = descendants(regex.tree);
  if (regex.runTime || regex.options.dialect === "perl" || nodes.some(spansLines)) return undefined;
  return { ...regex, tree: withLineAnchors(regex.tree) };
}

/** Whether the search selects any line. */
export function anySelected(search: Search, flow: Flow): Expr {
  const { options, regex } = search;
  const isPlain = !options.has("max", "nullData");
  const only = singleLine(flow);
  if (only && isPlain) return selects(search, asText(only));
  const whole = flow.kind === "line" && isPlain && !options.has("invert") ? acrossLines(regex) : undefined;
  if (whole && flow.kind === "line") return regexTest(asText(flow.value), whole);
  const selected = selectedLines(search, flow);
  // Without -q, grep reads a pipe to its end, so that the program that writes to it can finish.
  const drains =
    !options.has("quiet") && search.report === "nothing" && flow.kind !== "line" && !("file" in flow);
  return drains ? nu`(${selected} | length) > 0` : nu`${selected} | is-not-empty`;
}

/** Whether `-o` may find a match that is empty, which it does not print. */
export function mayMatchNothing({ regex, report }: Search): boolean {
  return report === "matches" && regexFacts({ ...regex, tree: afterKeep(regex.tree) }).canMatchEmpty;
}

function afterKeep(tree: Node): Node {
  const items = itemsOf(tree);
  return sequence(items.slice(items.findLastIndex((item) => isAssertion(item, "keep")) + 1));
}

function withoutEmpty(search: Search, matches: Expr): Expr {
  return mayMatchNothing(search) ? nu`${matches} | compact --empty` : matches;
}

/** One line of output, or one row of a table. */
export function shown(search: Search, label: Label | undefined, fields: readonly [string, Expr][]): Expr {
  const all = label ? [["file", label.name] as const, ...fields] : fields;
  if (search.asTable) return record(all);
  const values = all.map(([, value]) => value);
  if (label?.optional) return nu`${list(values)} | compact | str join ":"`;
  return concat(values.flatMap((value, at) => (at > 0 ? [":", value] : [value])));
}

function numberedLines(search: Search, flow: Flow, label: Label | undefined): Expr {
  const rows = limited(
    search,
    whereItems(nu`${linesOf(search, flow)} | enumerate`, selects(search, member(IT, "item"))),
  );
  const row = parameter(search, "row");
  const show = (text: Expr): Expr =>
    shown(search, label, [
      ["line", nu`${row}.index + 1`],
      ["text", text],
    ]);
  if (search.report !== "matches") return nu`${rows} | each {|${row}| ${show(member(row, "item"))} }`;
  const text = parameter(search, "text");
  return nu`${rows} | each --flatten {|${row}| ${withoutEmpty(search, matchesIn(search, member(row, "item")))} | each {|${text}| ${show(text)} } }`;
}

/** What goes between groups of context: a string, or an empty list. */
export function separatorOf({ options }: Search): Expr {
  const given = options.value("separator");
  if (options.last("separator", "noSeparator") === "noSeparator") return list([]);
  return given ? asText(given) : nu`"--"`;
}

function linesWithContext(search: Search, flow: Flow, label: Label | undefined): Expr {
  const { options } = search;
  const around = countOf(search, "context");
  const flags = Object.entries({
    "--before": countOf(search, "before") ?? around,
    "--after": countOf(search, "after") ?? around,
    "--max": countOf(search, "max"),
    "--label": label?.name,
    "--separator": options.has("separator", "noSeparator") ? separatorOf(search) : undefined,
  }).flatMap(([flag, value]) => (value ? [bare(flag), value] : []));
  const line = parameter(search, "line");
  const numbered = options.has("numbered") ? [bare("--numbered")] : [];
  return pipe(
    linesOf(search, flow),
    call("with-context", ...flags, ...numbered, nu`{|${line}| ${selects(search, line)} }`),
  );
}

/** Every match in the input, empty ones included. */
export function allMatches(search: Search, flow: Flow): Expr {
  const { options } = search;
  const only = options.has("nullData") ? undefined : singleLine(flow);
  const lines = only ? asText(only) : linesOf(search, flow);
  return matchesIn(search, options.has("max") ? selectedLines(search, flow) : lines);
}

/** The lines that grep prints for one input. */
export function printedLines(search: Search, flow: Flow, label?: Label): Expr {
  if (search.report === "context") return linesWithContext(search, flow, label);
  if (search.options.has("numbered")) return numberedLines(search, flow, label);
  const lines =
    search.report === "matches"
      ? withoutEmpty(search, allMatches(search, flow))
      : selectedLines(search, flow);
  if (!label) return lines;
  const line = parameter(search, "line");
  return nu`${lines} | each {|${line}| ${shown(search, label, [["text", line]])} }`;
}
