/** `trap` for EXIT, ERR and INT. Nushell has no handlers for other signals. */
import type { Fragment } from "../../src/analysis/outline.js";
import { type Argument, isSingle, knownText } from "../../src/engine/argument.js";
import { type Context, nested, report, warn } from "../../src/engine/context.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import {
  asCode,
  codeStatus,
  type Continuation,
  isSuccess,
  type Outcome,
  type Result,
  succeeds,
} from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { settle } from "../../src/engine/settle.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { closure, ifElse, int, isCode, isExpr, NULL, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { contains, mentions } from "../../src/nu/walk.js";
import { runList } from "../commands/list.js";
import { assignStatus } from "../commands/status.js";
import { setSetting, settingValues } from "../variables/knowledge.js";
import { isCertainlyOn, setOption } from "../variables/options.js";
import { noteEnvironmentChange } from "../variables/storage.js";
import { expandWords } from "../words/expand.js";
import { codeIn } from "./eval.js";

const INTERRUPT_TRAPS = "traps:interrupt";

function inHandler(context: Context, fragment: Fragment): Context {
  return { ...nested(context), fragment, loops: [], returns: undefined, setup: [], cleanup: [] };
}

/** The closure that runs at exit. It receives the error that ended the script, if there was one. */
function exitHandler(fragment: Fragment, outer: Context): Expr {
  const { state, facts } = outer.unit;
  const context = { ...inHandler(outer, fragment), deferred: true, site: `${outer.site}:trap` };
  const error = temporary(context, "error");
  const [body] = state.branch((): Block => {
    if (!outer.shell.parent && facts.has("script-sets-errexit")) setOption(context, "errexit", true);
    const status = assignStatus(context, nu`exit-status ${error}`);
    const statements = runList(fragment.body, context).body;
    if (facts.count("status-read:assigned") === 0) return statements;
    facts.add("exit-status-read");
    return [...status, ...statements];
  });
  // Nushell cannot finish in a folder that the handler has just removed.
  const leaving = facts.has("changes-folder") && !outer.shell.parent ? nuBlock`cd /` : [];
  return closure(mentions(body, error.name) ? [error.name] : [], [...body, ...leaving]);
}

/** `finally` collects the value of its block and takes it in place of an error, so the block must have none. */
function withoutValue(body: Block): Block {
  const last = body.findLast(isCode);
  const isValued = (node: Statement): boolean =>
    node.kind === "external" || (node.kind === "call" && node.name.startsWith(OWN_COMMAND));
  return last && isExpr(last) && contains(last, isValued) ? [...body, NULL] : body;
}

/** Wraps a shell whose exit trap is set somewhere inside, such as in a function. */
export function withExitTraps(context: Context, translate: () => Outcome): Outcome {
  context.unit.enclosed = true;
  noteEnvironmentChange(context);
  const { body } = settle(translate(), context);
  return succeeds(
    nuBlock`$env.on_exit = {|| }; try { ${withoutValue(body)} } finally {|error| do $env.on_exit $error }`,
  );
}

function trapExit(fragment: Fragment | undefined, context: Context): Result {
  const { facts } = context.unit;
  const key = `traps:${context.shell.id}` as const;
  facts.add(key, context.site);
  if (!fragment || !context.outermost || facts.count(key) > 1) {
    facts.add(key, "dynamic");
    noteEnvironmentChange(context);
    return succeeds(nuBlock`$env.on_exit = ${fragment ? exitHandler(fragment, context) : closure([], [])}`);
  }
  context.unit.enclosed = true;
  const handler = exitHandler(fragment, context);
  const rest: Continuation = (inner, translateRest) => {
    const { body } = settle(translateRest({ ...inner, want: inner.want === "ignore" ? "ignore" : "exit" }), {
      ...inner,
      want: inner.want === "ignore" ? "ignore" : "exit",
    });
    const origin = { rule: trapRule.id, range: context.range };
    const trapped: Expr = { kind: "try", body: withoutValue(body), finally: handler, origin };
    // After `finally`, the rest of a block runs before Ctrl-C ends the script, so a subshell needs its own.
    const isInline = context.shell.parent !== undefined && !context.shell.catches;
    return succeeds([isInline ? nu`do ${closure([], [trapped])}` : trapped]);
  };
  return { ...succeeds(), rest };
}

/** `pass-interrupt` runs this closure in place of ending the script. */
function trapInterrupt(fragment: Fragment | undefined, outer: Context): Block {
  noteEnvironmentChange(outer);
  if (!fragment) return nuBlock`$env.on_interrupt = null`;
  const { state, facts } = outer.unit;
  facts.add(INTERRUPT_TRAPS, outer.site);
  const context = { ...inHandler(outer, fragment), deferred: true, site: `${outer.site}:interrupt` };
  const [body] = state.branch((): Block => {
    const status = assignStatus(context, int(130));
    const statements = runList(fragment.body, context).body;
    if (!state.unreachable)
      warn(
        outer,
        "where the INT handler does not exit, what it assigns is lost, and whether the script goes on can differ",
      );
    return facts.count("status-read:assigned") === 0 ? statements : [...status, ...statements];
  });
  return nuBlock`$env.on_interrupt = ${closure([], body)}`;
}

export function hasErrorTrap(context: Context): boolean {
  if (!context.unit.facts.has("error-trap") || context.deferred) return false;
  const isInherited =
    !context.unit.variant && !context.shell.parent
      ? true
      : isCertainlyOn(context, "errtrace") || context.unit.state.get("-error-trap").assigned === "yes";
  return isInherited && settingValues(context, "error-trap", "off").some((value) => value !== "off");
}

