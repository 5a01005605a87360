import { Declined } from "../../src/declined.js";
import { type Argument, isSingle, knownText } from "../../src/engine/argument.js";
import { type Flow, lineFlow, toStream } from "../../src/engine/flow.js";
import { readOperand } from "../../src/engine/operands.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, textValue } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, list, NULL } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { type Filter, parseFilter } from "../../src/syntax/jq/parse.js";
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
  if (compiler.comparesTinyNumbers) call.warn("Nushell takes two numbers as equal if they are within 2e-16");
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
    const words = splitVariables(call.args);
    if (words instanceof Declined) return words;
    const { variables, others } = words;
    const options = parseOptions(others, OPTIONS);
    if (options instanceof Declined) return options;
    if (options.operands.length > 2) return new Declined("it reads several files");
    const isShown = call.structured && call.destination === "terminal";
    return isShown ? asTable(call, options, variables) : asJsonText(options, variables);
  },
};
