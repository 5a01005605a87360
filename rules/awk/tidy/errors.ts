/** An error in a closure travels down the stream as an item, which most commands would print, count or skip. */
import type { Block, Expr, Statement } from "../../../src/nu/ast.js";
import { call, pipe, stagesOf } from "../../../src/nu/build.js";
import { contains, transform } from "../../../src/nu/walk.js";

const RAISERS = /^(collect|math sum|str join)$/;
const RELAYS = /^(get|prepend|into float|str trim|split column)$/;
const STREAMERS = /^(where|each|items|generate)$/;

function nameOf(stage: Statement | undefined): string {
  return stage?.kind === "call" ? stage.name : "";
}

function canFail(stage: Expr): boolean {
  return (
    STREAMERS.test(nameOf(stage)) &&
    contains(stage, (node) => /^(into float|upsert|skip|first)$/.test(nameOf(node)) && !isSafe(node))
  );
}

/** Counts that are written out cannot be negative, and a first field can always be set. */
function isSafe(node: Statement): boolean {
  if (node.kind !== "call" || node.name === "into float") return false;
  if (node.name === "upsert") return node.args[0]?.kind === "int" && node.args[0].value === 0n;
  return node.args.every(({ kind }) => kind === "int" || kind === "bare" || kind === "string");
}

/** Reading a column of an error raises it again. Only a whole item can be turned into text unnoticed. */
function readsOnlyColumns(stage: Expr): boolean {
  const [block] = stage.kind === "call" && stage.name === "each" ? stage.args : [];
  const row = block?.kind === "closure" ? block.parameters[0]?.name : undefined;
  if (block?.kind !== "closure" || row === undefined) return false;
  const [only, more] = block.body;
  const isColumn = (part: string | Expr): boolean =>
    typeof part !== "string" &&
    part.kind === "member" &&
    part.target.kind === "variable" &&
    part.target.name === row;
  return !more && only?.kind === "interpolation" && only.parts.some(isColumn);
}

function raising(stages: readonly Expr[]): Expr[] {
  const result: Expr[] = [];
  let isPending = false;
  for (const stage of stages) {
    const name = nameOf(stage);
    if (name === "collect" && nameOf(result.at(-1)) === "collect") continue;
    const passesOn = RELAYS.test(name) || readsOnlyColumns(stage);
    if (isPending && !passesOn && !RAISERS.test(name)) result.push(call("collect"));
    const convertsColumn: boolean =
      name === "into float" &&
      (result.some((earlier) => nameOf(earlier) === "split column") || nameOf(result.at(-2)) === "parse") &&
      nameOf(result.at(-1)) === "get";
    isPending = (isPending && passesOn) || canFail(stage) || convertsColumn;
    result.push(stage);
  }
  return isPending ? [...result, call("collect")] : result;
}

/** For lines that go to `print`, which raises an error itself, and shows the lines before it as they come. */
export function uncollected(lines: Expr): Expr {
  const [first, ...rest] = stagesOf(lines);
  return first && nameOf(rest.at(-1)) === "collect" ? pipe(first, ...rest.slice(0, -1)) : lines;
}

/** Adds the `collect` that raises the error of a row which breaks an assumption. */
export function withErrorsRaised(block: Block): Block {
  return transform(block, {
    expr: (node) => (node.kind === "pipeline" ? { ...node, stages: raising(node.stages) } : node),
  });
}
