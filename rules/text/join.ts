import { Declined, mapOrDecline } from "../../src/declined.js";
import { isSingle } from "../../src/engine/argument.js";
import { linesFlow } from "../../src/engine/flow.js";

import { type Options, parseOptions } from "../../src/engine/options.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import type { Expr } from "../../src/nu/ast.js";
import { and, bare, closure, member, stagesOf, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { linesOf } from "./flows.js";
import { mergeInputs } from "./merging.js";

const OPTIONS = {
  separator: "-t=",
  leftField: "-1=",
  rightField: "-2=",
  field: "-j=",
  unpaired: "-a=",
  onlyUnpaired: "-v=",
  format: "-o=",
  empty: "-e=",
};
type JoinOptions = Options<keyof typeof OPTIONS>;

export const join: ToolRule = {
  id: "text/join",
  summary: "`join` becomes a filter over the pairs of rows that the `join-sorted` helper makes.",
  explanation:
    "Nushell's own `join` works on tables with named columns and orders its result differently. For CSV files " +
    "with headers, `open a.csv | join (open b.csv) id` is the natural rewrite.",
  commands: ["join"],
  translate(call) {
    const options = parseOptions(call.args, OPTIONS, { known: ["separator"] });
    if (options instanceof Declined) return options;
    const separator = options.text("separator");
    if (separator !== undefined && !/^[^\n\x80-\uffff]?$/.test(separator))
      return new Declined("its separator is not one byte");
    const left = keyField(options, "leftField");
    if (left instanceof Declined) return left;
    const right = keyField(options, "rightField");
    if (right instanceof Declined) return right;
    const empty = options.text("empty");
    if (empty instanceof Declined) return empty;
    const fields = outputFields(options, [left, right]);
    if (fields instanceof Declined) return fields;
    const kept = keepPairs(options);
    if (kept instanceof Declined) return kept;
    const isPlain = left === 0 && right === 0 && !options.has("format", "empty");
    const tables = call.idiomatic && isPlain && separator !== "" && asTables(call, options, separator);
    if (tables) return tables;
    const prepare = [splitRows(separator, left), splitRows(separator, right)] as const;
    const filled = empty !== undefined && nu`each { default --empty ${empty} }`;
    const line = nu`${fields} | ${filled} | str join ${separator || " "}`;
    const show = nu`${kept} | each ${closure(["pair"], [line])}`;
    return mergeInputs(call, options.operands, { helper: "join-sorted", prepare, show });
  },
};

/** Nushell's own `join`, on tables of a key and the rest of the line. Only a left join keeps the program's order. */
function asTables(
  call: ToolCall,
  options: JoinOptions,
  separator: string | undefined,
): ToolResult | undefined {
  const { operands } = options;
  const unpaired = options
    .values("unpaired")
    .map(({ known }) => known)
    .join();
  const alone = options
    .values("onlyUnpaired")
    .map(({ known }) => known)
    .join();
  if (operands.length !== 2 || !operands.every(isSingle) || !/^(1?;|;[12])$/.test(`${unpaired};${alone}`))
    return undefined;
  const at = separator === undefined ? [bare("--regex"), nu`'\s+'`] : [str(separator)];
  // A line of words may be nothing but its key.
  const isWords = separator === undefined;
  const inputs = operands.map((operand) => operand.content && linesOf(operand.content()));
  // The program pairs only neighbours, so on unsorted lines it finds fewer pairs than a join of tables.
  if (!inputs.every((lines) => lines !== undefined) || !inputs.every(isSorted)) return undefined;
  const [left, right] = (alone === "2" ? inputs.toReversed() : inputs).map((lines, side) => {
    const rest = bare(side === 0 ? "left" : "right");
    return nu`${lines} | split column --number 2 ${at} key ${rest} | ${side === 1 && isWords && nu`default "" ${rest}`}`;
  });
  call.assume("well-formed-data");
  const paired = !unpaired && (alone ? nu`where right == null` : nu`where right != null`);
  const lines = nu`${left} | join --left (${right}) key | ${paired} | each { values | compact ${isWords && bare("--empty")} | str join ${separator ?? " "} }`;
  return { output: linesFlow(lines), raises: true };
}

function isSorted(lines: Expr): boolean {
  const last = stagesOf(lines).findLast((stage) => stage.kind !== "call" || stage.name !== "uniq");
  return last?.kind === "call" && last.name === "sort" && last.args.length === 0;
}

/** Counted from 0. */
function keyField(options: JoinOptions, side: "leftField" | "rightField"): number | Declined {
  const text = options.text(side) ?? options.text("field") ?? "1";
  if (text instanceof Declined) return text;
  if (!/^[1-9]\d{0,3}$/.test(text)) return new Declined(`the field ${text} is invalid`);
  return Number(text) - 1;
}

/** Each line as its fields, with the key moved to the front. */
function splitRows(separator: string | undefined, key: number): Expr {
  const split =
    separator === undefined
      ? nu`str replace --regex '^[ \t]+' "" | split row --regex '[ \t]+'`
      : nu`split row ${separator || "\n"}`;
  const moved = key > 0 && nu`[(${member(nu`$in`, key, true)} | default "") ...($in | drop nth ${key})]`;
  return nu`each { ${split} | ${moved} }`;
}

function keepPairs(options: JoinOptions): Expr | undefined | Declined {
  const files = [...options.values("unpaired"), ...options.values("onlyUnpaired")].map(({ known }) => known);
  if (files.some((file) => file !== "1" && file !== "2")) return new Declined("-a and -v take 1 or 2");
  const tests = [
    ...(files.includes("2") ? [] : [nu`$it.left != null`]),
    ...(files.includes("1") ? [] : [nu`$it.right != null`]),
    ...(options.has("onlyUnpaired") ? [nu`null in [$it.left $it.right]`] : []),
  ];
  return tests.length > 0 ? nu`where ${and(...tests)}` : undefined;
}

function outputFields(options: JoinOptions, keys: readonly [number, number]): Expr | Declined {
  const hasUnpaired = options.has("unpaired", "onlyUnpaired");
  if (!options.has("format")) {
    const both = nu`$pair.left | append ($pair.right | skip)`;
    return hasUnpaired
      ? nu`if null in [$pair.left $pair.right] { $pair.left | default $pair.right } else { ${both} }`
      : both;
  }
  const names = options.values("format").flatMap(({ known = "" }) => known.split(/[, ]/));
  const fields = mapOrDecline(names, (name) => outputField(name, keys));
  return fields instanceof Declined ? fields : nu`[${fields}]`;
}

function outputField(name: string, keys: readonly [number, number]): Expr | Declined {
  if (name === "0") return nu`($pair.left | default $pair.right).0`;
  const [, file, number] = /^([12])\.([1-9]\d{0,3})$/.exec(name) ?? [];
  if (!file) return new Declined(`the output field ${name} is not translated`);
  const [row, key] = file === "1" ? [nu`$pair.left`, keys[0]] : [nu`$pair.right`, keys[1]];
  return nu`${member(row, movedIndex(Number(number) - 1, key), true)} | default ""`;
}

/** Where a field is once the key has moved to the front. */
function movedIndex(index: number, key: number): number {
  if (index === key) return 0;
  return index < key ? index + 1 : index;
}
