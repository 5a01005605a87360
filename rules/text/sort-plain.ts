/** `sort` with keys in the idiomatic style: `sort-by` and a closure for each key. */
import type { ToolCall } from "../../src/engine/tool.js";
import type { Expr } from "../../src/nu/ast.js";
import { flags } from "../../src/engine/paths.js";
import { closure, pipe } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Key } from "./sort-keys.js";

export interface Ordering {
  readonly separator: Expr | undefined;
  /** Whether whole lines break ties in reverse. Undefined if ties keep their order. */
  readonly lastResort: boolean | undefined;
  readonly isUnique: boolean;
}

/** The stages that pick a key's text out of a line. */
function textStages({ start, end, letters }: Key, separator: Expr | undefined): Expr[] | undefined {
  const split = separator ? [nu`split row ${separator}`] : [nu`str trim`, nu`split row --regex '\s+'`];
  const first = start.field - 1;
  const from = (start.character ?? 1) - 1;
  const isOneField = end?.field === start.field || (/[ngh]/.test(letters) && (first > 0 || separator));
  const isCut = from > 0 || end?.character !== undefined;
  // Without -b and -t, the positions count from the blanks before the field.
  if (isCut && first > 0 && !separator && !start.skipsBlanks) return undefined;
  const last = end?.character === undefined ? undefined : end.character - 1;
  const cut = isCut
    ? [last === undefined ? nu`str substring ${from}..` : nu`str substring ${from}..${last}`]
    : [];
  if (first === 0 && (!end || end.character) && !isOneField)
    return [...(start.skipsBlanks ? [nu`str trim --left`] : []), ...cut];
  if (isOneField) return [...split, first === 0 ? nu`first` : nu`get ${first}`, ...cut];
  const fields = end ? nu`slice ${first}..${end.field - 1}` : nu`skip ${first}`;
  return [...split, fields, nu`str join ${separator ?? " "}`, ...cut];
}

function keyStages(key: Key, separator: Expr | undefined): Expr[] | undefined {
  const text = textStages(key, separator);
  if (!text || /[dihM]/.test(key.letters)) return undefined;
  if (key.letters.includes("g") || (key.letters.includes("n") && text.length > 0 && key.start.field > 1))
    return [...text, nu`into float`];
  // A line often goes on after its number, or has none, as a heading does.
  if (key.letters.includes("n"))
    return [...text, nu`parse --regex '^\s*(?<n>-?\d*\.?\d+)' | get n.0? | default 0 | into float`];
  return key.letters.includes("f") ? [...text, nu`str uppercase`] : text;
}

export function plainSortStages(
  call: ToolCall,
  keys: readonly Key[],
  ordering: Ordering,
): Expr[] | undefined {
  const { separator, lastResort, isUnique } = ordering;
  const passes: Expr[] = [];
  // `--reverse` also turns round the ties, which the passes before it must allow for.
  let isTurned = false;
  for (const key of keys) {
    const stages = keyStages(key, separator);
    if (!stages || (isUnique && keys.length > 1)) return undefined;
    const [first, ...rest] = stages;
    const getter = closure([], [first ? pipe(first, ...rest) : nu`$in`]);
    const reverse: boolean = key.letters.includes("r") !== isTurned;
    const switches = flags({ natural: key.letters.includes("V"), reverse });
    passes.unshift(first ? nu`sort-by ${switches} ${getter}` : nu`sort ${switches}`);
    if (isUnique)
      passes.unshift(
        first ? nu`group-by ${closure([], [nu`${stages} | to nuon`])} | values | each { first }` : nu`uniq`,
      );
    isTurned = isTurned !== reverse;
  }
  call.assume("well-formed-data");
  const isSettled = keys.length === 1 && passes[0]?.kind === "call" && passes[0].name === "sort";
  if (isUnique || isSettled) return passes;
  if (lastResort === undefined) return isTurned ? [nu`reverse`, ...passes] : passes;
  return [nu`sort ${flags({ reverse: lastResort !== isTurned })}`, ...passes];
}
