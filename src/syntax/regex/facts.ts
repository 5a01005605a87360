/** What can be told about a pattern from its tree. */
import { childrenOf, descendants, isAssertion, itemsOf, type Node } from "./ast.js";

/** Text, and the numbers of the holes within it. */
export type TextParts = readonly (string | number)[];

export interface PlainText {
  readonly parts: TextParts;
  readonly atStart: boolean;
  readonly atEnd: boolean;
}

/** The one text that the pattern matches, if it has no operator but `^` and `$`. */
export function plainText(node: Node): PlainText | undefined {
  const items = itemsOf(node);
  const atStart = isAssertion(items[0], "start");
  const atEnd = isAssertion(items.at(-1), "end");
  const parts: (string | number)[] = [];
  for (const item of items.slice(atStart ? 1 : 0, atEnd ? -1 : undefined)) {
    const part = item.kind === "hole" ? item.index : onlyCharacter(item);
    if (part === undefined) return undefined;
    parts.push(part);
  }
  return { parts, atStart, atEnd };
}

/** The character of `a` or `[a]`. */
export function onlyCharacter(node: Node): string | undefined {
  if (node.kind === "char") return node.char;
  const [item, other] = node.kind === "set" && !node.negated ? node.items : [];
  return item?.kind === "range" && item.from === item.to && !other ? item.from : undefined;
}

export function groupCount(node: Node): number {
  return descendants(node).filter(({ kind }) => kind === "group").length;
}

function isLookaround(node: Node): boolean {
  return node.kind === "special" && /[=!]/.test(node.opener);
}

/** Bounds on the characters in a match. A hole or a back-reference may have any length. */
export function lengthOf(node: Node, isFilled?: (hole: number) => boolean): { min: number; max: number } {
  if (node.kind === "assertion" || isLookaround(node)) return { min: 0, max: 0 };
  if (node.kind === "hole") return { min: isFilled?.(node.index) ? 1 : 0, max: Infinity };
  if (node.kind === "backreference") return { min: 0, max: Infinity };
  if (node.kind === "char" || node.kind === "any" || node.kind === "set") return { min: 1, max: 1 };
  const parts = childrenOf(node).map((child) => lengthOf(child, isFilled));
  if (node.kind === "choice")
    return parts.reduce((one, other) => ({
      min: Math.min(one.min, other.min),
      max: Math.max(one.max, other.max),
    }));
  const min = parts.reduce((sum, part) => sum + part.min, 0);
  const max = parts.reduce((sum, part) => sum + part.max, 0);
  return node.kind === "repeat"
    ? { min: min * node.min, max: max && node.max && max * node.max }
    : { min, max };
}

/** The groups that take no part in some matches. */
export function optionalGroups(node: Node): number[] {
  if (node.kind !== "choice" && (node.kind !== "repeat" || node.min > 0))
    return childrenOf(node).flatMap(optionalGroups);
  return descendants(node).flatMap((inner) => (inner.kind === "group" ? [inner.index] : []));
}
