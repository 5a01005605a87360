/** Constructors for the nodes that rules build most. For anything longer, see `template.ts`. */
import type { BinaryOperator, Block, Expr, NodeOf, Statement } from "./ast.js";

export const NULL: Expr = { kind: "null" };
export const BLANK: Statement = { kind: "blank" };

export function str(value: string): Expr {
  return { kind: "string", value };
}

export function int(value: number | bigint): Expr {
  return { kind: "int", value: BigInt(value) };
}

export function bool(value: boolean): Expr {
  return { kind: "bool", value };
}

/** A flag or column name of the rule's own. Never pass a user's text. */
export function bare(text: string): Expr {
  return { kind: "bare", text };
}

export function variable(name: string): NodeOf<"variable"> {
  return { kind: "variable", name };
}

export function member(target: Expr, key: string | number, optional = false): Expr {
  const step = { key, optional };
  return target.kind === "member"
    ? { ...target, path: [...target.path, step] }
    : { kind: "member", target, path: [step] };
}

export function list(items: readonly Expr[]): Expr {
  const flat = spliceSpreads(items);
  const [only] = flat;
  return flat.length === 1 && only?.kind === "spread" ? only.value : { kind: "list", items: flat };
}

export function record(entries: readonly (readonly [string | Expr, Expr])[]): Expr {
  return {
    kind: "record",
    entries: entries.map(([key, value]) => ({ key: typeof key === "string" ? str(key) : key, value })),
  };
}

export function spread(value: Expr): Expr {
  return { kind: "spread", value };
}

function spliceSpreads(items: readonly Expr[]): Expr[] {
  if (!items.some(({ kind }) => kind === "spread")) return items.slice();
  return items.flatMap((item) =>
    item.kind === "spread" && item.value.kind === "list" ? item.value.items : [item],
  );
}

export function call(name: string, ...args: readonly Expr[]): Expr {
  return { kind: "call", name, args: spliceSpreads(args) };
}

export function external(command: Expr, args: readonly Expr[]): Expr {
  return { kind: "external", command, args: spliceSpreads(args) };
}

export function pipe(first: Expr, ...rest: readonly Expr[]): Expr {
  if (rest.length === 0) return first;
  return { kind: "pipeline", stages: stagesOf(first).concat(...rest.map(stagesOf)) };
}

export function stagesOf(expr: Expr): readonly Expr[] {
  if (expr.kind !== "pipeline") return [expr];
  const { origin } = expr;
  return origin ? expr.stages.map((stage) => (stage.origin ? stage : { ...stage, origin })) : expr.stages;
}

/** Joins texts and values into one string, as a plain literal where it can. */
export function concat(pieces: readonly (string | Expr)[]): Expr {
  const parts: (string | Expr)[] = [];
  for (const piece of pieces.flatMap(partsOf)) {
    const last = parts.at(-1);
    if (typeof piece === "string" && typeof last === "string") parts[parts.length - 1] = last + piece;
    else if (piece !== "") parts.push(piece);
  }
  const style = pieces.map(styleOf).find((found) => found !== undefined);
  const [first = ""] = parts;
  const joined: Expr =
    parts.length <= 1 && typeof first === "string"
      ? { kind: "string", value: first }
      : { kind: "interpolation", parts };
  return style ? { ...joined, style } : joined;
}

function styleOf(piece: string | Expr): "regex" | "lines" | undefined {
  return typeof piece !== "string" && (piece.kind === "string" || piece.kind === "interpolation")
    ? piece.style
    : undefined;
}

/** The literal texts and the values that a string is made of. */
export function partsOf(piece: string | Expr): readonly (string | Expr)[] {
  if (typeof piece === "string") return [piece];
  if (piece.kind === "string") return [piece.value];
  if (piece.kind === "int") return [String(piece.value)];
  return piece.kind === "interpolation" ? piece.parts : [piece];
}

export function binary(left: Expr, operator: BinaryOperator, right: Expr): Expr {
  return { kind: "binary", operator, left, right };
}

export function and(...operands: readonly Expr[]): Expr {
  return junction("and", true, operands);
}

export function or(...operands: readonly Expr[]): Expr {
  return junction("or", false, operands);
}

function junction(operator: "and" | "or", neutral: boolean, operands: readonly Expr[]): Expr {
  const [first = bool(neutral), ...rest] = operands.filter(
    (operand) => operand.kind !== "bool" || operand.value !== neutral,
  );
  return first.kind === "bool" ? first : rest.reduce((left, right) => binary(left, operator, right), first);
}

function bothWays<Name>(pairs: readonly (readonly [Name, Name])[]): ReadonlyMap<Name, Name> {
  return new Map(pairs.flatMap(([one, other]) => [[one, other] as const, [other, one] as const]));
}

const OPPOSITE_OPERATOR = bothWays<BinaryOperator>([
  ["==", "!="],
  ["<", ">="],
  [">", "<="],
  ["=~", "!~"],
  ["in", "not-in"],
  ["has", "not-has"],
  ["starts-with", "not-starts-with"],
  ["ends-with", "not-ends-with"],
]);
const OPPOSITE_COMMAND = bothWays([["is-empty", "is-not-empty"]]);

/** Negates a condition, by its opposite operator where it has one. */
export function not(operand: Expr): Expr {
  if (operand.kind === "bool") return bool(!operand.value);
  if (operand.kind === "not") return operand.operand;
  if (operand.kind === "binary") {
    const opposite = OPPOSITE_OPERATOR.get(operand.operator);
    if (opposite) return { ...operand, operator: opposite };
  }
  if (operand.kind === "pipeline") {
    const last = operand.stages.at(-1);
    const opposite = last?.kind === "call" ? OPPOSITE_COMMAND.get(last.name) : undefined;
    if (opposite) return { ...operand, stages: [...operand.stages.slice(0, -1), call(opposite)] };
  }
  return { kind: "not", operand };
}

export function closure(parameters: readonly string[], body: Block): Expr {
  return { kind: "closure", parameters: parameters.map((name) => ({ name, form: "required" })), body };
}

export function ifElse(condition: Expr, then: Block, otherwise: Block = []): Expr {
  return otherwise.length > 0 ? { kind: "if", condition, then, otherwise } : { kind: "if", condition, then };
}

/** The value of `result`, computed after `before` has run. */
export function after(before: Block, result: Expr): Expr {
  if (before.length === 0) return result;
  return {
    kind: "subexpression",
    body: [...before, ...(result.kind === "subexpression" ? result.body : [result])],
  };
}

export function declare(keyword: "let" | "mut" | "const", name: string, value: Expr): NodeOf<"declare"> {
  return { kind: "declare", keyword, name, value };
}

export function assign(
  target: Expr,
  value: Expr,
  operator: NodeOf<"assign">["operator"] = "=",
): NodeOf<"assign"> {
  return { kind: "assign", target, operator, value };
}

export function comment(text: string): Statement {
  return { kind: "comment", text };
}

const STATEMENT_KINDS: ReadonlySet<string> = new Set([
  "declare",
  "assign",
  "for",
  "while",
  "loop",
  "break",
  "continue",
  "return",
  "def",
  "alias",
  "comment",
  "blank",
]);

export function isExpr(node: Statement): node is Expr {
  return !STATEMENT_KINDS.has(node.kind);
}

/** False for comments and blank lines. */
export function isCode(node: Statement): boolean {
  return node.kind !== "comment" && node.kind !== "blank";
}
