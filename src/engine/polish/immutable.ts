/** After variables are declared: a `let` in place of a `mut` and its frozen copy, wherever that is as clear. */
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { declare, isCode, variable } from "../../nu/build.js";
import { contains, isFrame, transform, visit } from "../../nu/walk.js";
import { isCall } from "../calls.js";
import { asCondition } from "./switches.js";
import { alternatives, assignedName, usageOf } from "./usage.js";

export function isCopy(node: Statement): node is NodeOf<"declare"> {
  return (
    node.kind === "declare" &&
    node.keyword === "let" &&
    node.value.kind === "variable" &&
    node.value.name === node.name
  );
}

/** The value that a branching statement leaves in the variable, if it does nothing else but print and prepare it. */
function valueAfter(node: Statement, name: string, old: Expr): Expr | undefined {
  const inBranch = (branch: Block): Block | undefined => {
    const last = branch.findLast(isCode);
    if (!last) return [...branch, old];
    if (!usageOf(branch).writes.has(name)) return usageOf(branch).jumps ? branch : undefined;
    const value = valueAfter(last, name, old);
    const others = branch.filter((each) => each !== last && isCode(each));
    return value && others.every((each) => isCall(each, "print") || isOwnLet(each, name))
      ? branch.map((each) => (each === last ? { ...value, trailingComment: last.trailingComment } : each))
      : undefined;
  };
  if (node.kind === "assign")
    return assignedName(node) === name && canMove(node.value) ? node.value : undefined;
  if (node.kind === "if" && usageOf(node.condition).writes.size === 0) {
    const [then, otherwise] = [inBranch(node.then), inBranch(node.otherwise ?? [])];
    return then && otherwise && { ...node, then, otherwise, trailingComment: undefined };
  }
  if (node.kind !== "match") return undefined;
  const all = alternatives(node) ? node.arms : [...node.arms, { patterns: [], body: [] }];
  const arms = all.flatMap((arm) => {
    const body = inBranch(arm.body);
    return body ? { ...arm, body } : [];
  });
  return arms.length === all.length ? { ...node, arms, trailingComment: undefined } : undefined;
}

function isOwnLet(node: Statement, changed: string): boolean {
  return node.kind === "declare" && node.keyword === "let" && node.name !== changed && canMove(node.value);
}

/** Whether the value can become that of a branch. A `try` can if its own value goes through a command. */
function canMove(value: Expr): boolean {
  const isPiped = value.kind === "pipeline" && isCall(value.stages.at(-1), "default");
  return !contains(value, ({ kind }) => kind === "assign" || (kind === "try" && !isPiped));
}

function isLiteral({ kind }: Expr): boolean {
  return kind === "string" || kind === "int" || kind === "bool" || kind === "null";
}

/** A variable, or a text made of them, that one `if` would have to repeat at most once. */
function isShortText(value: Expr, change: Statement): boolean {
  const parts = value.kind === "interpolation" ? value.parts : [value];
  const isFlat =
    change.kind === "if" &&
    !change.otherwise &&
    change.then.every(({ kind }) => kind !== "if" && kind !== "match");
  return isFlat && parts.every((part) => typeof part === "string" || part.kind === "variable");
}

/** `let x = a` and then `let x = if c { b } else { $x }`, as one `let`. */
function joined(first: NodeOf<"declare">, change: Statement): Statement | undefined {
  const isPlain =
    (isLiteral(first.value) || isShortText(first.value, change)) && first.trailingComment === undefined;
  const value =
    isPlain &&
    change.kind !== "assign" &&
    !usageOf(change).needs.has(first.name) &&
    valueAfter(change, first.name, first.value);
  return value
    ? {
        ...declare("let", first.name, asCondition(value) as Expr),
        origin: change.origin,
        trailingComment: change.trailingComment,
      }
    : undefined;
}

/** Where each `mut` of the block is declared, changed and frozen. */
interface Life {
  readonly start: number;
  readonly changes: number[];
  firstRead?: number;
  frozenAt?: number;
  isCaptured?: boolean;
}

function livesIn(block: Block, captured: ReadonlySet<string>): Life[] {
  const lives: Life[] = [];
  const current = new Map<string, Life>();
  for (const [index, node] of block.entries()) {
    for (const name of usageOf(node).writes) current.get(name)?.changes.push(index);
    for (const name of usageOf(node).needs) {
      const life = current.get(name);
      if (life) life.firstRead ??= index;
    }
    for (const name of current.size > 0 ? capturedBy(node) : []) {
      const life = current.get(name);
      if (life?.frozenAt !== undefined) life.isCaptured = true;
    }
    if (node.kind !== "declare") continue;
    const life = current.get(node.name);
    if (life && life.frozenAt === undefined && isCopy(node)) life.frozenAt = index;
    else if (node.keyword !== "mut") current.delete(node.name);
    else
      current.set(
        node.name,
        lives[lives.push({ start: index, changes: [], isCaptured: captured.has(node.name) }) - 1] as Life,
      );
  }
  return lives;
}

