/** Prints `if`, `match` and `try`. */
import type { Block, Expr, MatchArm, NodeOf } from "../ast.js";
import { NULL, isCode, isExpr } from "../build.js";
import { printArgument } from "./commands.js";
import { printCommentsAbove, printTrailingComment } from "./comments.js";
import { printCondition } from "./expressions.js";
import {
  type Context,
  type Doc,
  breakParent,
  group,
  hardline,
  ifBreak,
  indent,
  join,
  line,
} from "./layout.js";
import { printBlock, printClosure, printStatements } from "./statements.js";
import { isCompound, printValue, startsWithKey } from "./values.js";

/** The branches share a group, so they stay on one line together or not at all. */
export function printIf(node: NodeOf<"if">, context: Context): Doc {
  return group(printBranches(node, context));
}

function printBranches({ condition, then, otherwise = [] }: NodeOf<"if">, context: Context): Doc {
  const first = ["if ", printCondition(condition, context), " ", printBlock(then, context)];
  const [next] = otherwise;
  if (!next) return first;
  if (otherwise.length > 1 || next.kind !== "if" || next.trailingComment !== undefined) {
    return [first, " else ", printBlock(otherwise, context)];
  }
  return [
    first,
    " else ",
    context.tracer.mark(next, printBranches(next, context)),
    context.oneLine ? "" : breakParent,
  ];
}

export function printTry(node: NodeOf<"try">, context: Context): Doc {
  const handler = (keyword: string, closure: Expr | undefined): Doc => {
    if (closure?.kind !== "closure") return closure ? [keyword, printValue(closure, context)] : "";
    return [keyword, context.tracer.mark(closure, printClosure(closure, context, "{"))];
  };
  return [
    "try ",
    group(printTried(node.body, context)),
    handler(" catch ", node.catch && withValue(node.catch)),
    handler(" finally ", node.finally),
  ];
}

/** A command and the constant that says it has succeeded stay on one line if they fit. */
function printTried(body: Block, context: Context): Doc {
  const [command, result, ...others] = body;
  const isShort =
    command !== undefined &&
    /^(external|redirected|call|pipeline)$/.test(command.kind) &&
    /^(bool|int|null)$/.test(result?.kind ?? "") &&
    others.length === 0 &&
    !context.oneLine &&
    body.every(({ trailingComment }) => trailingComment === undefined);
  if (!isShort) return printBlock(body, context);
  const [first = "", second = ""] = body.map((node) => printStatements([node], context));
  return ["{", indent([line, first, ifBreak("", ";"), line, second]), line, "}"];
}

/** An empty closure returns its input, which in a `catch` is the error. */
function withValue(handler: Expr): Expr {
  const isEmpty = handler.kind === "closure" && !handler.body.some(isCode);
  return isEmpty ? { ...handler, body: [...handler.body, NULL] } : handler;
}

export function printMatch({ subject, arms }: NodeOf<"match">, context: Context): Doc {
  const head = ["match ", printArgument(subject, context), " {"];
  const printed = arms.map((arm) => printArm(arm, context));
  if (arms.length === 0) return [head, " _ => { } }"];
  return context.oneLine
    ? [head, " ", join(", ", printed), " }"]
    : [head, indent([hardline, join(hardline, printed)]), hardline, "}"];
}

function printArm({ patterns, guard, body, comments = [] }: MatchArm, context: Context): Doc {
  return [
    printCommentsAbove(comments, context),
    patterns.length === 0
      ? "_"
      : join(
          " | ",
          patterns.map((pattern) => printValue(pattern, context)),
        ),
    guard ? [" if ", printCondition(guard, context)] : "",
    " => ",
    printArmBody(body, context),
  ];
}

/** A lone value needs no block, unless its own braces would be read as one. */
function printArmBody(body: Block, context: Context): Doc {
  const [only] = body;
  const isValue = body.length === 1 && only && isExpr(only) && !isCompound(only);
  if (!isValue || only.kind === "closure" || (only.kind === "record" && !startsWithKey(only)))
    return group(printBlock(body, context));
  return [printValue(only, context), printTrailingComment(only, context)];
}
