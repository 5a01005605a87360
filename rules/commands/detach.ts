/** `program &` in a script that never waits for it: the program must outlive the script. */
import type { Declined } from "../../src/declined.js";
import { type Argument, asItems, asList, isSingle } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import { type Result, SUCCESS } from "../../src/engine/result.js";
import { redirect, type Sink, stderrOf, stdoutOf } from "../../src/engine/streams.js";
import { assignText } from "../../src/engine/variables/write.js";
import { beforeClosure } from "../../src/engine/words/early.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, call, closure, external, spread, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { SimpleCommand } from "../../src/syntax/bash/ast.js";
import { withRedirects } from "../streams/redirects.js";
import { environmentOf, environmentRecord } from "./simple.js";

function pathFlag(name: "stdout" | "stderr", sink: Sink): Expr[] {
  if (sink.kind === name) return [];

  sink.uses++;
  return [bare(`--${name}`), sink.kind === "file" ? sink.path : str(`/dev/${sink.kind}`)];
}

/** The program with its own redirections. A stream that has none is inherited, and so shares its place in a file. */
function redirected([name, ...args]: readonly Argument[], context: Context): Expr {
  const words = name && isSingle(name) ? asItems(args) : undefined;
  const program =
    name && words
      ? external(name.expr, words)
      : call("run-external", spread(asList(name ? [name, ...args] : args)));
  const [, output] = pathFlag("stdout", stdoutOf(context));
  const [, errors] = pathFlag("stderr", stderrOf(context));
  if (output && errors && stdoutOf(context) === stderrOf(context))
    return redirect(program, { operator: "o+e>>", target: output });
  const toOutput = output ? redirect(program, { operator: "o>>", target: output }) : program;
  return errors ? redirect(toOutput, { operator: "e>>", target: errors }) : toOutput;
}

export function detach(node: SimpleCommand, outer: Context): Result | Declined {
  return withRedirects(node, outer, (context) => {
    const givesId = context.program.plan.has("readsJob");
    const words = expandWords(node.words, context);
    const start = givesId
      ? call(
          "detach-for-pid",
          asList(words),
          ...pathFlag("stdout", stdoutOf(context)),
          ...pathFlag("stderr", stderrOf(context)),
        )
      : call("detach", closure([], [redirected(beforeClosure(words, context), context)]));
    const environment = environmentOf(node.assignments, context);
    const expr =
      environment.size > 0 ? nu`with-env ${environmentRecord(environment)} ${closure([], [start])}` : start;

    return {
      body: givesId ? assignText(context, "!", { expr, type: "int", traits: May.beJob }) : [expr],
      status: SUCCESS,
    };
  });
}
