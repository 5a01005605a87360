/** `command &` and `wait` */
import { mayRunForEver } from "../../src/analysis/subshells.js";
import { Declined } from "../../src/declined.js";
import { asItems } from "../../src/engine/argument.js";
import { isolate } from "../../src/engine/commands/isolation.js";
import { type Context, enter, report, warn } from "../../src/engine/context.js";
import { byRule, drafted, hasRule, traced } from "../../src/engine/dispatch.js";
import { parseOptions } from "../../src/engine/options.js";
import { mayComplain, withErrorsShown } from "../../src/engine/plain/jobs.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { asCode, codeStatus, type Outcome, type Result, succeeds } from "../../src/engine/result.js";
import type { Rule } from "../../src/engine/rule.js";
import { blockOf, settle } from "../../src/engine/settle.js";
import { type Sink, type Source, stdoutOf, withInput, withOutput } from "../../src/engine/streams.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { assignText } from "../../src/engine/variables/write.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { isBuiltin } from "../../src/model/builtins/index.js";
import { isNumberRead, jobNumberUse } from "../../src/model/builtins/jobs.js";
import { May } from "../../src/model/traits.js";
import type { Block, Statement } from "../../src/nu/ast.js";
import { bare, call, closure, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains, visit } from "../../src/nu/walk.js";
import type { Command } from "../../src/syntax/bash/ast.js";
import { forEachCommand } from "../../src/syntax/bash/walk.js";
import { commandName } from "../../src/syntax/bash/words.js";
import { withRedirects } from "../streams/redirects.js";
import { detach } from "./detach.js";
import { runExternal } from "./external.js";
import { environmentOf } from "./simple.js";

export const backgroundRule: Rule = {
  id: "process/background",
  summary: "`command &` becomes a job",
  explanation:
    "`job spawn` runs a closure on another thread. A job ends when the script does, and the output of its programs is not shown unless it is passed on, so the `background` helper does that and keeps the status for `wait-for`. A program that the script never waits for is started with `detach`, and outlives it.",
};

