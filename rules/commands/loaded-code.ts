/** Code that is known only at run time runs in bash, which is given the script's variables and gives them back. */
import type { Loading } from "../../src/analysis/site.js";
import { type Argument, asItems } from "../../src/engine/argument.js";
import { type Context, nested, report } from "../../src/engine/context.js";
import { exitIsCaught, noteExit } from "../../src/engine/exits.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import { codeStatus, type Result, SUCCESS, testStatus } from "../../src/engine/result.js";
import { settle } from "../../src/engine/settle.js";
import { stderrOf } from "../../src/engine/streams.js";
import { unusedName } from "../../src/engine/temporaries.js";
import { readArguments } from "../../src/engine/variables/positional.js";
import { variableFor } from "../../src/engine/variables/storage.js";
import { ALWAYS_SET, isPlainVariable, Use } from "../../src/model/variables.js";
import type { Expr, NodeOf } from "../../src/nu/ast.js";
import { bare, call, closure, external, isCode, list, spread, str, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { connect } from "./external.js";

const SET_OPTIONS = { e: "errexit", u: "nounset", f: "noglob" };
const SHOPT_OPTIONS = ["extglob", "nullglob", "dotglob", "globstar", "nocasematch"];

/** A longer value is written once, in a `def` of its own. */
const LONGEST_IN_PLACE = 80;

/**
 * Imported code cannot bring its functions along, which is a warning if the script runs a command that it does not
 * know, and has not looked for first.
 */
export function reportImport(context: Context, message: string): void {
  const { runs } = context.program.plan.analysis;
  const names = runs
    .flatMap(({ unfamiliarPrograms }) => [...unfamiliarPrograms])
    .filter((name) => !runs.some(({ lookedUp }) => lookedUp.has(name)));
  const [name] = names.filter(Boolean).sort();
  report(
    context,
    names.length > 0 ? "warning" : "note",
    name ? `${message}; \`${name}\` could be one of its functions` : message,
  );
}

function writtenOnce(hint: string, text: string, value: Expr, { program: { needs } }: Context): Expr {
  if (text.length <= LONGEST_IN_PLACE) return value;
  const known: NodeOf<"def"> = needs.nameLists.get(text) ?? {
    kind: "def",
    name: `${OWN_COMMAND}${hint}${OWN_COMMAND}@${needs.definitions++}`,
    parameters: [],
    body: [value],
  };
  needs.nameLists.set(text, known);
  return call(known.name);
}

/** The options and functions that the code runs with. */
function setupFlag({ functions }: Loading, context: Context): Expr[] {
  const { point, site } = context;
  const letters = Object.entries(SET_OPTIONS)
    .filter(([, name]) => (name === "errexit" ? site.errexit === "on" : point.isCertainlyOn(name)))
    .map(([letter]) => letter)
    .join("");
  const options = [
    ...(letters ? [`set -${letters}`] : []),
    ...(point.isCertainlyOn("pipefail") ? ["set -o pipefail"] : []),
    ...SHOPT_OPTIONS.filter((name) => point.isCertainlyOn(name)).map((name) => `shopt -s ${name}`),
  ];
  const text = [options.join("; "), ...functions].filter(Boolean).join("\n");
  if (text === "") return [];
  return [
    bare("--setup"),
    writtenOnce("bash-setup", text, { kind: "string", value: text, style: "lines" }, context),
  ];
}

function readsCapitalsThere({ program: { plan, options } }: Context): boolean {
  return options.module === true || plan.analysis.declarations.features.has("exportsByName");
}

/** The variables that the script reads from the environment, and that may not be there yet. */
function exportedFlag(context: Context): Expr[] {
  if (context.point.isCertainlyOn("allexport")) return [bare("--export-all")];
  const all = [...context.program.plan.variables.allGlobals()]
    .filter(({ name, storage }) => storage === "env" && isPlainVariable(name) && !ALWAYS_SET.has(name))
    .filter(
      ({ name, uses }) =>
        uses & (Use.exposed | Use.exported) || (!/[a-z]/.test(name) && readsCapitalsThere(context)),
    )
    .map(({ name }) => name)
    .sort();
  const missing = all.filter(
    (name) => context.point.own(name).assigned !== "yes" || context.point.own(name).unset,
  );
  if (missing.length === 0) return [];
  // To name one that is there already does no harm, and lets all places share one long list.
  const names = missing.join(" ").length > LONGEST_IN_PLACE ? all : missing;
  return [bare("--exported"), writtenOnce("exported-names", names.join(" "), list(names.map(str)), context)];
}

/** The variables of which the script can tell that the code has unset them. Any other becomes empty. */
function optionalFlag(context: Context): Expr[] {
  const { plan, outline } = context.program;
  const names = [...outline.presenceTested].sort().filter((name) => {
    const { storage, shape } = plan.variables.global(name);
    return storage === "shared" && shape === "scalar" && isPlainVariable(name);
  });
  if (names.length === 0) return [];
  return [
    bare("--optional"),
    writtenOnce("optional-names", `optional ${names.join(" ")}`, list(names.map(str)), context),
  ];
}

function start(started: Expr, context: Context): Result {
  return connect(started, context.site.input ? "possible" : "none", context);
}

/** `--through`, where bash cannot simply have the script's own streams. */
function streamsFlag(outer: Context): Expr[] {
  const words = variable(unusedName(outer, "command"));
  const context = { ...nested(outer, "exit"), setup: [], guards: [] };
  const { body } = settle({ ...start(external(words, []), context), raises: undefined }, context);
  const statements = [...context.setup, ...body];
  const isPlain = statements.every((node) => node.kind === "external" || !isCode(node));
  return isPlain ? [] : [bare("--through"), closure([words.name], statements)];
}

/** The helpers tell a list from a text by the value that a variable has already. */
function declareExposed(context: Context): void {
  for (const planned of context.program.plan.variables.allGlobals())
    if (planned.uses & Use.exposed && planned.storage === "shared") variableFor(context, planned);
}

/** For a file that is known to hold nothing but assignments. */
export function takeSettings(path: Expr, context: Context): Result {
  declareExposed(context);
  const taken = nu`open --raw ${path} | decode utf-8 | take-assignments ${exportedFlag(context)}`;
  return { body: [], raises: { messages: stderrOf(context) }, status: testStatus(taken) };
}

/** `code` is the text, or `--file` and a path. */
export function runLoaded(
  code: readonly Expr[],
  given: readonly Argument[],
  loading: Loading,
  context: Context,
  helper = "run-bash",
): Result {
  declareExposed(context);
  const args = asItems(loading.usesArguments ? [readArguments(context)] : given);
  const setup = setupFlag(loading, context);
  if (loading.kind === "isolated")
    return start(
      external(str("bash"), [spread(call("bash-arguments", ...code, ...args, ...setup))]),
      context,
    );
  noteExit(context);
  const flags = [...setup, ...exportedFlag(context), ...optionalFlag(context), ...streamsFlag(context)];
  // The `try` around a command that raises would also catch an `exit` of the code.
  if (exitIsCaught(context))
    return { body: [], status: codeStatus(call(helper, ...code, ...args, ...flags, bare("--status"))) };
  return {
    body: [call(helper, ...code, ...args, ...flags)],
    raises: { messages: stderrOf(context) },
    status: SUCCESS,
  };
}

/** A command that may be a function of a library which is read only at run time. */
export function callLoaded(
  name: Expr,
  args: readonly Argument[],
  loading: Loading,
  context: Context,
): Result {
  return loading.kind === "isolated"
    ? runLoaded([str('"$@"'), name], args, loading, context)
    : runLoaded([name], args, loading, context, "call-loaded");
}