/** Runs the ERR trap if the command has failed. */
export function withErrorTrap(outcome: Outcome, context: Context): Outcome {
  if (isSuccess(outcome.status) || context.unit.state.unreachable) return outcome;
  const [handler = "", ...others] = settingValues(context, "error-trap", "off").filter(
    (value) => value !== "off",
  );
  if (others.length > 0 || settingValues(context, "error-trap", "off").includes("off"))
    warn({ ...context, rule: trapRule.id }, "which ERR trap is in force here depends on the path taken");
  const fragment = context.program.fragmentOf(handler.slice(1), context.range);
  const inner = { ...inHandler(context, fragment), checked: false, rule: trapRule.id };
  const code = temporary(context, "code");
  const handling = context.unit.state.perhaps((): Block => {
    const status = assignStatus(inner, code).map((node) =>
      node.kind === "assign" ? { ...node, placeholder: true } : node,
    );
    const statements = [...status, ...runList(fragment.body, inner).body];
    return context.want === "exit"
      ? [
          ...statements,
          ...context.unit.state
            .branch(() => settle({ body: [], status: codeStatus(code) }, context).body)[0]
            .flatMap((node) => (node.kind === "if" ? node.then : [node])),
        ]
      : statements;
  });
  const body = [...outcome.body, bind(code, asCode(outcome.status)), ifElse(nu`${code} != 0`, handling)];
  return { body, status: codeStatus(context.want === "exit" ? int(0) : variable(code.name)) };
}

function signalOf(argument: Argument): string {
  const name = (knownText(argument) ?? decline("a signal is known only at run time"))
    .toUpperCase()
    .replace(/^SIG/, "");
  return { 0: "EXIT", 2: "INT" }[name] ?? name;
}

const SIGNALS =
  /^(\d+|HUP|INT|QUIT|ILL|TRAP|ABRT|BUS|FPE|KILL|USR[12]|SEGV|PIPE|ALRM|TERM|CHLD|CONT|STOP|TSTP|TTIN|TTOU|WINCH|PWR|SYS|URG|XCPU|XFSZ|VTALRM|PROF|IO|RTM(IN|AX)([-+]\d+)?)$/;

/** A handler that is the exit trap too runs once, as that. A module's would stay in the user's shell. */
function catchesInterrupt(
  signals: readonly string[],
  action: Argument | undefined,
  context: Context,
): boolean {
  if (!signals.includes("INT") || context.program.options.module || context.shell.parent) return false;
  const resets = !action || knownText(action) === "-";
  if (resets) return context.unit.facts.count(INTERRUPT_TRAPS) > 0;
  return !signals.includes("EXIT") && knownText(action) !== "";
}

function reportLost(lost: readonly string[], signals: readonly string[], context: Context): void {
  if (lost.length === 0) return;
  const isCovered = signals.includes("EXIT") && lost.every((signal) => signal === "INT");
  report(
    context,
    isCovered ? "note" : "warning",
    `Nushell cannot catch ${lost.join(" or ")}, so the handler does not run for it${isCovered ? ", except as the exit trap" : ""}`,
  );
}

export const trapRule: BuiltinRule = {
  id: "builtin/trap",
  summary: "`trap ... EXIT` becomes `try { ... } finally { ... }`",
  explanation:
    "`finally` runs when its block ends, by an error, by `exit` or by Ctrl-C, so it takes the place of an exit trap. It does not run when the script is killed with TERM. Ctrl-C is an error that can be caught, so an INT trap becomes a closure that is run then; Nushell has no handlers for other signals.",
  commands: ["trap"],
  translate({ words }, context) {
    const args = expandWords(words, context).filter(
      (argument, index) => index > 0 || argument.known !== "--",
    );
    const [action, named] = args.length === 1 ? [undefined, args] : [args[0], args.slice(1)];
    if (named.length === 0 || /^-./.test(knownText(action) ?? "")) decline("`trap` lists traps or signals");
    const signals = named.map(signalOf);
    const unknown = signals.find(
      (signal) => !SIGNALS.test(signal) && !["EXIT", "ERR", "DEBUG", "RETURN"].includes(signal),
    );
    if (unknown !== undefined || /^\d+$/.test(knownText(action) ?? ""))
      decline(`${unknown ?? "its first argument"} is not a signal that it can take`);
    const resets = !action || knownText(action) === "-";
    const interrupts = catchesInterrupt(signals, action, context);
    const kept = ["EXIT", "ERR", ...(interrupts ? ["INT"] : [])];
    const lost = signals.filter((signal) => !kept.includes(signal));
    if (!resets) reportLost(lost, signals, context);
    if (lost.length === signals.length) return succeeds();
    const code =
      resets || knownText(action) === ""
        ? undefined
        : codeIn(isSingle(action) ? [action] : decline("its handler could be several words"), context);
    if (signals.includes("ERR")) {
      context.unit.facts.add("error-trap");
      setSetting(context, "error-trap", code ? `:${code.fragment.text}` : "off");
    }
    const result = signals.includes("EXIT")
      ? trapExit(code?.fragment.body.items.length ? code.fragment : undefined, context)
      : succeeds();
    const onInterrupt = interrupts ? trapInterrupt(code?.fragment, context) : [];
    return { ...result, body: [...(code?.before ?? []), ...onInterrupt, ...result.body].filter(isCode) };
  },
};
