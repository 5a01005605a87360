import { accepted, decline } from "../../src/declined.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import type { ToolRule } from "../../src/engine/tool.js";
import type { Expr } from "../../src/nu/ast.js";
import { and, closure, member } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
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
    const options = accepted(parseOptions(call.args, OPTIONS));
    const separator = accepted(options.text("separator"));
    if (separator !== undefined && !/^[^\n\x80-\uffff]?$/.test(separator))
      decline("its separator is not one byte");
    const keys = [keyField(options, "leftField"), keyField(options, "rightField")] as const;
    const prepare = [splitRows(separator, keys[0]), splitRows(separator, keys[1])] as const;
    const empty = accepted(options.text("empty"));
    const filled = empty !== undefined && nu`each { default --empty ${empty} }`;
    const line = nu`${outputFields(options, keys)} | ${filled} | str join ${separator || " "}`;
    const show = nu`${keepPairs(options)} | each ${closure(["pair"], [line])}`;
    return mergeInputs(call, options.operands, { helper: "join-sorted", prepare, show });
  },
};

/** Counted from 0. */
function keyField(options: JoinOptions, side: "leftField" | "rightField"): number {
  const text = accepted(options.text(side)) ?? accepted(options.text("field")) ?? "1";
  if (!/^[1-9]\d{0,3}$/.test(text)) decline(`the field ${text} is invalid`);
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

function keepPairs(options: JoinOptions): Expr | undefined {
  const files = [...options.values("unpaired"), ...options.values("onlyUnpaired")].map(({ known }) => known);
  if (files.some((file) => file !== "1" && file !== "2")) decline("-a and -v take 1 or 2");
  const tests = [
    ...(files.includes("2") ? [] : [nu`$it.left != null`]),
    ...(files.includes("1") ? [] : [nu`$it.right != null`]),
    ...(options.has("onlyUnpaired") ? [nu`null in [$it.left $it.right]`] : []),
  ];
  return tests.length > 0 ? nu`where ${and(...tests)}` : undefined;
}

function outputFields(options: JoinOptions, keys: readonly [number, number]): Expr {
  const hasUnpaired = options.has("unpaired", "onlyUnpaired");
  if (!options.has("format")) {
    const both = nu`$pair.left | append ($pair.right | skip)`;
    return hasUnpaired
      ? nu`if null in [$pair.left $pair.right] { $pair.left | default $pair.right } else { ${both} }`
      : both;
  }
  const names = options.values("format").flatMap(({ known = "" }) => known.split(/[, ]/));
  const fields = names.map((name) => {
    if (name === "0") return nu`($pair.left | default $pair.right).0`;
    const [, file, number] =
      /^([12])\.([1-9]\d{0,3})$/.exec(name) ?? decline(`the output field ${name} is not translated`);
    const key = keys[file === "1" ? 0 : 1];
    const index = Number(number) - 1;
    const row = file === "1" ? nu`$pair.left` : nu`$pair.right`;
    return nu`${member(row, index === key ? 0 : index < key ? index + 1 : index, true)} | default ""`;
  });
  return nu`[${fields}]`;
}
