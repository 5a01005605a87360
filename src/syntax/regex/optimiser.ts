/**
 * Nushell's engine rewrites `x+y?x+` as `x+(?:yx+)?`, which matches a single `x`, and makes like mistakes with
 * `x*y*?x*` and `(?:x+(?:yx+)?)+`. It leaves them alone when the middle is spelled as a choice.
 */
import { choice, EMPTY, itemsOf, type Node, rewrite, sequence } from "./ast.js";

type Spell = (node: Node) => string;

function isEndless(node: Node | undefined): node is Extract<Node, { kind: "repeat" }> {
  return node?.kind === "repeat" && node.mode === "greedy" && node.min <= 1 && node.max === Infinity;
}

function repeatAlike(one: Node | undefined, other: Node | undefined, spell: Spell): boolean {
  return isEndless(one) && isEndless(other) && spell(one.body) === spell(other.body);
}

function asChoice(node: Node): Node {
  if (node.kind !== "repeat" || node.min > 0 || node.max === 0 || node.mode === "possessive") return node;
  const some = node.max === 1 ? node.body : { ...node, min: 1 };
  return choice(node.mode === "lazy" ? [EMPTY, some] : [some, EMPTY]);
}

/** `x*y?x*` comes out right, and so does `x+y?x*` unless it is repeated. */
function isMisread([left, middle, right]: readonly (Node | undefined)[], spell: Spell): boolean {
  if (!repeatAlike(left, right, spell) || middle?.kind !== "repeat") return false;
  return middle.mode === "lazy" || (isEndless(right) && right.min === 1);
}

function guardedLoop(node: Node, spell: Spell): Node {
  if (!isEndless(node)) return node;
  const [left, middle, right, more] = itemsOf(node.body);
  if (!left || middle?.kind !== "repeat" || more) return node;
  if (!repeatAlike(left, right ?? itemsOf(middle.body).at(-1), spell)) return node;
  return { ...node, body: sequence([left, asChoice(middle), right ?? EMPTY]) };
}

/** `spell` gives a node's text, by which the engine tells whether two repeats are alike. */
export function guardAgainstOptimiser(tree: Node, spell: Spell): Node {
  return rewrite(tree, (node) => {
    if (node.kind !== "sequence") return guardedLoop(node, spell);
    const { items } = node;
    return sequence(
      items.map((item, at) =>
        isMisread([items[at - 1], item, items[at + 1]], spell) ? asChoice(item) : item,
      ),
    );
  });
}
