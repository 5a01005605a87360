/** Generic traversal of the Nushell tree. */
import type { Block, Expr, Parameter, Statement } from "./ast.js";
import { isExpr } from "./build.js";

export interface Mapper {
  expr(node: Expr): Expr;
  block(body: Block): Block;
}

/** Rebuilds a node from its mapped children, which are visited in the order that they run. */
export function mapChildren<Node extends Statement>(node: Node, mapper: Mapper): Node {
  return isLeaf(node) ? node : Object.assign({}, node, mappedFields(node, mapper));
}

export function forEachChild(node: Statement, mapper: Mapper): void {
  if (!isLeaf(node)) mappedFields(node, mapper);
}

function isLeaf({ kind }: Statement): boolean {
  return kind === "string" || kind === "variable" || kind === "bare" || kind === "int";
}

function mappedFields(node: Statement, { expr, block }: Mapper): object {
  const optional = (child: Expr | undefined): Expr | undefined => child && expr(child);
  const all = (children: readonly Expr[]): Expr[] => children.map((child) => expr(child));
  const defaults = (parameters: readonly Parameter[]): Parameter[] =>
    parameters.map((parameter) =>
      parameter.default ? { ...parameter, default: expr(parameter.default) } : parameter,
    );
  switch (node.kind) {
    case "interpolation":
      return { parts: node.parts.map((part) => (typeof part === "string" ? part : expr(part))) };
    case "member":
      return { target: expr(node.target) };
    case "list":
      return { items: all(node.items) };
    case "record":
      return { entries: node.entries.map(({ key, value }) => ({ key: optional(key), value: expr(value) })) };
    case "range":
      return { from: optional(node.from), next: optional(node.next), to: optional(node.to) };
    case "spread":
    case "declare":
    case "alias":
    case "return":
      return { value: optional(node.value) };
    case "not":
      return { operand: expr(node.operand) };
    case "binary":
      return { left: expr(node.left), right: expr(node.right) };
    case "call":
      return { args: all(node.args) };
    case "rowCondition":
      return { condition: expr(node.condition) };
    case "external":
      return { command: expr(node.command), args: all(node.args) };
    case "redirected":
      return {
        redirections: node.redirections.map((each) => ({ ...each, target: expr(each.target) })),
        command: expr(node.command),
      };
    case "pipeline":
      return { stages: all(node.stages) };
    case "closure":
    case "def":
      return { parameters: defaults(node.parameters), body: block(node.body) };
    case "subexpression":
    case "loop":
      return { body: block(node.body) };
    case "if":
      return {
        condition: expr(node.condition),
        then: block(node.then),
        otherwise: node.otherwise && block(node.otherwise),
      };
    case "match":
      return {
        subject: expr(node.subject),
        arms: node.arms.map((arm) => ({ ...arm, guard: optional(arm.guard), body: block(arm.body) })),
      };
    case "try":
      return { body: block(node.body), catch: optional(node.catch), finally: optional(node.finally) };
    case "assign":
      return { value: expr(node.value), target: expr(node.target) };
    case "for":
      return { items: expr(node.items), body: block(node.body) };
    case "while":
      return { condition: expr(node.condition), body: block(node.body) };
    default:
      return {};
  }
}

/** Calls `visitor` on every node, parents first. It returns false to skip a node's children. */
export function visit(root: Statement | Block, visitor: (node: Statement) => boolean | undefined): void {
  const mapper: Mapper = {
    expr: (node) => (enter(node), node),
    block: (body) => (body.forEach(enter), body),
  };
  function enter(node: Statement): void {
    if (visitor(node) !== false) forEachChild(node, mapper);
  }
  if ("kind" in root) enter(root);
  else root.forEach(enter);
}

/** With `sameFrame`, closures and definitions are not searched. */
export function contains(
  root: Statement | Block,
  test: (node: Statement) => boolean,
  sameFrame = false,
): boolean {
  let found = false;
  visit(root, (node) => !(found ||= test(node)) && !(sameFrame && isFrame(node)));
  return found;
}

/** Code that runs apart from its surroundings: it can read their variables, but not change them. */
export function isFrame(node: Statement): boolean {
  return node.kind === "closure" || node.kind === "rowCondition" || node.kind === "def";
}

export function mentions(root: Statement | Block, name: string): boolean {
  return contains(root, (node) => node.kind === "variable" && node.name === name);
}

/** Rewrites a tree bottom-up. */
export function transform(body: Block, rewrite: Partial<Mapper>): Block {
  const mapper: Mapper = {
    expr(node) {
      const mapped = mapChildren(node, mapper);
      return rewrite.expr?.(mapped) ?? mapped;
    },
    block(statements) {
      const mapped = statements.map((node) => (isExpr(node) ? mapper.expr(node) : mapChildren(node, mapper)));
      return rewrite.block?.(mapped) ?? mapped;
    },
  };
  return mapper.block(body);
}

/** Replaces every use of a variable, in a tree that does not bind that name again. */
export function substitute(body: Block, name: string, value: Expr): Block {
  return transform(body, { expr: (node) => (node.kind === "variable" && node.name === name ? value : node) });
}

/** The names of the commands that are called. */
export function callsIn(body: Block): Set<string> {
  const names = new Set<string>();
  visit(body, (node) => {
    const name = node.kind === "call" ? node.name : node.kind === "external" ? node.via : undefined;
    if (name !== undefined) names.add(name);
    return true;
  });
  return names;
}
