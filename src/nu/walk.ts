/** Generic traversal of the Nushell tree. */
import type { Block, Expr, NodeOf, Statement } from "./ast.js";
import { isExpr } from "./build.js";

export interface Mapper {
  expr(node: Expr): Expr;
  block(body: Block): Block;
}

/** `items` itself if no item changes, so that what is known about an unchanged tree stays valid. */
function mapped<Item>(items: readonly Item[], map: (item: Item) => Item): readonly Item[] {
  let copy: Item[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = map(items[index] as Item);
    if (item !== items[index]) (copy ??= items.slice())[index] = item;
  }
  return copy ?? items;
}

/** Nodes have too many shapes for a spread to be fast. */
function changed<Node extends object>(node: Node, fields: Partial<Node>): Node {
  return Object.assign({}, node, fields);
}

function mappedBlock(body: Block, mapper: Mapper): Block {
  const result = mapper.block(body);
  const isSame =
    result === body || (result.length === body.length && result.every((node, index) => node === body[index]));
  return isSame ? body : result;
}

/** Rebuilds a node from its mapped children, which are visited in the order that they run. */
export function mapChildren<Node extends Statement>(node: Node, mapper: Mapper): Node {
  return rebuilt(node, mapper) as Node;
}

function rebuilt(node: Statement, mapper: Mapper): Statement {
  const { expr } = mapper;
  switch (node.kind) {
    case "string":
    case "variable":
    case "bare":
      return node;
    case "call": {
      const args = mapped(node.args, expr);
      return args === node.args ? node : changed(node, { args });
    }
    case "pipeline": {
      const stages = mapped(node.stages, expr);
      return stages === node.stages ? node : changed(node, { stages });
    }
    case "member": {
      const target = expr(node.target);
      return target === node.target ? node : changed(node, { target });
    }
    case "interpolation": {
      const parts = mapped(node.parts, (part) => (typeof part === "string" ? part : expr(part)));
      return parts === node.parts ? node : changed(node, { parts });
    }
    case "list": {
      const items = mapped(node.items, expr);
      return items === node.items ? node : changed(node, { items });
    }
    case "spread":
    case "declare":
    case "alias":
    case "return": {
      const value = node.value && expr(node.value);
      return value === node.value ? node : changed(node, { value });
    }
    case "assign": {
      const value = expr(node.value);
      const target = expr(node.target);
      return value === node.value && target === node.target ? node : changed(node, { value, target });
    }
    case "not": {
      const operand = expr(node.operand);
      return operand === node.operand ? node : changed(node, { operand });
    }
    case "binary": {
      const left = expr(node.left);
      const right = expr(node.right);
      return left === node.left && right === node.right ? node : changed(node, { left, right });
    }
    case "rowCondition": {
      const condition = expr(node.condition);
      return condition === node.condition ? node : changed(node, { condition });
    }
    case "external": {
      const command = expr(node.command);
      const args = mapped(node.args, expr);
      return command === node.command && args === node.args ? node : changed(node, { command, args });
    }
    case "record":
      return rebuiltRecord(node, mapper);
    case "range":
      return rebuiltRange(node, mapper);
    case "redirected":
      return rebuiltRedirected(node, mapper);
    default:
      return rebuiltWithBlocks(node, mapper);
  }
}

function rebuiltRecord(node: NodeOf<"record">, { expr }: Mapper): Expr {
  const entries = mapped(node.entries, (entry) => {
    const key = entry.key && expr(entry.key);
    const value = expr(entry.value);
    return key === entry.key && value === entry.value ? entry : { key, value };
  });
  return entries === node.entries ? node : changed(node, { entries });
}

function rebuiltRange(node: NodeOf<"range">, { expr }: Mapper): Expr {
  const [from, next, to] = [node.from, node.next, node.to].map((bound) => bound && expr(bound));
  return from === node.from && next === node.next && to === node.to
    ? node
    : changed(node, { from, next, to });
}

function rebuiltRedirected(node: NodeOf<"redirected">, { expr }: Mapper): Expr {
  const redirections = mapped(node.redirections, (each) => {
    const target = expr(each.target);
    return target === each.target ? each : changed(each, { target });
  });
  const command = expr(node.command);
  const isSame = redirections === node.redirections && command === node.command;
  return isSame ? node : changed(node, { redirections, command });
}

