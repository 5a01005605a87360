import { Declined } from "../../src/declined.js";
import { isSingle, type Single } from "../../src/engine/argument.js";
import { bytesFlow, type Flow, lineFlow, linesFlow } from "../../src/engine/flow.js";
import { isStandardInput, readOperand } from "../../src/engine/operands.js";
import { parseOptions } from "../../src/engine/options.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { textValue } from "../../src/engine/value.js";
import { ANY_LINE, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { closure, concat, member, str, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { linesOf } from "./flows.js";

const OPTIONS = { serial: "-s --serial", delimiters: "-d --delimiters=" };
const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  t: "\t",
  r: "\r",
  b: "\b",
  f: "\f",
  v: "\v",
  0: "",
};

export const paste: ToolRule = {
  id: "text/paste",
  summary: "`paste -s` becomes `str join`, and `paste - -` becomes `chunks`.",
  explanation:
    "Files side by side use a helper, because `zip` stops at the shorter list where paste goes on with empty cells.",
  commands: ["paste"],
  translate(call) {
    const options = parseOptions(call.args, OPTIONS, { known: ["delimiters"] });
    if (options instanceof Declined) return options;
    const delimiters = readDelimiters(options.text("delimiters") ?? "\t");
    if (delimiters instanceof Declined) return delimiters;
    const { operands } = options;
    if (!operands.every(isSingle)) return new Declined("its operands are known only at run time");
    const fromInput = operands.filter(isStandardInput).length;
    if (options.has("serial") && fromInput <= 1) return serial(call, operands, delimiters);
    if (options.has("serial") || (fromInput > 1 && fromInput < operands.length))
      return new Declined("it reads standard input more than once, among files");
    if (fromInput === operands.length) {
      const width = Math.max(1, fromInput);
      return {
        output: joinRows(nu`${linesOf(call.input())} | chunks ${width}`, width, delimiters, true),
        raises: false,
      };
    }
    const { columns, raises } = readColumns(call, operands);
    if (call.idiomatic && columns.length === 2) return { ...inPairs(call, columns, delimiters), raises };
    return { output: joinRows(nu`side-by-side ${columns}`, columns.length, delimiters, false), raises };
  },
};

function readDelimiters(list: string): string[] | Declined {
  if (/[\x80-\uffff]|(?<!\\)(\\\\)*\\$/.test(list))
    return new Declined("its delimiters are not single bytes");
  const delimiters = Array.from(list.matchAll(/\\([^])|[^]/g), ([text, code]) =>
    code ? (ESCAPES[code] ?? code) : text,
  );
  return delimiters.length > 0 ? delimiters : [""];
}

function readColumns(
  call: ToolCall,
  operands: readonly (Single | undefined)[],
): { columns: Expr[]; raises: boolean } {
  const inputs = operands.map((operand) => readOperand(call, operand));
  return { columns: inputs.map(({ flow }) => linesOf(flow)), raises: inputs.some(({ raises }) => raises) };
}

function serial(
  call: ToolCall,
  operands: readonly Single[],
  delimiters: readonly string[],
): ToolResult | Declined {
  const [inner = "", ...more] = delimiters;
  const outer = more.pop();
  if (more.some((delimiter) => delimiter !== inner))
    return new Declined("it cycles through several delimiters");
  const join =
    outer === undefined
      ? nu`str join ${inner}`
      : nu`chunks ${delimiters.length} | each { str join ${inner} } | str join ${outer}`;
  const { columns, raises } = readColumns(call, operands.length > 0 ? operands : [undefined]);
  const rows = columns.map((lines) => nu`${lines} | ${join}`);
  const [only] = rows;
  const newlines = delimiters.includes("\n") ? May.holdNewline | May.endInNewline : 0;
  if (only && rows.length === 1) return { output: lineFlow(textValue(only, ANY_LINE | newlines)), raises };
  return { output: asFlow(nu`[${rows}]`, delimiters), raises };
}

/** `zip` would stop at the end of the shorter list. */
function inPairs(
  call: ToolCall,
  columns: readonly Expr[],
  delimiters: readonly string[],
): Omit<ToolResult, "raises"> {
  const [left, right] = [variable(call.freshName("left")), variable(call.freshName("right"))];
  const row = variable(call.freshName("row"));
  const line = concat([
    nu`${left} | get --optional ${row}`,
    delimiters[0] ?? "",
    nu`${right} | get --optional ${row}`,
  ]);
  const rows = nu`0..<([(${left} | length) (${right} | length)] | math max) | each {|${row}| ${line} }`;
  return {
    before: nuBlock`let ${left} = ${columns[0]}; let ${right} = ${columns[1]}`,
    output: asFlow(rows, delimiters),
  };
}

function joinRows(rows: Expr, width: number, delimiters: readonly string[], mayBeShort: boolean): Flow {
  const cells = Array.from({ length: width }, (_, index) => [
    index === 0 ? "" : (delimiters[(index - 1) % delimiters.length] ?? ""),
    member(variable("row"), index, mayBeShort && index > 0),
  ]);
  const join =
    delimiters.length === 1 && !mayBeShort
      ? closure([], [nu`str join ${str(delimiters.join(""))}`])
      : closure(["row"], [concat(cells.flat())]);
  return asFlow(nu`${rows} | each ${join}`, delimiters);
}

function asFlow(rows: Expr, delimiters: readonly string[]): Flow {
  return delimiters.includes("\n") ? bytesFlow(nu`${rows} | to text`) : linesFlow(rows);
}
