/** Prints what Nushell reads as one word: literals, collections, paths and anything in parentheses. */
import type { Expr, NodeOf, PathMember } from "../ast.js";
import { isExpr } from "../build.js";
import { printExpression } from "./expressions.js";
import { type Context, type Doc, bracketed, fill, ifBreak, join, line, renderLine } from "./layout.js";
import { FRAGILE, isBareKey, quote } from "./quote.js";
import { printClosure, printStatements } from "./statements.js";
import { printInterpolation, printString } from "./strings.js";

/** A list of more literals than this fills its lines. A shorter one breaks into one item a line. */
const LONG_LIST = 12;

const NEEDS_PARENTHESES = [
  "not",
  "binary",
  "call",
  "rowCondition",
  "external",
  "redirected",
  "pipeline",
  "if",
  "match",
  "try",
] as const;
export type Compound = NodeOf<(typeof NEEDS_PARENTHESES)[number]>;

const COMPOUND_KINDS: ReadonlySet<string> = new Set(NEEDS_PARENTHESES);

export function isCompound(node: Expr): node is Compound {
  return COMPOUND_KINDS.has(node.kind);
}

export function isNegative(node: Expr | undefined): boolean {
  return (node?.kind === "int" || node?.kind === "float") && (node.value < 0 || Object.is(node.value, -0));
}

/** Only a key tells Nushell at once that braces hold a record. */
export function startsWithKey(node: Expr): boolean {
  return node.kind === "record" && node.entries[0]?.key !== undefined;
}

export function printValue(node: Expr, context: Context): Doc {
  return isCompound(node) ? parenthesize(node, context) : context.tracer.mark(node, printWord(node, context));
}

export function parenthesize(node: Expr, context: Context): Doc {
  if (node.kind === "subexpression") return printValue(node, context);
  const contents = printExpression(node, context, "parentheses");
  const breaksItself = !isCompound(node) || ["if", "match", "try", "not"].includes(node.kind);
  return breaksItself ? ["(", contents, ")"] : bracketed("(", contents, ")");
}

function printWord(node: Exclude<Expr, Compound>, context: Context): Doc {
  switch (node.kind) {
    case "string":
      return printString(node, context);
    case "interpolation":
      return printInterpolation(node, context);
    case "int":
    case "bool":
      return String(node.value);
    case "float":
      return printFloat(node.value);
    case "null":
      return "null";
    case "bare":
      return node.text;
    case "variable":
      return `$${node.name}`;
    case "member":
      return printMember(node, context);
    case "list":
      return printList(node.items, context);
    case "record":
      return printRecord(node, context);
    case "range":
      return printRange(node, context);
    case "spread":
      return ["...", printTarget(node.value, context)];
    case "closure":
      return printClosure(node, context, "{||");
    case "subexpression":
      return printSubexpression(node, context);
  }
}

function printFloat(value: number): string {
  if (Object.is(value, -0)) return "-0.0";
  const text = String(value).replace("Infinity", "inf").replace("e+", "e");
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

function printMember({ target, path }: NodeOf<"member">, context: Context): Doc {
  const start = printTarget(target, context);
  const steps = path.map((step) => printStep(step, context)).join("");
  return typeof start === "string" ? start + steps : [start, steps];
}

/** What a cell path or a spread applies to. */
function printTarget(node: Expr, context: Context): Doc {
  const isDirect = ["variable", "member", "list"].includes(node.kind) || startsWithKey(node);
  return isDirect ? printValue(node, context) : parenthesize(node, context);
}

function printKey(key: string, context: Context): string {
  return isBareKey(key) ? key : quote(key, undefined, context.quotes);
}

function printStep({ key, optional }: PathMember, context: Context): string {
  return `.${typeof key === "number" ? key : printKey(key, context)}${optional ? "?" : ""}`;
}

function printList(items: readonly Expr[], context: Context): Doc {
  if (items.length === 0) return "[]";
  const contents = join(
    line,
    items.map((item) => printValue(item, context)),
  );
  const fills = items.length > LONG_LIST && items.every(({ kind }) => kind === "string" || kind === "int");
  return bracketed("[", fills ? fill(contents) : contents, "]");
}

function printRecord({ entries }: NodeOf<"record">, context: Context): Doc {
  if (entries.length === 0) return "{}";
  const printed = entries.map(({ key, value }) => {
    if (!key) return printValue(value.kind === "spread" ? value : { kind: "spread", value }, context);
    const name =
      key.kind === "string"
        ? context.tracer.mark(key, printKey(key.value, context))
        : printValue(key, context);
    return [name, ": ", printValue(value, context)];
  });
  return bracketed("{", join([ifBreak("", ","), line], printed), "}");
}

function printRange({ from, next, to, exclusive }: NodeOf<"range">, context: Context): Doc {
  // Nushell finds the dots by counting parentheses, even those in strings and comments.
  const inner = { ...context, oneLine: true, quotes: FRAGILE + context.quotes };
  const bound = (node: Expr | undefined): Doc => {
    if (!node) return "";
    const isDirect =
      node.kind === "variable" || (node.kind === "int" && (node !== from || !isNegative(node)));
    return isDirect ? printValue(node, context) : renderLine(parenthesize(node, inner));
  };
  const start = from || (to && !next) ? bound(from) : "0";
  return [start, next ? ["..", bound(next)] : "", exclusive && to ? "..<" : "..", bound(to)];
}

function printSubexpression({ body }: NodeOf<"subexpression">, context: Context): Doc {
  const [only] = body;
  if (body.length === 1 && only && isExpr(only) && only.trailingComment === undefined)
    return parenthesize(only, context);
  return bracketed("(", printStatements(body, context, "parentheses"), ")");
}
