/** The last pass: shapes that are right, but that nobody would write by hand. */
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { binary, call, concat, int, isCode, isExpr, list, pipe, stagesOf, str } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { nu } from "../../nu/template.js";
import { contains, transform } from "../../nu/walk.js";
import { isCall } from "../calls.js";
import { asTest, codeStatus } from "../result.js";
import { isCheap, isHarmless } from "../temporaries.js";
import { asCondition } from "./switches.js";
import { assignedName, isJump, usageOf } from "./usage.js";

/** `isText` tells the variables that always hold a string. */
export function tidyLeftovers(body: Block, isText: (name: string) => boolean): Block {
  return transform(body, { expr: tidyExpr, block: (block) => tidyBlock(block, isText) });
}

function tidyExpr(node: Expr): Expr {
  if (node.kind === "binary") return asMembership(node) ?? asPlainTest(node) ?? node;
  if (node.kind === "pipeline") return withoutFinalNewline(node) ?? withoutIdleDefaults(node);
  if (node.kind === "interpolation" && node.parts.some(isLiteral)) return withLiteralsWritten(node);
  if (node.kind === "if")
    return (
      asOwnCondition(node) ??
      asOwnSubject(node) ??
      withoutCertainTest(node) ??
      withConditionsJoined(node) ??
      node
    );
  return node.kind === "call" && node.name === "each" ? withoutNullBranch(node) : node;
}

function isSame(one: Expr, other: Expr): boolean {
  return one.kind === other.kind && printInline(one) === printInline(other);
}

function onlyExpr(block: Block | undefined): Expr | undefined {
  const only = block?.length === 1 ? block[0] : undefined;
  return only && isExpr(only) && only.trailingComment === undefined ? only : undefined;
}

/** `(if c { 0 } else { 1 }) == 0` is `c`. */
function asPlainTest({ left, operator, right }: NodeOf<"binary">): Expr | undefined {
  const isZeroTest = operator === "==" && left.kind === "if" && right.kind === "int" && right.value === 0n;
  return isZeroTest ? asTest(codeStatus(left)) : undefined;
}

/** `$x == a or $x == b` is `$x in [a b]`, and its opposite is `not-in`. */
function asMembership({ left, operator, right, origin }: NodeOf<"binary">): Expr | undefined {
  if ((operator !== "or" && operator !== "and") || left.kind !== "binary" || right.kind !== "binary")
    return undefined;
  const [single, several] = operator === "or" ? (["==", "in"] as const) : (["!=", "not-in"] as const);
  const textsOf = (test: NodeOf<"binary">): readonly Expr[] => {
    if (test.operator === single) return [test.right];
    return test.operator === several && test.right.kind === "list" ? test.right.items : [];
  };
  const sides = [left, right].map(textsOf);
  if (!sides.every((texts) => texts.length > 0 && texts.every(({ kind }) => kind === "string")))
    return undefined;
  return isCheap(left.left) && isSame(left.left, right.left)
    ? { ...binary(left.left, several, list(sides.flat())), origin }
    : undefined;
}

function isLiteral(part: string | Expr): part is NodeOf<"int" | "string"> {
  return typeof part !== "string" && (part.kind === "int" || part.kind === "string");
}

function withLiteralsWritten(node: NodeOf<"interpolation">): Expr {
  const text = concat(node.parts.map((part) => (isLiteral(part) ? String(part.value) : part)));
  return text.kind === "string" || text.kind === "interpolation"
    ? { ...text, style: node.style, origin: node.origin }
    : node;
}

/** The text that a `default` stage gives, and whether it gives it for an empty input too. */
function defaultOf(stage: Expr | undefined): { text: string; ifEmpty: boolean } | undefined {
  const value = isCall(stage, "default") ? stage.args.at(-1) : undefined;
  return value?.kind === "string" && isCall(stage, "default")
    ? { text: value.value, ifEmpty: stage.args.length > 1 }
    : undefined;
}

/** Drops each `default` that the one before leaves nothing to do. */
function withoutIdleDefaults(node: NodeOf<"pipeline">): Expr {
  const isIdle = (stage: Expr, index: number): boolean => {
    const earlier = isCall(stage, "default") ? defaultOf(node.stages[index - 1]) : undefined;
    return (
      earlier !== undefined &&
      ((stage.kind === "call" && stage.args.length === 1) || (earlier.ifEmpty && earlier.text !== ""))
    );
  };
  return node.stages.some(isIdle)
    ? { ...node, stages: node.stages.filter((stage, index) => !isIdle(stage, index)) }
    : node;
}

