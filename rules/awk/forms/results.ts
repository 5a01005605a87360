/** Code that ends by printing once can give that text as its value instead. */
import type { Block, Expr, Statement } from "../../../src/nu/ast.js";
import { ifElse, NULL, str } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { contains, visit } from "../../../src/nu/walk.js";
import { prints, type Steps } from "../../../src/syntax/awk/steps.js";
import type { Context } from "../compile/context.js";
import { exactText, type Printed, printedBy, printMark, runBy } from "../compile/output.js";

export interface Result {
  readonly body: Block;
  readonly shape: Exclude<Printed["shape"], "lines">;
  /** Every path gives a value. */
  readonly isTotal: boolean;
}

export function hasPrints(root: Statement | Block): boolean {
  return contains(root, (node) => (printedBy(node) ?? runBy(node)) !== undefined);
}

/** Whether no path prints anywhere but in its last step, so that `asResult` can take the code. */
export function printsOnlyLast(steps: Steps, mustPrint = false): boolean {
  const last = steps.at(-1);
  if (prints(steps.slice(0, -1))) return false;
  if (last?.kind === "if")
    return printsOnlyLast(last.then, mustPrint) && printsOnlyLast(last.otherwise, mustPrint);
  return last?.kind === "output" || (!mustPrint && !prints(steps));
}

/** The result of code whose steps print only last. A constant test may have left it with nothing to print. */
export function lastPrint(block: Block): Result {
  return asResult(block) ?? { body: [...block, NULL], shape: "line", isTotal: false };
}

function commonShape(block: Block): Result["shape"] | undefined {
  const prints: Printed[] = [];
  visit(block, (node) => void prints.push(...[printedBy(node) ?? []].flat()));
  if (prints.some(({ shape, stream }) => stream || shape === "lines")) return undefined;
  return (["text", "passage", "line", "int"] as const).find((shape) =>
    prints.some((each) => each.shape === shape),
  );
}

function asString({ shape, expr }: Printed): Expr {
  if (shape !== "int") return expr;
  return expr.kind === "int" ? str(String(expr.value)) : nu`${expr} | into string`;
}

function valueOf(printed: Printed, shape: Result["shape"] | undefined): Expr {
  if (shape === "text") return exactText(printed);
  return shape === "int" ? printed.expr : asString(printed);
}

/** `keepsInts`: the value may be an int where every print is one. */
export function asResult(block: Block, keepsInts = false): Result | undefined {
  const found = commonShape(block);
  const shape = found === "int" && !keepsInts ? "line" : found;
  let isTotal = true;
  const convert = (body: Block): Block | undefined => {
    const [last, before] = [body.at(-1), body.slice(0, -1)];
    const printed = printedBy(last);
    if (hasPrints(before)) return undefined;
    if (printed) return [...before, valueOf(printed, shape)];
    if (!last || !hasPrints(last)) return ((isTotal = false), body);
    if (last.kind !== "if") return undefined;
    const [then, otherwise] = [convert(last.then), convert(last.otherwise ?? [])];
    return then && otherwise && [...before, ifElse(last.condition, then, otherwise)];
  };
  const body = shape && convert(block);
  return shape && body && { body, shape, isTotal };
}

/** An error inside a closure travels on as an item, which `to text`, `length` and `skip` do not raise. */
export function checked(context: Context, items: Expr): Expr {
  return context.failsMidway ? nu`${items} | collect` : items;
}

/** The text that a list of such values prints as. `str join` raises an error after what comes before it. */
export function joinedOutput(context: Context, values: Expr, shape: Result["shape"]): Expr {
  if (shape === "text") return nu`${values} | str join`;
  if (context.failsMidway && !context.call.idiomatic) return nu`${values} | each { $in + "\n" } | str join`;
  return nu`${checked(context, values)} | to text`;
}

export function printAll(context: Context, values: Expr, shape: Result["shape"]): Expr {
  // `print` raises the error in a list by itself.
  if (shape === "line" && context.call.destination === "terminal")
    return printMark({ shape: "lines", expr: values });
  const isList = context.call.destination === "pipe" || context.call.idiomatic;
  const items = isList ? checked(context, values) : values;
  if (shape === "line" && (isList || !context.failsMidway)) return printMark({ shape: "lines", expr: items });
  return printMark({ shape: "text", expr: joinedOutput(context, items, shape) });
}
