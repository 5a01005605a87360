/**
 * Rules assign bash's variables without declaring them. This pass gives each one a `let` or a `mut`, in the
 * innermost block that allows it. Inside a closure an assignment makes a copy, as it does in a subshell.
 */
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { comment, variable } from "../../nu/build.js";
import { isFrame, mapChildren, type Mapper, visit } from "../../nu/walk.js";
import type { Undeclared } from "../context.js";
import { assignedName, usageOf } from "./usage.js";

/** The declarations in force, innermost first. */
interface Scope {
  /** All that this pass has to declare. */
  readonly variables: ReadonlyMap<string, Undeclared>;
  readonly names: Map<string, "mut" | "let">;
  readonly parent: Scope | undefined;
  /** A closure starts here. */
  readonly frame: boolean;
  hasMutable: boolean;
}

function lookUp(start: Scope, name: string): "mut" | "let" | undefined {
  let sameFrame = true;
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const keyword = scope.names.get(name);
    if (keyword) return sameFrame ? keyword : "let";
    if (scope.frame) sameFrame = false;
  }
  return undefined;
}

/** What a block does with its variables from one statement on. */
interface Changes {
  /** Those that the statement changes in a way that code outside it depends on. */
  readonly mutated: readonly string[];
  /** The statement only empties a variable, and nothing reads that. */
  readonly isUnread: boolean;
  /** Whether this statement or a later one mutates the variable. */
  readonly willMutate: (name: string) => boolean;
}

function bindings(names: readonly string[]): Scope["names"] {
  return new Map(names.map((name) => [name, "let"]));
}

function innerScope(parent: Scope, names: readonly string[] = [], frame = false): Scope {
  return { variables: parent.variables, names: bindings(names), parent, frame, hasMutable: false };
}

export function declareVariables(
  body: Block,
  variables: ReadonlyMap<string, Undeclared>,
  parameters: readonly string[] = [],
): Block {
  return inBlock(body, {
    variables,
    names: bindings(parameters),
    parent: undefined,
    frame: true,
    hasMutable: false,
  });
}

function inBlock(block: Block, parent: Scope): Block {
  if (block.length === 0) return block;
  const scope = innerScope(parent);
  const mapper = mapperIn(scope);
  const result: Statement[] = [];
  for (const [node, changes] of withChanges(block, scope)) {
    const missing = [...missingDeclarations(node, changes, scope), ...frozenCopies(node, changes, scope)];
    if (missing.length > 0) result.splice(startOfComments(result), 0, ...missing);
    result.push(...declaring(inNode(node, scope, mapper), changes, scope));
  }
  return result;
}

function mapperIn(scope: Scope): Mapper {
  const mapper: Mapper = {
    expr: (child) => inNode(child, scope, mapper),
    block: (child) => inBlock(child, scope),
  };
  return mapper;
}

function inNode<Node extends Statement>(node: Node, scope: Scope, mapper: Mapper): Node {
  const inner = scopeOfBody(node, scope);
  return mapChildren(
    node,
    inner === scope ? mapper : { expr: mapper.expr, block: (child) => inBlock(child, inner) },
  );
}

function scopeOfBody(node: Statement, outer: Scope): Scope {
  if (node.kind === "for") return innerScope(outer, [node.name]);
  if (node.kind !== "closure" && node.kind !== "def") return outer;
  const names = node.parameters.map(({ name }) => name);
  return innerScope(outer, names, true);
}