function capturedBy(root: Statement): string[] {
  const names: string[] = [];
  visit(root, (node) => {
    if (isFrame(node)) names.push(...usageOf(node).needs);
    return !isFrame(node);
  });
  return names;
}

/** The statements that take the place of the `mut` and its changes, by their positions. */
function asLets(
  block: Block,
  { start, changes, firstRead, isCaptured }: Life,
): [number, Block][] | undefined {
  const first = block[start] as NodeOf<"declare">;
  const [next = start, ...later] = changes;
  const isUnread = next <= (firstRead ?? Infinity);
  const { needs } = usageOf(first.value);
  const isSteady =
    needs.size === 0 ||
    block
      .slice(start + 1, next + 1)
      .every(
        (node) =>
          !contains(
            node,
            (each) => (each.kind === "declare" || each.kind === "for") && needs.has(each.name),
          ) && [...usageOf(node).writes].every((name) => name === first.name || !needs.has(name)),
      );
  const whole =
    isUnread && isSteady && block[start - 1]?.kind !== "comment"
      ? joined(first, block[next] as Statement)
      : undefined;
  if (changes.length === 0 || (!isCaptured && (!whole || later.length > 0))) return undefined;
  const steps = (whole ? later : changes).flatMap((index): [number, Block][] => {
    const { origin, trailingComment } = block[index] as Statement;
    const value = valueAfter(block[index] as Statement, first.name, variable(first.name));
    return value ? [[index, [{ ...declare("let", first.name, value), origin, trailingComment }]]] : [];
  });
  if (steps.length < (whole ? later : changes).length) return undefined;
  return whole
    ? [[start, []], [next, [whole]], ...steps]
    : [[start, [{ ...first, keyword: "let", type: undefined }]], ...steps];
}

function inBlock(block: Block, captured: ReadonlySet<string>): Block {
  if (!block.some((node) => node.kind === "declare" && node.keyword === "mut")) return block;
  const replacements = new Map<number, Block>();
  for (const life of livesIn(block, captured)) {
    const lets = asLets(block, life);
    for (const [index, nodes] of lets ?? []) replacements.set(index, nodes);
    if (life.frozenAt !== undefined && (lets || !life.isCaptured)) replacements.set(life.frozenAt, []);
  }
  return replacements.size === 0 ? block : block.flatMap((node, index) => replacements.get(index) ?? [node]);
}

/** Drops each copy of what is a `let` of the same block already. */
function withoutRepeats(block: Block): Block {
  if (!block.some(isCopy)) return block;
  const immutable = new Set<string>();
  return block.filter((node) => {
    const isRepeat = isCopy(node) && immutable.has(node.name) && node.trailingComment === undefined;
    if (node.kind === "declare" && node.keyword === "mut") immutable.delete(node.name);
    else if (node.kind === "declare") immutable.add(node.name);
    return !isRepeat;
  });
}

/** `captured` are the variables that a `def` reads which is not in `body` yet. */
export function preferImmutable(body: Block, captured: ReadonlySet<string>): Block {
  return transform(body, { block: (block) => withoutRepeats(inBlock(block, captured)) });
}

/** `let x = a` and a later `mut x = $x` are one `mut`, unless a closure reads it in between. */
export function declaringOnce(block: Block): Block {
  if (!block.some(isMutableCopy)) return block;
  const merged: (Statement | undefined)[] = [...block];
  const lets = new Map<string, number>();
  for (const [index, node] of block.entries()) {
    for (const name of lets.size > 0 ? capturedBy(node) : []) lets.delete(name);
    if (node.kind !== "declare") continue;
    const start = lets.get(node.name);
    const first = start === undefined ? undefined : block[start];
    lets.delete(node.name);
    if (node.keyword === "let") lets.set(node.name, index);
    else if (start !== undefined && first?.kind === "declare" && isMutableCopy(node))
      [merged[start], merged[index]] = [{ ...first, keyword: "mut", type: node.type }, undefined];
  }
  return merged.filter((node) => node !== undefined);
}

function isMutableCopy(node: Statement): boolean {
  return (
    node.kind === "declare" &&
    node.keyword === "mut" &&
    node.value.kind === "variable" &&
    node.value.name === node.name
  );
}
