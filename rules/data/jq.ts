import { Declined } from "../../src/declined.js";
import { type Argument, isSingle, knownText } from "../../src/engine/argument.js";
import { bytesFlow, type Flow, lineFlow, linesFlow, toStream } from "../../src/engine/flow.js";
import { readOperand } from "../../src/engine/operands.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import { KEEP_PROGRAM } from "../../src/engine/paths.js";
import { showsTable } from "../../src/engine/rows.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, intValue, textValue } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, list, NULL, partsOf, stagesOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import { type Filter, parseFilter } from "../../src/syntax/jq/parse.js";
import { PlainCompiler, type Results } from "./jq/plain.js";
import { Compiler, type Stream, type Variables } from "./jq/filters.js";
import { onlyAssembles } from "./jq/shape.js";
import type { Json } from "./jq/values.js";

const OPTIONS = {
  raw: "-r --raw-output",
  compact: "-c --compact-output",
  nullInput: "-n --null-input",
  slurp: "-s --slurp",
  monochrome: "-M --monochrome-output",
};
type JqOptions = Options<keyof typeof OPTIONS>;

/** `--arg` and `--argjson` take two words each, which the shared option parser cannot. */
function splitVariables(args: readonly Argument[]): { variables: Variables; others: Argument[] } | Declined {
  const variables = new Map<string, Json>();
  const others: Argument[] = [];
  const pending = [...args];
  for (let word = pending.shift(); word; word = pending.shift()) {
    const option = knownText(word);
    if (option !== "--arg" && option !== "--argjson") {
      others.push(word);
      continue;
    }
    const [name, value] = [knownText(pending.shift()), pending.shift()];
    if (name === undefined || !value || !isSingle(value) || variables.has(name))
      return new Declined(`${option} needs a new name and one word`);
    const text = asText(value);
    variables.set(
      name,
      option === "--arg"
        ? { expr: text, type: "string" }
        : { expr: nu`${text} | from json --strict`, type: "any" },
    );
  }
  return { variables, others };
}

function filterOf(program: Argument | undefined): Filter | Declined {
  const text = program ? knownText(program) : ".";
  return text === undefined ? new Declined("its filter is known only at run time") : parseFilter(text);
}

function documentsOf(flow: Flow): Expr {
  return nu`${flow.kind === "line" ? asText(flow.value) : toStream(flow)} | json-values`;
}

/** The results as Nushell's own values, for a person to look at. */
function asTable(call: ToolCall, options: JqOptions, variables: Variables): ToolResult | Declined {
  const [program, file] = options.operands;
  const filter = filterOf(program);
  if (filter instanceof Declined) return filter;
  const source = options.has("nullInput") ? undefined : readOperand(call, file);
  if (source instanceof Declined) return source;
  const documents = source ? documentsOf(source.flow) : list([NULL]);
  const input: Stream =
    source && options.has("slurp")
      ? { expr: list([documents]), type: "array" }
      : { expr: documents, type: "any" };
  const compiler = new Compiler(variables);
  const results = compiler.stream(filter, input);
  if (results instanceof Declined) return results;
  if (compiler.comparesTinyNumbers)
    call.warn(
      "Nushell takes two numbers as equal if they are within 2e-16; `--keep jq` compares them exactly",
    );
  return { output: { kind: "table", expr: results.expr }, raises: true, errorStatus: 5 };
}

/** Only JSON that is built from text is exact: Nushell's reader differs from jq's in too many corners. */
function asJsonText(options: JqOptions, variables: Variables): ToolResult | Declined {
  if (!options.has("nullInput") || [...variables.values()].some(({ type }) => type !== "string"))
    return new Declined("Nushell reads some numbers, repeated keys and damaged JSON differently");
  const [program, file] = options.operands;
  if (file) return new Declined("it is given a file as well as -n");
  const filter = filterOf(program);
  if (filter instanceof Declined) return filter;
  if (!onlyAssembles(filter))
    return new Declined("its filter does more than assemble text and whole numbers");
  const value = new Compiler(variables).value(filter, { expr: NULL, type: "any" });
  if (value instanceof Declined) return value;
  const { expr, type } = value;
  const flags = options.has("compact") ? [bare("--compact")] : [];
  const text = options.has("raw") && type === "string" ? expr : nu`${expr} | json-text ${flags}`;
  return { output: lineFlow(textValue(text)), raises: false };
}

/** A script that compares with jq's word for a missing field expects one at times. */
const EXPECTS_NULL = /(?<!\/dev\/)\bnull\b/;

