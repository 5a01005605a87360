/** The text tools after a stage that has a table, under `--idiomatic --structured`. */
import { Declined, mapOrDecline } from "../../src/declined.js";
import { type Argument, isSingle, knownText } from "../../src/engine/argument.js";
import { type Column, type Flow, lineFlow, linesFlow, type Rows } from "../../src/engine/flow.js";
import { readOperand } from "../../src/engine/operands.js";
import { parseOptions } from "../../src/engine/options.js";
import { flags, KEEP_PROGRAM } from "../../src/engine/paths.js";
import { columnName, passesRows, rowsOf, rowsOutput, withStages } from "../../src/engine/rows.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { intValue } from "../../src/engine/value.js";
import { nu } from "../../src/nu/template.js";
import { readSpans } from "./cut.js";
import { type Key, readKey } from "./sort-keys.js";

/** The options that any of these tools may have, by tool. */
const OPTIONS = {
  sort: {
    n: "-n -g --numeric-sort",
    h: "-h --human-numeric-sort",
    r: "-r --reverse",
    f: "-f",
    V: "-V",
    key: "-k --key=",
    separator: "-t=",
  },
  portion: { lines: "-n --lines=" },
  cut: { fields: "-f --fields=", separator: "-d --delimiter=" },
  wc: { lines: "-l --lines" },
};

export const onTable: ToolRule = {
  id: "text/table",
  summary:
    "With `--idiomatic --structured`, the tools after `ls`, `ps`, `du` or a CSV file work on its table.",
  explanation:
    "The columns are typed, so `sort -k5 -h` is `sort-by size`, `head` is `first` and `cut` is `select`. " +
    "A heading is no row of a table, so `tail -n +2` has nothing to do.",
  commands: ["cat", "sort", "head", "tail", "cut", "wc", "tac", "column"],
  isIdiomatic: true,
  isStructured: true,
  translate(call) {
    if (!passesRows(call) && call.name !== "wc" && call.name !== "cut") return KEEP_PROGRAM;
    if (call.name === "sort") return sorted(call);
    if (call.name === "head" || call.name === "tail") return portion(call);
    if (call.name === "cut") return selected(call);
    if (call.name === "wc") return counted(call);
    const options = parseOptions(
      call.args,
      call.name === "column" ? { table: "-t", separator: "-s=" } : ({} as Record<string, string>),
    );
    if (options instanceof Declined || call.destination !== "terminal") return KEEP_PROGRAM;
    return changed(call, options, (rows) => (call.name === "tac" ? withStages(rows, nu`reverse`) : rows));
  },
};

interface Source {
  readonly flow: Flow;
  readonly rows: Rows;
  readonly raises: boolean;
}

function sourceOf(call: ToolCall, operands: readonly Argument[]): Source | undefined {
  if (operands.length > 1 || !operands.every(isSingle) || operands[0]?.temporaryFile) return undefined;
  const { flow, raises } = readOperand(call, operands[0]);
  const rows = rowsOf(call, flow);
  return rows && { flow, rows, raises };
}

function changed(
  call: ToolCall,
  { operands }: { readonly operands: readonly Argument[] },
  change: (rows: Rows) => Rows | undefined,
): ToolResult | Declined {
  const source = sourceOf(call, operands);
  const rows = source && change(source.rows);
  if (!source || !rows) return KEEP_PROGRAM;
  const args = call.args.filter((word) => !operands.includes(word));
  return { output: rowsOutput(call, rows, source.flow, args), raises: source.raises };
}

