/** `break`, `continue`, `return` and `exit` */
import type { Command, Word } from "../../src/bash/ast.js";
import { lastCommands } from "../../src/bash/endings.js";
import { isSingle } from "../../src/engine/argument.js";
import { type Context, type Loop, report, warn } from "../../src/engine/context.js";
import { exitShell } from "../../src/engine/exits.js";
import { lineFlow } from "../../src/engine/flow.js";
import { stderrOf, write } from "../../src/engine/streams.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { codeStatus, type Outcome, succeeds } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { blockOf, settle } from "../../src/engine/settle.js";
import { unusedName } from "../../src/engine/temporaries.js";
import { asCertainInt, asText, literal, May, may, type Value } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { assign, bool, int, isExpr, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { noteNumeric } from "../arithmetic/numbers.js";
import { isStatusRead, markLastCommand, readStatus, storeStatus } from "../commands/status.js";
import { expandWords } from "../words/expand.js";

/** The one optional number that these builtins take. */
export function countOf(words: readonly Word[], context: Context): Value | undefined {
  const [first, ...others] = expandWords(words, context).filter(
    (argument, index) => index > 0 || argument.known !== "--",
  );
  if (others.length > 0) decline("it has too many arguments");
  const value =
    !first || isSingle(first) ? first : (first.unsplit ?? decline("its argument could be several words"));
  if (value?.known !== undefined && !/^\s*[-+]?\d{1,18}\s*$/.test(value.known))
    decline("its argument is not a number");
  if (value) noteNumeric(context, value);
  return value;
}

function statusArgument(words: readonly Word[], context: Context): Expr {
  const value = countOf(words, context) ?? readStatus(context);
  if (value.expr.kind === "string" || value.expr.kind === "int")
    return int(BigInt.asUintN(8, BigInt(value.known ?? 0)));
  const number =
    asCertainInt(value) ??
    (may(value, May.beEmpty)
      ? nu`${asText(value)} | default --empty 0 | into int`
      : nu`${asText(value)} | into int`);
  // The system cuts the status of `exit` down by itself.
  const mayBeLarge =
    context.rule === returnRule.id && context.unit.facts.has(`calculated:${value.source ?? ""}`);
  return mayBeLarge ||
    value.expr.kind === "binary" ||
    may(value, May.beNegative) ||
    Number(value.known ?? 0) > 255
    ? nu`${number} mod 256`
    : number;
}

function leaveShell(code: Expr, context: Context): Outcome {
  if (context.unit.state.unreachable && code.kind === "int" && code.value === 0n) return succeeds();
  const body = exitShell(context, code, code.kind === "int" && code.value !== 0n ? "failing" : "any");
  context.unit.state.unreachable = true;
  return succeeds(body);
}

/** A subshell ends after its last command anyway, so an `exit` there only gives it a status. */
function endsSubshell(node: Command, { alone, unit, shell }: Context): boolean {
  const isPlain = unit.facts.count(`traps:${shell.id}`) === 0 && !unit.facts.has("error-trap");
  return alone !== undefined && isPlain && lastCommands(alone).some(({ range }) => range === node.range);
}

export const exitRule: BuiltinRule = {
  id: "builtin/exit",
  summary: "`exit` stays `exit`",
  explanation:
    "`exit` ends the whole Nushell process, even from inside a closure. Where bash would only leave a subshell, `leave` raises an error that the `subshell` helper turns into its status.",
  commands: ["exit"],
  translate({ words, node }, context) {
    const code = statusArgument(words, context);
    return endsSubshell(node, context) ? { body: [], status: codeStatus(code) } : leaveShell(code, context);
  },
};

export const returnRule: BuiltinRule = {
  id: "builtin/return",
  summary: "`return N` returns a bool, a number or nothing",
  explanation:
    "Nushell's `return` gives any value, not a status. The translation returns what the callers need: `true` or `false` if they only test it, the number if they read `$?`, and nothing if they ignore it. At the end of a `def` the keyword is dropped.",
  commands: ["return"],
  translate({ words }, context) {
    const { returns, unit, shell } = context;
    const code = statusArgument(words, context);
    if (!returns && shell.parent && unit.variant) return leaveShell(code, context);
    if (!returns) {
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
    const outcome = settle(
      { body: [], status: codeStatus(code) },
      { ...context, want: returns.want, tail: unit.id },
    );
    const block = blockOf(outcome, returns.want);
    const value = returns.want === "test" || returns.want === "code" ? block.at(-1) : undefined;
    const ending: Block =
      unit.state.unreachable && block.length > 0 && !value
        ? block
        : value && isExpr(value)
          ? [...block.slice(0, -1), { kind: "return", value }]
          : [...block, { kind: "return" }];
    returns.landing.jump();
    return succeeds(ending);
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
    const levels = count ? Number(count.known ?? decline("its count is known only at run time")) : 1;
    if (levels < 1) decline("its count is not positive");
    const [target, ...inner] = context.loops.slice(-levels);
    if (!target) {
      warn(context, `there is no loop here for \`${name}\` to act on, so it does nothing`);
      return succeeds();
    }
    const { facts } = context.unit;
    const flag = unusedName(context, `${kind}_outer${inner.length > 1 ? inner.length : ""}`);
    const jump = jumpIn(target, kind);
    inner.forEach((loop, index) =>
      loop.escapes.set(flag, { declared: index === 0, then: index === 0 ? jump : [{ kind: "break" }] }),
    );
    for (const loop of kind === "break" ? [target, ...inner] : inner) facts.add(`breaks:${loop.id}`);
    facts.add(`jumps:${target.id}`);
    markLastCommand(context);
    const status = isStatusRead(context) ? storeStatus(context, int(0)) : [];
    (kind === "break" ? target.end : target.next).jump();
    return succeeds([
      ...status,
      ...(inner.length === 0 ? jump : [assign(variable(flag), bool(true)), { kind: "break" } as const]),
    ]);
  },
};
