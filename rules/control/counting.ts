/** `for ((...))` */
import type { Arithmetic, ArithmeticFor } from "../../src/bash/ast.js";
import { walk } from "../../src/bash/walk.js";
import type { Context } from "../../src/engine/context.js";
import { type CommandRule } from "../../src/engine/program.js";
import type { Outcome } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { temporary } from "../../src/engine/temporaries.js";
import { intValue } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { binary, int } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { effectsOf, integerOf, truthOf } from "../arithmetic/expression.js";
import { isNatural } from "../arithmetic/sign.js";
import { assignText } from "../variables/write.js";
import { isReadAfterLoop, leaveVariable, translateLoop, watchedBody } from "./loop.js";

interface Count {
  readonly name: string;
  readonly from: Arithmetic;
  readonly to: Arithmetic;
  readonly inclusive: boolean;
  readonly step: bigint;
}

function nameOf(node: Arithmetic | undefined): string | undefined {
  if (node?.kind === "variable") return node.index ? undefined : node.name;
  const [part, ...others] = node?.kind === "expanded" ? node.word.parts : [];
  return part?.kind === "parameter" && others.length === 0 && !part.operation && !part.index
    ? part.name
    : undefined;
}

function stepOf(node: Arithmetic | undefined, name: string): bigint {
  if (node?.kind === "step") return nameOf(node.target) === name ? BigInt(node.by) : 0n;
  if (node?.kind !== "assign" || nameOf(node.target) !== name || node.value.kind !== "number") return 0n;
  return node.operator === "+" ? node.value.value : node.operator === "-" ? -node.value.value : 0n;
}

/** The loop as a count from one number to another, if that is what its three parts say. */
function countOf({ initial, condition, step }: ArithmeticFor): Count | undefined {
  const name = initial?.kind === "assign" && !initial.operator ? nameOf(initial.target) : undefined;
  if (
    initial?.kind !== "assign" ||
    name === undefined ||
    condition?.kind !== "binary" ||
    nameOf(condition.left) !== name
  )
    return undefined;
  const by = stepOf(step, name);
  if (by === 0n || !(by > 0n ? /^<=?$/ : /^>=?$/).test(condition.operator)) return undefined;
  return {
    name,
    from: initial.value,
    to: condition.right,
    inclusive: condition.operator.endsWith("="),
    step: by,
  };
}

/** The variables that an expression reads, or undefined if it can change without them. */
function dependenciesOf(node: Arithmetic): string[] | undefined {
  const names: string[] = [];
  let isSteady = true;
  walk(node, {
    arithmetic: (each) =>
      void (each.kind === "variable"
        ? names.push(each.name)
        : (isSteady &&= each.kind !== "assign" && each.kind !== "step")),
    part: (part) =>
      void (part.kind === "parameter"
        ? names.push(/^[\d#]/.test(part.name) ? "@" : part.name)
        : (isSteady &&= part.kind !== "commandSubstitution")),
  });
  return isSteady && !names.some((name) => /RANDOM|SECONDS/.test(name)) ? names : undefined;
}

function plus(expr: Expr, amount: bigint): Expr {
  if (expr.kind === "int") return int(expr.value + amount);
  return amount === 0n ? expr : binary(expr, amount > 0n ? "+" : "-", int(amount > 0n ? amount : -amount));
}

/** A range counts down when it would be empty, so `seq` is used unless the ends are known to be in order. */
function itemsOf({ from, to, inclusive, step }: Count, context: Context): Expr {
  const [first, bound] = [integerOf(from, context), integerOf(to, context)];
  const isOrdered =
    first.kind === "int" &&
    (bound.kind === "int" ? bound.value >= first.value : first.value === 0n && isNatural(to, context));
  if (step === 1n && isOrdered) return { kind: "range", from: first, to: bound, exclusive: !inclusive };
  return nu`seq ${first} ${step !== 1n && int(step)} ${plus(bound, inclusive ? 0n : step > 0n ? -1n : 1n)}`;
}

export const countingRule: CommandRule<ArithmeticFor> = {
  id: "control/count",
  summary: "A counting `for ((...))` loops over a range",
  explanation:
    "`0..<$n` is the numbers from 0 up to, but without, `$n`. A range counts down if its end is the smaller, so where bash's loop could be empty the translation uses `seq`.",
  kinds: ["arithmeticFor"],
  translate(node, context) {
    const { facts, state } = context.unit;
    const count = countOf(node) ?? decline("");
    const watched = [count.name, ...(dependenciesOf(count.to) ?? decline(""))];
    if (
      isReadAfterLoop(context, count.name) ||
      watched.slice(1).includes(count.name) ||
      watched.some((name) => facts.has(`body-sets:${context.site}`, name))
    )
      decline("");
    const natural = isNatural(count.step > 0n ? count.from : count.to, context);
    const items = itemsOf(count, context);
    const item = temporary(context, "item");
    const outcome = translateLoop(context, (rounds) => {
      rounds.mayEnd();
      const start = assignText(rounds.context, count.name, intValue(item, natural));
      return {
        kind: "for",
        name: item.name,
        items,
        body: [...start, ...watchedBody(context, () => rounds.body(node.body))],
      };
    });
    state.set(count.name, { ...state.get(count.name), assigned: "yes", unset: false });
    leaveVariable(context, count.name);
    return outcome;
  },
};

export const arithmeticForRule: CommandRule<ArithmeticFor> = {
  id: "control/arithmetic-for",
  summary: "Any other `for ((...))` becomes `while`",
  explanation:
    "The first part runs before the loop, the second is its condition, and the third ends each round, also one that is cut short by `continue`.",
  kinds: ["arithmeticFor"],
  translate(node, context): Outcome {
    const { initial, condition, step } = node;
    const start = initial ? effectsOf(initial, { ...context, certain: false }) : [];
    let inner = context;
    const advance = (): Block => (step ? effectsOf(step, inner) : []);
    const outcome = translateLoop(
      context,
      (rounds) => {
        inner = rounds.context;
        const test = condition && truthOf(condition, inner);
        if (test) rounds.mayEnd();
        const body = [...watchedBody(context, () => rounds.body(node.body)), ...advance()];
        return test ? { kind: "while", condition: test, body } : { kind: "loop", body };
      },
      advance,
    );
    const name = countOf(node)?.name;
    if (name !== undefined) leaveVariable(context, name);
    return { ...outcome, body: [...start, ...outcome.body] };
  },
};
