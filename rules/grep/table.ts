/** grep on one of Nushell's own tables. */
import { Declined } from "../../src/declined.js";
import { lineFlow, type Rows } from "../../src/engine/flow.js";
import { REGEX_SPECIAL } from "../../src/engine/patterns/holes.js";
import { type Regex, regexForTest, regexLiteral } from "../../src/engine/patterns/regex.js";
import { passesRows, rowsOf, rowsOutput, withStages, worksOnTables } from "../../src/engine/rows.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { intValue } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, binary, call as command, not, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { descendants, isAssertion } from "../../src/syntax/regex/ast.js";
import { plainText } from "../../src/syntax/regex/facts.js";
import { kept } from "./output.js";
import { readPatterns } from "./patterns.js";
import { countOption, readSettings } from "./settings.js";

const NO_TABLE = new Declined("");
/** The first letter of a line of `ls -l`. */
const FILE_TYPES: ReadonlyMap<string, string> = new Map([
  ["d", "dir"],
  ["-", "file"],
  ["l", "symlink"],
]);

function literalOf({ tree, runTime }: Regex): { text: string; atStart: boolean } | undefined {
  const plain = runTime ? undefined : plainText(tree);
  const isWritten = plain && !plain.atEnd && plain.parts.every((part) => typeof part === "string");
  return isWritten ? { text: plain.parts.join(""), atStart: plain.atStart } : undefined;
}

/** What a search of whole lines asks of a row. */
export function rowTest(rows: Rows, regex: Regex): Expr | undefined {
  const { subject, fields } = rows;
  if (subject === undefined) return undefined;
  const startsLine = fields[0]?.name === subject;
  if (startsLine || !descendants(regex.tree).some((node) => isAssertion(node, "start"))) {
    const text = regexLiteral(regex);
    const isWord = text?.kind === "string" && !REGEX_SPECIAL.test(text.value);
    return binary(bare(subject), "=~", isWord ? text : regexForTest(regex));
  }
  const type = subject === "name" ? FILE_TYPES.get(literalOf(regex)?.text ?? "") : undefined;
  return type === undefined ? undefined : binary(bare("type"), "==", str(type));
}

export function whereRows(condition: Expr): Expr {
  return command("where", { kind: "rowCondition", condition });
}

export const grepTable: ToolRule = {
  id: "grep/table",
  summary: "Under `--idiomatic --structured`, `grep` on a table becomes `where` on a column",
  explanation:
    "`ls` and `ps` give tables, so there is no line to search. The pattern is tested against the column that it is " +
    "most likely meant for, the `name` of a file or the `command` of a process. No grep runs, so `grep -v grep` is dropped.",
  commands: ["grep", "egrep", "fgrep"],
  isStructured: true,
  isIdiomatic: true,
  translate(call) {
    const settings = worksOnTables(call) ? readSettings(call) : NO_TABLE;
    if (settings instanceof Declined) return NO_TABLE;
    const { options, report, files, isRecursive } = settings;
    if (files.length > 0 || isRecursive || options.has("numbered", "withName", "nullData", "line"))
      return NO_TABLE;
    const input = call.input();
    const rows = rowsOf(call, input);
    const regex = rows && readPatterns(call, settings);
    const max = countOption(options, "max");
    if (!rows || !regex || regex instanceof Declined || max instanceof Declined) return NO_TABLE;
    const test = rowTest(rows, regex);
    if (!test) return NO_TABLE;
    const hidesItself =
      options.has("invert") &&
      literalOf(regex)?.text === "grep" &&
      rows.fields.some((field) => field?.name === "pid");
    const stages = [
      ...(hidesItself ? [] : [whereRows(options.has("invert") ? not(test) : test)]),
      ...(max ? [nu`first ${max}`] : []),
    ];
    const found = { ...withStages(rows, ...stages), hasHeader: false };
    const status = { test: nu`${found.expr} | is-not-empty` };
    if (report === "nothing") return { status, raises: false };
    if (report === "count") {
      const { before, value } = kept(call, "count", nu`${found.expr} | length`);
      return { before, output: lineFlow(intValue(value)), status: { test: nu`${value} > 0` }, raises: false };
    }
    if (report !== "lines" || !passesRows(call)) return NO_TABLE;
    const output = rowsOutput(call, found, input);
    return { output, raises: false, ...(output.kind === "table" && { status }) };
  },
};
