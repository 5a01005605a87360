/** `sort` with keys in the idiomatic style. Each key becomes a column, since `sort-by` would run a closure for every comparison. */
import type { ToolCall } from "../../src/engine/tool.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare } from "../../src/nu/build.js";
import { flags } from "../../src/engine/paths.js";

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

/** A regex that takes a line apart in one step, for a key that is one field or the rest of the line. */
function keyPattern({ start, end, letters }: Key, separator: Expr | undefined): string | undefined {
  const isNumber = /[ng]/.test(letters);
  const mark =
    separator &&
    (separator.kind === "string" && /^[^\w\s.\\\]^-]$|^[ \t]$/.test(separator.value) ? separator.value : "");
  if (mark === "" || start.character || end?.character || /[fg]/.test(letters)) return undefined;
  if (end && end.field !== start.field && !isNumber) return undefined;
  const [plain, escaped] = [
    mark?.replace("\t", "\\t"),
    mark?.replace(/[|*+?$(){}[]/, "\\$&").replace("\t", "\\t"),
  ];
  const field = mark ? `[^${plain?.replace("[", "\\[")}]*` : String.raw`\s*\S*`;
  const step = mark ? `${field}${escaped}?` : field;
  const count = start.field - 1;
  const skipped = count > 1 ? `(?:${step}){${count}}` : step.repeat(count);
  if (isNumber)
    return mark && /\s/.test(mark)
      ? String.raw`${skipped}(?<key>-?\d*\.?\d+)?.*`
      : String.raw`${skipped}\s*(?<key>-?\d*\.?\d+)?.*`;
  const blanks = start.skipsBlanks ? String.raw`\s*` : "";
  return end ? `${skipped}${blanks}(?<key>${field}).*` : `${skipped}${blanks}(?<key>.*)`;
}

function conversionOf({ letters }: Key): Expr | false {
  return /[gn]/.test(letters) ? nu`into float` : letters.includes("f") && nu`str uppercase`;
}

/** The stages that give a table of `line` and `key`. None if the key is the line. */
function keyTable(key: Key, separator: Expr | undefined): Expr[] | undefined {
  const { letters } = key;
  const text = textStages(key, separator);
  if (!text || /[dihM]/.test(letters)) return undefined;
  if (text.length === 0 && !/[fgn]/.test(letters)) return [];
  const pattern = keyPattern(key, separator);
  if (pattern !== undefined) {
    const number = letters.includes("n") && nu`default --empty 0 key | into float key`;
    return [nu`parse --regex '^(?<line>${pattern})' | ${number}`];
  }

  return [nu`wrap line | insert key { get line | ${text} | ${conversionOf(key)} }`];
}

/** One `sort-by` for keys that all go the same way, in place of a pass for each. */
function jointPass(keys: readonly Key[], separator: Expr | undefined): Expr | undefined {
  const isReversed = ({ letters }: Key): boolean => letters.includes("r");
  const isUniform = keys.every(isReversed) || !keys.some(isReversed);
  // One regex for each key is quicker than a closure.
  if (keys.length < 2 || !isUniform || keys.every((key) => keyPattern(key, separator) !== undefined))
    return undefined;
  const names = keys.map((_, at) => bare(`key${at + 1}`));
  const columns: Expr[] = [];
  for (const [at, key] of keys.entries()) {
    const text = textStages(key, separator);
    if (!text || /[dihMV]/.test(key.letters)) return undefined;
    columns.push(nu`insert ${names[at]} { get line | ${text} | ${conversionOf(key)} }`);
  }
  return nu`wrap line | ${columns} | sort-by ${names} ${flags({ reverse: keys.every(isReversed) })} | get line`;
}

export function plainSortStages(
  call: ToolCall,
  keys: readonly Key[],
  ordering: Ordering,
): Expr[] | undefined {
  const { separator, lastResort, isUnique } = ordering;
  const joint = isUnique ? undefined : jointPass(keys, separator);
  const passes = joint ? [joint] : [];
  // `--reverse` also turns round the ties, which the passes before it must allow for.
  let isTurned = joint !== undefined && keys.every(({ letters }) => letters.includes("r"));
  for (const key of joint ? [] : keys) {
    const table = keyTable(key, separator);
    if (!table || (isUnique && keys.length > 1)) return undefined;
    const reverse: boolean = key.letters.includes("r") !== isTurned;
    const switches = flags({ natural: key.letters.includes("V"), reverse });
    if (table.length === 0) passes.unshift(nu`sort ${switches}`, ...(isUnique ? [nu`uniq`] : []));
    else passes.unshift(nu`${table} | ${isUnique && nu`uniq-by key`} | sort-by key ${switches} | get line`);
    isTurned = isTurned !== reverse;
  }
  call.assume("well-formed-data");
  const isSettled = keys.length === 1 && passes[0]?.kind === "call" && passes[0].name === "sort";
  if (isUnique || isSettled) return passes;
  if (lastResort === undefined) return isTurned ? [nu`reverse`, ...passes] : passes;
  return [nu`sort ${flags({ reverse: lastResort !== isTurned })}`, ...passes];
}
