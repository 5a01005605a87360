/** Generic traversal of awk's expressions and statements. */
import type { Block, Expr, Place, Program, Statement } from "./ast.js";

/** Rebuilds an expression from its mapped operands, in the order that they run. */
export function mapOperands<Node extends Expr>(node: Node, map: (operand: Expr) => Expr): Node {
  return { ...node, ...mappedOperands(node, map) };
}

function mappedOperands(node: Expr, map: (operand: Expr) => Expr): object {
  switch (node.kind) {
    case "regex":
      return { pattern: map(node.pattern) };
    case "field":
    case "element":
    case "in":
      return { index: map(node.index) };
    case "assign":
      return { value: map(node.value), target: map(node.target) };
    case "increment":
      return { target: map(node.target) };
    case "not":
    case "sign":
      return { operand: map(node.operand) };
    case "arithmetic":
    case "compare":
    case "logical":
      return { left: map(node.left), right: map(node.right) };
    case "matches":
      return { subject: map(node.subject), pattern: map(node.pattern) };
    case "concat":
      return { parts: node.parts.map((part) => map(part)) };
    case "conditional":
      return { test: map(node.test), then: map(node.then), otherwise: map(node.otherwise) };
    case "call":
      return { args: node.args.map((argument) => map(argument)) };
    case "getline":
      return { source: node.source && map(node.source), target: node.target && map(node.target) };
    default:
      return {};
  }
}

/** An expression and everything in it. */
export function subexpressions(root: Expr, found: Expr[] = []): Expr[] {
  found.push(root);
  mappedOperands(root, (operand) => (subexpressions(operand, found), operand));
  return found;
}

/** Rewrites an expression from the leaves up. */
export function rewrite(root: Expr, change: (node: Expr) => Expr): Expr {
  return change(mapOperands(root, (operand) => rewrite(operand, change)));
}

/** Stands for the record, its fields and NF wherever reads and writes are listed by name. */
export const RECORD_NAME = "$0";

/** The variable, array or record that a node itself refers to. */
export function nameOf(node: Place): string;
export function nameOf(node: Expr): string | undefined;
export function nameOf(node: Expr): string | undefined {
  if (node.kind === "variable") return node.name === "NF" ? RECORD_NAME : node.name;
  if (node.kind === "element" || node.kind === "in") return node.array;
  return node.kind === "field" ? RECORD_NAME : undefined;
}

export function namesIn(root: Expr): string[] {
  return subexpressions(root).flatMap((node) => nameOf(node) ?? []);
}

/** The statements of a block, at any depth. */
export function statementsIn(block: Block): Statement[] {
  return block.flatMap((statement) => [statement, ...statementsIn(innerStatements(statement))]);
}

function innerStatements(statement: Statement): Block {
  if (statement.kind === "if") return [...statement.then, ...statement.otherwise];
  if (statement.kind === "switch") return statement.cases.flatMap(({ body }) => body);
  return "body" in statement ? statement.body : [];
}

function ownExpressions(statement: Statement): (Expr | undefined)[] {
  switch (statement.kind) {
    case "expression":
      return [statement.expr];
    case "print":
      return [...statement.args, statement.redirect?.target];
    case "if":
    case "do":
      return [statement.test];
    case "for":
      return [statement.start, statement.test, statement.step];
    case "forIn":
      return [{ kind: "variable", name: statement.array }];
    case "switch":
      return [statement.subject];
    case "delete":
      return [{ kind: "variable", name: statement.array }, statement.index];
    case "jump":
      return [statement.value];
  }
}

/** Every expression node in a block. */
export function expressionsIn(block: Block): Expr[] {
  return statementsIn(block)
    .flatMap(ownExpressions)
    .flatMap((expr) => (expr ? subexpressions(expr) : []));
}

/** All of a program's code as one block, for questions that do not depend on when it runs. */
export function wholeProgram(program: Program): Block {
  const patterns = program.rules.flatMap(({ pattern, until }) => [pattern ?? [], until ?? []].flat());
  return [
    ...patterns.map((expr): Statement => ({ kind: "expression", expr })),
    ...[...program.rules, ...program.functions].flatMap(({ body }) => body),
    ...[program.begin, program.beginFile, program.endFile, program.end].flat(),
  ];
}
