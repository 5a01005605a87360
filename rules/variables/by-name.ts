/** Variables that a builtin is given by name, as in `read 'a[1]'` or `unset "a[$i]"`. */
import type { Subscript } from "../../src/bash/ast.js";
import type { Context } from "../../src/engine/context.js";
import type { Value } from "../../src/engine/value.js";
import { decline } from "../../src/model/declined.js";
import type { Block } from "../../src/nu/ast.js";
import { referenceOf } from "../words/indirect.js";
import { assignElement, keyOfSubscript } from "./arrays.js";
import { assignText } from "./write.js";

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
