import type { Word } from "../../syntax/bash/ast.js";
import { type Argument, isSingle } from "../argument.js";
import type { Context } from "../context.js";
import { assume, isIdiomatic } from "../style.js";

/** A command line in a variable, which the idiomatic style takes to be there unless the script empties or tests it. */
export function asGiven(command: Argument, { parts }: Word, context: Context): Argument {
  const [part, ...others] = parts;
  if (
    isSingle(command) ||
    command.nonEmpty ||
    part?.kind !== "parameter" ||
    part.operation ||
    others.length > 0
  )
    return command;
  if (!isIdiomatic(context) || !/^[A-Za-z_]\w*$/.test(part.name)) return command;
  const { text } = context.fragment;
  const { assigned, unset } = context.point.knowledgeOf(part.name);
  const isAssigned = assigned === "yes" && !unset;
  const isEmptied = new RegExp(
    `\\b${part.name}=(""|''|\\(\\))?(\\s|;|$)|-[zn] +"?\\$\\{?${part.name}\\b`,
  ).test(text);
  return isAssigned && !isEmptied && assume(context, "set-variables")
    ? { ...command, nonEmpty: true }
    : command;
}
