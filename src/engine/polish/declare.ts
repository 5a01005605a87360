/**
 * Rules assign bash's variables without declaring them. This pass gives each one a `let` or a `mut`, in the
 * innermost block that allows it. Inside a closure an assignment makes a copy, as it does in a subshell.
 */
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { comment, declare, variable } from "../../nu/build.js";
import { isFrame, mapChildren, visit } from "../../nu/walk.js";
import type { Undeclared } from "../context.js";
import { assignedName, usageOf } from "./usage.js";

/** The declarations in force, innermost first. */
interface Scope {
  readonly names: Map<string, "mut" | "let">;
  readonly parent: Scope | undefined;
  /** A closure starts here. */
  readonly frame: boolean;
  hasMutable?: boolean;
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

function scopeOf(names: readonly string[], parent: Scope | undefined, frame: boolean): Scope {
  return { names: new Map(names.map((name) => [name, "let"])), parent, frame };
}

export function declareVariables(
  body: Block,
  variables: ReadonlyMap<string, Undeclared>,
  parameters: readonly string[] = [],
): Block {
  /** For each statement, the variables that it changes in a way that code outside it depends on. */
  function mutations(block: Block, unread: Set<Statement>): Set<string>[] {
    const live = new Set<string>();
    const found = block.toReversed().map((node) => {
      const { needs, writes, settles } = usageOf(node);
      const nested = [...writes].filter(
        (name) =>
          name !== assignedName(node) || (node.kind === "assign" && usageOf(node.value).writes.has(name)),
      );
      const mutated = new Set(
        nested.filter((name) => variables.has(name) && (needs.has(name) || live.has(name))),
      );
      if (node.kind === "assign" && node.placeholder && !live.has(assignedName(node) ?? "")) unread.add(node);
      for (const name of settles) live.delete(name);
      for (const name of needs) live.add(name);
      return mutated;
    });
    return found.reverse();
  }

  function declaration(name: string, mutable: boolean, value: Expr, scope: Scope): NodeOf<"declare"> {
    const keyword = mutable ? "mut" : "let";
    scope.names.set(name, keyword);
    scope.hasMutable ||= mutable;
    return { ...declare(keyword, name, value), type: mutable ? variables.get(name)?.type : undefined };
  }

  function inBlock(block: Block, parent: Scope): Block {
    const scope = scopeOf([], parent, false);
    const unread = new Set<Statement>();
    const mutated = mutations(block, unread);
    const lastMutation = new Map(
      mutated.flatMap((names, index) => [...names].map((name) => [name, index] as const)),
    );
    const result: Statement[] = [];
    for (const [index, node] of block.entries()) {
      const mutable = (name: string): boolean => (lastMutation.get(name) ?? -1) >= index;
      const missing: Statement[] = [];
      for (const name of new Set([...usageOf(node).needs, ...(mutated[index] ?? [])])) {
        const initial = node.kind === "def" ? undefined : variables.get(name)?.initial;
        const keyword = lookUp(scope, name);
        if (!initial || keyword === "mut" || (keyword === "let" && !mutated[index]?.has(name))) continue;
        missing.push({
          ...declaration(name, mutable(name), keyword ? variable(name) : initial, scope),
          origin: node.origin,
        });
      }
      for (const name of scope.hasMutable ? closedOver(node) : []) {
        // Once a variable has stopped changing, an immutable copy lets closures use it.
        if (variables.has(name) && scope.names.get(name) === "mut" && !mutable(name))
          missing.push(declaration(name, false, variable(name), scope));
      }
      if (missing.length > 0) result.splice(startOfComments(result), 0, ...missing);
      const mapped = inNode(node, scope);
      const name = assignedName(node);
      if (
        mapped.kind === "assign" &&
        name !== undefined &&
        variables.has(name) &&
        lookUp(scope, name) !== "mut"
      ) {
        const { origin, trailingComment, temporary } = mapped;
        if (unread.has(node)) {
          if (trailingComment !== undefined) result.push(comment(trailingComment));
          continue;
        }
        result.push({
          ...declaration(name, mutable(name), mapped.value, scope),
          origin,
          trailingComment,
          temporary,
        });
        continue;
      }
      if (node.kind === "declare") scope.names.set(node.name, node.keyword === "mut" ? "mut" : "let");
      result.push(mapped);
    }
    return result;
  }

  function inNode<Node extends Statement>(node: Node, outer: Scope): Node {
    const framed = node.kind === "closure" || node.kind === "def";
    const inner = framed
      ? scopeOf(
          node.parameters.map(({ name }) => name),
          outer,
          true,
        )
      : node.kind === "for"
        ? scopeOf([node.name], outer, false)
        : outer;
    return mapChildren(node, {
      expr: (child) => inNode(child, outer),
      block: (child) => inBlock(child, inner),
    });
  }

  return inBlock(body, scopeOf(parameters, undefined, true));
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
