/** `command &` and `wait` */
import type { Command } from "../../src/bash/ast.js";
import { forEachCommand } from "../../src/bash/walk.js";
import { literalText } from "../../src/bash/words.js";
import { asItems } from "../../src/engine/argument.js";
import { at, type Context, nested, report, siteOf, warn } from "../../src/engine/context.js";
import { byRule, hasRule, tentatively, traced } from "../../src/engine/dispatch.js";
import { parseOptions } from "../../src/engine/options.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { codeStatus, type Outcome, succeeds } from "../../src/engine/result.js";
import { Declined, type Rule } from "../../src/engine/rule.js";
import { blockOf, settle } from "../../src/engine/settle.js";
import { type Sink, type Source, stdoutOf, withInput, withOutput } from "../../src/engine/streams.js";
import { May } from "../../src/engine/value.js";
import { call, closure } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { assignText } from "../variables/write.js";
import { expandWords } from "../words/expand.js";
import { detach } from "./detach.js";
import { isolate } from "./isolation.js";
import { endsByItself } from "./programs.js";

export const backgroundRule: Rule = {
  id: "process/background",
  summary: "`command &` becomes a job",
  explanation:
    "`job spawn` runs a closure on another thread. A job ends when the script does, and the output of its programs is not shown unless it is passed on, so the `background` helper does that and keeps the status for `wait-for`. A program that the script never waits for is started with `detach`, and outlives it.",
};

/** A loop, or a program that could be a server. */
function mayRunForEver(node: Command, context: Context): boolean {
  let found = false;
  forEachCommand(node, (command) => {
    const name =
      command.kind === "simple" && command.words[0] ? (literalText(command.words[0]) ?? "?") : undefined;
    found ||=
      command.kind === "while" ||
      (name !== undefined && (name === "tail" || !(hasRule(context, name) || endsByItself(name))));
  });
  return found;
}

export function runInBackground(node: Command, outer: Context): Outcome {
  const { facts } = outer.unit;
  const placed: Context = {
    ...at(nested(outer, "code"), node, backgroundRule.id),
    site: `${siteOf(outer, node)}:job`,
    setup: [],
    cleanup: [],
  };
  const noInput: Source = { kind: "null", groups: [] };
  if (
    node.kind === "simple" &&
    !facts.has("waits") &&
    !facts.has("job-signalled") &&
    mayRunForEver(node, placed)
  ) {
    const context: Context = { ...placed, want: "ignore", streams: withInput(outer.streams, 0, noInput) };
    const result = tentatively(context, () =>
      byRule(backgroundRule, context, (inner) => detach(node, inner)),
    );
    if (!(result instanceof Declined)) return succeeds([...context.setup, ...settle(result, context).body]);
  }
  const shown: Sink =
    stdoutOf(outer).kind === "stdout" ? { kind: "routed", stream: "stdout", uses: 0 } : stdoutOf(outer);
  const streams = withOutput(outer.streams, 1, shown);
  const isKept = facts.has("waits") || facts.has("job-read");
  const context: Context = {
    ...placed,
    want: isKept ? "code" : "ignore",
    streams: withInput(streams, 0, noInput),
  };
  const outcome = settle(isolate(node, context), context);
  facts.add("jobs");
  if (!facts.has("waits")) {
    report(
      context,
      mayRunForEver(node, context) ? "warning" : "note",
      "a Nushell job cannot outlive its script, so the script waits for this one before it ends",
    );
  }
  const block = closure([], [...context.setup, ...blockOf(outcome, context.want)]);
  const job = isKept ? call("background", block) : nu`job spawn { do ${block} e>> /dev/stderr }`;
  const body = facts.has("job-read")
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
    const { operands } = parseOptions(expandWords(words, context), {});
    context.unit.facts.add("waits");
    if (operands.some((operand) => operand.kind === "single" && operand.known !== undefined))
      warn(context, "only `$!` can name a job here");
    const waiting = call("wait-for", ...asItems(operands));
    return operands.length > 0
      ? { body: [], status: codeStatus(waiting) }
      : succeeds([nu`${waiting} | ignore`]);
  },
};