function rebuiltWithBlocks(node: Statement, mapper: Mapper): Statement {
  const { expr } = mapper;
  switch (node.kind) {
    case "if": {
      const condition = expr(node.condition);
      const then = mappedBlock(node.then, mapper);
      const otherwise = node.otherwise && mappedBlock(node.otherwise, mapper);
      const isSame = condition === node.condition && then === node.then && otherwise === node.otherwise;
      return isSame ? node : changed(node, { condition, then, otherwise });
    }
    case "closure":
    case "def": {
      const parameters = mapped(node.parameters, (each) => {
        const value = each.default && expr(each.default);
        return value === each.default ? each : changed(each, { default: value });
      });
      const body = mappedBlock(node.body, mapper);
      return parameters === node.parameters && body === node.body
        ? node
        : changed(node, { parameters, body });
    }
    case "subexpression":
    case "loop": {
      const body = mappedBlock(node.body, mapper);
      return body === node.body ? node : changed(node, { body });
    }
    case "match": {
      const subject = expr(node.subject);
      const arms = mapped(node.arms, (arm) => {
        const guard = arm.guard && expr(arm.guard);
        const body = mappedBlock(arm.body, mapper);
        return guard === arm.guard && body === arm.body ? arm : changed(arm, { guard, body });
      });
      return subject === node.subject && arms === node.arms ? node : changed(node, { subject, arms });
    }
    case "try": {
      const body = mappedBlock(node.body, mapper);
      const handler = node.catch && expr(node.catch);
      const cleanup = node.finally && expr(node.finally);
      const isSame = body === node.body && handler === node.catch && cleanup === node.finally;
      return isSame ? node : changed(node, { body, catch: handler, finally: cleanup });
    }
    case "for": {
      const items = expr(node.items);
      const body = mappedBlock(node.body, mapper);
      return items === node.items && body === node.body ? node : changed(node, { items, body });
    }
    case "while": {
      const condition = expr(node.condition);
      const body = mappedBlock(node.body, mapper);
      return condition === node.condition && body === node.body ? node : changed(node, { condition, body });
    }
    default:
      return node;
  }
}

type Test = (node: Statement) => boolean;

function holdsFor(node: Statement | undefined, test: Test): boolean {
  return node !== undefined && test(node);
}

/** Tests the children in the order of `mapChildren`, up to the first that passes. */
function someChild(node: Statement, test: Test): boolean {
  switch (node.kind) {
    case "string":
    case "variable":
    case "bare":
      return false;
    case "call":
      return node.args.some(test);
    case "pipeline":
      return node.stages.some(test);
    case "member":
      return test(node.target);
    case "interpolation":
      return node.parts.some((part) => typeof part !== "string" && test(part));
    case "list":
      return node.items.some(test);
    case "spread":
    case "declare":
    case "alias":
    case "return":
      return holdsFor(node.value, test);
    case "assign":
      return test(node.value) || test(node.target);
    case "not":
      return test(node.operand);
    case "binary":
      return test(node.left) || test(node.right);
    case "rowCondition":
      return test(node.condition);
    case "external":
      return test(node.command) || node.args.some(test);
    case "record":
      return node.entries.some(({ key, value }) => holdsFor(key, test) || test(value));
    case "range":
      return holdsFor(node.from, test) || holdsFor(node.next, test) || holdsFor(node.to, test);
    case "redirected":
      return node.redirections.some(({ target }) => test(target)) || test(node.command);
    case "if":
      return test(node.condition) || node.then.some(test) || (node.otherwise?.some(test) ?? false);
    case "closure":
    case "def":
      return node.parameters.some((each) => holdsFor(each.default, test)) || node.body.some(test);
    case "subexpression":
    case "loop":
      return node.body.some(test);
    case "match":
      return (
        test(node.subject) || node.arms.some(({ guard, body }) => holdsFor(guard, test) || body.some(test))
      );
    case "try":
      return node.body.some(test) || holdsFor(node.catch, test) || holdsFor(node.finally, test);
    case "for":
      return test(node.items) || node.body.some(test);
    case "while":
      return test(node.condition) || node.body.some(test);
    default:
      return false;
  }
}

export function isBlock(root: Statement | Block): root is Block {
  return Array.isArray(root);
}

/** Calls `visitor` on every node, parents first. It returns false to skip a node's children. */
export function visit(root: Statement | Block, visitor: (node: Statement) => boolean | undefined): void {
  const enter: Test = (node) => visitor(node) !== false && someChild(node, enter);
  if (isBlock(root)) root.some(enter);
  else enter(root);
}

/** With `sameFrame`, closures and definitions are not searched. */
export function contains(root: Statement | Block, test: Test, sameFrame = false): boolean {
  const search: Test = (node) => {
    if (test(node)) return true;
    if (!sameFrame) return someChild(node, search);
    // A `return` or `break` in a `catch` acts on the code around the `try`.
    if (node.kind === "try" && node.catch?.kind === "closure" && node.catch.body.some(search)) return true;
    return !isFrame(node) && someChild(node, search);
  };
  return isBlock(root) ? root.some(search) : search(root);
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
      const inner = mapChildren(node, mapper);
      return rewrite.expr?.(inner) ?? inner;
    },
    block(statements) {
      const inner = mapped(statements, statement);
      return rewrite.block?.(inner) ?? inner;
    },
  };
  function statement(node: Statement): Statement {
    return isExpr(node) ? mapper.expr(node) : mapChildren(node, mapper);
  }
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
    if (node.kind === "call") names.add(node.name);
    else if (node.kind === "external" && node.via !== undefined) names.add(node.via);
    return true;
  });
  return names;
}
