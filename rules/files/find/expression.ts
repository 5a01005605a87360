/** Turns find's expression, which mixes tests and actions, into conditions and statements. */
import { Declined } from "../../../src/declined.js";
import type { Block, Expr } from "../../../src/nu/ast.js";
import { after, and, bool, ifElse, not, or } from "../../../src/nu/build.js";
import { type Action, type Exec, leavesOf, type Node, type Test } from "./parse.js";

/** How the leaves read for one row. */
export interface Leaves {
  test(node: Test): Expr | Declined;
  /** Runs the action and ignores its outcome. */
  run(node: Action): Block | Declined;
  /** Runs a command and tells whether it succeeded. */
  succeeds(node: Exec): Expr | Declined;
}

export function isAction(node: Node): node is Action {
  return node.kind === "print" || node.kind === "exec" || node.kind === "delete";
}

function canFail(node: Node): node is Exec {
  return node.kind === "exec" && !node.batch;
}

function isConstant(condition: Expr, value: boolean): boolean {
  return condition.kind === "bool" && condition.value === value;
}

/** For conditions without effects. */
function both(left: Expr, right: Expr): Expr {
  return isConstant(right, false) ? right : and(left, right);
}

function either(left: Expr, right: Expr): Expr {
  return isConstant(right, true) ? right : or(left, right);
}

/** Builds the left side and then the right one, and joins them. */
function joinSides<Side, Joined>(
  node: { readonly left: Node; readonly right: Node },
  build: (side: Node) => Side | Declined,
  join: (left: Side, right: Side) => Joined,
): Joined | Declined {
  const left = build(node.left);
  if (left instanceof Declined) return left;
  const right = build(node.right);
  return right instanceof Declined ? right : join(left, right);
}

function negated(condition: Expr | Declined): Expr | Declined {
  return condition instanceof Declined ? condition : not(condition);
}

/** The expression's value, without its effects. */
export function valueOf(node: Node, test: Leaves["test"]): Expr | Declined {
  switch (node.kind) {
    case "test":
      return test(node);
    case "not":
      return negated(valueOf(node.operand, test));
    case "and":
    case "or":
      return joinSides(node, (side) => valueOf(side, test), node.kind === "and" ? both : either);
    case "comma":
      return valueOf(node.right, test);
    default:
      return canFail(node) ? new Declined("the outcome of a command steers the search") : bool(true);
  }
}

/** The condition under which find gets to a leaf that `isWanted` picks. */
export function reaches(
  node: Node,
  isWanted: (leaf: Node) => boolean,
  test: Leaves["test"],
): Expr | Declined {
  if (node.kind === "not") return reaches(node.operand, isWanted, test);
  if (!("left" in node)) return bool(isWanted(node));
  return joinSides<Expr, Expr | Declined>(
    node,
    (side) => reaches(side, isWanted, test),
    (early, late) => {
      if (node.kind === "comma" || isConstant(late, false)) return either(early, late);
      const value = valueOf(node.left, test);
      if (value instanceof Declined) return value;
      return either(early, both(node.kind === "and" ? value : not(value), late));
    },
  );
}

/** The expression's effects, without its value. */
export function effectsOf(node: Node, leaves: Leaves): Block | Declined {
  if (node.kind === "not") return effectsOf(node.operand, leaves);
  if (!("left" in node)) return isAction(node) ? leaves.run(node) : [];
  if (node.kind === "and" && node.right.kind === "and" && !leavesOf(node.right.left).some(isAction)) {
    const left: Node = { kind: "and", left: node.left, right: node.right.left };
    return effectsOf({ kind: "and", left, right: node.right.right }, leaves);
  }
  if (!leavesOf(node.right).some(isAction)) return effectsOf(node.left, leaves);
  const alwaysGoesOn =
    node.kind === "comma" || (node.kind === "and" && isAction(node.left) && !canFail(node.left));
  if (alwaysGoesOn)
    return joinSides(
      node,
      (side) => effectsOf(side, leaves),
      (left: Block, right) => [...left, ...right],
    );
  const outcome = outcomeOf(node.left, leaves);
  if (outcome instanceof Declined) return outcome;
  const condition = node.kind === "and" ? outcome : not(outcome);
  const rest = effectsOf(node.right, leaves);
  return rest instanceof Declined || isConstant(condition, true) ? rest : [ifElse(condition, rest)];
}

/** The expression's value, with its effects. */
function outcomeOf(node: Node, leaves: Leaves): Expr | Declined {
  if (!leavesOf(node).some(isAction)) return valueOf(node, leaves.test);
  if (node.kind === "not") return negated(outcomeOf(node.operand, leaves));
  if (node.kind === "and" || node.kind === "or")
    return joinSides<Expr, Expr>(node, (side) => outcomeOf(side, leaves), node.kind === "and" ? and : or);
  if (canFail(node)) return leaves.succeeds(node);
  const effects = effectsOf(node.kind === "comma" ? node.left : node, leaves);
  if (effects instanceof Declined) return effects;
  const outcome = node.kind === "comma" ? outcomeOf(node.right, leaves) : bool(true);
  return outcome instanceof Declined ? outcome : after(effects, outcome);
}
