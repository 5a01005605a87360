/** Turns code that writes its output as its last act into code that gives the output as its value. */
import { printsOnFailure } from "../model/answers.js";
import { May, may } from "../model/traits.js";
import type { Block, Expr, NodeOf, Statement } from "../nu/ast.js";
import {
  after,
  bare,
  call,
  closure,
  ifElse,
  isCode,
  list,
  not,
  NULL,
  pipe,
  stagesOf,
  str,
} from "../nu/build.js";
import { nu } from "../nu/template.js";
import { contains } from "../nu/walk.js";

import { withoutFailure } from "./dependable.js";
import { wordsOf } from "./encoding/commands.js";
import { isPlain, markPlain, orEmpty, programOf } from "./failure-policy.js";
import { type Flow, lineFlow, linesFlow, singleLine, toLines, toText, toValue } from "./flow.js";
import { carriesState, isJump, rootName } from "./polish/usage.js";
import { pipesErrors, type Sink, withErrorsPiped, writesTo, type Writing, writingOf } from "./streams.js";
import { asCertainInt, asText, joinValues, literal, textValue, type Value } from "./value.js";

/** How the value stands for the output. A `line` lacks its final newline. */
export interface Form {
  readonly kind: "line" | "lines" | "bytes";
  readonly type: Value["type"];
  readonly traits: number;
  /** Set where the value is a record: the output in `stdout`, and the status in `ok` or `exit_code`. */
  readonly status?: "test" | "code" | undefined;
}

export interface Returned {
  readonly body: Block;
  readonly form: Form;
}

export function flowOf(expr: Expr, { kind, type, traits }: Form): Flow {
  return kind === "line" ? lineFlow({ expr, type, traits }) : { kind, expr };
}

/** `trimmed` says that every reader drops the final newlines. Undefined if some output is not the last act. */
export function returnOutput(
  body: Block,
  sink: Sink,
  trimmed: boolean,
  promised?: Form,
): Returned | undefined {
  if (sink.isWrittenByName) return undefined;
  const endings = endingsOf(body, sink);
  const form = endings && (promised ?? formOf(endings, trimmed));
  const returning = form && rewriteEndings(body, sink, true, (writing) => valueIn(form, writing));
  return returning && { form, body: returning };
}

/** The write that comes just before a way out of a block, if there is one. */
type Ending = Writing | undefined;

/** Undefined if some output is not the last act. */
function endingsOf(block: Block, sink: Sink): Ending[] | undefined {
  const endings: Ending[] = [];
  return rewriteEndings(block, sink, true, (ending) => (endings.push(ending), NULL)) && endings;
}

function guardedText(flow: Flow): Expr {
  if (flow.kind === "line") return asText(toValue(flow));
  return flow.kind === "lines" ? nu`${flow.expr} | to text` : withErrorsPiped(flow.expr);
}

function statementsOf(value: Expr): Block {
  return value.kind === "subexpression" ? value.body : [value];
}

/** The text of a guarded flow: what it gave before it failed, or nothing. */
export function guardedValue(flow: Flow, guard: Writing["guard"]): Value {
  if (!guard) return toValue(flow);
  const quiet = guard === "quiet" && bare("--quiet");
  const value = toValue(flow);
  if (guard === "plain") return textValue(orEmpty(asText(value)), value.traits | May.beEmpty);
  const unfailing = flow.kind === "line" ? undefined : withoutFailure(toText(flow));
  if (unfailing) return textValue(pipe(unfailing, call("chomp")), value.traits | May.beEmpty);
  const { origin } = flow.kind === "line" ? value.expr : flow.expr;
  return {
    expr: { ...nu`output-of ${quiet} ${closure([], statementsOf(guardedText(flow)))}`, origin },
    type: "string",
    traits: value.traits | May.beEmpty,
  };
}

function formOf(endings: readonly Ending[], trimmed: boolean): Form | undefined {
  const exact = (kind: Flow["kind"]): boolean =>
    endings.every((ending) => (ending ? ending.flow?.kind === kind && !ending.guard : kind === "lines"));
  if (trimmed || exact("line")) {
    const values = endings.map((ending) => lineValue(ending, trimmed));
    const type = values.every((value) => value.type === "int") ? "int" : "string";
    return { kind: "line", type, traits: values.reduce((traits, value) => traits | value.traits, 0) };
  }
  if (endings.some((ending) => ending?.guard)) return undefined;
  return { kind: exact("lines") ? "lines" : "bytes", type: "string", traits: 0 };
}

function lineValue(ending: Ending, trimmed: boolean): Value {
  if (!ending?.flow) return literal("");
  return !trimmed && ending.flow.kind === "line"
    ? ending.flow.value
    : guardedValue(ending.flow, ending.guard);
}

