/** `command`, `builtin`, `type` and `hash`: finding out what a name stands for. */
import { mayBeLoadedFunction } from "../../src/analysis/libraries.js";
import { isFunction } from "../../src/analysis/variants.js";
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle, knownText, type Several } from "../../src/engine/argument.js";
import { type Context, refuse } from "../../src/engine/context.js";
import { hasRule } from "../../src/engine/dispatch.js";
import { lineFlow, linesFlow } from "../../src/engine/flow.js";
import { isHelper } from "../../src/engine/helpers.js";
import { parseOptions } from "../../src/engine/options.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { type Result, succeeds, SUCCESS, testStatus } from "../../src/engine/result.js";
import { newSink, stderrOf, stdoutOf, withOutput, write } from "../../src/engine/streams.js";
import { hoist, temporary } from "../../src/engine/temporaries.js";
import { asText, joinValues, knownPrefix, literal, textValue, type Value } from "../../src/engine/value.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { parseCommandBuiltin } from "../../src/model/builtins/index.js";
import { choicesOf } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { and, bool, closure, concat, ifElse, isExpr, list, not, or, str } from "../../src/nu/build.js";
import { isBuiltinCommand } from "../../src/nu/names.js";
import { nu } from "../../src/nu/template.js";
import type { SimpleCommand, Word } from "../../src/syntax/bash/ast.js";
import { environmentEntries } from "../commands/external.js";
import { environmentOf, invokeWords } from "../commands/simple.js";
import { exportFunctions } from "./export-functions.js";
import { showsTables } from "./tables.js";

const KEYWORDS =
  "if then else elif fi case esac for select while until do done in function time { } ! [[ ]] coproc".split(
    " ",
  );
const BUILTINS =
  `. : [ alias bg bind break builtin caller cd command compgen complete compopt continue declare dirs disown echo enable eval exec exit export false fc fg getopts hash help history jobs kill let local logout mapfile popd printf pushd pwd read readarray readonly return set shift shopt source suspend test times trap true type typeset ulimit umask unalias unset wait`.split(
    " ",
  );

type Style = "name" | "kind" | "sentence" | "path";

function namesFunction(context: Context, name: string): boolean {
  return isFunction(name, context.point, context.program.outline, (each) => hasRule(context, each));
}

/** The test for a function that a file may have defined at run time. */
function loadedTest(name: string | undefined, context: Context): Expr | undefined {
  const isPossible =
    name !== undefined &&
    !hasRule(context, name) &&
    !BUILTINS.includes(name) &&
    mayBeLoadedFunction(name, context.point, context.program.outline);
  return isPossible ? nu`is-loaded ${name}` : undefined;
}

function kindOf(name: string, context: Context): string | undefined {
  if (KEYWORDS.includes(name)) return "keyword";
  if (namesFunction(context, name)) return "function";
  return BUILTINS.includes(name) ? "builtin" : undefined;
}

function describeOwn(name: string, kind: string, style: Style, context: Context): string {
  if (style !== "sentence") return style === "kind" ? kind : name;
  if (kind === "function") refuse(context, "it prints the source of a function");
  return `${name} is a shell ${kind}`;
}

function describeProgram(name: Value, style: Style, context: Context): Expr {
  // A script that looks for its own subcommands may want to read one, and not to run it.
  if ((style === "path" || style === "name") && name.known === undefined && knownPrefix(name) !== "")
    return nu`find-program ${asText(name)}`;
  const paths = nu`${programs(name, context)} | get path`;
  if (style === "kind") return nu`${paths} | each { "file" }`;
  return style === "sentence" ? nu`${paths} | each {|path| $"(${asText(name)}) is ($path)" }` : paths;
}

/** The table of the programs with this name. `which` would also find Nushell's own commands. */
function programs(name: Value, context: Context): Expr {
  const isPlain =
    name.expr.kind === "string" &&
    !isBuiltinCommand(name.expr.value) &&
    !context.program.outline.functions.has(name.expr.value) &&
    !context.program.plan.analysis.exports?.aliases.some((alias) => alias.name === name.known) &&
    !isHelper(name.expr.value);
  return nu`which ${isPlain ? name.expr : concat(["^", asText(name)])}`;
}

