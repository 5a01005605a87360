/** Simplifies awk's loops: to a walk over a range or a list where that is right, else to `while`. */
import { inherited } from "../assignments.js";
import type { Expr, StatementOf } from "../ast.js";
import { arithmetic, call, isNumber, isVariable, number, opposite, variable } from "../build.js";
import { replaceJump } from "../jumps.js";
import { INTEGER, Kind, only } from "../kinds.js";
import {
  assign,
  assignedVariable,
  jump,
  namesRead,
  namesWritten,
  replaceSteps,
  rewriteReads,
  type Step,
  type StepOf,
  type Steps,
  when,
} from "../steps.js";
import { namesIn, RECORD_NAME } from "../walk.js";
import type { Effects } from "./effects.js";
import { readingLoop } from "./getline.js";

const ALWAYS = number(1);

function leavingUnless(effects: Effects, test: Expr): Steps {
  const [steps, holds] = effects.apart(() => effects.pure(test, "test"));
  return [...steps, when(opposite(holds), [jump("break")])];
}

/** A body that ends with `last`, also where it continues. */
function endingWith(body: Steps, last: Steps): Steps {
  return [...replaceJump(body, "continue", [...last, jump("continue")]), ...last];
}

export function simplifyDo(effects: Effects, test: Expr, body: Steps): Step {
  return { kind: "while", test: ALWAYS, body: endingWith(body, leavingUnless(effects, test)) };
}

export function simplifyFor(effects: Effects, loop: StatementOf<"for">, body: Steps): Steps {
  const effectsOf = (expr: Expr | undefined): Steps => effects.apart(() => expr && effects.run(expr))[0];
  const counted = countingLoop(effects, loop, body);
  if (counted) return [counted];
  const start = effectsOf(loop.start);
  const reading = readingLoop(effects, loop, body);
  if (reading) return [...start, reading];
  const round = endingWith(body, effectsOf(loop.step));
  const [steps, test] = effects.apart(() => effects.pure(loop.test ?? ALWAYS, "test"));
  if (steps.length === 0) return [...start, { kind: "while", test, body: round }];
  return [
    ...start,
    { kind: "while", test: ALWAYS, body: [...steps, when(opposite(test), [jump("break")]), ...round] },
  ];
}

export function simplifyForIn(effects: Effects, loop: StatementOf<"forIn">, body: Steps): Step {
  const items = call("array-keys", variable(effects.rename(loop.array)), variable("sorted_in"));
  const name = effects.rename(loop.name);
  if (effects.setting.ownsCounter(loop, loop.name) && !namesWritten(body).has(name))
    return eachItem(effects.setting.localName(loop.name), name, items, body);
  const key = effects.setting.freshName("key");
  return { kind: "each", name: key, items, body: [assign(name, variable(key)), ...body] };
}

function eachItem(name: string, formerName: string, items: Expr, steps: Steps): StepOf<"each"> {
  const body = rewriteReads(steps, (node) => (isVariable(node, formerName) ? variable(name) : node));
  return { kind: "each", name, items, body };
}

/** A loop of END's may also own a variable that the rules use, if nothing reads it after the loop. */
export function withOwnKeys(end: Steps): Steps {
  return end.map((step, at) => {
    const [first, ...body] = step.kind === "each" ? step.body : [];
    const name = assignedVariable(first);
    if (
      step.kind !== "each" ||
      name === undefined ||
      first?.kind !== "assign" ||
      !isVariable(first.value, step.name)
    )
      return step;
    const isOwn =
      step.name.startsWith("#key") &&
      !namesWritten(body).has(name) &&
      !inherited(end.slice(at + 1)).has(name);
    return isOwn ? eachItem(`end${at}.${name}`, name, step.items, body) : step;
  });
}

function strideOf(step: Expr | undefined, name: string): number | undefined {
  if ((step?.kind !== "increment" && step?.kind !== "assign") || !isVariable(step.target, name))
    return undefined;
  const amount = step.kind === "increment" ? number(1) : step.value;
  const size = amount.kind === "number" ? amount.value : 0;
  if (!Number.isInteger(size) || size <= 0) return undefined;
  if (step.operator === "+") return size;
  return step.operator === "-" ? -size : undefined;
}

function shifted(expr: Expr, by: number): Expr {
  if (expr.kind === "number") return number(expr.value + by);
  return by === 0 ? expr : arithmetic(expr, by < 0 ? "-" : "+", number(Math.abs(by)));
}

function countingLoop(effects: Effects, loop: StatementOf<"for">, body: Steps): Step | undefined {
  const { start, test, step } = loop;
  const { kinds } = effects.setting;
  if (!kinds || start?.kind !== "assign" || start.operator || start.target.kind !== "variable")
    return undefined;
  const counter = start.target.name;
  const stride = strideOf(step, counter);
  if (!stride || test?.kind !== "compare" || !isVariable(test.left, counter)) return undefined;
  if (!test.operator.startsWith(stride > 0 ? "<" : ">") || !effects.setting.ownsCounter(loop, counter))
    return undefined;
  const [steps, [from = ALWAYS, limit = ALWAYS]] = effects.apart(() =>
    effects.operands([start.value, test.right]),
  );
  const name = effects.rename(counter);
  const changed = namesWritten(body);
  const isWhole = (expr: Expr): boolean => only(kinds.of(expr), INTEGER | Kind.unset);
  if (steps.length > 0 || changed.has(name) || !isWhole(from) || !isWhole(limit)) return undefined;
  const staysFixed = (read: string): boolean =>
    read !== name && (!changed.has(read) || (isVariable(limit, "NF") && keepsFieldCount(body, name)));
  if (!namesIn(limit).every(staysFixed)) return undefined;
  const to = shifted(limit, test.operator.endsWith("=") ? 0 : -Math.sign(stride));
  const overFields =
    stride === 1 && isNumber(from, 1) && isVariable(to, "NF") && fieldLoop(effects, name, body);
  return (
    overFields ||
    eachItem(effects.setting.localName(counter), name, call("whole-range", from, to, number(stride)), body)
  );
}

/** Whether the only part of the record that a loop assigns is the field of its counter. */
function keepsFieldCount(body: Steps, counter: string): boolean {
  const others = replaceSteps(body, (step) =>
    step.kind === "assign" && step.target.kind === "field" && isVariable(step.target.index, counter)
      ? []
      : step,
  );
  return !namesWritten(others).has(RECORD_NAME);
}

/** A loop that uses its counter only to read each field needs no counter. */
function fieldLoop(effects: Effects, counter: string, steps: Steps): Step | undefined {
  const name = effects.setting.freshName("field");
  const body = rewriteReads(steps, (node) =>
    node.kind === "field" && isVariable(node.index, counter) ? variable(name) : node,
  );
  if (namesRead(body).has(counter) || namesWritten(body).has(RECORD_NAME)) return undefined;
  return { kind: "each", name, items: call("record-fields", variable("NF")), body };
}
