/** Filters on lines. One that follows another joins its `where`. */
import type { Block, Expr, NodeOf } from "../../nu/ast.js";
import { and, binary, bool, call, not, or, pipe, stagesOf, variable } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { assertion, char, sequence } from "../../syntax/regex/ast.js";
import { printRegex } from "../../syntax/regex/print.js";

/** The line, in the condition of a filter. */
export const IT: NodeOf<"variable"> = variable("it");

/** `$it`, or a column of it. */
export function readsRow(expr: Expr): boolean {
  return isRow(expr.kind === "member" ? expr.target : expr);
}

function isRow(expr: Expr): boolean {
  return expr.kind === "variable" && expr.name === IT.name;
}

export function regexFor(text: string, atStart: boolean, atEnd: boolean): string {
  const items = [
    ...(atStart ? [assertion("start")] : []),
    ...[...text].map(char),
    ...(atEnd ? [assertion("end")] : []),
  ];
  return printRegex(sequence(items)).join("");
}

/** The regex of the lines that a condition rejects, if it can stand as an alternative beside another. */
function exclusionOf(condition: Expr): string | undefined {
  if (condition.kind !== "binary" || !isRow(condition.left) || condition.right.kind !== "string")
    return undefined;
  const { operator } = condition;
  const text = condition.right.value;
  if (operator === "!~") return /\\[1-9k]|\(\?[a-z]+\)|\(\?<\w/.test(text) ? undefined : text;
  if (operator === "not-has") return regexFor(text, false, false);
  if (operator !== "!=" && operator !== "not-starts-with" && operator !== "not-ends-with") return undefined;
  return regexFor(text, operator !== "not-ends-with", operator !== "not-starts-with");
}

/** Both conditions, with exclusions that follow each other as one regex. */
function bothConditions(first: Expr, second: Expr): Expr {
  if (first.kind === "binary" && first.operator === "and" && exclusionOf(first.right) && exclusionOf(second))
    return and(first.left, bothConditions(first.right, second));
  const [one, other] = [exclusionOf(first), exclusionOf(second)];
  if (!one || !other) return and(first, second);
  return binary(IT, "!~", { kind: "string", value: `${one}|${other}`, style: "regex" });
}

/** Keeps the elements of a list of strings for which `condition`, a test of `IT`, holds. */
export function whereItems(items: Expr, condition: Expr): Expr {
  if (condition.kind === "bool" && condition.value) return items;
  const [head = items, ...rest] = stagesOf(items);
  const last = rest.at(-1);
  const [earlier] = last?.kind === "call" && last.name === "where" ? last.args : [];
  if (!last || earlier?.kind !== "rowCondition")
    return pipe(items, call("where", { kind: "rowCondition", condition }));
  const fused = call("where", {
    kind: "rowCondition",
    condition: bothConditions(earlier.condition, condition),
  });
  return pipe(head, ...rest.slice(0, -1), last.origin ? { ...fused, origin: last.origin } : fused);
}

/** Splits a text at the separators that end its parts. Unlike `lines`, it alters no byte, and fails if one is not UTF-8. */
export function splitAtEnds(text: Expr, ending: string, separator: readonly Expr[]): Expr {
  const last: Expr = { kind: "string", value: ending, style: "regex" };
  return nu`${text} | str replace --regex ${last} "" | split row ${separator}`;
}

/** A stage that keeps each run of items from one that `starts` to the first that `ends`, which may be the same. */
export function keepingRuns(item: string, inside: string, starts: Expr, ends: Expr): Expr {
  const [row, open] = [variable(item), variable(inside)];
  const step = nu`if ${or(open, starts)} { {out: ${row}, next: ${not(ends)}} } else { {next: false} }`;
  return generating(item, inside, bool(false), [step]);
}

/** `generate`, which carries one value along a stream. */
export function generating(item: string, state: string, start: Expr, body: Block): Expr {
  return call("generate", {
    kind: "closure",
    parameters: [
      { name: item, form: "required" },
      { name: state, form: "optional", default: start },
    ],
    body,
  });
}
