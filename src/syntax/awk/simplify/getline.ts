/** `getline` becomes a loop over a list of lines, or a position in that list. */
import { type Expr, type ExprOf, type StatementOf, unsupported } from "../ast.js";
import {
  arithmetic,
  call,
  compare,
  isNumber,
  isSame,
  not,
  number,
  RECORD,
  spelling,
  variable,
} from "../build.js";
import { assign, type Step, type Steps, when } from "../steps.js";
import type { Effects, Use } from "./effects.js";

/** All of the main input, in a program that reads ahead with a plain `getline`. */
export const RECORDS = "#records";

function cursorOf(effects: Effects, source: Expr): { lines: string; position: string; isOpen: string } {
  const sources = effects.setting.expressions.flatMap((node) =>
    node.kind === "getline" && node.source ? [spelling(node.source)] : [],
  );
  const id = sources.indexOf(spelling(source));
  return { lines: `#lines:read${id}`, position: `#position:read${id}`, isOpen: `#is_open:read${id}` };
}

function linesOf(effects: Effects, { from, source }: ExprOf<"getline">): Expr {
  return call(from === "file" ? "file-lines" : "command-lines", effects.pure(source ?? RECORD));
}

/** Moves on in a list, and stores the line there. */
export function advance(lines: string, position: string, target: Parameters<typeof assign>[0]): Steps {
  const next: Expr = { kind: "element", array: lines, index: variable(position) };
  return [
    assign(position, arithmetic(variable(position), "+", number(1))),
    assign(target, call("input-text", next)),
  ];
}

export function hasMore(lines: string, position: string): Expr {
  return compare(variable(position), "<", call("length", variable(lines)));
}

export function simplifyGetline(effects: Effects, node: ExprOf<"getline">): Expr {
  const { lines, position } = node.source
    ? open(effects, node, node.source)
    : { lines: RECORDS, position: "NR" };
  const target = effects.place(node.target ?? RECORD);
  const more = effects.temporary("more", hasMore(lines, position));
  effects.emit(when(more, advance(lines, position, target)));
  if (node.from !== "file" || !node.source) return more;
  const exists = call("file-exists", effects.pure(node.source));
  return { kind: "conditional", test: exists, then: more, otherwise: number(-1) };
}

/** Reads the whole source when it is first used, and again after each `close`. */
function open(effects: Effects, node: ExprOf<"getline">, source: Expr): { lines: string; position: string } {
  const cursor = cursorOf(effects, source);
  effects.emit({ kind: "perform", call: call("fixed-source", effects.pure(source)) });
  const steps = [assign(cursor.lines, linesOf(effects, node)), assign(cursor.position, number(0))];
  effects.emit(when(not(variable(cursor.isOpen)), [...steps, assign(cursor.isOpen, number(1))]));
  return cursor;
}

export function closeSource(effects: Effects, name: Expr, use: Use): Expr {
  if (use !== "nothing") unsupported("it uses the result of close()");
  const isRead = effects.setting.expressions.some(
    (node) => node.kind === "getline" && node.source && isSame(node.source, name),
  );
  if (isRead) effects.emit(assign(cursorOf(effects, name).isOpen, number(0)));
  else effects.emit({ kind: "perform", call: call("close-output", effects.pure(name)) });
  return number(0);
}

/** `while ((getline line < file) > 0)` in BEGIN, where nothing else reads that source. */
export function readingLoop(effects: Effects, loop: StatementOf<"for">, body: Steps): Step | undefined {
  const { test } = loop;
  const { expressions, program } = effects.setting;
  const isSuccess =
    test?.kind === "compare" &&
    ((test.operator === ">" && isNumber(test.right, 0)) ||
      (test.operator === "==" && isNumber(test.right, 1)));
  const node = isSuccess ? test.left : undefined;
  if (node?.kind !== "getline" || loop.step || ![...program.begin, ...program.end].includes(loop))
    return undefined;
  const { source } = node;
  const isShared = (other: Expr): boolean =>
    other !== node && other.kind === "getline" && other.from !== "input";
  const rivals = expressions.filter(isShared) as ExprOf<"getline">[];
  if (!source || rivals.some((other) => other.source && isSame(other.source, source))) return undefined;
  const name = effects.setting.freshName("text");
  const store = assign(effects.place(node.target ?? RECORD), variable(name));
  return { kind: "each", name, items: linesOf(effects, node), body: [store, ...body] };
}