function sorted(call: ToolCall): ToolResult | Declined {
  const options = parseOptions(call.args, OPTIONS.sort);
  if (options instanceof Declined) return KEEP_PROGRAM;
  const letters = options.given.map(({ name }) => (name.length === 1 ? name : "")).join("");
  const written = options.values("key").map(({ known = "" }) => known);
  const keys = mapOrDecline(written.length > 0 ? written : ["1"], (text) => readKey(text, letters));
  if (keys instanceof Declined) return KEEP_PROGRAM;
  return changed(call, options, (rows) => {
    const columns = keys.map(({ start }) => (start.character ? undefined : rows.fields[start.field - 1]));
    const [first] = keys;
    const isAlike = keys.every((key) => orderOf(key) === orderOf(first ?? key));
    if (!first || !isAlike || !columns.every((column) => column !== undefined)) return undefined;
    if (written.length > 0 && options.value("separator")?.known !== rows.separator) return undefined;
    const switches = flags({
      "ignore-case": first.letters.includes("f"),
      natural: first.letters.includes("V"),
      reverse: first.letters.includes("r"),
    });
    return { ...withStages(rows, nu`sort-by ${columns.map(columnName)} ${switches}`), hasHeader: false };
  });
}

function orderOf({ letters }: Key): string {
  return [..."fVr"].filter((letter) => letters.includes(letter)).join("");
}

function portion(call: ToolCall): ToolResult | Declined {
  const options = parseOptions(call.args, OPTIONS.portion, { numeric: "lines" });
  if (options instanceof Declined) return KEEP_PROGRAM;
  const [, sign, digits] =
    /^([-+]?)(\d{1,9})$/.exec(options.has("lines") ? (knownText(options.value("lines")) ?? "") : "10") ?? [];
  if (digits === undefined) return KEEP_PROGRAM;
  return changed(call, options, (rows) => {
    const [count, heading] = [Number(digits), Number(rows.hasHeader)];
    if (call.name === "head")
      return withStages(rows, sign === "-" ? nu`drop ${count}` : nu`first ${Math.max(count - heading, 0)}`);
    const skipped = Math.max(count - 1 - heading, 0);
    const skipping = skipped > 0 ? [nu`skip ${skipped}`] : [];
    const stages = sign === "+" ? skipping : [nu`last ${count}`];
    return { ...withStages(rows, ...stages), hasHeader: rows.hasHeader && sign === "+" && count <= 1 };
  });
}

function selected(call: ToolCall): ToolResult | Declined {
  const options = parseOptions(call.args, OPTIONS.cut);
  if (options instanceof Declined) return KEEP_PROGRAM;
  const spans = readSpans(options.value("fields")?.known ?? "", false);
  const source = sourceOf(call, options.operands);
  if (
    spans instanceof Declined ||
    !source ||
    (options.value("separator")?.known ?? "\t") !== source.rows.separator
  )
    return KEEP_PROGRAM;
  const { rows, raises } = source;
  if (spans.some(({ to }) => to > rows.fields.length && !(to === Infinity && rows.hasHeader)))
    return KEEP_PROGRAM;
  const columns = spans.flatMap(({ from, to }) => rows.fields.slice(from - 1, to));
  const [only] = columns;
  if (!only || !columns.every((column): column is Column => column !== undefined)) return KEEP_PROGRAM;
  if (call.destination !== "terminal" && columns.length === 1 && only.type === "string")
    return { output: linesFlow(nu`${rows.expr} | get ${columnName(only)}`), raises };
  if (!passesRows(call)) return KEEP_PROGRAM;
  const stage =
    columns.length === 1 && call.destination === "terminal"
      ? nu`get ${columnName(only)}`
      : nu`select ${columns.map(columnName)}`;
  const args = call.args.filter((word) => !options.operands.includes(word));
  return {
    output: rowsOutput(call, { ...withStages(rows, stage), fields: columns }, source.flow, args),
    raises,
  };
}

function counted(call: ToolCall): ToolResult | Declined {
  const options = parseOptions(call.args, OPTIONS.wc);
  const source =
    options instanceof Declined || !options.has("lines") || options.operands.length > 0
      ? undefined
      : sourceOf(call, []);
  // A script that calculates with the count allows for the heading.
  if (
    !source ||
    source.flow.kind !== "bytes" ||
    source.flow.file ||
    (source.rows.hasHeader && call.destination !== "terminal")
  )
    return KEEP_PROGRAM;
  return { output: lineFlow(intValue(nu`${source.rows.expr} | length`)), raises: false };
}