function valueIn(form: Form, ending: Ending): Expr {
  if (form.kind === "lines") return ending?.flow ? toLines(ending.flow) : list([]);
  if (form.kind === "bytes") return ending?.flow ? toText(ending.flow) : str("");
  const value = lineValue(ending, !may(form, May.endInNewline));
  return form.type === "int" ? (asCertainInt(value) ?? nu`${asText(value)} | into int`) : asText(value);
}

/** Replaces each way out of the block, with its ending. Undefined if some output is not the last act. */
function rewriteEndings(
  block: Block,
  sink: Sink,
  last: boolean,
  value: (ending: Ending) => Expr,
): Block | undefined {
  const statements = mergeLines(block, sink);
  const code = statements.filter(isCode);
  const following = new Map(code.map((node, index) => [node, code[index + 1]]));
  const absorbed = new Set<Statement | undefined>();
  const rewrite = (node: Statement): Block | undefined => {
    if (!isCode(node)) return [node];
    if (absorbed.has(node)) return [];
    const next = following.get(node);
    const ends = last && !next;
    const writing = ownWriting(node, sink);
    if (writing) {
      if (!writing.flow || (!ends && next?.kind !== "return")) return undefined;
      absorbed.add(next);
      const result = { ...value(writing), trailingComment: node.trailingComment };
      return [
        last && !(next && following.get(next))
          ? result
          : { kind: "return", value: result, origin: node.origin },
      ];
    }
    if (node.kind === "return") return [{ ...node, value: value(undefined) }];
    const choice = node.kind === "if" ? withWritesInBranches(node, sink) : node;
    const fallback = ends && choice.kind === "if" ? asFallback(choice, sink, value) : undefined;
    if (fallback) return [fallback];
    const inner = rewriteInside(choice, sink, ends, value);
    if (!inner) return undefined;
    const yields = inner.kind === "if" || inner.kind === "match" || leaves(inner);
    return ends && !yields ? [inner, value(undefined)] : [inner];
  };
  const rewritten = mapAll(statements, rewrite)?.flat();
  return rewritten && last && code.length === 0 ? [...rewritten, value(undefined)] : rewritten;
}

/** Like `map`, but gives up at the first item that has no result. */
function mapAll<Item, Mapped>(
  items: readonly Item[],
  map: (item: Item) => Mapped | undefined,
): Mapped[] | undefined {
  const all: Mapped[] = [];
  for (const item of items) {
    const mapped = map(item);
    if (mapped === undefined) return undefined;
    all.push(mapped);
  }
  return all;
}

function leaves(node: Statement): boolean {
  return node.kind === "call" && ["exit", "leave", "exit-with"].includes(node.name);
}

function rewriteInside(
  node: Statement,
  sink: Sink,
  last: boolean,
  value: (ending: Ending) => Expr,
): Statement | undefined {
  const inside = (body: Block): Block | undefined => rewriteEndings(body, sink, last, value);
  const writesOrReturns = (root: Statement): boolean =>
    writesTo(root, sink) || contains(root, ({ kind }) => kind === "return", true);
  switch (node.kind) {
    case "if": {
      if (writesOrReturns(node.condition)) return undefined;
      const then = inside(node.then);
      const otherwise = then && inside(node.otherwise ?? []);
      return otherwise && { ...node, then, otherwise: otherwise.length > 0 ? otherwise : undefined };
    }
    case "match": {
      if (writesOrReturns(node.subject)) return undefined;
      const complete = !last || node.arms.some((arm) => arm.patterns.length === 0 && !arm.guard);
      const arms = mapAll(complete ? node.arms : [...node.arms, { patterns: [], body: [] }], (arm) => {
        const body = inside(arm.body);
        return body && { ...arm, body };
      });
      return arms && { ...node, arms };
    }
    case "for":
    case "while":
    case "loop": {
      if (node.kind !== "loop" && writesOrReturns(node.kind === "for" ? node.items : node.condition))
        return undefined;
      const body = rewriteEndings(node.body, sink, false, value);
      return body && { ...node, body };
    }
    default:
      return writesOrReturns(node) ? undefined : node;
  }
}

const MERGED = new WeakMap<Statement, Writing>();

function ownWriting(node: Statement, sink: Sink): Writing | undefined {
  const writing = MERGED.get(node) ?? writingOf(node) ?? loopWriting(node, sink) ?? stepsWriting(node, sink);
  return writing?.sink === sink ? writing : undefined;
}

