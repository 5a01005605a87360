/** `program &` in a script that never waits for it: the program must outlive the script. */
import type { Declined } from "../../src/declined.js";
import { asList } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import { type Result, SUCCESS } from "../../src/engine/result.js";
import { type Sink, stderrOf, stdoutOf } from "../../src/engine/streams.js";
import { assignText } from "../../src/engine/variables/write.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, call, closure, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { SimpleCommand } from "../../src/syntax/bash/ast.js";
import { withRedirects } from "../streams/redirects.js";
import { environmentOf, environmentRecord } from "./simple.js";

function pathFlag(name: "stdout" | "stderr", sink: Sink): Expr[] {
  if (sink.kind === name) return [];

  sink.uses++;
  return [bare(`--${name}`), sink.kind === "file" ? sink.path : str(`/dev/${sink.kind}`)];
}

export function detach(node: SimpleCommand, outer: Context): Result | Declined {
  return withRedirects(node, outer, (context) => {
    const givesId = context.program.plan.has("readsJob");
    const flags = [...pathFlag("stdout", stdoutOf(context)), ...pathFlag("stderr", stderrOf(context))];
    const start = call(
      givesId ? "detach-for-pid" : "detach",
      asList(expandWords(node.words, context)),
      ...flags,
    );
    const environment = environmentOf(node.assignments, context);
    const expr =
      environment.size > 0 ? nu`with-env ${environmentRecord(environment)} ${closure([], [start])}` : start;

    return {
      body: givesId ? assignText(context, "!", { expr, type: "int", traits: May.beJob }) : [expr],
      status: SUCCESS,
    };
  });
}
