/** Compiles steps one by one. Every variable is merely assigned here: tidying declares them. */
import type { Block, Statement } from "../../../src/nu/ast.js";
import { assign, ifElse } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import type { Expr as AwkExpr, Definition } from "../../../src/syntax/awk/ast.js";
import { argumentsOf, isNumber } from "../../../src/syntax/awk/build.js";
import { ARRAY, Kind, only, resultOf } from "../../../src/syntax/awk/kinds.js";
import { isConstant } from "../../../src/syntax/awk/simplify/constants.js";
import { type Step, type StepOf, type Steps, stepsIn, wholeScript } from "../../../src/syntax/awk/steps.js";
import { RECORD_NAME } from "../../../src/syntax/awk/walk.js";
import { arrayName, changeKeys, storeElement } from "./arrays.js";
import { commandWords } from "./calls.js";
import { type Context, LINE, OPEN_FILES } from "./context.js";
import { compile, testOf } from "./expressions.js";
import { stored } from "./operands.js";
import { noteOrder } from "./order.js";
import { compileOutput, filePath, runMark } from "./output.js";
import { splitFields, storeField, storeFieldCount } from "./record.js";

/** `within` is the function that the steps belong to. */
export function compileSteps(context: Context, steps: Steps, within?: Definition<Steps>): Block {
  return steps.flatMap((step) => compileStep(context, step, within));
}

function compileStep(context: Context, step: Step, within?: Definition<Steps>): Statement | Block {
  const inner = (steps: Steps): Block => compileSteps(context, steps, within);
  switch (step.kind) {
    case "assign":
      return assignment(context, step);
    case "touch":
    case "delete":
      return changeKeys(context, step);
    case "output":
      return compileOutput(context, step);
    case "perform":
      return performance(context, step.call);
    case "if": {
      const test = testOf(context, step.test);
      if (test.kind === "bool") return inner(test.value ? step.then : step.otherwise);
      return ifElse(test, inner(step.then), inner(step.otherwise));
    }
    case "while":
      return isNumber(step.test, 1)
        ? { kind: "loop", body: inner(step.body) }
        : { kind: "while", condition: testOf(context, step.test), body: inner(step.body) };
    case "each":
      return eachItem(context, step, inner);
    case "jump":
      return jump(context, step, within);
  }
}

function assignment(context: Context, { target, value }: StepOf<"assign">): Statement | Block {
  if (target.kind === "field") return storeField(context, target.index, value);
  if (target.kind === "element") return storeElement(context, target, value);
  if (target.name === "NF") return storeFieldCount(context, value);
  const isFlag = context.storage(target.name) === "bool";
  return assign(
    context.variable(target.name),
    isFlag ? testOf(context, value) : stored(context, target.name, compile(context, value)),
  );
}

function performance(context: Context, call: AwkExpr): Block {
  const [source] = argumentsOf(call, "fixed-source");
  if (source)
    return isConstant(context.resolved(source))
      ? []
      : [context.refuse("getline reads from a source that changes")];
  const [command] = argumentsOf(call, "run-command");
  if (command) return [runMark(commandWords(context, command))];
  const [path] = argumentsOf(call, "close-output");
  if (!path) {
    if (context.call.destination !== "terminal")
      context.refuse("one of its functions prints, and the output is not the terminal");
    const { expr, kinds } = compile(context, call);
    return [only(kinds, Kind.unset) ? expr : nu`${expr} | ignore`];
  }
  const empties = stepsIn(wholeScript(context.script)).some(
    (step) => step.kind === "output" && step.redirect?.operator === ">",
  );
  const open = context.variable(OPEN_FILES);
  return empties ? [assign(open, nu`${open} | difference [${filePath(context, path)}]`)] : [];
}

function countsFromOne(context: Context, items: AwkExpr): boolean {
  const [from, to, by] = argumentsOf(items, "whole-range");
  const lowest = by?.kind === "number" && by.value < 0 ? to : from;
  if (lowest) return lowest.kind === "number" && lowest.value >= 1;
  const [array] = argumentsOf(items, "array-keys");
  return array !== undefined && (context.kinds.named(arrayName(context, array)) & ARRAY) === Kind.list;
}

function eachItem(context: Context, step: StepOf<"each">, inner: (steps: Steps) => Block): Statement {
  const items = compile(context, step.items).expr;
  if (step.name === RECORD_NAME)
    return {
      kind: "for",
      name: context.variable(LINE).name,
      items,
      body: [...splitFields(context), ...inner(step.body)],
    };
  if (countsFromOne(context, step.items)) context.positive.add(step.name);
  noteOrder(context, step);
  return { kind: "for", name: context.variable(step.name).name, items, body: inner(step.body) };
}

function jump(context: Context, { to, value }: StepOf<"jump">, within?: Definition<Steps>): Statement {
  if (to === "break" || to === "continue") return { kind: to };
  if (to !== "return" || !within) return context.refuse(`it has ${to} where awk does not allow it`);
  const result = resultOf(within.name);
  if (only(context.kinds.named(result), Kind.unset)) return { kind: "return" };
  return {
    kind: "return",
    value: value ? stored(context, result, compile(context, value)) : context.initial(result),
  };
}