const DIRECT = /^(echo|printf|sleep|cd|test|\[|:|true|false|exit|break|continue|touch|mkdir|rm)$/;

/** Nushell drops what a job's programs print. A function or a tool's helper is reached only by `say` and `emit`. */
function outputOf(node: Command, context: Context): Sink {
  const sink = stdoutOf(context);
  if (sink.kind !== "stdout") return sink;
  let isDirect = true;
  forEachCommand(node, (each) => {
    const [name, site] = [commandName(each) ?? "", context.scope.sites.get(each)];
    const isPlain = site?.isExternal === true || DIRECT.test(name);
    return (isDirect &&= each.kind !== "simple" || each.words.length === 0 || (isPlain && !site?.calls));
  });
  return isDirect
    ? { kind: "stdout", isRelayed: true, uses: 0 }
    : { kind: "routed", stream: "stdout", uses: 0 };
}

function showingErrors(block: Block, context: Context): Block {
  if (!contains(block, mayComplain)) return block;
  return (
    (isIdiomatic(context) ? withErrorsShown(block) : undefined) ?? [nu`show-errors ${closure([], block)}`]
  );
}

/** A tool whose process id is wanted stays the program that it is. */
function asProcess(node: Command, outer: Context): Result | undefined {
  const name = commandName(node);
  if (
    node.kind !== "simple" ||
    name === undefined ||
    outer.site.calls ||
    outer.site.isExternal ||
    isBuiltin(name)
  )
    return undefined;
  const result = drafted(outer, (draft) =>
    withRedirects(node, draft, (context) =>
      runExternal(
        str(name),
        expandWords(node.words.slice(1), context),
        environmentOf(node.assignments, context),
        context,
      ),
    ),
  );
  return result instanceof Declined ? undefined : result;
}

function isOneProgram(block: Block): boolean {
  let programs = 0;
  visit(block, ({ kind }) => void (programs += Number(kind === "external")));
  return programs === 1;
}

function withCleanup(outcome: Outcome, context: Context): Block {
  const { cleanup, want } = context;
  if (cleanup.length === 0 || want === "ignore") return [...blockOf(outcome, want), ...cleanup];
  const code = temporary(context, "code");
  return [...outcome.body, bind(code, asCode(outcome.status)), ...cleanup, code];
}

/** Whether a `$(...)` or a pipe takes what the job writes. */
function isRead({ site, unit }: Context): boolean {
  const own = site.job?.descriptors.outputs.get(1);
  const target = own?.kind === "job" ? own.target : own;
  if (target?.kind === "inherited") return target.descriptor === 1 && unit.plan.into !== undefined;
  return target?.kind === "capture" || target?.kind === "pipe";
}

export function runInBackground(node: Command, outer: Context): Outcome {
  const { plan } = outer.program;
  const placed: Context = { ...enter(node, outer), rule: backgroundRule.id, setup: [], cleanup: [] };
  const noInput: Source = { kind: "null" };
  if (node.kind === "simple" && plan.isDetached(placed.site.job)) {
    const context: Context = { ...placed, want: "ignore", streams: withInput(outer.streams, 0, noInput) };
    const result = drafted(context, (draft) => byRule(backgroundRule, draft, (inner) => detach(node, inner)));
    const started =
      result instanceof Declined ? outer.program.rules.fallback(node, context, result.message) : result;
    return succeeds([...context.setup, ...settle(started, context).body]);
  }
  const isTracked = plan.has("readsJob");
  const context: Context = {
    ...placed,
    want: isTracked ? "code" : "ignore",
    streams: withInput(withOutput(outer.streams, 1, outputOf(node, outer)), 0, noInput),
  };
  const use =
    isTracked && isNumberRead(node, outer.fragment)
      ? jobNumberUse(outer.fragment, outer.program.outline)
      : "kept";
  const process = use !== "kept" ? asProcess(node, context) : undefined;
  // A failure is the job's own, and never ends the script.
  const shell = { use: context.site.shell ?? outer.shell.use, parent: outer.shell, catches: false };
  const outcome = settle(process ?? isolate(node, context), { ...context, shell });
  if (!plan.has("waits") && !plan.has("signalsJob")) {
    report(
      context,
      mayRunForEver(node, (name) => hasRule(context, name)) ? "warning" : "note",
      "a Nushell job cannot outlive its script, so the script waits for this one before it ends",
    );
  }
  if (!plan.has("waits") && isRead(context))
    warn(
      context,
      "bash reads this job's output until it ends, and the translation may stop sooner; add `wait` after the last job here",
    );
  const block = [...context.setup, ...withCleanup(outcome, context)];
  if (!isTracked)
    return succeeds([traced(nu`job spawn ${closure([], showingErrors(block, context))} | ignore`, context)]);
  const isProgram = node.kind === "simple" && !context.site.calls && isOneProgram(block);
  if (use === "stored" && !isProgram)
    warn(
      context,
      "this job has no process of its own, so its `$!` is good only for `wait` and `kill` in this script; move its commands to a script, and start that",
    );
  const job = nu`background ${isProgram && bare("--program")} ${closure([], block)}`;
  const body = assignText(context, "!", { expr: job, type: "int", traits: May.beJob });
  return succeeds(body.map((statement) => traced(statement, context)));
}

function waitForAll({ unit, shell }: Context): Statement {
  // This may be a job itself, and those that it has started come after it.
  const mayBeJob = unit.plan.variant !== undefined || shell.parent !== undefined;
  const jobs = nu`job list | ${mayBeJob && nu`where id > (job id)`}`;
  return { kind: "while", condition: nu`${jobs} | is-not-empty`, body: [nu`sleep 10ms`] };
}

export const waitRule: BuiltinRule = {
  id: "builtin/wait",
  summary: "`wait` waits until `job list` is empty, or becomes `wait-for`",
  explanation:
    "Nushell has no command that waits for a job. Where a status is wanted, each job sends its own to the script's mailbox when it ends, and `wait-for` gives that of the last one named.",
  commands: ["wait"],
  translate({ words }, context) {
    if (!context.program.plan.has("readsJob")) return succeeds([waitForAll(context)]);
    const options = parseOptions(expandWords(words, context), { next: "-n", force: "-f" });
    if (options instanceof Declined) return options;
    const { operands } = options;
    if (operands.some((operand) => operand.kind === "single" && operand.known !== undefined))
      warn(context, "only `$!` can name a job here; keep `$!` in a variable, and pass that");
    const waiting = call(options.has("next") ? "wait-for-next" : "wait-for", ...asItems(operands));
    return operands.length > 0 || options.has("next")
      ? { body: [], status: codeStatus(waiting) }
      : succeeds([nu`${waiting} | ignore`]);
  },
};
