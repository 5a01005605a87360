/** Drops assignments that nothing reads, and puts a value that is read once in the place where it is read. */
import type { Block, Expr, NodeOf, Statement } from "../../../src/nu/ast.js";
import {
  assign,
  binary,
  concat,
  ifElse,
  int,
  isExpr,
  member,
  not,
  pipe,
  stagesOf,
  variable,
} from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { contains, transform, visit } from "../../../src/nu/walk.js";
import {
  afterInner,
  type Afterwards,
  assigns,
  headOf,
  isLive,
  mapBlocks,
  mentionCount,
  targetOf,
} from "./liveness.js";

type Future = (name: string) => Afterwards;
type Assignment = NodeOf<"assign">;

const UNKNOWN = variable("#unknown");

function isInput(node: Statement): boolean {
  return node.kind === "variable" && node.name.startsWith("#input");
}

function variablesIn(expr: Expr): string[] {
  const names: string[] = [];
  visit(expr, (node) => void (node.kind === "variable" && names.push(node.name)));
  return names;
}

function isTrivial(expr: Expr): boolean {
  if (expr.kind === "member") return isTrivial(expr.target);
  return ["string", "int", "float", "bool", "variable"].includes(expr.kind) && !isInput(expr);
}

/** `$row.index + 1 == 2` is `$row.index == 1`. */
function withoutOffset(node: NodeOf<"binary">): Expr {
  const { left, operator, right } = node;
  const isShifted =
    left.kind === "binary" &&
    left.operator === "+" &&
    left.left.kind === "member" &&
    left.left.path.at(-1)?.key === "index";
  if (!isShifted || left.right.kind !== "int" || right.kind !== "int" || !/^([<>]=?|[=!]=)$/.test(operator))
    return node;
  return binary(left.left, operator, int(right.value - left.right.value));
}

/** Puts a value in a variable's place, keeping pipelines flat. */
export function withValue(block: Block, name: string, value: Expr): Block {
  return transform(block, {
    expr(node) {
      if (node.kind === "variable" && node.name === name) return value;
      if (node.kind === "member" && node.target === value) {
        if (value.kind !== "pipeline")
          return node.path.reduce<Expr>((target, { key, optional }) => member(target, key, optional), value);
        const [step, more] = node.path;
        if (step?.key === 0 && !step.optional && !more) return nu`${value} | first`;
        if (step && !more && typeof step.key === "number")
          return nu`${value} | get ${{ kind: "bare", text: `${step.key}${step.optional ? "?" : ""}` }}`;
      }
      if (node.kind === "interpolation" && value.kind === "string") return concat(node.parts);
      if (node.kind === "binary" && node.left === value) return withoutOffset(node);
      const [first, ...rest] = stagesOf(node);
      return first && rest.length > 0 ? pipe(first, ...rest) : node;
    },
  });
}

function isWithin(root: Statement | Block, name: string, ...kinds: readonly Expr["kind"][]): boolean {
  return contains(
    root,
    (node) =>
      isExpr(node) &&
      kinds.includes(node.kind) &&
      contains(node, (inner) => inner.kind === "variable" && inner.name === name),
  );
}

/** Whether the variable starts the expression's work, so that a long pipeline still reads well there. */
function leads(head: Expr, name: string): boolean {
  if (head.kind === "variable") return head.name === name;
  const marked = head.kind === "call" && head.name.startsWith("#") ? head.args : [];
  const [first] = head.kind === "pipeline" ? head.stages : marked;
  return first !== undefined && leads(first, name);
}

function withHead(node: Statement, name: string, value: Expr): Statement | undefined {
  const head = headOf(node);
  if (
    !head ||
    node.kind === "while" ||
    mentionCount(head, name) !== 1 ||
    isWithin(head, name, "closure", "rowCondition")
  )
    return undefined;
  const isLong = contains(
    value,
    (inner) => inner.kind === "closure" || inner.kind === "if" || isInput(inner),
  );
  if (isLong && !leads(head, name)) return undefined;
  const [filled = head] = withValue([head], name, value).filter(isExpr);
  if (node.kind === "if") return { ...node, condition: filled };
  if (node.kind === "for") return { ...node, items: filled };
  return node.kind === "assign" || node.kind === "return" ? { ...node, value: filled } : filled;
}