/** As in `cd dir && program`: one guard for several steps, of which only the last writes. */
function stepsWriting(node: Statement, sink: Sink): Writing | undefined {
  if (node.kind !== "try" || node.finally) return undefined;
  const handler = node.catch?.kind === "closure" ? node.catch.body : [];
  const [steps, last] = [node.body.slice(0, -1), node.body.at(-1)];
  const writing = last && writingOf(last);
  const flow = writing?.sink === sink && !writing.guard ? writing.flow : undefined;
  const isStep = (step: Statement): boolean => step.kind === "call" && step.name === "cd";
  if (
    !flow ||
    !steps.every(isStep) ||
    handler.some((each) => each.kind !== "call" || each.name !== "report-error")
  )
    return undefined;
  const whole: Flow =
    flow.kind === "line"
      ? lineFlow({ ...flow.value, expr: after(steps, flow.value.expr) })
      : { ...flow, expr: after(steps, flow.expr) };
  const guard = handler.length > 0 ? "loud" : "quiet";
  return { sink, flow: whole, guard: isPlain(node) ? "plain" : guard };
}

/** `a || b || c` and `test && echo || c`, with each operand that writes in a statement of its own. */
function withWritesInBranches(node: NodeOf<"if">, sink: Sink): NodeOf<"if"> {
  const failed = node.condition.kind === "not" && !node.otherwise ? node.condition.operand : undefined;
  if (failed?.kind !== "binary" || !writesTo(failed, sink)) return node;
  const { left, operator, right } = failed;
  if (operator === "or")
    return withWritesInBranches(
      { ...node, condition: not(left), then: [ifElse(not(right), node.then)] },
      sink,
    );
  const last = right.kind === "subexpression" ? right.body.at(-1) : undefined;
  return operator === "and" && right.kind === "subexpression" && last?.kind === "bool" && last.value
    ? { ...node, condition: left, then: right.body.slice(0, -1), otherwise: node.then }
    : node;
}

/** In the idiomatic style, `program || other` gives the output of the one or the other. */
function asFallback(node: NodeOf<"if">, sink: Sink, value: (ending: Ending) => Expr): Expr | undefined {
  const tried = node.condition.kind === "not" && !node.otherwise ? node.condition.operand : undefined;
  if (tried?.kind !== "try" || !isPlain(tried) || tried.body.length !== 2) return undefined;
  const [command, success] = tried.body;
  const writing = command && writingOf(command);
  const program = writing?.flow?.kind === "bytes" ? programOf(stagesOf(writing.flow.expr).at(-1)) : undefined;
  if (writing?.sink !== sink || !program || printsOnFailure(wordsOf(program)) || success?.kind !== "bool")
    return undefined;
  if (writing.flow?.kind === "bytes" && pipesErrors(writing.flow.expr)) return undefined;
  if (contains(node.then, (each) => each.kind === "assign" || (isJump(each) && each.kind !== "call")))
    return undefined;
  const handler = rewriteEndings(node.then, sink, true, value);
  return handler && markPlain<Expr>({ kind: "try", body: [value(writing)], catch: closure([], handler) });
}

/** Two `echo`s in a row are one text. */
function mergeLines(block: Block, sink: Sink): Block {
  const merged: Statement[] = [];
  const line = (node: Statement | undefined): Value | undefined => {
    const writing = node && (MERGED.get(node) ?? writingOf(node));
    return writing?.sink === sink && !writing.guard && writing.flow?.kind === "line"
      ? writing.flow.value
      : undefined;
  };
  for (const node of block) {
    const [earlier, later] = [line(merged.at(-1)), line(node)];
    if (!earlier || !later) merged.push(node);
    else {
      const both = { ...node };
      const value = joinValues([earlier, literal("\n"), later]);
      const traits = value.traits | (may(later, May.beEmpty) ? May.endInNewline : 0);
      MERGED.set(both, { sink, flow: lineFlow({ ...value, traits }) });
      merged[merged.length - 1] = both;
    }
  }
  return merged;
}

/** A loop whose rounds each end by writing, and share nothing, is an `each`. */
function loopWriting(node: Statement, sink: Sink): Writing | undefined {
  if (node.kind !== "for" || !writesTo(node.body, sink) || carriesState(node.body)) return undefined;
  if (
    contains(
      node.body,
      (each) => each.kind === "assign" && !each.undeclared && !isDeclaredIn(node.body, each),
    )
  )
    return undefined;
  const endings = endingsOf(node.body, sink);
  if (!endings || endings.some((ending) => ending?.guard)) return undefined;
  const lines = endings.every((ending) => !ending?.flow || singleLine(ending.flow));
  const round = rewriteEndings(node.body, sink, true, (ending) => {
    if (!ending?.flow) return NULL;
    const only = singleLine(ending.flow);
    return lines && only ? asText(only) : toText(ending.flow);
  });
  if (!round) return undefined;
  const each = { ...pipe(node.items, nu`each ${closure([node.name], round)}`), origin: node.origin };
  return { sink, flow: lines ? linesFlow(each) : { kind: "bytes", expr: nu`${each} | str join` } };
}

function isDeclaredIn(body: Block, { target }: NodeOf<"assign">): boolean {
  return contains(body, (node) => node.kind === "declare" && node.name === rootName(target));
}
