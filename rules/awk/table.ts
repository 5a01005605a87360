/** awk on one of Nushell's own tables: a pattern is `where`, and `print` is `get` or `select`. */
import { Declined } from "../../src/declined.js";
import { type Column, lineFlow, linesFlow, type Rows } from "../../src/engine/flow.js";
import { readOperand } from "../../src/engine/operands.js";
import { readRegex, type Regex, regexForTest } from "../../src/engine/patterns/regex.js";
import {
  columnName,
  passesRows,
  rowsOf,
  rowsOutput,
  withStages,
  worksOnTables,
} from "../../src/engine/rows.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, textValue, type Value } from "../../src/engine/value.js";
import { ANY_LINE } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { and, bare, binary, int, not, or, pipe, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Expr as AwkExpr, Block, ExprOf, Program } from "../../src/syntax/awk/ast.js";
import { conjuncts, isNumber, isRecord, isVariable, partsOf } from "../../src/syntax/awk/build.js";
import { rowTest, whereRows } from "../grep/table.js";
import { hasOneInput } from "./input.js";
import { readInvocation } from "./invocation.js";

const NO_TABLE = new Declined("");
const NUMBERS = ["int", "float", "any"];

/** The separator that BEGIN sets, if that is all that it does. Blanks are undefined. */
function separatorOf([setting, more]: Block): string | undefined | Declined {
  if (!setting) return undefined;
  const expr = !more && setting.kind === "expression" ? setting.expr : undefined;
  const isPlain = expr?.kind === "assign" && isVariable(expr.target, "FS") && !expr.operator;
  if (!isPlain || expr.value.kind !== "string") return NO_TABLE;
  return expr.value.value === " " ? undefined : expr.value.value;
}

function skipsHeader(test: AwkExpr): boolean {
  if (test.kind !== "compare" || !isVariable(test.left, "NR")) return false;
  return test.operator === ">="
    ? isNumber(test.right, 2)
    : /^(>|!=)$/.test(test.operator) && isNumber(test.right, 1);
}

function printed([statement, more]: Block): readonly AwkExpr[] | undefined {
  const isPlain = statement?.kind === "print" && !more && !statement.formatted && !statement.redirect;
  return isPlain ? statement.args : undefined;
}

/** Each method gives undefined for what has no meaning on the table. */
class Query {
  constructor(
    private readonly rows: Rows,
    private readonly holes: readonly Value[],
  ) {}

  column(node: AwkExpr): Column | undefined {
    if (node.kind !== "field") return undefined;
    const { fields, subject } = this.rows;
    if (node.index.kind === "number") return fields[node.index.value - 1];
    const last = fields.at(-1);
    return isVariable(node.index, "NF") && last?.name === subject ? last : undefined;
  }

  /** The rows that pass a pattern. */
  selected(pattern: AwkExpr | undefined): Rows | undefined {
    if (!pattern) return this.rows;
    const all = conjuncts(pattern);
    const tests = all.filter((each) => !skipsHeader(each)).map((each) => this.test(each));
    if (!tests.every((test) => test !== undefined)) return undefined;
    const skipping = tests.length < all.length && !this.rows.hasHeader ? [nu`skip 1`] : [];
    const hasChoice = tests.some((test) => test.kind === "binary" && test.operator === "or");
    const filtering = (hasChoice || tests.length === 0 ? tests : [and(...tests)]).map(whereRows);
    return { ...withStages(this.rows, ...skipping, ...filtering), hasHeader: false };
  }

  private test(node: AwkExpr): Expr | undefined {
    if (node.kind === "compare") return this.comparison(node);
    if (node.kind === "logical") {
      const [left, right] = [this.test(node.left), this.test(node.right)];
      // In parentheses, a bare name would be a command.
      const isFlat =
        node.operator === "||" ||
        [node.left, node.right].every((side) => side.kind !== "logical" || side.operator === "&&");
      return left && right && isFlat ? (node.operator === "&&" ? and : or)(left, right) : undefined;
    }
    if (node.kind === "not") {
      const test = node.operand.kind === "logical" ? undefined : this.test(node.operand);
      return test && not(test);
    }
    if (node.kind !== "regex" && node.kind !== "matches") return undefined;
    const regex = this.regex(node.kind === "regex" ? node : node.pattern);
    if (node.kind === "regex" || isRecord(node.subject)) return regex && rowTest(this.rows, regex);
    const column = this.column(node.subject);
    const isText = column?.type === "string" || column?.type === "any";
    return regex && isText ? binary(columnName(column), "=~", regexForTest(regex)) : undefined;
  }

  private regex(node: AwkExpr): Regex | undefined {
    const pieces = partsOf(node.kind === "regex" ? node.pattern : node).map((part) => {
      if (part.kind === "string") return part.value;
      return part.kind === "hole" ? this.holes[part.index] : undefined;
    });
    if (!pieces.every((piece) => piece !== undefined)) return undefined;
    const regex = readRegex(pieces, { dialect: "awk", idiomatic: true });
    return regex instanceof Declined ? undefined : regex;
  }

