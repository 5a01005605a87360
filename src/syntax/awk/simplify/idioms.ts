/** Patterns whose memory a pipeline stage can keep: ranges, and counts of the keys seen so far. */
import type { Expr, Program, Rule } from "../ast.js";
import { arithmetic, call, compare, isSame, number } from "../build.js";
import { readsIn, type Steps } from "../steps.js";
import { expressionsIn, mapOperands, nameOf, wholeProgram } from "../walk.js";

/** `seen[key]++` as the number of earlier records with that key. */
function counted(expr: Expr, isPrivate: (array: string) => boolean): Expr | undefined {
  if (expr.kind !== "increment" || expr.operator !== "+" || expr.target.kind !== "element") return undefined;
  if (!isPrivate(expr.target.array)) return undefined;
  const occurrence = call("occurrence", expr.target.index);
  return expr.prefix ? occurrence : arithmetic(occurrence, "-", number(1));
}

/** A test of such a count, as a comparison of the record's place among those with its key. */
function asOccurrence(test: Expr, isPrivate: (array: string) => boolean): Expr {
  if (test.kind === "logical" && test.operator === "&&")
    return mapOperands(test, (operand) => asOccurrence(operand, isPrivate));
  const written = asComparison(test);
  if (written.kind !== "compare" || written.right.kind !== "number") return test;
  const count = counted(written.left, isPrivate);
  if (!count) return test;
  const isEarlier = count.kind === "arithmetic";
  return compare(
    isEarlier ? count.left : count,
    written.operator,
    number(written.right.value + Number(isEarlier)),
  );
}

/** `!(key in seen) { seen[key]; ... }` as `!seen[key]++ { ... }`, where nothing else uses the array. */
function firstOccurrence({ pattern, body }: Rule, uses: (array: string) => number): Rule | undefined {
  const test = pattern?.kind === "not" ? pattern.operand : undefined;
  if (test?.kind !== "in" || uses(test.array) !== 2) return undefined;
  const element: Expr = { ...test, kind: "element" };
  const rest = body.filter((statement) => {
    const expr = statement.kind === "expression" ? statement.expr : undefined;
    const isMark = expr?.kind === "increment" || (expr?.kind === "assign" && expr.value.kind === "number");
    return !expr || !isSame(isMark ? expr.target : expr, element);
  });
  const jumps = body.some(({ kind }) => kind !== "expression" && kind !== "print");
  return rest.length < body.length && !jumps
    ? { pattern: compare(call("occurrence", test.index), "==", number(1)), body: rest }
    : undefined;
}

export function withStreamTests(program: Program): Program {
  const rule = program.rules.at(-1);
  if (!rule?.pattern) return program;
  const nodes = expressionsIn(wholeProgram(program));
  const uses = (array: string): number => nodes.filter((node) => nameOf(node) === array).length;
  const rewritten = rule.until
    ? { pattern: call("in-range", rule.pattern, rule.until), body: rule.body }
    : (firstOccurrence(rule, uses) ?? {
        ...rule,
        pattern: asOccurrence(rule.pattern, (array) => uses(array) === 1),
      });
  return { ...program, rules: [...program.rules.slice(0, -1), rewritten] };
}

/** Whether the steps have such a test, whose memory must then span all the records. */
export function hasStreamTest(steps: Steps): boolean {
  return readsIn(steps).some(
    (node) => node.kind === "call" && ["occurrence", "in-range"].includes(node.name),
  );
}

function asComparison(test: Expr): Expr {
  if (test.kind === "compare") return test;
  return test.kind === "not" ? compare(test.operand, "==", number(0)) : compare(test, ">", number(0));
}