/** The script's functions and bash's builtins that a name may stand for. */
function ownNames(name: Value, style: Style, context: Context): (readonly [string, string])[] {
  if (style === "path") return [];
  const prefix = knownPrefix(name);
  const possible =
    choicesOf(name) ??
    [...context.program.outline.functions.keys()].filter((each) => each.startsWith(prefix));

  return possible.flatMap((text) => {
    const kind = kindOf(text, context);
    return kind === undefined ? [] : [[text, kind] as const];
  });
}

/** `command -v "$@"` */
function lookUpEach({ expr, traits }: Several, context: Context): Result {
  const name = temporary(context, "name");
  const described = describe(textValue(name, traits), "name", context);
  const output = linesFlow(nu`${expr} | each ${closure([name.name], [described])} | flatten`);
  return { body: [], output, status: { kind: "found" } };
}

function lookUpNames(args: readonly Argument[], style: Style, context: Context): Result | Declined {
  const [first] = args;
  if (style === "name" && args.length === 1 && first?.kind === "several" && !first.unsplit)
    return lookUpEach(first, context);
  const values = args.map((argument) => (isSingle(argument) ? argument : argument.unsplit));
  if (!values.every((value) => value !== undefined))
    return new Declined("the names are known only at run time");
  const names = values.map((name) => ({ ...name, expr: hoist(context, name.expr, "name") }));
  const exists = names.map((name) => {
    const own = ownNames(name, style, context).map(([text]) => str(text));
    if (name.known !== undefined && own.length > 0) return bool(true);
    return or(
      own.length > 0
        ? nu`${asText(name)} in ${list(own)}`
        : (style !== "path" && loadedTest(name.known, context)) || bool(false),
      nu`${programs(name, context)} | is-not-empty`,
    );
  });
  const complaints =
    style === "sentence"
      ? names.flatMap((name, index) => complaint(name, exists[index] ?? bool(true), context))
      : [];
  const status = testStatus(style === "name" ? or(...exists) : and(...exists));
  const [name, ...others] = names;
  if (stdoutOf(context).kind === "null" || !name) return { body: complaints, status };
  const described = names.map((each) => describe(each, style, context));
  const [only] = described;
  if (others.length === 0 && only?.kind === "list" && only.items[0]?.kind === "string")
    return { body: [], output: lineFlow(literal(only.items[0].value)), status: SUCCESS };
  return {
    body: complaints,
    output: linesFlow(described.reduce((all, each) => nu`${all} ++ ${each}`)),
    status: others.length === 0 ? { kind: "found" } : status,
  };
}

function complaint(name: Value, exists: Expr, context: Context): Result["body"] {
  const message = write(lineFlow(joinValues([name, literal(": not found")])), stderrOf(context));
  return message.length === 0 || exists.kind === "bool" ? [] : [ifElse(not(exists), message)];
}

function describe(name: Value, style: Style, context: Context): Expr {
  const external = describeProgram(name, style, context);
  const loaded = style === "name" || style === "kind" ? loadedTest(name.known, context) : undefined;
  if (loaded) return ifElse(loaded, [list([style === "kind" ? str("function") : name.expr])], [external]);
  const own = ownNames(name, style, context);
  const answer = ([text, kind]: readonly [string, string]): Expr =>
    list([str(describeOwn(text, kind, style, context))]);
  const [first] = own;
  if (!first) return external;
  if (name.known !== undefined) return answer(first);
  const isOwn = nu`${asText(name)} in ${list(own.map(([text]) => str(text)))}`;
  if (style === "name") return ifElse(isOwn, [list([asText(name)])], [external]);
  if (style === "kind" && own.every(([, kind]) => kind === first[1]))
    return ifElse(isOwn, [answer(first)], [external]);
  const arms = own.map((each) => ({ patterns: [str(each[0])], body: [answer(each)] }));
  return { kind: "match", subject: asText(name), arms: [...arms, { patterns: [], body: [external] }] };
}

/** A look-up may have a PATH of its own, as in `PATH=$other command -v tool`. */
function withPrefix(
  { assignments }: SimpleCommand,
  context: Context,
  result: Result | Declined,
): Result | Declined {
  if (result instanceof Declined) return result;
  const environment = environmentOf(assignments, context);
  if (!environment.has("PATH")) return result;
  const within = (expr: Expr): Expr => nu`with-env ${environmentEntries(environment)} ${closure([], [expr])}`;
  const { body, output, status } = result;
  return {
    body: body.map((node) => (isExpr(node) ? within(node) : node)),
    output: output?.kind === "lines" ? { ...output, expr: within(output.expr) } : output,
    status: status.kind === "test" ? { ...status, expr: within(status.expr) } : status,
  };
}

