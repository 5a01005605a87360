/** Which `[[ ... =~ ... ]]` can have filled BASH_REMATCH by the time that it is read. */
import type { Range } from "../range.js";
import type { Command, List, Test, Word } from "../syntax/bash/ast.js";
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
  readonly calls: Range[];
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

function mayCall(node: Command, { outline }: Sources): boolean {
  if (node.kind !== "simple" || node.words.length === 0) return false;
  const name = commandName(node);
  return name === undefined || outline.functions.has(name);
}

function layoutOf(script: List, sources: Sources): Layout {
  const layout: Layout = { patterns: [], reaches: [], loops: [], functions: [], calls: [] };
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
        for (const { condition } of node.branches) reach(firstMatchOfList(condition), node.range);
      else if (mayCall(node, sources)) layout.calls.push(node.range);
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

/** Code that runs at another time than where it is written. */
const RUNS_ELSEWHERE = /(^|[\s;&|(`])(trap|eval|alias|source|\.)\s/;

function unreadPatterns(sources: Sources): readonly Word[] {
  const { script, options } = sources;
  if (options.module || RUNS_ELSEWHERE.test(script.text.replace(/^\s*#.*/gm, ""))) return [];
  const layout = layoutOf(script.body, sources);
  const stretches = [...script.text.matchAll(/BASH_REMATCH/g)].map(({ index }) =>
    stretchBefore(index, layout),
  );
  if (!stretches.every((stretch) => stretch !== undefined)) return [];
  const isCalling = layout.calls.some((call) => stretches.some((stretch) => holds(stretch, call.start)));
  const live = isCalling ? [...stretches, ...layout.functions] : stretches;
  return layout.patterns.filter(({ range }) => !live.some((each) => holds(each, range.start)));
}

const unread = new WeakMap<Sources, ReadonlySet<Word>>();

/** Whether another match is certain to replace the groups of this pattern before anything reads them. */
export function isMatchUnread(pattern: Word, sources: Sources): boolean {
  if (!unread.has(sources)) unread.set(sources, new Set(unreadPatterns(sources)));
  return unread.get(sources)?.has(pattern) === true;
}
