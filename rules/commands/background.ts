/** `command &` and `wait` */
import { mayRunForEver } from "../../src/analysis/subshells.js";
import { Declined } from "../../src/declined.js";
import { asItems } from "../../src/engine/argument.js";
import { isolate } from "../../src/engine/commands/isolation.js";
import { type Context, enter, report, warn } from "../../src/engine/context.js";
import { byRule, drafted, hasRule, traced } from "../../src/engine/dispatch.js";
import { parseOptions } from "../../src/engine/options.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { codeStatus, type Outcome, succeeds } from "../../src/engine/result.js";
import type { Rule } from "../../src/engine/rule.js";
import { blockOf, settle } from "../../src/engine/settle.js";
import { type Sink, type Source, stdoutOf, withInput, withOutput } from "../../src/engine/streams.js";
import { assignText } from "../../src/engine/variables/write.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { May } from "../../src/model/traits.js";
import { call, closure } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Command } from "../../src/syntax/bash/ast.js";
import { detach } from "./detach.js";

export const backgroundRule: Rule = {
  id: "process/background",
  summary: "`command &` becomes a job",
  explanation:
    "`job spawn` runs a closure on another thread. A job ends when the script does, and the output of its programs is not shown unless it is passed on, so the `background` helper does that and keeps the status for `wait-for`. A program that the script never waits for is started with `detach`, and outlives it.",
};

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
  const shown: Sink =
    stdoutOf(outer).kind === "stdout" ? { kind: "routed", stream: "stdout", uses: 0 } : stdoutOf(outer);
  const streams = withOutput(outer.streams, 1, shown);
  const isKept = plan.has("waits") || plan.has("readsJob");
  const context: Context = {
    ...placed,
    want: isKept ? "code" : "ignore",
    streams: withInput(streams, 0, noInput),
  };
  const outcome = settle(isolate(node, context), context);

  if (!plan.has("waits")) {
    report(
      context,
      mayRunForEver(node, (name) => hasRule(context, name)) ? "warning" : "note",
      "a Nushell job cannot outlive its script, so the script waits for this one before it ends",
    );
  }
  const block = closure([], [...context.setup, ...blockOf(outcome, context.want)]);
  const job = isKept ? call("background", block) : nu`job spawn { do ${block} e>> /dev/stderr }`;
  const body = plan.has("readsJob")
    ? assignText(context, "!", { expr: job, type: "int", traits: May.beJob })
    : [nu`${job} | ignore`];
  return succeeds(body.map((statement) => traced(statement, context)));
}

export const waitRule: BuiltinRule = {
  id: "builtin/wait",
  summary: "`wait` becomes `wait-for`",
  explanation:
    "Each job sends its status to the script's mailbox when it ends. `wait-for` waits until the jobs are gone and gives the status of the last one named.",
  commands: ["wait"],
  translate({ words }, context) {
    const options = parseOptions(expandWords(words, context), {});
    if (options instanceof Declined) return options;
    const { operands } = options;
    if (operands.some((operand) => operand.kind === "single" && operand.known !== undefined))
      warn(context, "only `$!` can name a job here; keep `$!` in a variable, and pass that");
    const waiting = call("wait-for", ...asItems(operands));
    return operands.length > 0
      ? { body: [], status: codeStatus(waiting) }
      : succeeds([nu`${waiting} | ignore`]);
  },
};
