/** Which variables a piece of Nushell reads and writes. */
import type { Block, Expr, Statement } from "../../nu/ast.js";
import { contains, isBlock, mapChildren } from "../../nu/walk.js";

export interface Usage {
  /** Read, possibly before this code has assigned them. */
  readonly needs: ReadonlySet<string>;
  /** Assigned on some path, outside closures. */
  readonly writes: ReadonlySet<string>;
  /** Assigned on every path that gets to the end. */
  readonly settles: ReadonlySet<string>;
  /** No path gets to the end. */
  readonly jumps: boolean;
}

const NOTHING: ReadonlySet<string> = new Set();
const UNUSED: Usage = { needs: NOTHING, writes: NOTHING, settles: NOTHING, jumps: false };
const known = new WeakMap<object, Usage>();

/** The variable that an assignment's target starts from. */
export function rootName(target: Expr): string | undefined {
  if (target.kind === "member") return rootName(target.target);
  return target.kind === "variable" ? target.name : undefined;
}

/** The name that a statement gives a whole new value. */
export function assignedName(node: Statement): string | undefined {
  return node.kind === "assign" && node.operator === "=" && node.target.kind === "variable"
    ? node.target.name
    : undefined;
}

const JUMPING_COMMANDS = new Set(["exit", "leave", "exit-with", "fail-with", "error make"]);

export function isJump(node: Statement): boolean {
  if (node.kind === "call") return JUMPING_COMMANDS.has(node.name);
  return node.kind === "return" || node.kind === "break" || node.kind === "continue";
}

export function usageOf(root: Statement | Block): Usage {
  if (!isBlock(root)) {
    const { kind } = root;
    if (kind === "string" || kind === "bare" || kind === "int") return UNUSED;
  }
  let usage = known.get(root);
  if (!usage) known.set(root, (usage = isBlock(root) ? blockUsage(root) : nodeUsage(root)));
  return usage;
}

/** Gathers names. Most nodes add none to those of one child, whose set is then shared. */
class Names {
  all = NOTHING;
  private own: Set<string> | undefined;

  add(name: string): void {
    if (!this.all.has(name)) (this.all = this.own ??= new Set(this.all)).add(name);
  }

  include(names: ReadonlySet<string>, isHidden?: (name: string) => boolean): void {
    if (names.size === 0) return;
    if (!isHidden && this.all.size === 0) this.all = names;
    else for (const name of names) if (!isHidden?.(name)) this.add(name);
  }
}

function blockUsage(block: Block): Usage {
  const [needs, writes, settles] = [new Names(), new Names(), new Names()];
  const declared = new Names();
  const isDeclared = (name: string): boolean => declared.all.has(name);
  const isGiven = (name: string): boolean => settles.all.has(name) || isDeclared(name);
  let jumps = false;
  for (const node of block) {
    const usage = usageOf(node);
    const hides = declared.all.size > 0;
    needs.include(usage.needs, hides || settles.all.size > 0 ? isGiven : undefined);
    writes.include(usage.writes, hides ? isDeclared : undefined);
    settles.include(usage.settles, hides ? isDeclared : undefined);
    if (node.kind === "declare") declared.add(node.name);
    jumps ||= usage.jumps;
  }
  return { needs: needs.all, writes: writes.all, settles: settles.all, jumps };
}

function boundNames(node: Statement): readonly string[] {
  if (node.kind === "closure" || node.kind === "def") return node.parameters.map(({ name }) => name);
  if (node.kind === "for") return [node.name];
  return node.kind === "rowCondition" ? ["it"] : [];
}

function nodeUsage(node: Statement): Usage {
  if (node.kind === "variable")
    return { needs: new Set<string>().add(node.name), writes: NOTHING, settles: NOTHING, jumps: false };
  const [needs, writes] = [new Names(), new Names()];
  const bound = boundNames(node);
  const isBound = bound.length > 0 ? (name: string): boolean => bound.includes(name) : undefined;
  const whole = assignedName(node);
  const include = <Child extends Expr | Block>(child: Child): Child => {
    const outside = node.kind === "for" && child === node.items;
    const usage = usageOf(child);
    if (node.kind === "assign" && whole !== undefined && child === node.target && child !== node.value)
      return child;
    needs.include(usage.needs, outside ? undefined : isBound);
    if (node.kind !== "closure" && node.kind !== "def") writes.include(usage.writes);
    return child;
  };
  mapChildren(node, { expr: include, block: include });
  const target = node.kind === "assign" ? rootName(node.target) : undefined;
  if (target !== undefined) writes.add(target);
  const paths = alternatives(node)
    ?.map(usageOf)
    .filter((path) => !path.jumps);
  const settles = whole === undefined ? settledByAll(paths) : new Set([whole]);
  return { needs: needs.all, writes: writes.all, settles, jumps: isJump(node) || paths?.length === 0 };
}

function settledByAll(paths: readonly Usage[] | undefined): ReadonlySet<string> {
  const settled = paths?.[0]?.settles;
  if (!settled?.size) return NOTHING;
  return new Set([...settled].filter((name) => paths?.every((path) => path.settles.has(name))));
}

/** The blocks of which exactly one runs. */
export function alternatives(node: Statement): readonly Block[] | undefined {
  if (node.kind === "if") return node.otherwise && [node.then, node.otherwise];
  const complete = node.kind === "match" && node.arms.some((arm) => arm.patterns.length === 0 && !arm.guard);
  return complete ? node.arms.map((arm) => arm.body) : undefined;
}

/** Calls of the script's own functions carry this prefix until names are chosen. */
export const OWN_COMMAND = "\0";

/** Whether one round of a loop can affect the next, or do anything that a lazy `each` would disturb. */
export function carriesState(body: Block): boolean {
  const { needs, writes } = usageOf(body);
  if ([...writes].some((name) => needs.has(name))) return true;
  return contains(
    body,
    (node) =>
      isJump(node) ||
      node.kind === "external" ||
      (node.kind === "call" &&
        (node.name === "cd" || node.name.startsWith(OWN_COMMAND) || node.name.startsWith("read-"))),
  );
}

/** Rewrites each statement, given the names that are `mut` where it stands. */
export function withMutables(
  body: Block,
  outer: ReadonlySet<string>,
  rewrite: (node: Statement, mutable: ReadonlySet<string>) => Block,
): Block {
  let own: Set<string> | undefined;
  const rewritten: Statement[] = [];
  for (const node of body) {
    rewritten.push(...rewrite(node, own ?? outer));
    if (node.kind === "declare" && (own ?? outer).has(node.name) !== (node.keyword === "mut")) {
      own ??= new Set(outer);
      if (!own.delete(node.name)) own.add(node.name);
    }
  }
  return rewritten;
}
