/** POSIX takes the longest match and Nushell the first, so alternatives may need another order. */
import { choice, contains, descendants, isAssertion, itemsOf, type Node, reject, rewrite } from "./ast.js";
import { type Extent, firstMatchIs } from "./automaton.js";
import { lengthOf, plainText } from "./facts.js";

type Order = (options: readonly Node[]) => Node[];

function byLength(bound: "min" | "max", sign: number): Order {
  const key = (node: Node): number => sign * Math.min(lengthOf(node)[bound], Number.MAX_SAFE_INTEGER);
  return (options) => options.toSorted((one, other) => key(other) - key(one));
}

function reordered(node: Node, order: Order, keepGroups: boolean): Node {
  return rewrite(node, (inner) => {
    if (inner.kind !== "choice") return inner;
    return keepGroups && contains(inner, "group") ? inner : choice(order(inner.options));
  });
}

/** Spares the automaton the patterns that have only one extent, or one repeat of one character. */
function isObvious(node: Node): boolean {
  const { min, max } = lengthOf(node);
  const items = itemsOf(node);
  if (min === max || isAssertion(items.at(-1), "end")) return true;
  const varying = items.filter((item) => contains(item, "repeat", "choice", "backreference"));
  const [only] = varying;
  return (
    !only ||
    (varying.length === 1 &&
      only.kind === "repeat" &&
      lengthOf(only.body).max === 1 &&
      !contains(only.body, "repeat", "choice"))
  );
}

/** Engines disagree on whether such a group ends up holding its last text or nothing. */
function repeatsEmptyGroup(node: Node): boolean {
  return (
    node.kind === "repeat" && node.max > 1 && contains(node.body, "group") && lengthOf(node.body).min === 0
  );
}

/** The engine may leave such a loop at an empty round, which the automaton does not model. */
function loopsOverEmptyChoice(node: Node): boolean {
  return (
    node.kind === "repeat" && node.max > 1 && contains(node.body, "choice") && lengthOf(node.body).min === 0
  );
}

export interface ExtentOptions {
  readonly ignoreCase?: boolean | undefined;
  /** What the groups capture matters too. */
  readonly keepGroups?: boolean | undefined;
}

/** A tree for the same texts, whose first match is always the `extent` one. Throws `RegexError`. */
export function withExtent(extent: Extent, tree: Node, options: ExtentOptions = {}): Node {
  const node =
    extent === "longest"
      ? tree
      : rewrite(tree, (inner) => (inner.kind === "repeat" ? { ...inner, mode: "lazy" } : inner));
  if (options.keepGroups && descendants(node).some(repeatsEmptyGroup))
    reject("repeats a group that can be empty");
  if (descendants(node).some(loopsOverEmptyChoice)) reject("repeats alternatives that can be empty");
  const isRight = (candidate: Node): boolean => firstMatchIs(extent, candidate, options.ignoreCase ?? false);
  if (isObvious(node) || isRight(node)) return node;
  const sign = extent === "longest" ? 1 : -1;
  if (
    node.kind === "choice" &&
    node.options.every((option) => !contains(option, "hole") && plainText(option))
  )
    return choice(byLength("max", sign)(node.options));
  const keepGroups = options.keepGroups === true || contains(node, "backreference");
  const orders: Order[] = [byLength("max", sign), byLength("min", sign), (all) => all.toReversed()];
  for (const order of contains(node, "choice") ? orders : []) {
    const candidate = reordered(node, order, keepGroups);
    if (isRight(candidate)) return candidate;
  }
  return reject(`needs the ${extent} match, where Nushell would take another`);
}
