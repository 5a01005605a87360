/** The keys of `sort`: which part of a line counts, and how it compares. */
import { Declined } from "../../src/declined.js";
import type { Expr } from "../../src/nu/ast.js";
import { call } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

/** Counted from 1. */
interface Position {
  readonly field: number;
  readonly character: number | undefined;
  readonly skipsBlanks: boolean;
}

export interface Key {
  readonly start: Position;
  readonly end: Position | undefined;
  /** sort's option letters, such as `n` and `r`. */
  readonly letters: string;
}

const POSITION = String.raw`(\d{1,4})(?:\.(\d{1,4}))?([bdfgiMhnrV]*)`;
const KEY = new RegExp(`^${POSITION}(?:,${POSITION})?$`);
const ORDERS: Readonly<Record<string, string>> = {
  n: "leading-number",
  g: "leading-float",
  h: "size-order",
  M: "month-order",
  V: "version-order",
};

/** A key without letters of its own takes the global ones. */
export function readKey(text: string, globalLetters: string): Key | Declined {
  const [, field, character, startLetters = "", endField, endCharacter, endLetters = ""] =
    KEY.exec(text) ?? [];
  if (!Number(field) || Number(character) === 0 || Number(endField) === 0)
    return new Declined(`the key ${text} is not translated`);
  const own = startLetters + endLetters;
  const position = (number: string | undefined, offset: string | undefined, letters: string): Position => ({
    field: Number(number),
    character: Number(offset) || undefined,
    skipsBlanks: (own ? letters : globalLetters).includes("b"),
  });
  return {
    start: position(field, character, startLetters),
    end: endField === undefined ? undefined : position(endField, endCharacter, endLetters),
    letters: own || globalLetters,
  };
}

/** Declines a key that `keyStages` would get wrong. */
export function checkKey({ start, end, letters }: Key): Declined | undefined {
  if (new Set(letters.match(/[ghMnV]/g)).size > 1 || (/[ghMn]/.test(letters) && /[di]/.test(letters)))
    return new Declined("its orderings conflict");
  if (!end) return undefined;
  if (end.character === undefined)
    return end.field < start.field ? new Declined("a key ends before it starts") : undefined;
  if (end.field !== start.field || end.skipsBlanks !== start.skipsBlanks)
    return new Declined("a key ends at a character of another field, or skips blanks at one end only");
  return undefined;
}

/** The pipeline stages that turn a line into its key: none for the line itself. */
export function keyStages(key: Key, separator: Expr | undefined): Expr[] {
  const { letters } = key;
  const order = ORDERS[/[ghMnV]/.exec(letters)?.[0] ?? ""];
  const ignored = letters.includes("d") ? String.raw`[^[:alnum:] \t]` : letters.includes("i") && "[^ -~]";
  return [
    ...fieldStages(key, separator),
    ...characterStages(key),
    ...(ignored ? [nu`str replace --all --regex '${ignored}' ""`] : []),
    ...(letters.includes("f") && !/[gMn]/.test(letters)
      ? [nu`str replace --all --regex '[a-z]+' { str uppercase }`]
      : []),
    ...(order ? [call(order)] : []),
  ];
}

function fieldStages({ start, end, letters }: Key, separator: Expr | undefined): Expr[] {
  const first = start.field - 1;
  const split = separator ? nu`split row ${separator}` : nu`padded-fields`;
  // A character position may reach past its field, into the rest of the line.
  const last = end && end.character === undefined ? end.field - 1 : undefined;

  const endsAtField = separator ? separator.kind === "string" && /^[,:;|/]$/.test(separator.value) : true;
  const readsOneNumber = /[nh]/.test(letters) && endsAtField && !start.character && !end?.character;
  if (first === 0 && (last === undefined || readsOneNumber)) return [];
  if (first === 0 && last === 0) return [split, nu`first`];
  if (last === first || readsOneNumber) return [split, nu`get --optional ${first}`, nu`default ""`];
  return [
    split,
    last === undefined ? nu`skip ${first}` : nu`slice ${first}..${last}`,
    nu`str join ${separator}`,
  ];
}

function characterStages({ start, end, letters }: Key): Expr[] {
  const from = (start.character ?? 1) - 1;
  const isCut = from > 0 || end?.character !== undefined;
  const trims = start.skipsBlanks && (isCut || !/[ghMn]/.test(letters));
  const to = end?.character;
  return [
    ...(trims ? [nu`str replace --regex '^[ \t]+' ""`] : []),
    ...(to !== undefined ? [nu`str substring ${from}..<${Math.max(from, to)}`] : []),
    ...(to === undefined && from > 0 ? [nu`str substring ${from}..`] : []),
  ];
}
