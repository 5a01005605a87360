/** `$(command || echo text)` */
import { begin, finish, produce } from "../../src/engine/commands/run.js";
import { type Context, nested } from "../../src/engine/context.js";

import { wordsOf } from "../../src/engine/encoding/commands.js";
import { markCaptured, markPlain, programOf } from "../../src/engine/failure-policy.js";
import { lineFlow, toValue } from "../../src/engine/flow.js";
import type { CommandRule } from "../../src/engine/program.js";
import { isSuccess, type Result, SUCCESS } from "../../src/engine/result.js";
import { pipesErrors, stdoutOf } from "../../src/engine/streams.js";
import { assume } from "../../src/engine/style.js";
import { isCheap } from "../../src/engine/temporaries.js";
import { asText, textValue } from "../../src/engine/value.js";
import { printsOnFailure } from "../../src/model/answers.js";
import { ANY_TEXT } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, closure, stagesOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { AndOr } from "../../src/syntax/bash/ast.js";
import { commandName } from "../../src/syntax/bash/words.js";
import { actsAsGroup } from "../streams/redirects.js";
import { orElse } from "./and-or.js";

function orText(
  { output, status, raises, ignoresUpstream }: Result,
  text: Expr,
  context: Context,
): Expr | undefined {
  if (output?.kind !== "bytes") return undefined;
  const program = programOf(stagesOf(output.expr).at(-1));
  const printsAnyway = program && (pipesErrors(output.expr) || printsOnFailure(wordsOf(program)));
  const isPlain = isSuccess(status) && !ignoresUpstream && !printsAnyway;
  if (isPlain && assume(context, "well-formed-data"))
    return markCaptured(markPlain({ kind: "try", body: [toValue(output).expr], catch: closure([], [text]) }));
  const isQuiet = raises?.messages.kind === "null";
  if (output.external === "counted" && !ignoresUpstream && !pipesErrors(output.expr))
    return nu`output-or ${isQuiet && bare("--quiet")} ${text} ${closure([], [output.expr])}`;
  const isFile = output.file !== undefined && isSuccess(status);
  const reporting = isQuiet ? [] : [nu`report-error`];
  return isFile ? nu`try { ${toValue(output).expr} } catch { ${reporting}; ${text} }` : undefined;
}

function plainText({ output, status }: Result): Expr | undefined {
  const text = output && output.kind !== "table" && isSuccess(status) ? asText(toValue(output)) : undefined;
  return text && isCheap(text) ? text : undefined;
}

/** Whether the command does nothing but give its output to the substitution. */
function onlyWrites(result: Result, context: Context): boolean {
  const { setup, cleanup, site } = context;
  const isOwnSink = (result.sink ?? stdoutOf(context)) === stdoutOf(context);
  return (
    isOwnSink &&
    result.body.length + setup.length + cleanup.length === 0 &&
    !site.errorTrap &&
    site.memory.statusRead === "no"
  );
}

export const orElseRule: CommandRule<AndOr> = {
  id: "syntax/output-or",
  summary: "`$(command || echo text)` becomes `output-or`",
  explanation:
    "A failure is an error in Nushell, and `try { ... } catch { text }` gives a fallback. That would lose what a program printed before it failed, which bash keeps, so a helper runs it with `complete`.",
  kinds: ["andOr"],
  accepts({ operator, left, right }, { shell }, context) {
    const isWhole = operator === "||" && shell?.target?.kind === "capture";
    return isWhole && left.kind === "simple" && commandName(right) === "echo" && !actsAsGroup(left, context);
  },
  translate({ left, right }, context) {
    const [tested, other] = [begin(left, nested(context, "test")), begin(right, context)];
    const [first, second] = [produce(left, tested), produce(right, other)];
    const text = onlyWrites(first, tested) && onlyWrites(second, other) ? plainText(second) : undefined;
    const expr = text && orText(first, text, context);
    if (expr) return { body: [], output: lineFlow(textValue(expr, ANY_TEXT)), status: SUCCESS };
    return orElse(finish(first, tested, "test"), finish(second, other, context.want), context);
  },
};
