/** Finds the uses of an associative array on which the order of its entries has no effect. */
import { memoize } from "../memoize.js";
import type { Range } from "../range.js";
import type { Arithmetic, Assignment, Command, For, Parameter, SimpleCommand } from "../syntax/bash/ast.js";
import { forEachCommand, forEachWordPart, type Node, walk } from "../syntax/bash/walk.js";
import { commandName, literalText, plainParameter } from "../syntax/bash/words.js";
import { type Fragment, sourceOf } from "./outline.js";

/** These treat each line by itself. */
const LINE_FILTER = /^(tr|cut|rev|[ef]?grep(?! .*-\w*[mnABC])|sed( -[Er])? ['"]?s\W[^;]*$)/;
/** `-s` and `-u` leave rows with equal keys as they came. */
const FORGETS_ORDER = /^(sort(?! .*-\w*[sm])(?! .*-\w*u.*[kn]| .*-\w*[kn].*-?\w*u)|wc|grep -\w*[cq]\w*)( |$)/;

function isSum(node: Arithmetic, name: string): boolean {
  if (node.kind === "variable") return node.name === name;
  if (node.kind === "expanded") return plainParameter(node.word)?.name === name;
  return (
    node.kind === "binary" && node.operator === "+" && (isSum(node.left, name) || isSum(node.right, name))
  );
}

/** Whether the rounds of a loop give the same result in any order. */
function roundsCommute(loop: For, fragment: Fragment, isSorted: boolean): boolean {
  const outside = fragment.text.slice(0, loop.range.start) + fragment.text.slice(loop.range.end);
  const effects = new Set<"ordered" | "gathers" | "leaves">();
  const isLeftBehind = (name: string): boolean =>
    new RegExp(`\\$\\{?[#!]?${name}\\b|\\(\\([^)]*\\b${name}\\b`).test(outside);
  const noteAssignment = ({ name, index, append, value }: Assignment): void => {
    const [part, ...others] = value.kind === "word" ? value.parts : [];
    const adds = part?.kind === "arithmeticExpansion" && others.length === 0 && isSum(part.expression, name);
    if (adds || (index && plainParameter(index.key)?.name === loop.name)) effects.add("gathers");
    else if (append || index || value.kind === "array") effects.add("ordered");
    else if (literalText(value) === undefined && isLeftBehind(name)) effects.add("ordered");
  };
  const noteCommand = (node: SimpleCommand): void => {
    const name = commandName(node) ?? "";
    if (node.words.length === 0 || /^(\[|test|:|true|false|continue|local)$/.test(name)) return;
    if (/^(return|exit|break)( \d+)?$/.test(sourceOf({ fragment }, node))) effects.add("leaves");
    else if (name === "unset" || (isSorted && node.redirects.length === 0 && printsLines(node)))
      effects.add("gathers");
    else effects.add("ordered");
  };
  walk(loop.body, {
    assignment: noteAssignment,
    command: (node) => void (node.kind === "simple" && noteCommand(node)),
    arithmetic: (node) => {
      if (node.kind !== "step" && node.kind !== "assign") return;
      const adds =
        node.kind === "step" ||
        (node.operator ? "+-".includes(node.operator) : isSum(node.value, node.target.name));
      effects.add(adds ? "gathers" : "ordered");
    },
  });
  // A line that shows a running total depends on the rounds before it.
  const totals = [...sourceOf({ fragment }, loop.body).matchAll(/(\w+)(?:\+\+|\s*\+=|=\$\(\()|\+\+(\w+)/g)];
  const showsTotal = totals.some(([, before, after]) =>
    new RegExp(`(echo|printf|\\]=)[^\\n;]*\\$\\{?${before ?? after}\\b`).test(
      sourceOf({ fragment }, loop.body),
    ),
  );
  return !effects.has("ordered") && effects.size < 2 && !showsTotal;
}

function printsLines(node: SimpleCommand): boolean {
  const first = (node.words[1] && literalText(node.words[1])) ?? "";
  return commandName(node) === "echo"
    ? !/^-\w*n/.test(first)
    : commandName(node) === "printf" && /\\[n0]$/.test(first);
}

/** Whether each word that the command gets ends up on a line of its own. */
function listsWords(node: Command, next: string): boolean {
  if (node.kind !== "simple") return false;
  if (commandName(node) === "echo") return /^(tr ['"] ['"] ['"]\\n['"]|wc)/.test(next);
  return (
    printsLines(node) &&
    node.words.slice(1, 2).every((format) => literalText(format)?.split("%").length === 2)
  );
}

function findUnordered(fragment: Fragment): Set<Range> {
  const unordered = new Set<Range>();
  const add = (root: Node): void => forEachWordPart(root, ({ range }) => void unordered.add(range));
  const noteLoop = (node: Command, isSorted: boolean): void => {
    const isOverArray =
      node.kind === "for" &&
      node.words?.some(({ parts }) =>
        parts.some((part) => "index" in part && typeof part.index === "string"),
      );
    if (isOverArray && roundsCommute(node, fragment, isSorted)) node.words?.forEach(add);
  };
  forEachCommand(fragment.body, (node) => {
    if (node.kind === "test" && node.expression.kind === "unary") add(node);
    else if (node.kind === "test" && /=~ *"|== *\*"/.test(sourceOf({ fragment }, node))) add(node);
    else if (node.kind === "simple" && /^(\[|test) -[zn] /.test(sourceOf({ fragment }, node))) add(node);
    noteLoop(node, false);
    const [first, ...later] = node.kind === "pipeline" ? node.stages : [];
    const texts = later.map((stage) => sourceOf({ fragment }, stage));
    if (
      !first ||
      !FORGETS_ORDER.test(texts.find((text) => FORGETS_ORDER.test(text) || !LINE_FILTER.test(text)) ?? "")
    )
      return;
    if (listsWords(first, texts[0] ?? "")) add(first);
    for (const each of first.kind === "group" ? first.body.items.map(({ command }) => command) : [first])
      noteLoop(each, true);
  });
  return unordered;
}

const unorderedIn = memoize(findUnordered);

export function ignoresOrder({ range }: Parameter, fragment: Fragment): boolean {
  return unorderedIn(fragment).has(range);
}
