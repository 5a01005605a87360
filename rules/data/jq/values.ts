/** JSON values in the generated code, and jq's functions from one value to another. */
import type { Expr } from "../../../src/nu/ast.js";
import { not } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";

export interface Json {
  readonly expr: Expr;
  /** `other` is anything but null; `any` can be null too. */
  readonly type: "string" | "bool" | "array" | "other" | "any";
}

export function truth({ expr, type }: Json): Expr {
  return type === "bool" ? expr : nu`${expr} not-in [null false]`;
}

export function asString({ expr, type }: Json): Expr {
  return type === "string" ? expr : nu`${expr} | json-string`;
}

/** What `.[]` gives, as a list. */
export function itemsOf({ expr, type }: Json): Expr {
  return type === "array" ? expr : nu`[${expr}] | json-items`;
}

export function elementAt({ expr, type }: Json, index: number): Json {
  if (index >= 0) return { expr: nu`${expr} | get ${{ kind: "bare", text: `${index}?` }}`, type: "any" };
  const list = type === "array" ? expr : nu`${expr} | default []`;
  return elementAt({ expr: nu`${list} | reverse`, type: "array" }, -index - 1);
}

/** The functions that take no argument. */
export const FUNCTIONS: ReadonlyMap<string, (input: Json) => Json> = new Map<string, (input: Json) => Json>([
  [
    "length",
    ({ expr, type }) => ({
      expr: type === "array" ? nu`${expr} | length` : nu`${expr} | json-length`,
      type: "other",
    }),
  ],
  ["keys", ({ expr }) => ({ expr: nu`${expr} | json-keys | sort`, type: "array" })],
  ["keys_unsorted", ({ expr }) => ({ expr: nu`${expr} | json-keys`, type: "array" })],
  [
    "to_entries",
    ({ expr }) => ({ expr: nu`${expr} | items {|key, value| {key: $key, value: $value} }`, type: "array" }),
  ],
  ["first", (input) => elementAt(input, 0)],
  ["last", (input) => elementAt(input, -1)],
  ["add", (input) => ({ expr: nu`${itemsOf(input)} | json-add`, type: "any" })],
  ["not", (input) => ({ expr: not(truth(input)), type: "bool" })],
  ["tostring", (input) => ({ expr: asString(input), type: "string" })],
  ["tojson", ({ expr }) => ({ expr: nu`${expr} | json-string --quoted`, type: "string" })],
  [
    "ascii_downcase",
    ({ expr }) => ({
      expr: nu`${expr} | str replace --all --regex '[A-Z]+' { str lowercase }`,
      type: "string",
    }),
  ],
  [
    "ascii_upcase",
    ({ expr }) => ({
      expr: nu`${expr} | str replace --all --regex '[a-z]+' { str uppercase }`,
      type: "string",
    }),
  ],
]);

function joined(input: Json, separator: Expr): Json {
  return {
    expr: nu`${itemsOf(input)} | each { default "" | json-string } | str join ${separator}`,
    type: "string",
  };
}

/** The functions that take one string. */
export const TEXT_FUNCTIONS: ReadonlyMap<string, (input: Json, text: Expr) => Json> = new Map<
  string,
  (input: Json, text: Expr) => Json
>([
  ["has", ({ expr }, name) => ({ expr: nu`${name} in (${expr} | default {})`, type: "bool" })],
  ["startswith", ({ expr }, text) => ({ expr: nu`${expr} | str starts-with ${text}`, type: "bool" })],
  ["endswith", ({ expr }, text) => ({ expr: nu`${expr} | str ends-with ${text}`, type: "bool" })],
  ["contains", ({ expr }, text) => ({ expr: nu`${expr} | str contains ${text}`, type: "bool" })],
  ["join", joined],
]);