/** `else if true { a } else { b }` is `else { a }`. */
function withoutCertainTest(node: NodeOf<"if">): Expr | undefined {
  const next = onlyExpr(node.otherwise);
  const isCertain = next?.kind === "if" && next.condition.kind === "bool" && next.condition.value;
  return isCertain ? { ...node, otherwise: next.then } : undefined;
}

/** `if c { true } else { false }` is `c`. */
function asOwnCondition(node: NodeOf<"if">): Expr | undefined {
  const test = asCondition(node);
  return test !== node && isExpr(test) && isHarmless(test)
    ? { ...test, origin: node.origin, trailingComment: node.trailingComment }
    : undefined;
}

/** `if $code == 0 { 0 } else { $code }` is `$code`. */
function asOwnSubject({ condition, then, otherwise, trailingComment }: NodeOf<"if">): Expr | undefined {
  const [equal, other] = [onlyExpr(then), onlyExpr(otherwise)];
  if (equal?.kind !== "int" || other?.kind !== "variable" || condition.kind !== "binary") return undefined;
  const isIdle =
    condition.operator === "==" && isSame(condition.left, other) && isSame(condition.right, equal);
  return isIdle ? { ...other, trailingComment } : undefined;
}

const SHORT_CONDITION = 72;

/** `if a { if b { ... } }` is `if a and b { ... }`. */
function withConditionsJoined(node: NodeOf<"if">): Expr | undefined {
  const inner = node.otherwise ? undefined : onlyExpr(node.then);
  if (inner?.kind !== "if" || inner.otherwise || ![node, inner].every(({ condition }) => isCheap(condition)))
    return undefined;
  const condition = tidyExpr(binary(node.condition, "and", inner.condition));
  return printInline(condition).length > SHORT_CONDITION
    ? undefined
    : { ...node, condition, then: inner.then };
}

/** `each` drops what an `if` gives when it takes no branch, just as it drops a null. */
function withoutNullBranch(node: NodeOf<"call">): Expr {
  const [block, ...others] = node.args;
  const last = block?.kind === "closure" && others.length === 0 ? block.body.at(-1) : undefined;
  if (block?.kind !== "closure" || last?.kind !== "if" || onlyExpr(last.otherwise)?.kind !== "null")
    return node;
  return { ...node, args: [{ ...block, body: block.body.with(-1, { ...last, otherwise: undefined }) }] };
}

/** Whether a row condition holds only for lines that are not empty. */
function needsText(test: Expr): boolean {
  if (test.kind !== "binary") return false;
  const { left, operator, right } = test;
  if (operator === "and") return needsText(left) || needsText(right);
  if (left.kind !== "variable" || left.name !== "it" || right.kind !== "string") return false;
  if (operator === "!=") return right.value === "";
  return ["starts-with", "ends-with", "has", "=="].includes(operator) && /^[^\n]+$/.test(right.value);
}

/** Whether the stages give lines of which none is empty. */
function givesFilledLines(stages: readonly Expr[]): boolean {
  const index = stages.findLastIndex((stage) => !isCall(stage, "sort", "uniq", "reverse", "skip", "drop"));
  const last = stages[index];
  if (last && printInline(last) === "get path") return isCall(stages[index - 1], "which");
  const test = isCall(last, "where") ? last.args[0] : undefined;
  return isCall(stages[index - 1], "lines") && test?.kind === "rowCondition" && needsText(test.condition);
}

/** `to text` ends the last line, only for `chomp` to take that off again. */
function withoutFinalNewline(node: NodeOf<"pipeline">): Expr | undefined {
  const { stages } = node;
  const at = stages.findIndex(
    (stage, index) => isCall(stage, "chomp") && isCall(stages[index - 1], "to text"),
  );
  const [first, ...before] = at < 2 ? [] : stages.slice(0, at - 1);
  const rest = stages.slice(at + 1);
  // Splitting into words drops the newlines anyway.
  if (!first || !(isCall(rest[0], "split-words", "expand-words") || givesFilledLines([first, ...before])))
    return undefined;
  const joining = { ...call("str join", str("\n")), origin: stages[at]?.origin };
  return { ...node, stages: [first, ...before, joining, ...rest] };
}

/** `if ($x | is-not-empty) { $x } else { y }` is `$x | default --empty y`. */
function asFallback(node: Expr): Expr | undefined {
  if (node.kind !== "if") return undefined;
  const [subject, test, ...more] = stagesOf(node.condition);
  if (subject?.kind !== "variable" || !isCall(test, "is-empty", "is-not-empty") || more.length > 0)
    return undefined;
  const branches = [node.then, node.otherwise].map(onlyExpr);
  const [kept, fallback] = test.name === "is-empty" ? branches.toReversed() : branches;
  if (!kept || !fallback || !["string", "interpolation", "variable"].includes(fallback.kind))
    return undefined;
  return isSame(kept, subject) && isCheap(fallback)
    ? { ...nu`${subject} | default --empty ${fallback}`, origin: node.origin }
    : undefined;
}

