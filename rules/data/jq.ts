import { type Argument, isSingle, knownText } from "../../src/engine/argument.js";
import { bytesFlow, type Flow, toText } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { asText } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, list, NULL } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { readOperand } from "../text/inputs.js";
import { Compiler, type Stream, type Variables } from "./jq/filters.js";
import { parseFilter } from "./jq/parse.js";
import type { Json } from "./jq/values.js";

const OPTIONS = {
  raw: "-r --raw-output",
  compact: "-c --compact-output",
  nullInput: "-n --null-input",
  slurp: "-s --slurp",
  monochrome: "-M --monochrome-output",
};

/** `--arg` and `--argjson` take two words each, which the shared option parser cannot. */
function splitVariables(args: readonly Argument[]): { variables: Variables; others: Argument[] } {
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
      decline(`${option} needs a new name and one word`);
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

function documentsOf(flow: Flow): Expr {
  return nu`${flow.kind === "line" ? asText(flow.value) : toText(flow)} | json-values`;
}

export const jq: ToolRule = {
  id: "data/jq",
  summary: "A jq filter becomes `from json` and a pipeline of `get`, `where` and `each`.",
  explanation:
    "JSON is read into Nushell's own records and lists. jq works on a stream of documents, so `json-values` " +
    "gives a list of them, and each part of the filter is a stage: `.name` is `get name?`, where the `?` " +
    "gives null for a missing key, and `select` is `where`. For a file that holds one document, you can " +
    "shorten it by hand to `open package.json | get name`.",
  commands: ["jq"],
  translate(call) {
    const { variables, others } = splitVariables(call.args);
    const options = parseOptions(others, OPTIONS);
    const [program, file, another] = options.operands;
    if (another) decline("it reads several files");
    const filter = parseFilter(
      program ? (knownText(program) ?? decline("its filter is known only at run time")) : ".",
    );
    const source = options.has("nullInput") ? undefined : readOperand(call, file).flow;
    const documents = source ? documentsOf(source) : list([NULL]);
    const input: Stream =
      source && options.has("slurp")
        ? { expr: list([documents]), type: "array" }
        : { expr: documents, type: "any" };
    const results = new Compiler(variables).stream(filter, input);
    const flags = [options.has("raw") && bare("--raw"), options.has("compact") && bare("--compact")];
    const isShown = call.structured && call.destination === "terminal";
    return {
      output: isShown
        ? { kind: "table", expr: results.expr }
        : bytesFlow(nu`${results.expr} | json-lines ${flags}`),
      raises: true,
      errorStatus: 5,
    };
  },
};
