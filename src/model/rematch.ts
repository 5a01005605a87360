/** Which `[[ ... =~ ... ]]` can have filled BASH_REMATCH by the time that it is read. */
import { memoize } from "../memoize.js";
import type { Range } from "../range.js";
import type { Command, List, SimpleCommand, Test, Word } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import { commandName } from "../syntax/bash/words.js";
import type { Sources } from "./sources.js";

/** The text that runs only after a certain match has. `match` is that match's pattern. */
interface Reach {
  readonly match: Range;
  readonly end: number;
}

interface Layout {
  readonly patterns: Word[];
  readonly reaches: Reach[];
  readonly loops: Range[];
  readonly functions: Range[];
  /** The commands that may run code which stands elsewhere. */
  readonly calls: SimpleCommand[];
  /** Where the script expands BASH_REMATCH. */
  readonly reads: number[];
}

function holds(outer: Range, position: number): boolean {
  return outer.start <= position && position < outer.end;
}

function firstMatchOfTest(test: Test): Range | undefined {
  if (test.kind === "not") return firstMatchOfTest(test.operand);
  if (test.kind === "unary") return undefined;
  if (test.kind !== "binary") return firstMatchOfTest(test.left);
  return test.operator === "=~" ? test.right.range : undefined;
}

function firstMatchOfList({ items: [first] }: List): Range | undefined {
  return first && !first.background ? firstMatchOf(first.command) : undefined;
}

/** The match that the command is certain to try before it does anything else. */
function firstMatchOf(node: Command): Range | undefined {
  if (node.kind === "andOr") return firstMatchOf(node.left);
  if (node.kind === "pipeline")
    return node.stages.length === 1 ? firstMatchOf(node.stages[0] as Command) : undefined;
  if (!("redirects" in node) || node.redirects.length > 0) return undefined;
  if (node.kind === "if") return node.branches[0] && firstMatchOfList(node.branches[0].condition);
  if (node.kind === "while") return firstMatchOfList(node.condition);
  return node.kind === "test" ? firstMatchOfTest(node.expression) : undefined;
}

function lastMatchOfTest(test: Test): Range | undefined {
  return test.kind === "and"
    ? (lastMatchOfTest(test.right) ?? lastMatchOfTest(test.left))
    : firstMatchOfTest(test);
}

/** The last match that has certainly been tried once the command has succeeded. */
function matchBehindSuccess(node: Command | undefined): Range | undefined {
  if (node?.kind === "andOr" && node.operator === "&&")
    return matchBehindSuccess(node.right) ?? matchBehindSuccess(node.left);
  return node?.kind === "test" && node.redirects.length === 0 ? lastMatchOfTest(node.expression) : undefined;
}

/** Commands that can run any function. */
function callsAnything(node: Command): boolean {
  return node.kind === "simple" && node.words.length > 0 && /^(eval)?$/.test(commandName(node) ?? "");
}

function mayCall(node: Command, { outline }: Sources): node is SimpleCommand {
  return callsAnything(node) || outline.functions.has(commandName(node) ?? "");
}

/** The functions that these commands can reach. */
function reachedBy(calls: readonly SimpleCommand[], layout: Layout, { outline }: Sources): readonly Range[] {
  const reached = new Set<Range>();
  const pending = new Set(calls);
  for (const call of pending) {
    if (callsAnything(call)) return layout.functions;
    for (const { node } of outline.functions.get(commandName(call) ?? "") ?? []) {
      if (reached.has(node.range)) continue;
      reached.add(node.range);
      for (const inner of layout.calls) if (holds(node.range, inner.range.start)) pending.add(inner);
    }
  }
  return [...reached];
}

function layoutOf(script: List, sources: Sources): Layout {
  const layout: Layout = { patterns: [], reaches: [], loops: [], functions: [], calls: [], reads: [] };
  const reach = (match: Range | undefined, { end }: Range): void =>
    void (match && layout.reaches.push({ match, end }));
  walk(script, {
    test(test) {
      if (test.kind === "binary" && test.operator === "=~") layout.patterns.push(test.right);
    },
    list(list) {
      for (const item of list.items) if (!item.background) reach(firstMatchOf(item.command), list.range);
    },
    command(node) {
      if (node.kind === "function") layout.functions.push(node.range);
      else if (/^(while|for|select|arithmeticFor)$/.test(node.kind)) layout.loops.push(node.range);
      else if (node.kind === "if")
        for (const { condition, body } of node.branches) {
          reach(firstMatchOfList(condition), node.range);
          const last = condition.items.at(-1);
          if (last?.background === false) reach(matchBehindSuccess(last.command), body.range);
        }
      else if (node.kind === "andOr" && node.operator === "&&")
        reach(matchBehindSuccess(node.left), node.range);
      else if (mayCall(node, sources)) layout.calls.push(node);
    },
    part(part) {
      if (part.kind === "parameter" && part.name === "BASH_REMATCH") layout.reads.push(part.range.start);
    },
    arithmetic(node) {
      if (node.kind === "variable" && node.name === "BASH_REMATCH") layout.reads.push(node.range.start);
    },
  });
  return layout;
}

/** From the last match that is certain to run before the read, up to the read or the end of a loop around it. */
function stretchBefore(read: number, { reaches, loops, functions }: Layout): Range | undefined {
  const own = functions.findLast((each) => holds(each, read))?.start ?? 0;
  const starts = reaches.filter(({ match, end }) => own <= match.start && match.end <= read && read < end);
  if (starts.length === 0) return undefined;
  const start = Math.max(...starts.map(({ match }) => match.start));
  return { start, end: loops.find((loop) => loop.start > start && holds(loop, read))?.end ?? read };
}

/** Code that this file does not hold, and that may read the groups. */
const LOADS_CODE = /(^|[\s;&|(`])(source|\.)\s/;

const unreadPatterns = memoize((sources: Sources): ReadonlySet<Word> => {
  const { script, options } = sources;
  const code = script.text.replace(/^\s*#.*/gm, "");
  if (options.module || LOADS_CODE.test(code)) return new Set();
  const layout = layoutOf(script.body, sources);
  // Any other mention may be in the text of a trap or an `eval`, which runs at another time.
  if (layout.reads.length < code.split("BASH_REMATCH").length - 1) return new Set();
  const stretches = layout.reads.map((read) => stretchBefore(read, layout));
  if (!stretches.every((stretch) => stretch !== undefined)) return new Set();
  // A call that has the read among its words comes after it.
  const calls = layout.calls.filter(({ range }) =>
    stretches.some((stretch) => holds(stretch, range.start) && range.end <= stretch.end),
  );
  const live = [...stretches, ...reachedBy(calls, layout, sources)];
  return new Set(layout.patterns.filter(({ range }) => !live.some((each) => holds(each, range.start))));
});

/** Whether another match is certain to replace the groups of this pattern before anything reads them. */
export function isMatchUnread(pattern: Word, sources: Sources): boolean {
  return unreadPatterns(sources).has(pattern);
}
