/** `program &` in a script that never waits for it: the program must outlive the script. */
import type { SimpleCommand } from "../../src/bash/ast.js";
import { literalText } from "../../src/bash/words.js";
import { asList } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import { type Result, SUCCESS } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { NULL_DEVICE, type Sink, stderrOf, stdinOf, stdoutOf } from "../../src/engine/streams.js";
import { May } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, call, closure, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { withRedirects } from "../streams/redirects.js";
import { assignText } from "../variables/write.js";
import { expandWords } from "../words/expand.js";
import { environmentOf, environmentRecord } from "./simple.js";

function pathFlag(name: "stdout" | "stderr", sink: Sink): Expr[] {
  if (sink.kind === name) return [];
  if (sink.kind === "routed") decline("");
  sink.uses++;
  return [
    bare(`--${name}`),
    sink.kind === "file" ? sink.path : sink.kind === "null" ? NULL_DEVICE : str(`/dev/${sink.kind}`),
  ];
}

/** Declines for anything but a program that reads no input. */
export function detach(node: SimpleCommand, outer: Context): Result {
  const { outline, rules } = outer.program;
  const name = node.words[0] && literalText(node.words[0]);
  const mayBeOwn =
    name === undefined
      ? node.words[0]?.parts.every((part) => part.kind !== "literal") &&
        [...outline.functions.keys()].some((own) => outline.dataWords.has(own))
      : outline.functions.has(name);
  if (mayBeOwn || rules.builtins.some((rule) => rule.commands.includes(name ?? ""))) decline("");
  return withRedirects(node, outer, (context) => {
    if (stdinOf(context).kind !== "null") decline("");
    const givesId = context.unit.facts.has("job-read");
    const flags = [...pathFlag("stdout", stdoutOf(context)), ...pathFlag("stderr", stderrOf(context))];
    const start = call(
      givesId ? "detach-for-pid" : "detach",
      asList(expandWords(node.words, context)),
      ...flags,
    );
    const environment = environmentOf(node.assignments, context);
    const expr =
      environment.size > 0 ? nu`with-env ${environmentRecord(environment)} ${closure([], [start])}` : start;
    // If `kill` comes to be given this id, the program becomes a job after all.
    return {
      body: givesId ? assignText(context, "!", { expr, type: "int", traits: May.beJob }) : [expr],
      status: SUCCESS,
    };
  });
}