function documentOf(flow: Flow): Expr {
  const ending = flow.kind === "bytes" && flow.file ? partsOf(flow.file).at(-1) : undefined;
  if (flow.kind === "bytes" && typeof ending === "string" && ending.endsWith(".json"))
    return nu`open ${flow.file}`;
  return nu`${flow.kind === "line" ? asText(flow.value) : toStream(flow)} | from json`;
}

function asPipeline(call: ToolCall, options: JqOptions, variables: Variables): ToolResult | Declined {
  const [program, file] = options.operands;
  const filter = filterOf(program);
  if (filter instanceof Declined) return filter;
  if (options.has("slurp") || call.statusTested || call.quiet) return KEEP_PROGRAM;
  if (call.storesOutput && !options.has("nullInput") && !options.has("raw"))
    return new Declined("its output is stored, and Nushell would respell some numbers");
  const source = options.has("nullInput") ? undefined : readOperand(call, file);
  if (source instanceof Declined) return source;
  const expectsNull = call.scriptHolds(EXPECTS_NULL);
  const input: Results = { expr: source ? documentOf(source.flow) : NULL, type: "any", isMany: false };
  const results = new PlainCompiler(variables, expectsNull).results(filter, input);
  if (results instanceof Declined) return results;
  call.assume("well-formed-data");
  if (showsTable(call)) return { output: { kind: "table", expr: results.expr }, raises: true };
  return { output: asPrinted(results, options, expectsNull), raises: true };
}

function asPrinted({ expr, type, isMany }: Results, options: JqOptions, expectsNull: boolean): Flow {
  const last = stagesOf(expr).at(-1);
  if (!isMany && last?.kind === "call" && last.name === "length") return lineFlow(intValue(expr));
  const isStructure = type === "array" || contains(last ?? expr, ({ kind }) => kind === "record");
  const isWhole = last?.kind === "call" && /^(open|from json)$/.test(last.name);
  if (!options.has("raw") || isStructure || isWhole) {
    const json = nu`to json ${options.has("compact") && bare("--raw")}`;
    // `skip` rejects an object, which `each` would take for one item.
    const isList = last?.kind === "call" && /^(each|where)$/.test(last.name);
    const each = nu`${expr} | ${!isList && nu`skip 0`} | each { ${json} }`;
    if (isMany) return options.has("compact") ? linesFlow(each) : bytesFlow(nu`${each} | to text`);
    return lineFlow(textValue(nu`${expr} | ${json}`));
  }
  const named =
    expectsNull && type === "any" && (isMany ? nu`each --keep-empty { default "null" }` : nu`default "null"`);
  const text = nu`${expr} | ${named} | ${type !== "string" && (isMany ? nu`each { into string }` : nu`into string`)}`;
  return isMany ? linesFlow(text) : lineFlow(textValue(text));
}

export const jqPipeline: ToolRule = {
  id: "data/jq-pipeline",
  summary: "In the idiomatic style, `jq` becomes `open` or `from json`, and then `get`, `where` and `each`.",
  explanation:
    "JSON is parsed into records and lists, so `.a.b` is `get a.b`, `.[]` needs no command, and `select` is " +
    "`where`. A missing field is an error, unless the script looks for `null`. `to json` gives text again.",
  commands: ["jq"],
  isIdiomatic: true,
  translate: (call) => withOptions(call, asPipeline),
};

type Translate = (call: ToolCall, options: JqOptions, variables: Variables) => ToolResult | Declined;

function withOptions(call: ToolCall, translate: Translate): ToolResult | Declined {
  const words = splitVariables(call.args);
  if (words instanceof Declined) return words;
  const options = parseOptions(words.others, OPTIONS);
  if (options instanceof Declined) return options;
  if (options.operands.length > 2) return new Declined("it reads several files");
  return translate(call, options, words.variables);
}

export const jq: ToolRule = {
  id: "data/jq",
  summary: "`jq -n` becomes a record, and with `--structured` a filter becomes `get`, `where` and `each`.",
  explanation:
    "A record or list is written as JSON with `to json`. A jq that reads JSON stays `^jq`, since Nushell " +
    "reads some numbers and damaged files differently. With `--structured`, one that ends at the terminal " +
    "gives a table: `.name` is `get name?`, where the `?` gives null for a missing key, and `select` is " +
    "`where`. For a file that you trust, you can write `open package.json | get name` by hand.",
  commands: ["jq"],
  translate(call) {
    if (call.idiomatic) return KEEP_PROGRAM;
    return withOptions(
      call,
      showsTable(call) ? asTable : (_, options, variables) => asJsonText(options, variables),
    );
  },
};
