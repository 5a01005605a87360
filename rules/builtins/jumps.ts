/** `break`, `continue`, `return` and `exit` */
import { Declined } from "../../src/declined.js";
import { isSingle } from "../../src/engine/argument.js";
import { readStatus, storeStatus } from "../../src/engine/commands/status.js";
import { type Context, type Loop, refuse, report, warn } from "../../src/engine/context.js";
import { exitShell } from "../../src/engine/exits.js";
import { lineFlow } from "../../src/engine/flow.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { codeStatus, type Outcome, succeeds } from "../../src/engine/result.js";
import { returning } from "../../src/engine/returning.js";
import { stderrOf, write } from "../../src/engine/streams.js";
import { assume } from "../../src/engine/style.js";
import { unusedName } from "../../src/engine/temporaries.js";
import { asCertainInt, asText, literal, type Value } from "../../src/engine/value.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { withoutSeparator } from "../../src/model/builtins/jumps.js";
import { may, May } from "../../src/model/traits.js";
import { Use } from "../../src/model/variables.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { assign, bool, int, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Word } from "../../src/syntax/bash/ast.js";

/** The one optional number that these builtins take. */
export function countOf(words: readonly Word[], context: Context): Value | undefined {
  const [first] = withoutSeparator(expandWords(words, context));
  if (!first || isSingle(first)) return first;
  return first.unsplit ?? refuse(context, "its argument could be several words");
}

function statusArgument(words: readonly Word[], context: Context): Expr {
  const value = countOf(words, context) ?? readStatus(context);
  if (value.expr.kind === "string" || value.expr.kind === "int")
    return int(BigInt.asUintN(8, BigInt(value.known ?? 0)));
  const number =
    asCertainInt(value) ??
    (may(value, May.beEmpty) && !assume(context, "well-formed-data")
      ? nu`${asText(value)} | default --empty 0 | into int`
      : nu`${asText(value)} | into int`);
  // The system cuts the status of `exit` down by itself.
  const mayBeLarge = context.rule === returnRule.id && (value.source?.uses ?? 0) & Use.givenCalculation;
  return mayBeLarge ||
    value.expr.kind === "binary" ||
    may(value, May.beNegative) ||
    Number(value.known ?? 0) > 255
    ? nu`${number} mod 256`
    : number;
}

function leaveShell(code: Expr, context: Context): Outcome {
  const isNeedless = context.point.isUnreachable && code.kind === "int" && code.value === 0n;
  return succeeds(isNeedless ? [] : exitShell(context, code));
}

export const exitRule: BuiltinRule = {
  id: "builtin/exit",
  summary: "`exit` stays `exit`",
  explanation:
    "`exit` ends the whole Nushell process, even from inside a closure. Where bash would only leave a subshell, `leave` raises an error that the `subshell` helper turns into its status.",
  commands: ["exit"],
  translate({ words }, context) {
    const code = statusArgument(words, context);
    return context.site.form === "finalExit"
      ? { body: [], status: codeStatus(code) }
      : leaveShell(code, context);
  },
};

export const returnRule: BuiltinRule = {
  id: "builtin/return",
  summary: "`return N` returns a bool, a number or nothing",
  explanation:
    "Nushell's `return` gives any value, not a status. The translation returns what the callers need: `true` or `false` if they only test it, the number if they read `$?`, and nothing if they ignore it. At the end of a `def` the keyword is dropped.",
  commands: ["return"],
  translate({ words }, context) {
    const { form } = context.site;
    const code = statusArgument(words, context);
    if (form === "exit") return leaveShell(code, context);
    if (form === "strayReturn") {
      report(
        context,
        "note",
        "a Nushell script cannot be sourced from bash, so this `return` always fails, as it does when bash runs the script",
      );
      return {
        body: write(lineFlow(literal("return: not in a function")), stderrOf(context)),
        status: codeStatus(int(2)),
      };
    }
    return succeeds(returning(code, context));
  },
};

function jumpIn(loop: Loop, kind: "break" | "continue"): Block {
  return kind === "break" ? [{ kind }] : [...loop.beforeContinue(), { kind }];
}

export const breakRule: BuiltinRule = {
  id: "builtin/break",
  summary: "`break` and `continue` stay, with a flag for an outer loop",
  explanation:
    "Both work in `for`, `while` and `loop`, but not inside a closure such as `each`, and they take no count. `break 2` sets a flag that the outer loop checks.",
  commands: ["break", "continue"],
  translate({ name, words }, context) {
    const kind = name === "break" ? "break" : "continue";
    const count = countOf(words, context);
    if (count && count.known === undefined) return new Declined("its count is known only at run time");

    const [target, ...inner] = context.loops.slice(-Number(count?.known ?? 1));
    if (!target) {
      warn(
        context,
        `there is no loop here for \`${name}\` to act on, so it does nothing; remove it, or use \`return\``,
      );
      return succeeds();
    }

    const flag = unusedName(context, `${kind}_outer${inner.length > 1 ? inner.length : ""}`);
    const jump = jumpIn(target, kind);
    inner.forEach((loop, index) =>
      loop.escapes.set(flag, { declared: index === 0, then: index === 0 ? jump : [{ kind: "break" }] }),
    );
    const status = context.site.memory.statusRead === "no" ? [] : storeStatus(context, int(0));
    return succeeds([
      ...status,
      ...(inner.length === 0 ? jump : [assign(variable(flag), bool(true)), { kind: "break" } as const]),
    ]);
  },
};
