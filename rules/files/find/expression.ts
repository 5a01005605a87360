/** Turns find's expression, which mixes tests and actions, into conditions and statements. */
import { decline } from "../../../src/declined.js";
import type { Block, Expr } from "../../../src/nu/ast.js";
import { after, and, bool, ifElse, not, or } from "../../../src/nu/build.js";
import { type Action, type Exec, leavesOf, type Node, type Test } from "./parse.js";

/** How the leaves read for one row. */
export interface Leaves {
  test(node: Test): Expr;
  /** Runs the action and ignores its outcome. */
  run(node: Action): Block;
  /** Runs a command and tells whether it succeeded. */
  succeeds(node: Exec): Expr;
}

export function isAction(node: Node): node is Action {
  return node.kind === "print" || node.kind === "exec";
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

/** The expression's value, without its effects. */
function valueOf(node: Node, test: Leaves["test"]): Expr {
  switch (node.kind) {
    case "test":
      return test(node);
    case "not":
      return not(valueOf(node.operand, test));
    case "and":
      return both(valueOf(node.left, test), valueOf(node.right, test));
    case "or":
      return either(valueOf(node.left, test), valueOf(node.right, test));
    case "comma":
      return valueOf(node.right, test);
    default:
      return canFail(node) ? decline("the outcome of a command steers the search") : bool(true);
  }
}

/** The condition under which find gets to a leaf that `isWanted` picks. */
export function reaches(node: Node, isWanted: (leaf: Node) => boolean, test: Leaves["test"]): Expr {
  if (node.kind === "not") return reaches(node.operand, isWanted, test);
  if (!("left" in node)) return bool(isWanted(node));
  const [early, late] = [reaches(node.left, isWanted, test), reaches(node.right, isWanted, test)];
  if (node.kind === "comma" || isConstant(late, false)) return either(early, late);
  const value = valueOf(node.left, test);
  return either(early, both(node.kind === "and" ? value : not(value), late));
}

/** The expression's effects, without its value. */
export function effectsOf(node: Node, leaves: Leaves): Block {
  if (node.kind === "not") return effectsOf(node.operand, leaves);
  if (!("left" in node)) return isAction(node) ? leaves.run(node) : [];
  if (node.kind === "and" && node.right.kind === "and" && !leavesOf(node.right.left).some(isAction)) {
    const left: Node = { kind: "and", left: node.left, right: node.right.left };
    return effectsOf({ kind: "and", left, right: node.right.right }, leaves);
  }
  if (!leavesOf(node.right).some(isAction)) return effectsOf(node.left, leaves);
  const alwaysGoesOn =
    node.kind === "comma" || (node.kind === "and" && isAction(node.left) && !canFail(node.left));
  if (alwaysGoesOn) return [...effectsOf(node.left, leaves), ...effectsOf(node.right, leaves)];
  const outcome = outcomeOf(node.left, leaves);
  const condition = node.kind === "and" ? outcome : not(outcome);
  const rest = effectsOf(node.right, leaves);
  return isConstant(condition, true) ? rest : [ifElse(condition, rest)];
}

/** The expression's value, with its effects. */
function outcomeOf(node: Node, leaves: Leaves): Expr {
  if (!leavesOf(node).some(isAction)) return valueOf(node, leaves.test);
  switch (node.kind) {
    case "not":
      return not(outcomeOf(node.operand, leaves));
    case "and":
    case "or":
      return (node.kind === "and" ? and : or)(outcomeOf(node.left, leaves), outcomeOf(node.right, leaves));
    case "comma":
      return after(effectsOf(node.left, leaves), outcomeOf(node.right, leaves));
    default:
      return canFail(node) ? leaves.succeeds(node) : after(effectsOf(node, leaves), bool(true));
  }
}
