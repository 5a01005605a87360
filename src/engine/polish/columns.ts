/** A closure costs more for each line than the work in it, so common ones become commands that take the whole list. */
import type { Block, Expr } from "../../nu/ast.js";
import { bare, closure, isExpr, pipe, stagesOf } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { nu } from "../../nu/template.js";
import { transform } from "../../nu/walk.js";

/** A later field would make the helpers' regexes large. */
const LAST_FIELD = 50;

const ONE_CHARACTER = /^[^\n\x80-\uffff]$/;

const FIRST_WORD = nu`parse --regex '^[ \t\n]*(?<word>[^ \t\n]*)' | get word`;

interface Split {
  /** These take the list. */
  readonly whole: readonly Expr[];
  /** These are left for each item. */
  readonly rest: readonly Expr[];
}

export function preferColumns(body: Block): Block {
  return transform(body, {
    expr: (node) => (node.kind === "pipeline" || node.kind === "call" ? rewritten(node) : node),
  });
}

function rewritten(node: Expr): Expr {
  if (node.kind === "pipeline") {
    const isNested = node.stages.some((stage, index) => index > 0 && stage.kind === "pipeline");
    return isNested ? { ...node, stages: node.stages.flatMap(stagesOf) } : node;
  }
  const [block, ...more] = node.kind === "call" && node.name === "each" ? node.args : [];
  if (block?.kind !== "closure" || more.length > 0 || block.parameters.length > 0) return node;
  const [only, ...others] = block.body;
  if (!only || others.length > 0 || !isExpr(only)) return node;
  const { whole, rest } = withNumbers(splitColumn(stagesOf(only)));
  const [next, ...later] = rest;
  const [first, ...stages] = [...whole, ...(next ? [nu`each ${closure([], [pipe(next, ...later)])}`] : [])];
  return first && whole.length > 0 ? { ...pipe(first, ...stages), origin: node.origin } : node;
}

function isCall(stage: Expr | undefined, text: string): boolean {
  return stage?.kind === "call" && text.startsWith(stage.name) && printInline(stage) === text;
}

function separatorOf(stage: Expr | undefined): string | undefined {
  const [first, ...others] = stage?.kind === "call" ? stage.args : [];
  const isPlain = first?.kind === "string" && others.every(({ kind }) => kind === "int");
  return isPlain && ONE_CHARACTER.test(first.value) ? first.value : undefined;
}

/** Splitting stops after the field that is wanted. `into string` makes empty text of one that is missing. */
function nthColumn(separator: string, number: number): Expr {
  const column = bare(number === 1 ? "column0" : `column${number - 1}?`);
  return nu`split column ${separator} --number ${number + 1} | get ${column} | ${number > 1 && nu`into string`}`;
}

function splitColumn(stages: readonly Expr[]): Split {
  const [split, pick, after] = stages;
  const taking = (count: number, column: Expr): Split => ({
    whole: stagesOf(column),
    rest: stages.slice(count),
  });
  const unchanged = { whole: [], rest: stages };
  if (split?.kind !== "call") return unchanged;
  const separator = separatorOf(split);
  const [, place] = split.args;
  if (split.name === "cut-field" && separator && place?.kind === "int" && place.value <= LAST_FIELD)
    return place.value > 1 ? taking(1, nu`cut-column ${separator} ${place}`) : unchanged;
  const isSeparated = split.name === "split row" && separator !== undefined;
  if (isSeparated && isCall(pick, "first")) return taking(2, nthColumn(separator, 1));
  if (split.name === "padded-fields" && isCall(pick, "first")) return taking(2, nu`padded-column 1`);
  if (isSeparated && isCall(pick, "first 2") && isCall(after, "last"))
    return taking(3, nu`cut-column ${separator} 2`);
  const index =
    pick?.kind === "call" &&
    pick.name === "get" &&
    /^get (?:--optional (\d+)|(\d+)\?)$/.exec(printInline(pick));
  const number = index ? Number(index[1] ?? index[2]) + 1 : Infinity;
  const isDefaulted = isCall(after, 'default ""');
  if (number > LAST_FIELD || !(isDefaulted || isCall(after, "as-number"))) return unchanged;
  const length = isDefaulted ? 3 : 2;
  if (isSeparated) return taking(length, nthColumn(separator, number));
  if (split.name === "fields") return taking(length, number === 1 ? FIRST_WORD : nu`awk-column ${number}`);
  return split.name === "padded-fields" ? taking(length, nu`padded-column ${number}`) : unchanged;
}

function withNumbers({ whole, rest }: Split): Split {
  const [next, ...later] = rest;
  if (next && isCall(next, "leading-number")) return { whole: [...whole, next], rest: later };
  return whole.length > 0 && isCall(next, "as-number")
    ? { whole: [...whole, nu`as-numbers`], rest: later }
    : { whole, rest };
}
