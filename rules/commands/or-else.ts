/** `$(command || echo text)` */
import type { AndOr } from "../../src/bash/ast.js";
import { literalText } from "../../src/bash/words.js";
import type { Context } from "../../src/engine/context.js";
import { lineFlow, toValue } from "../../src/engine/flow.js";
import type { CommandRule } from "../../src/engine/program.js";
import { isSuccess, SUCCESS } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { pipesErrors, stdoutOf } from "../../src/engine/streams.js";
import { isCheap } from "../../src/engine/temporaries.js";
import { ANY_TEXT, asText, textValue } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, closure } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { actsAsGroup } from "../streams/redirects.js";
import { asDecider } from "./and-or.js";
import { type Collected, collect } from "./isolation.js";

function orText({ output, status, raises, insulate }: Collected, text: Expr): Expr {
  const isQuiet = raises?.messages.kind === "null";
  if (output.kind === "bytes" && output.external === "counted" && !insulate && !pipesErrors(output.expr))
    return nu`output-or ${isQuiet && bare("--quiet")} ${text} ${closure([], [output.expr])}`;
  const isFile = output.kind === "bytes" && output.file !== undefined && isSuccess(status);
  return isFile
    ? nu`try { ${toValue(output).expr} } catch { ${isQuiet ? [] : [nu`report-error`]}; ${text} }`
    : decline("");
}

function plainText({ body, output }: Collected): Expr {
  const text = asText(toValue(output));
  return body.length === 0 && isCheap(text) ? text : decline("");
}

export const orElseRule: CommandRule<AndOr> = {
  id: "syntax/output-or",
  summary: "`$(command || echo text)` becomes `output-or`",
  explanation:
    "A failure is an error in Nushell, and `try { ... } catch { text }` gives a fallback. That would lose what a program printed before it failed, which bash keeps, so a helper runs it with `complete`.",
  kinds: ["andOr"],
  accepts: ({ operator, left, right }) =>
    operator === "||" &&
    left.kind === "simple" &&
    right.kind === "simple" &&
    right.words[0] !== undefined &&
    literalText(right.words[0]) === "echo",
  translate(node, context) {
    const sink = stdoutOf(context);
    if (sink.kind !== "routed" || sink.into !== "capture" || context.alone !== node) decline("");
    // A trial call would tell the function of a use that it does not have.
    if (actsAsGroup(node.left, context)) decline("");
    const inner: Context = { ...asDecider(context, "code"), setup: [], cleanup: [] };
    const first = collect(node.left, inner, "capture", false);
    const second = collect(node.right, inner, "capture", false);
    const isPlain =
      first.body.length + inner.setup.length + inner.cleanup.length === 0 && isSuccess(second.status);
    const expr = isPlain ? orText(first, plainText(second)) : decline("");
    return { body: [], output: lineFlow(textValue(expr, ANY_TEXT)), status: SUCCESS };
  },
};
