/** `for ((...))` */
import { pointOf } from "../../src/analysis/arithmetic.js";
import { isNatural } from "../../src/analysis/sign.js";
import { Declined } from "../../src/declined.js";
import { effectsOf, integerOf, truthOf } from "../../src/engine/arithmetic/expression.js";
import type { Context } from "../../src/engine/context.js";
import type { CommandRule } from "../../src/engine/program.js";
import type { Outcome } from "../../src/engine/result.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { hoist, temporary } from "../../src/engine/temporaries.js";
import { intValue } from "../../src/engine/value.js";
import { assignText } from "../../src/engine/variables/write.js";
import { type Count, countOf } from "../../src/model/loops.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { binary, int } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { ArithmeticFor } from "../../src/syntax/bash/ast.js";
import { translateLoop } from "./loop.js";

function plus(expr: Expr, amount: bigint): Expr {
  if (expr.kind === "int") return int(expr.value + amount);
  return amount === 0n ? expr : binary(expr, amount > 0n ? "+" : "-", int(amount > 0n ? amount : -amount));
}

/** A range counts down when it would be empty, so `seq` is used unless the ends are known to be in order. */
function itemsOf({ from, to, inclusive, step }: Count, context: Context): Expr {
  const [first, bound] = [integerOf(from, context), integerOf(to, context)];
  const isOrdered =
    first.kind === "int" &&
    (bound.kind === "int"
      ? bound.value >= first.value
      : first.value === 0n && isNatural(to, pointOf(context)));
  if (step === 1n && isOrdered) return { kind: "range", from: first, to: bound, exclusive: !inclusive };
  const inward = step > 0n ? -1n : 1n;
  const isSmall = (end: Expr): boolean =>
    end.kind === "int" && end.value < 2n ** 50n && end.value > -(2n ** 50n);
  // `seq` counts in floats, which lose the last digits of a large number.
  if (!isSmall(first) && !isSmall(bound) && !isIdiomatic(context)) {
    const from = hoist(context, first, "first");
    if (step === 1n)
      return {
        kind: "range",
        from,
        to: nu`[${from} ${plus(bound, inclusive ? 1n : 0n)}] | math max`,
        exclusive: true,
      };
    const distance = plus(binary(bound, "-", from), inclusive ? 0n : inward);
    return nu`seq 0 ${step} ${distance} | each { $in + ${from} }`;
  }
  return nu`seq ${first} ${step !== 1n && int(step)} ${plus(bound, inclusive ? 0n : inward)}`;
}

export const countingRule: CommandRule<ArithmeticFor> = {
  id: "control/count",
  summary: "A counting `for ((...))` loops over a range",
  explanation:
    "`0..<$n` is the numbers from 0 up to, but without, `$n`. A range counts down if its end is the smaller, so where bash's loop could be empty the translation uses `seq`.",
  kinds: ["arithmeticFor"],
  accepts: (_, { loop }) => loop?.form === "count",
  translate(node, context) {
    const count = countOf(node);
    if (!count) return new Declined("");
    const natural = isNatural(count.step > 0n ? count.from : count.to, pointOf(context));
    const items = itemsOf(count, context);
    const item = temporary(context, "item");
    return translateLoop(context, (rounds) => {
      const start = assignText(rounds.context, count.name, intValue(item, natural));
      return { kind: "for", name: item.name, items, body: [...start, ...rounds.body(node.body)] };
    });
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
    const start = initial ? effectsOf(initial, context) : [];
    let inner = context;
    const advance = (): Block => (step ? effectsOf(step, inner) : []);
    const outcome = translateLoop(
      context,
      (rounds) => {
        inner = rounds.context;
        const test = condition && truthOf(condition, inner);

        const body = [...rounds.body(node.body), ...advance()];
        return test ? { kind: "while", condition: test, body } : { kind: "loop", body };
      },
      advance,
    );
    return { ...outcome, body: [...start, ...outcome.body] };
  },
};