/** How many items a statement such as `$args = $args | skip` takes off its own variable. */
function skipping(node: Statement | undefined): { name: string; count: bigint } | undefined {
  if (node?.kind !== "assign" && node?.kind !== "declare") return undefined;
  const name = node.kind === "declare" ? node.name : assignedName(node);
  const [source, step, more] = stagesOf(node.value);
  if (source?.kind !== "variable" || source.name !== name || !isCall(step, "skip") || more) return undefined;
  const count = step.args[0] ?? int(1);
  return count.kind === "int" && node.trailingComment === undefined
    ? { name, count: count.value }
    : undefined;
}

/** `shift; shift` */
function withSkipsJoined(earlier: Statement | undefined, node: Statement): Statement | undefined {
  const second = earlier?.kind === node.kind ? skipping(node) : undefined;
  const first = second && skipping(earlier);
  if (!first || first.name !== second.name || (node.kind !== "assign" && node.kind !== "declare"))
    return undefined;
  return {
    ...node,
    value: pipe(stagesOf(node.value)[0] as Expr, call("skip", int(first.count + second.count))),
  };
}

/** A guard that cannot fire, as after a `shift` that is certain to succeed. */
function isDeadGuard(node: Statement): boolean {
  if (node.trailingComment !== undefined) return false;
  if (node.kind !== "if" || node.otherwise || node.condition.kind !== "bool" || node.condition.value)
    return false;
  const last = node.then.at(-1);
  return last !== undefined && isJump(last) && !contains(node.then, (each) => !isCode(each));
}

/** Whether the statement has no value, and loses no failure at the end of a block. */
function endsCleanly(node: Statement | undefined): boolean {
  if (node?.kind === "if")
    return [node.then, node.otherwise ?? []].every((path) => endsCleanly(path.findLast(isCode)));
  if (node?.kind === "match") return node.arms.every(({ body }) => endsCleanly(body.findLast(isCode)));
  return (
    !node ||
    isJump(node) ||
    /^(assign|declare|for|while|null)$/.test(node.kind) ||
    isCall(node, "attempt", "print", "say")
  );
}

/** `$x = $"($x)more"` is `$x += "more"`. */
function asAppend(node: Statement, isText: (name: string) => boolean): Statement | undefined {
  if (node.kind !== "assign" || !node.undeclared || node.value.kind !== "interpolation") return undefined;
  const [old, ...more] = node.value.parts;
  const isOwn = typeof old === "object" && old.kind === "variable" && old.name === assignedName(node);
  if (!isOwn || more.length === 0 || !isText(old.name) || usageOf(node.value).writes.size > 0)
    return undefined;
  const [only] = more;
  const value: Expr =
    more.length === 1 && typeof only === "string" ? str(only) : { ...node.value, parts: more };
  return {
    ...node,
    operator: "+=",
    value: value.kind === "string" ? { ...value, style: node.value.style } : value,
  };
}

/** `let x = value; $x` at the end of a block is `value`. */
function withoutFinalName(block: readonly Statement[]): Block {
  const [naming, last] = block.slice(-2);
  if (naming?.kind !== "declare" || last?.kind !== "variable" || last.name !== naming.name) return block;
  const isPlain = naming.trailingComment === undefined && last.trailingComment === undefined;
  // A `let` collects a stream, and so raises its errors on the spot.
  return isPlain && block.length > 2 && isHarmless(naming.value)
    ? [...block.slice(0, -2), naming.value]
    : block;
}

function tidyBlock(whole: Block, isText: (name: string) => boolean): Block {
  const before = whole.at(-1)?.kind === "null" ? whole.slice(0, -1).findLast(isCode) : undefined;
  const block = before && isExpr(before) && endsCleanly(before) ? whole.slice(0, -1) : whole;
  const tidy: Statement[] = [];
  // The first statement gets the block's input, and the last gives its value.
  const [first, last] = [block.find(isCode), block.findLast(isCode)];
  for (const node of block) {
    if (node !== first && node !== last && isDeadGuard(node)) continue;
    const joined = withSkipsJoined(tidy.at(-1), node);
    if (joined) tidy.pop();
    const stores = node.kind === "declare" || node.kind === "assign";
    const value = stores ? asFallback(node.value) : undefined;
    tidy.push(joined ?? asAppend(node, isText) ?? (stores && value ? { ...node, value } : node));
  }
  return withoutFinalName(tidy);
}
