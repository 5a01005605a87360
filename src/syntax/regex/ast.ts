/** The syntax tree that every kind of pattern is read into. */

/** The pattern is invalid, or has no equal in Nushell. The message completes "the pattern ...". */
export class RegexError extends Error {
  override readonly name = "RegexError";
}

export function reject(reason: string): never {
  throw new RegexError(reason);
}

export const POSIX_CLASSES = [
  "alpha",
  "alnum",
  "upper",
  "lower",
  "digit",
  "xdigit",
  "space",
  "blank",
  "punct",
  "graph",
  "print",
  "cntrl",
  "word",
] as const;

export type ClassName = (typeof POSIX_CLASSES)[number];

export type SetItem =
  | { readonly kind: "range"; readonly from: string; readonly to: string }
  | { readonly kind: "class"; readonly name: ClassName; readonly negated: boolean }
  /** A class that Nushell spells as Perl does, such as `\p{Greek}`. */
  | { readonly kind: "verbatim"; readonly text: string };

export type Assertion =
  | "start"
  | "end"
  | "lineStart"
  | "lineEnd"
  | "wordBoundary"
  | "notWordBoundary"
  | "wordStart"
  | "wordEnd"
  /** The edges of a match of `grep -w`. */
  | "noWordBefore"
  | "noWordAfter"
  /** Perl's `\Z`. */
  | "endOfLastLine"
  /** Perl's `\K`. */
  | "keep"
  /** Perl's `\G`. */
  | "previousEnd";

interface Shapes {
  /** One code point. */
  char: { char: string };
  /** Literal text that is known only at run time. */
  hole: { index: number };
  any: object;
  set: { negated: boolean; items: readonly SetItem[] };
  assertion: { at: Assertion };
  sequence: { items: readonly Node[] };
  choice: { options: readonly Node[] };
  group: { index: number; name?: string; body: Node };
  repeat: { body: Node; min: number; max: number; mode: "greedy" | "lazy" | "possessive" };
  backreference: { index: number };
  /** Perl's groups that do not capture, by what follows `(?`. */
  special: { opener: "=" | "!" | "<=" | "<!" | ">" | "i:" | "-i:"; body: Node };
}

export type Node = { [Kind in keyof Shapes]: { readonly kind: Kind } & Readonly<Shapes[Kind]> }[keyof Shapes];
export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;

export const ANY: Node = { kind: "any" };
export const EMPTY: Node = { kind: "sequence", items: [] };

export function char(character: string): Node {
  return { kind: "char", char: character };
}

export function assertion(at: Assertion): Node {
  return { kind: "assertion", at };
}

export function charItem(character: string): SetItem {
  return { kind: "range", from: character, to: character };
}

export function classSet(name: ClassName, negated = false): NodeOf<"set"> {
  return { kind: "set", negated: false, items: [{ kind: "class", name, negated }] };
}

export function anyExcept(character: string): Node {
  return { kind: "set", negated: true, items: [charItem(character)] };
}

export function itemsOf(node: Node): readonly Node[] {
  return node.kind === "sequence" ? node.items : [node];
}

export function sequence(nodes: readonly Node[]): Node {
  const items = nodes
    .flatMap(itemsOf)
    .filter((item, at, all) => item.kind !== "assertion" || !isAssertion(all[at + 1], item.at));
  return items.length === 1 && items[0] ? items[0] : { kind: "sequence", items };
}

export function optionsOf(node: Node): readonly Node[] {
  return node.kind === "choice" ? node.options : [node];
}

export function choice(nodes: readonly Node[]): Node {
  const options = nodes.flatMap(optionsOf);
  return options.length === 1 && options[0] ? options[0] : { kind: "choice", options };
}

export function repeat(body: Node, min = 0, max = Infinity): NodeOf<"repeat"> {
  return { kind: "repeat", body, min, max, mode: "greedy" };
}

export function isAssertion(node: Node | undefined, at: Assertion): boolean {
  return node?.kind === "assertion" && node.at === at;
}

export function childrenOf(node: Node): readonly Node[] {
  if (node.kind === "sequence") return node.items;
  if (node.kind === "choice") return node.options;
  return "body" in node ? [node.body] : [];
}

/** The node and everything inside it, outermost first. */
export function descendants(node: Node): Node[] {
  return [node, ...childrenOf(node).flatMap(descendants)];
}

export function contains(node: Node, ...kinds: readonly Node["kind"][]): boolean {
  return kinds.includes(node.kind) || childrenOf(node).some((child) => contains(child, ...kinds));
}

/** Rebuilds the tree from the leaves up. */
export function rewrite(node: Node, change: (node: Node) => Node): Node {
  const inner = (child: Node): Node => rewrite(child, change);
  if (node.kind === "sequence") return change(sequence(node.items.map(inner)));
  if (node.kind === "choice") return change(choice(node.options.map(inner)));
  return change("body" in node ? { ...node, body: inner(node.body) } : node);
}

export function withoutGroups(node: Node): Node {
  return rewrite(node, (inner) => (inner.kind === "group" ? inner.body : inner));
}

/** For a text of several lines: `^` and `$` then match at each of them. */
export function withLineAnchors(tree: Node): Node {
  return rewrite(tree, (node) => {
    if (isAssertion(node, "start")) return assertion("lineStart");
    return isAssertion(node, "end") ? assertion("lineEnd") : node;
  });
}
