/** Traversal of the bash tree. */
import type * as ast from "./ast.js";

/** Kinds repeat between node types (`unary` is both a test and a calculation), so each type has a callback. */
interface NodeTypes {
  list: ast.List;
  command: ast.Command;
  word: ast.Word;
  part: ast.WordPart;
  arithmetic: ast.Arithmetic;
  assignment: ast.Assignment;
  redirect: ast.Redirect;
  test: ast.Test;
}

type NodeType = keyof NodeTypes;

export type Node = NodeTypes[NodeType] | ast.Script;

/** A node with its type, and the number of nodes between it and the root. */
export type Visit = { [Type in NodeType]: [node: NodeTypes[Type], type: Type, depth: number] }[NodeType];

type Callback<Arguments extends unknown[]> = (...values: Arguments) => unknown;

/** One function for every node, or one for each type of interest. Returning false skips the node's children. */
export type Visitor = Callback<Visit> | { readonly [Type in NodeType]?: Callback<[NodeTypes[Type]]> };

/**
 * Visits `root` and everything under it, parents first and without recursion. Where the tree holds two readings
 * of one text, a single one is visited, so that each expansion is seen once: the `assignment` of a word that has
 * one, and the `arithmetic` of a subscript, which shares its expansions with the `key`.
 */
export function walk(root: Node, visitor: Visitor): void {
  const pending: Child[] = ["shebang" in root ? root.body : root];
  const depths = [0];
  const seesParts = typeof visitor === "function" || visitor.part !== undefined;
  while (pending.length > 0) {
    const node = pending.pop();
    const depth = depths.pop() ?? 0;
    if (!node) continue;
    const type = typeOf(node);
    const callback = (typeof visitor === "function" ? visitor : visitor[type]) as AnyCallback | undefined;
    if (callback?.(node, type, depth) === false) continue;
    const below = CHILDREN[type](node as never);
    for (let index = below.length - 1; index >= 0; index--) {
      const child = below[index];
      // Most nodes are literals, which have no children.
      if (type === "word" && !seesParts && (child as ast.WordPart).kind === "literal") continue;
      pending.push(child);
      depths.push(depth + 1);
    }
  }
}

export function forEachCommand(root: Node, command: Callback<[ast.Command]>): void {
  walk(root, { command });
}

export function forEachWordPart(root: Node, part: Callback<[ast.WordPart]>): void {
  walk(root, { part });
}

type AnyCallback = Callback<[node: Node, type: NodeType, depth: number]>;

type Child = NodeTypes[NodeType] | undefined;

function typeOf(node: NodeTypes[NodeType]): NodeType {
  if (!("kind" in node)) {
    if ("items" in node) return "list";
    return "target" in node ? "redirect" : "assignment";
  }
  switch (node.kind) {
    case "word":
      return "word";
    case "literal":
    case "tilde":
    case "braceList":
    case "braceRange":
    case "parameter":
    case "commandSubstitution":
    case "arithmeticExpansion":
    case "processSubstitution":
    case "badSubstitution":
      return "part";
    case "variable":
    case "number":
    case "expanded":
    case "conditional":
    case "assign":
    case "step":
    case "unparsed":
      return "arithmetic";
    case "not":
    case "and":
    case "or":
      return "test";
    case "unary":
      return node.operand.kind === "word" ? "test" : "arithmetic";
    case "binary":
      return node.left.kind === "word" ? "test" : "arithmetic";
    default:
      return "command";
  }
}

const CHILDREN: { readonly [Type in NodeType]: (node: NodeTypes[Type]) => readonly Child[] } = {
  list: ({ items }) => items.map((item) => item.command),
  command: (node) =>
    "redirects" in node && node.redirects.length > 0
      ? [...commandChildren(node), ...node.redirects]
      : commandChildren(node),
  word: (node) => (node.assignment ? [node.assignment] : node.parts),
  part: partChildren,
  assignment: ({ index, value }) => [index?.arithmetic, ...valueChildren(value)],
  redirect: ({ target }) => [target],
  arithmetic: expressionChildren,
  test: expressionChildren,
};

function valueChildren(value: ast.Assignment["value"]): Child[] {
  if (value.kind === "word") return [value];
  return value.elements.flatMap((element) => [element.index?.arithmetic, element.value]);
}

function commandChildren(command: ast.Command): readonly Child[] {
  switch (command.kind) {
    case "andOr":
      return [command.left, command.right];
    case "pipeline":
      return command.stages;
    case "coproc":
      return [command.command];
    case "simple":
      return command.assignments.length === 0 ? command.words : [...command.assignments, ...command.words];
    case "function":
    case "group":
    case "subshell":
      return [command.body];
    case "if":
      return [...command.branches.flatMap((branch) => [branch.condition, branch.body]), command.otherwise];
    case "case":
      return [command.subject, ...command.clauses.flatMap((clause) => [...clause.patterns, clause.body])];
    case "while":
      return [command.condition, command.body];
    case "for":
    case "select":
      return [...(command.words ?? []), command.body];
    case "arithmeticFor":
      return [command.initial, command.condition, command.step, command.body];
    case "arithmetic":
    case "test":
      return [command.expression];
  }
}

function partChildren(part: ast.WordPart): readonly Child[] {
  switch (part.kind) {
    case "braceList":
      return part.alternatives.flat();
    case "parameter":
      return [
        typeof part.index === "object" ? part.index.arithmetic : undefined,
        ...operands(part.operation),
      ];
    case "commandSubstitution":
    case "processSubstitution":
      return [part.body];
    case "arithmeticExpansion":
      return [part.expression];
    default:
      return [];
  }
}

function operands(operation: ast.ParameterOperation | undefined): Child[] {
  switch (operation?.kind) {
    case "fallback":
      return [operation.word];
    case "trim":
    case "case":
      return [operation.pattern];
    case "replace":
      return [operation.pattern, operation.replacement];
    case "slice":
      return [operation.offset, operation.length];
    default:
      return [];
  }
}

function expressionChildren(node: ast.Arithmetic | ast.Test): Child[] {
  switch (node.kind) {
    case "number":
      return [];
    case "variable":
      return [node.index?.arithmetic];
    case "expanded":
    case "unparsed":
      return [node.word];
    case "unary":
    case "not":
      return [node.operand];
    case "binary":
    case "and":
    case "or":
      return [node.left, node.right];
    case "conditional":
      return [node.condition, node.then, node.otherwise];
    case "assign":
      return [node.target, node.value];
    case "step":
      return [node.target];
  }
}