/** Goes backwards, to know at each statement which variables are still to be read. */
function withChanges(block: Block, { variables }: Scope): [Statement, Changes][] {
  const live = new Set<string>();
  /** For each variable, how many statements follow its last mutation. */
  const lastMutation = new Map<string, number>();
  const found = block.toReversed().map((node, following): [Statement, Changes] => {
    const { needs, settles } = usageOf(node);
    const mutated = nestedWrites(node).filter(
      (name) => variables.has(name) && (needs.has(name) || live.has(name)),
    );
    for (const name of mutated) if (!lastMutation.has(name)) lastMutation.set(name, following);
    const isUnread =
      node.kind === "assign" && node.placeholder === true && !live.has(assignedName(node) ?? "");
    for (const name of settles) live.delete(name);
    for (const name of needs) live.add(name);
    return [
      node,
      { mutated, isUnread, willMutate: (name) => (lastMutation.get(name) ?? Infinity) <= following },
    ];
  });
  return found.reverse();
}

/** What a statement assigns, apart from being an assignment itself, which a new `let` can stand for. */
function nestedWrites(node: Statement): string[] {
  const { writes } = usageOf(node);
  if (writes.size === 0) return [];
  const whole = assignedName(node);
  return [...writes].filter(
    (name) => name !== whole || (node.kind === "assign" && usageOf(node.value).writes.has(name)),
  );
}

function declaration(name: string, mutable: boolean, value: Expr, scope: Scope): NodeOf<"declare"> {
  const keyword = mutable ? "mut" : "let";
  scope.names.set(name, keyword);
  scope.hasMutable ||= mutable;
  return {
    kind: "declare",
    keyword,
    name,
    value,
    type: mutable ? scope.variables.get(name)?.type : undefined,
  };
}

/** For the variables that a statement reads before any exists, or mutates while they are immutable. */
function missingDeclarations(node: Statement, { mutated, willMutate }: Changes, scope: Scope): Statement[] {
  if (node.kind === "def") return [];
  const missing: Statement[] = [];
  const { needs } = usageOf(node);
  for (const name of mutated.length === 0 ? needs : new Set([...needs, ...mutated])) {
    const initial = scope.variables.get(name)?.initial;
    if (!initial) continue;
    const keyword = lookUp(scope, name);
    if (keyword === "mut" || (keyword === "let" && !mutated.includes(name))) continue;
    const value = keyword ? variable(name) : initial;
    missing.push({ ...declaration(name, willMutate(name), value, scope), origin: node.origin });
  }
  return missing;
}

/** Once a variable has stopped changing, an immutable copy lets closures use it. */
function frozenCopies(node: Statement, { willMutate }: Changes, scope: Scope): Statement[] {
  const isFinal = (name: string): boolean =>
    scope.names.get(name) === "mut" && scope.variables.has(name) && !willMutate(name);
  if (!scope.hasMutable || ![...usageOf(node).needs].some(isFinal)) return [];
  return [...closedOver(node)].filter(isFinal).map((name) => declaration(name, false, variable(name), scope));
}

/** An assignment becomes a declaration unless its variable is mutable here. */
function declaring(node: Statement, { isUnread, willMutate }: Changes, scope: Scope): Block {
  if (node.kind === "declare") scope.names.set(node.name, node.keyword === "mut" ? "mut" : "let");
  const name = assignedName(node);
  if (node.kind !== "assign" || name === undefined) return [node];
  if (!scope.variables.has(name) || lookUp(scope, name) === "mut") return [node];
  const { value, origin, trailingComment, temporary } = node;
  if (isUnread) return trailingComment === undefined ? [] : [comment(trailingComment)];
  return [{ ...declaration(name, willMutate(name), value, scope), origin, trailingComment, temporary }];
}

/** A declaration goes above the comment that describes the statement it serves. */
function startOfComments(block: Block): number {
  let start = block.length;
  while (block[start - 1]?.kind === "comment") start--;
  return start > 0 ? start : block.length;
}

/** The variables that are used in a closure, or in a `try` that could become one. */
function closedOver(root: Statement): Set<string> {
  const names = new Set<string>();
  visit(root, (node) => {
    if (node.kind === "def") return false;
    if (node.kind !== "try" && (!isFrame(node) || (node.kind === "closure" && node.scopeOnly))) return true;
    for (const name of usageOf(node).needs) names.add(name);
    return false;
  });
  return names;
}
