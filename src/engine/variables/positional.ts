/** `$1`, `$@` and `$#`: named parameters where a function's use allows, and otherwise one list. */
import { May } from "../../model/traits.js";
import type { Reading } from "../../model/variables.js";
import type { Block, Expr, NodeOf } from "../../nu/ast.js";
import { assign, list, member, variable } from "../../nu/build.js";
import type { Several } from "../argument.js";
import { type Context, refuse, warn } from "../context.js";
import { unusedName } from "../temporaries.js";
import { type Optional, readStored } from "./read.js";

export function argumentList(context: Context): NodeOf<"variable"> {
  const name = unusedName(context, "args");
  context.unit.variables.set(name, { initial: list([]) });
  return variable(name);
}

export function readArguments(context: Context): Several {
  const { traits, values } = context.point.own("@");
  if (!context.unit.plan.takesList)
    return refuse(context, "it needs the function's arguments as a list", {
      kind: "several",
      expr: list([]),
      traits,
    });
  const nonEmpty = context.point.leastCount() > 0;
  return { kind: "several", expr: argumentList(context), traits, choices: values ?? undefined, nonEmpty };
}

export function readPosition(context: Context, position: number, reading: Reading): Optional {
  if (!context.unit.plan.takesList) return readStored(context, String(position), reading);
  const { knowledge, isPresent, fixed } = context.point.position(position);
  const choices = knowledge.values ? [...knowledge.values, ...(isPresent ? [] : [""])] : undefined;
  const expr = member(argumentList(context), position - 1, !isPresent);
  const traits = knowledge.traits | (isPresent ? 0 : May.beEmpty);
  return {
    value: { expr, type: "string", traits, choices, known: fixed },
    unset: isPresent ? "no" : "maybe",
  };
}

export function assignArguments(context: Context, words: Expr): Block {
  if (context.unit.plan.run.trapReadsArguments)
    warn(
      context,
      "the trap sees the arguments as they were when it was set; keep what it needs in a variable",
    );
  return [assign(argumentList(context), words)];
}
