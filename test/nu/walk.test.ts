import { expect, test } from "vitest";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { variable } from "../../src/nu/build.js";
import { contains, mentions, transform, visit } from "../../src/nu/walk.js";

const names: string[] = [];
const leaf = (): Expr => variable(names[names.push(`v${names.length}`) - 1] ?? "");
const parameters = () => [{ name: "p", form: "optional", default: leaf() } as const];

/** Every kind of node that has children, with its leaves numbered in the order that they run. */
const tree: Block = [
  { kind: "interpolation", parts: ["text", leaf()] },
  { kind: "member", target: leaf(), path: [] },
  { kind: "list", items: [leaf(), { kind: "spread", value: leaf() }] },
  { kind: "record", entries: [{ key: leaf(), value: leaf() }] },
  { kind: "range", from: leaf(), next: leaf(), to: leaf(), exclusive: false },
  { kind: "binary", operator: "and", left: leaf(), right: { kind: "not", operand: leaf() } },
  { kind: "call", name: "where", args: [{ kind: "rowCondition", condition: leaf() }] },
  { kind: "external", command: leaf(), args: [leaf()] },
  { kind: "redirected", redirections: [{ operator: "o>", target: leaf() }], command: leaf() },
  { kind: "pipeline", stages: [leaf(), { kind: "subexpression", body: [leaf()] }] },
  { kind: "closure", parameters: parameters(), body: [leaf()] },
  { kind: "def", name: "f", parameters: parameters(), body: [{ kind: "return", value: leaf() }] },
  { kind: "if", condition: leaf(), then: [leaf()], otherwise: [leaf()] },
  { kind: "match", subject: leaf(), arms: [{ patterns: [], guard: leaf(), body: [leaf()] }] },
  { kind: "try", body: [leaf()], catch: leaf(), finally: leaf() },
  { kind: "declare", keyword: "let", name: "x", value: leaf() },
  { kind: "alias", name: "a", value: leaf() },
  { kind: "assign", operator: "=", value: leaf(), target: leaf() },
  { kind: "for", name: "x", items: leaf(), body: [leaf()] },
  { kind: "while", condition: leaf(), body: [{ kind: "loop", body: [leaf()] }] },
];

function variablesIn(body: Block): string[] {
  const seen: string[] = [];
  visit(body, (node) => void (node.kind === "variable" && seen.push(node.name)));
  return seen;
}

test("searching and rewriting reach the same nodes in the same order", () => {
  const seen: string[] = [];
  const same = transform(tree, { expr: (node) => (node.kind === "variable" && seen.push(node.name), node) });
  expect([variablesIn(tree), seen]).toEqual([names, names]);
  expect(same).toBe(tree);
});

test("a change to any one child is kept", () => {
  for (const name of names) {
    const expr = (node: Expr): Expr =>
      node.kind === "variable" && node.name === name ? variable("new") : node;
    expect(variablesIn(transform(tree, { expr }))).toEqual(
      names.map((each) => (each === name ? "new" : each)),
    );
    expect(mentions(tree, name)).toBe(true);
  }
});

test("a search of one frame stays out of definitions", () => {
  const isReturn = ({ kind }: Statement): boolean => kind === "return";
  expect([contains(tree, isReturn), contains(tree, isReturn, true)]).toEqual([true, false]);
});
