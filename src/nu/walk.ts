/** Generic traversal of the Nushell tree. */
import type { Block, Expr, Statement } from "./ast.js";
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

function withField<Node extends object, Key extends keyof Node>(
  node: Node,
  key: Key,
  value: Node[Key],
): Node {
  if (node[key] === value) return node;
  const copy = Object.assign({}, node);
  copy[key] = value;
  return copy;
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
    case "interpolation":
      return withField(
        node,
        "parts",
        mapped(node.parts, (part) => (typeof part === "string" ? part : expr(part))),
      );
    case "member":
      return withField(node, "target", expr(node.target));
    case "list":
      return withField(node, "items", mapped(node.items, expr));
    case "record":
      return withField(
        node,
        "entries",
        mapped(node.entries, (entry) =>
          withField(withField(entry, "key", entry.key && expr(entry.key)), "value", expr(entry.value)),
        ),
      );
    case "range": {
      const from = withField(node, "from", node.from && expr(node.from));
      return withField(withField(from, "next", node.next && expr(node.next)), "to", node.to && expr(node.to));
    }
    case "spread":
    case "declare":
    case "alias":
    case "return":
      return withField(node, "value", node.value && expr(node.value));
    case "not":
      return withField(node, "operand", expr(node.operand));
    case "binary":
      return withField(withField(node, "left", expr(node.left)), "right", expr(node.right));
    case "call":
      return withField(node, "args", mapped(node.args, expr));
    case "rowCondition":
      return withField(node, "condition", expr(node.condition));
    case "external":
      return withField(withField(node, "command", expr(node.command)), "args", mapped(node.args, expr));
    case "redirected": {
      const redirections = mapped(node.redirections, (each) => withField(each, "target", expr(each.target)));
      return withField(withField(node, "redirections", redirections), "command", expr(node.command));
    }
    case "pipeline":
      return withField(node, "stages", mapped(node.stages, expr));
    case "closure":
    case "def": {
      const parameters = mapped(node.parameters, (each) =>
        withField(each, "default", each.default && expr(each.default)),
      );
      return withField(withField(node, "parameters", parameters), "body", mappedBlock(node.body, mapper));
    }
    case "subexpression":
    case "loop":
      return withField(node, "body", mappedBlock(node.body, mapper));
    case "if": {
      const tested = withField(node, "condition", expr(node.condition));
      const then = withField(tested, "then", mappedBlock(node.then, mapper));
      return withField(then, "otherwise", node.otherwise && mappedBlock(node.otherwise, mapper));
    }
    case "match":
      return withField(
        withField(node, "subject", expr(node.subject)),
        "arms",
        mapped(node.arms, (arm) =>
          withField(
            withField(arm, "guard", arm.guard && expr(arm.guard)),
            "body",
            mappedBlock(arm.body, mapper),
          ),
        ),
      );
    case "try": {
      const tried = withField(node, "body", mappedBlock(node.body, mapper));
      const caught = withField(tried, "catch", node.catch && expr(node.catch));
      return withField(caught, "finally", node.finally && expr(node.finally));
    }
    case "assign":
      return withField(withField(node, "value", expr(node.value)), "target", expr(node.target));
    case "for":
      return withField(withField(node, "items", expr(node.items)), "body", mappedBlock(node.body, mapper));
    case "while":
      return withField(
        withField(node, "condition", expr(node.condition)),
        "body",
        mappedBlock(node.body, mapper),
      );
    default:
      return node;
  }
}

/** Calls `visitor` on every node, parents first. It returns false to skip a node's children. */
export function visit(root: Statement | Block, visitor: (node: Statement) => boolean | undefined): void {
  const mapper: Mapper = {
    expr: (node) => (enter(node), node),
    block: (body) => (body.forEach(enter), body),
  };
  function enter(node: Statement): void {
    if (visitor(node) !== false) mapChildren(node, mapper);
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
    const name = node.kind === "call" ? node.name : node.kind === "external" ? node.via : undefined;
    if (name !== undefined) names.add(name);
    return true;
  });
  return names;
}