  private comparison({ left, operator, right }: ExprOf<"compare">): Expr | undefined {
    const column = this.column(left);
    const limit = column && this.literal(right, column);
    return limit && binary(columnName(column), operator, limit);
  }

  private literal(node: AwkExpr, { type, name }: Column): Expr | undefined {
    const hole = node.kind === "hole" ? this.holes[node.index] : undefined;
    if (hole) return type === "string" ? asText(hole) : undefined;
    if (node.kind === "string") {
      // A cell that looks like a number is one.
      const isText = type === "string" || (type === "any" && !/^[-+.\d]/.test(node.value));
      return isText ? str(node.value) : undefined;
    }
    if (node.kind !== "number") return undefined;
    const isWhole = Number.isSafeInteger(node.value);
    if (type === "filesize") return isWhole && name === "size" ? bare(`${node.value}b`) : undefined;
    if (!NUMBERS.includes(type)) return undefined;
    return isWhole ? int(node.value) : { kind: "float", value: node.value };
  }

  /** `{ sum += $2 } END { print sum }`, or the same with `count++`. */
  total([statement, more]: Block, end: Block): Expr | undefined {
    const update = statement?.kind === "expression" && !more ? statement.expr : undefined;
    const [shown, other] = printed(end) ?? [];
    if ((update?.kind !== "assign" && update?.kind !== "increment") || update.operator !== "+")
      return undefined;
    if (other || update.target.kind !== "variable" || !isVariable(shown, update.target.name))
      return undefined;
    if (update.kind === "increment") return nu`length`;
    const column = this.column(update.value);
    return column && [...NUMBERS, "filesize"].includes(column.type)
      ? nu`get ${columnName(column)} | math sum`
      : undefined;
  }
}

/** Sizes and dates have no text that is like the program's. */
function asLines(rows: Rows, column: Column): ToolResult["output"] {
  if (column.type === "filesize" || column.type === "datetime") return undefined;
  return linesFlow(
    nu`${rows.expr} | get ${columnName(column)} | ${column.type !== "string" && nu`into string`}`,
  );
}

function outputOf(
  call: ToolCall,
  { rules: [rule], end }: Program,
  query: Query,
  passOn: (rows: Rows) => ToolResult["output"],
): ToolResult["output"] {
  const rows = rule && query.selected(rule.pattern);
  if (!rule || !rows) return undefined;
  const isShown = call.destination === "terminal";
  if (end.length > 0) {
    const stages = query.total(rule.body, end);
    if (!stages || isShown) return stages && { kind: "table", expr: pipe(rows.expr, stages) };
    const hasSizes = rows.fields.some((field) => field?.type === "filesize");
    return hasSizes ? undefined : lineFlow(textValue(nu`${rows.expr} | ${stages} | into string`, ANY_LINE));
  }
  const values = printed(rule.body);
  if (!values) return undefined;
  if (values.length <= 1 && values.every(isRecord)) return passOn(rows);
  const fields = values.map((value) => query.column(value));
  if (!fields.every((field) => field !== undefined) || new Set(fields).size < fields.length) return undefined;
  const [only] = fields;
  if (only && fields.length === 1)
    return isShown
      ? { kind: "table", expr: nu`${rows.expr} | get ${columnName(only)}` }
      : asLines(rows, only);
  const subject = fields.find(({ name }) => name === rows.subject)?.name;
  return passOn({
    expr: nu`${rows.expr} | select ${fields.map(columnName)}`,
    fields,
    subject,
    hasHeader: rows.hasHeader,
  });
}

export const awkTable: ToolRule = {
  id: "awk/table",
  summary: "Under `--idiomatic --structured`, awk on a table becomes `where`, `get` and `select`",
  explanation:
    "`ls`, `ps` and a CSV file are tables whose columns have names and types, so no line has to be split and no " +
    "text converted. A pattern is `where`, one printed field is `get`, several are `select`, and a sum is `math sum`.",
  commands: ["awk", "gawk", "mawk", "nawk"],
  isStructured: true,
  isIdiomatic: true,
  translate(call) {
    const invocation = worksOnTables(call) ? readInvocation(call) : NO_TABLE;
    if (invocation instanceof Declined) return NO_TABLE;
    const { program, files, holes, prologue, inPlace } = invocation;
    const others =
      program.beginFile.length + program.endFile.length + program.functions.length + prologue.length;
    if (inPlace || others > 0 || program.rules.length !== 1 || program.rules[0]?.until || !hasOneInput(files))
      return NO_TABLE;
    const separator = separatorOf(program.begin);
    const input = readOperand(call, files[0]);
    if (separator instanceof Declined || input instanceof Declined) return NO_TABLE;
    const rows = rowsOf(call, input.flow, separator);
    if (!rows || rows.separator !== separator) return NO_TABLE;
    const args = call.args.filter((argument) => argument !== files[0]);
    const passOn = (result: Rows): ToolResult["output"] =>
      passesRows(call) ? rowsOutput(call, result, input.flow, args) : undefined;
    const output = outputOf(call, program, new Query(rows, holes), passOn);
    if (!output) return NO_TABLE;
    call.assume("well-formed-data");
    return { output, raises: input.raises };
  },
};