export class Pruner {
  /** `isPassing` names the variables that need not keep their names. */
  constructor(private readonly isPassing: (name: string) => boolean) {}

  prune(block: Block, future: Future): Block {
    return block.reduceRight<Block>((rest, written) => {
      const after: Future = (name) => ({ ...future(name), end: isLive(rest, name, future(name)) });
      const node = this.simplified(
        mapBlocks(written, (body) => this.prune(body, (name) => afterInner(written, name, after(name)))),
      );
      const name = targetOf(node);
      if (node?.kind !== "assign" || name === undefined) return node ? [node, ...rest] : rest;
      const isIdle = !after(name).end || (node.value.kind === "variable" && node.value.name === name);
      if (isIdle && !contains(node.value, isInput)) return rest;
      return (this.isPassing(name) && this.moved(node, name, rest, future)) || [node, ...rest];
    }, []);
  }

  /** An `if` without empty branches, or the one assignment that it amounts to. */
  private simplified(node: Statement): Statement | undefined {
    if (node.kind !== "if") return node;
    const { condition, then, otherwise = [] } = node;
    if (then.length === 0)
      return otherwise.length === 0 ? undefined : this.simplified(ifElse(not(condition), otherwise));
    const [[first], [second]] = [then, otherwise];
    const name = targetOf(first);
    const isChoice =
      first?.kind === "assign" && then.length === 1 && otherwise.length <= 1 && name !== undefined;
    if (!isChoice || (second ? targetOf(second) !== name : !this.isPassing(name)))
      return ifElse(condition, then, otherwise);
    return assign(
      first.target,
      ifElse(condition, [first.value], [second?.kind === "assign" ? second.value : first.target]),
    );
  }

  /** The rest of a block with the assignment moved into it, if it then needs no statement of its own here. */
  private moved(node: Assignment, name: string, rest: Block, future: Future): Block | undefined {
    const { value } = node;
    const sources = variablesIn(value);
    const isDone = (block: Block): boolean => !isLive(block, name, future(name));
    const disturbs = (block: Block): boolean => sources.some((source) => assigns(block, source));
    const isRebound = contains(
      rest,
      (inner) => inner.kind === "for" && [name, ...sources].includes(inner.name),
    );
    if (
      isTrivial(value) &&
      !assigns(rest, name) &&
      !disturbs(rest) &&
      !isRebound &&
      !isWithin(rest, name, "closure")
    ) {
      const filled = withValue(rest, name, value);
      if (isDone(filled)) return filled;
    }
    const at = rest.findIndex((each) => mentionCount(each, name) > 0);
    const user = rest[at];
    if (!user || disturbs(rest.slice(0, at)) || (at > 0 && contains(value, isInput))) return undefined;
    const into = (moving: Expr): Statement | undefined =>
      withHead(user, name, moving) ??
      this.sunk({ ...node, value: moving }, name, user, rest.slice(at + 1), future);
    // The value may read the variable's earlier value, so a stand-in shows whether this one is still needed.
    const trial = into(withValue([value], name, UNKNOWN).find(isExpr) ?? value);
    const changed = trial && isDone(rest.with(at, trial)) ? into(value) : undefined;
    return changed && rest.with(at, changed);
  }

  /** Moves an assignment into the only branch that needs it. */
  private sunk(
    node: Assignment,
    name: string,
    user: Statement,
    rest: Block,
    future: Future,
  ): Statement | undefined {
    if (user.kind !== "if" || mentionCount(user.condition, name) > 0 || contains(node.value, isInput))
      return undefined;
    const after: Future = (each) => ({ ...future(each), end: isLive(rest, each, future(each)) });
    const needs = (body: Block): boolean => isLive(body, name, after(name));
    if (needs(user.then) && needs(user.otherwise ?? [])) return undefined;
    return this.simplified(
      mapBlocks(user, (body) => (needs(body) ? this.prune([node, ...body], after) : body)),
    );
  }
}
