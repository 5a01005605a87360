/** Turns the items that `main` reads from its list of arguments into named parameters. */
import { renameInBlock } from "../../src/engine/polish/snapshots.js";
import type { Block, Expr, NodeOf, Parameter, Statement } from "../../src/nu/ast.js";
import {
  and,
  binary,
  bool,
  comment,
  int,
  not,
  NULL,
  or,
  pipe,
  stagesOf,
  variable,
} from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { mentions, transform, visit } from "../../src/nu/walk.js";
import { namesUsedIn } from "../functions/names.js";
import type { Callable } from "../functions/shifted.js";

const MOST_PARAMETERS = 9;

/** `least <= $# <= most`, or its opposite. */
interface CountTest {
  readonly kind: "count";
  readonly least: number;
  readonly most: number;
  readonly holds: boolean;
}

type ListUse =
  | CountTest
  | { readonly kind: "item"; readonly index: number; readonly isOptional: boolean }
  | { readonly kind: "rest"; readonly skipped: number };

/** Stands for the list as `main` was given it, and not as `shift` has left it. */
const GIVEN = variable("\0given");

function isGiven(node: Statement | undefined): boolean {
  return node?.kind === "variable" && node.name === GIVEN.name;
}

/** The command that the list is piped into first. */
function stepOf(node: Statement): NodeOf<"call"> | undefined {
  const [source, step] = node.kind === "pipeline" ? node.stages : [];
  return isGiven(source) && step?.kind === "call" ? step : undefined;
}

function countTestOf({ left, operator, right }: NodeOf<"binary">): CountTest | undefined {
  if (stepOf(left)?.name !== "length" || stagesOf(left).length > 2 || right.kind !== "int") return undefined;
  const count = Number(right.value);
  const holds = ["==", ">=", ">"].includes(operator);
  if (operator === "==" || operator === "!=") return { kind: "count", least: count, most: count, holds };
  if (operator === ">=" || operator === "<") return { kind: "count", least: count, most: Infinity, holds };
  return operator === ">" || operator === "<="
    ? { kind: "count", least: count + 1, most: Infinity, holds }
    : undefined;
}

function useOf(node: Statement): ListUse | undefined {
  if (node.kind === "binary") return countTestOf(node);
  const [first, ...more] = node.kind === "member" && isGiven(node.target) ? node.path : [];
  if (typeof first?.key === "number" && more.length === 0)
    return { kind: "item", index: first.key, isOptional: first.optional };
  const step = stepOf(node);
  const [count = int(1)] = step?.args ?? [];
  if (step?.name === "skip" && count.kind === "int") return { kind: "rest", skipped: Number(count.value) };
  if (!/^is-(not-)?empty$/.test(step?.name ?? "") || stagesOf(node as Expr).length > 2) return undefined;
  return { kind: "count", least: 1, most: Infinity, holds: step?.name === "is-not-empty" };
}

/** Undefined if the list is also used as a whole. */
function usesIn(body: Block): ListUse[] | undefined {
  const uses: ListUse[] = [];
  let mentioned = 0;
  visit(body, (node) => {
    const use = useOf(node);
    if (use) uses.push(use);
    mentioned += Number(isGiven(node));
    return true;
  });
  return mentioned === uses.length ? uses : undefined;
}

/** How many parameters the use needs before the rest. */
function reach(use: ListUse): number {
  if (use.kind === "count") return use.most === Infinity ? use.least - 1 : use.most;
  return use.kind === "item" ? use.index + 1 : use.skipped;
}

/** The positions that a run is certain to read, up to the first statement that depends on a flag. */
function alwaysRead(body: Block, flags: readonly Parameter[]): Set<number> {
  const read = new Set<number>();
  const enter = (node: Statement): boolean => {
    const use = useOf(node);
    if (use?.kind === "item") read.add(use.index);
    if (node.kind === "if" || node.kind === "while") visit(node.condition, enter);
    else if (node.kind === "match") visit(node.subject, enter);
    else if (node.kind === "for") visit(node.items, enter);
    else if (node.kind === "binary" && ["and", "or"].includes(node.operator)) visit(node.left, enter);
    else return true;
    return false;
  };
  const end = body.findIndex(
    (node) => node.kind === "if" && flags.some(({ name }) => mentions(node.condition, name)),
  );
  visit(end < 0 ? body : body.slice(0, end), enter);
  return read;
}

function withParameters(body: Block, names: readonly string[], rest: Expr): Block {
  const atLeast = (count: number): Expr => {
    if (count < 1) return bool(true);
    const name = names[count - 1];
    return name === undefined ? nu`${rest} | is-not-empty` : binary(variable(name), "!=", NULL);
  };
  const replacement = (node: Expr, use: ListUse): Expr => {
    if (use.kind === "item") return variable(names[use.index] ?? "");
    if (use.kind === "rest") return pipe(rest, ...stagesOf(node).slice(2));
    const bounds = [atLeast(use.least), ...(use.most === Infinity ? [] : [not(atLeast(use.most + 1))])];
    return use.holds ? and(...bounds) : or(...bounds.map(not));
  };
  return transform(body, {
    expr(node) {
      const use = useOf(node);
      return use ? { ...replacement(node, use), origin: node.origin } : node;
    },
  });
}

/** What `shift` has come to, once the parameters have taken its items. */
function withoutCopy(body: Block, name: string): Block {
  return body.flatMap((node): Block => {
    const isCopy =
      node.kind === "declare" &&
      node.keyword === "let" &&
      node.name === name &&
      printInline(node.value) === `$${name}`;
    if (!isCopy) return [node];
    return node.trailingComment === undefined ? [] : [comment(node.trailingComment)];
  });
}

/** With `isStrict`, a missing argument that is read must stay an error. */
export function withPositionals(signature: Callable, isStrict: boolean): Callable {
  const rest = signature.parameters.find(({ form }) => form === "rest");
  const body = rest && renameInBlock(signature.body, rest.name, GIVEN);
  const uses = body && usesIn(body);
  const count = Math.max(0, ...(uses ?? []).map(reach));
  if (!uses || count === 0 || uses.some((use) => use.kind === "rest" && use.skipped < count))
    return signature;
  const flags = signature.parameters.filter(({ form }) => form === "flag");
  const earlier = signature.parameters.filter(({ form }) => form === "required" || form === "optional");
  const names = Array.from({ length: count }, (_, index) => `arg${earlier.length + index + 1}`);
  const taken = namesUsedIn(signature);
  if (earlier.length + count > MOST_PARAMETERS || names.some((name) => taken.has(name))) return signature;
  const read = alwaysRead(body, flags);
  const mayLack =
    earlier.some(({ form }) => form === "optional") || uses.some(({ kind }) => kind === "count");
  const items = uses.filter((use) => use.kind === "item");
  const isRequired = (index: number): boolean =>
    !mayLack &&
    [...read].some((later) => later >= index && items.every((use) => use.index > later || !use.isOptional));
  if (isStrict && items.some(({ index, isOptional }) => !isOptional && !isRequired(index))) return signature;
  const added = names.map((name, index): Parameter => ({
    name,
    form: isRequired(index) ? "required" : "optional",
    type: "string",
  }));
  const named = {
    parameters: [...earlier, ...added, rest, ...flags],
    body: withoutCopy(withParameters(body, names, variable(rest.name)), rest.name),
  };
  return uses.some(({ kind }) => kind === "rest") ? withPositionals(named, isStrict) : named;
}