export const commandBuiltinRule: BuiltinRule = {
  id: "builtin/command",
  summary: "`command -v` becomes `which`",
  explanation:
    "`which` gives a table of what a name stands for, so a program is there if the table is not empty. Plain `command` only passes over the script's functions, which the translation does by itself.",
  commands: ["command", "builtin"],
  translate({ words, node }, context) {
    const { flags, rest } = parseCommandBuiltin(words);
    if (/[vV]/.test(flags))
      return withPrefix(
        node,
        context,
        lookUpNames(expandWords(rest, context), flags.includes("V") ? "sentence" : "name", context),
      );
    return rest.length === 0
      ? succeeds()
      : invokeWords(rest, { prefix: node.assignments, node, skipFunctions: true }, context);
  },
};

/** Nushell's own answer to `type`, where it is only shown. */
function asTable(names: readonly Argument[], context: Context): Result | undefined {
  if (!showsTables(context) || names.length === 0 || !names.every(isSingle)) return undefined;
  return { body: [], output: { kind: "table", expr: nu`which ${names.map(asText)}` }, status: SUCCESS };
}

export const typeRule: BuiltinRule = {
  id: "builtin/type",
  summary: "`type` and `hash` become `which`",
  explanation:
    "The script's functions and bash's builtins are known while translating. For anything else, `which ^name` looks for a program alone.",
  commands: ["type", "hash"],
  translate({ name, words, node }, context) {
    const options = parseOptions(
      expandWords(words, context),
      { kind: "-t", path: "-p -P", forget: "-r" },
      { stopAtOperand: true },
    );
    if (options instanceof Declined) return options;
    const style = (["kind", "path"] as const).find((each) => options.has(each)) ?? "sentence";
    const table = name === "type" && style === "sentence" && asTable(options.operands, context);
    if (table && node.assignments.length === 0) return table;
    if (name === "type") return withPrefix(node, context, lookUpNames(options.operands, style, context));
    if (options.operands.length === 0)
      return options.has("forget") ? succeeds() : new Declined("`hash` lists commands");
    const quiet = { ...context, streams: withOutput(context.streams, 1, newSink("null")) };
    return withPrefix(node, context, lookUpNames(options.operands, "sentence", quiet));
  },
};

/** `declare -f`, `declare -F` and `export -f` */
export function describeFunctions(
  builtin: string,
  flags: string,
  words: readonly Word[],
  context: Context,
): Result | Declined {
  const args = expandWords(words, context);
  if (builtin === "export" || flags.includes("x")) return exportFunctions(args, context);
  if (flags.includes("r")) return succeeds();
  const defined = [...context.program.outline.functions.keys()].filter(
    (each) => !each.includes(" ") && namesFunction(context, each),
  );
  if (args.length === 0 && flags === "F" && !context.point.setting("imported", "no").includes("yes"))
    return {
      body: [],
      output: linesFlow(list(defined.toSorted().map((each) => str(`declare -f ${each}`)))),
      status: SUCCESS,
    };
  const [name, ...others] = args;
  if (
    !name ||
    others.length > 0 ||
    !isSingle(name) ||
    (stdoutOf(context).kind !== "null" && !flags.includes("F"))
  )
    return new Declined("it lists functions");

  const text = knownText(name);
  const loaded = loadedTest(text, context);
  if (loaded && stdoutOf(context).kind === "null") return { body: [], status: testStatus(loaded) };
  if (loaded)
    return {
      body: [],
      output: linesFlow(ifElse(loaded, [list([name.expr])], [list([])])),
      status: { kind: "found" },
    };
  const found =
    text === undefined
      ? nu`[${asText(name)}] | where $it in ${list(defined.map(str))}`
      : list(defined.includes(text) ? [str(text)] : []);
  if (stdoutOf(context).kind === "null" && text !== undefined)
    return { body: [], status: testStatus(bool(defined.includes(text))) };
  return { body: [], output: linesFlow(found), status: { kind: "found" } };
}
