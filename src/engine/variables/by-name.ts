/** Variables that a builtin is given by name, as in `read 'a[1]'` or `unset "a[$i]"`. */
import { accepted, decline } from "../../declined.js";
import type { Block } from "../../nu/ast.js";
import type { Parameter, Subscript } from "../../syntax/bash/ast.js";
import type { Context } from "../context.js";
import type { Value } from "../value.js";
import { assignElement, keyOfSubscript } from "./arrays.js";
import { assignText } from "./write.js";

/** Reads a text such as `name` or `name[2]` as the variable that it names. */
export function referenceOf(text: string, context: Context): Pick<Parameter, "name" | "index"> {
  return accepted(context.program.sources.referenceOf(text));
}

export function targetOf(
  text: string,
  context: Context,
): { name: string; index: Subscript | "@" | "*" | undefined } {
  return /^[A-Za-z_]\w*(\[.+\])?$/s.test(text)
    ? referenceOf(text, context)
    : decline(`"${text}" is not the name of a variable`);
}

export function assignByName(context: Context, text: string, value: Value): Block {
  const { name, index } = targetOf(text, context);
  if (index === undefined) return assignText(context, name, value);
  if (typeof index === "string") decline(`${text} cannot be assigned`);
  return assignElement(context, name, keyOfSubscript(context, name, index), value);
}
