/** Nushell expands `~` and `...` in a script's arguments, which shows only where their text is used. */
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { stagesOf } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { visit } from "../../src/nu/walk.js";

/** No expanded argument equals such a word, before or after. */
function isPlainWord(node: Expr): boolean {
  if (node.kind === "list") return node.items.every(isPlainWord);
  return node.kind === "string" && /^[\w=-]*$/.test(node.value);
}

function isList(node: Expr | undefined, list: string): boolean {
  return node?.kind === "variable" && node.name === list;
}

/** An argument, or an empty text in its place. */
function isItem(node: Expr | undefined, list: string): boolean {
  if (node?.kind === "member") return isList(node.target, list);
  const [item, fallback, ...more] = node?.kind === "pipeline" ? node.stages : [];
  const isDefault = fallback?.kind === "call" && fallback.name === "default" && more.length === 0;
  return isDefault && fallback.args.every(isPlainWord) && isItem(item, list);
}

/** The node only counts or shifts the arguments, or compares one with plain words. */
function ignoresSpelling(node: Statement, list: string): boolean {
  if (node.kind === "assign")
    return (
      isList(node.target, list) &&
      /^\$\w+ \| skip( \d+)?$/.test(printInline(node.value)) &&
      isList(stagesOf(node.value)[0], list)
    );
  if (node.kind === "binary")
    return /^([=!]=|in|not-in)$/.test(node.operator) && isItem(node.left, list) && isPlainWord(node.right);
  const [source, test, ...more] = node.kind === "pipeline" ? node.stages : [];
  if (test?.kind !== "call" || more.length > 0) return false;
  return /^(length|is-(not-)?empty)$/.test(test.name) && (isList(source, list) || isItem(source, list));
}

export function needsExactArguments(body: Block, list: string): boolean {
  let isNeeded = false;
  visit(body, (node) => {
    isNeeded ||= node.kind === "variable" && node.name === list;
    if (
      node.kind === "match" &&
      isItem(node.subject, list) &&
      node.arms.every(({ patterns, guard }) => !guard && patterns.every(isPlainWord))
    ) {
      isNeeded ||= node.arms.some((arm) => needsExactArguments(arm.body, list));
      return false;
    }
    return !isNeeded && !ignoresSpelling(node, list);
  });
  return isNeeded;
}
