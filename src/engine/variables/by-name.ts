/** Variables that a builtin is given by name, as in `read 'a[1]'` or `unset "a[$i]"`. */
import { Declined } from "../../declined.js";
import type { Block } from "../../nu/ast.js";
import type { Parameter } from "../../syntax/bash/ast.js";
import { type Context, refuse } from "../context.js";
import type { Value } from "../value.js";
import { assignElement, keyOfSubscript } from "./arrays.js";
import { assignText } from "./write.js";

/** Reads a text such as `name` or `name[2]` as the variable that it names. */
export function targetOf(text: string, context: Context): Pick<Parameter, "name" | "index"> | Declined {
  return /^[A-Za-z_]\w*(\[.+\])?$/s.test(text)
    ? context.program.sources.referenceOf(text)
    : new Declined(`"${text}" is not the name of a variable`);
}

export function assignByName(context: Context, text: string, value: Value): Block {
  const target = targetOf(text, context);
  if (target instanceof Declined) return refuse(context, target.message, []);
  const { name, index } = target;
  if (index === undefined) return assignText(context, name, value);
  if (typeof index === "string") return refuse(context, `${text} cannot be assigned`, []);
  return assignElement(context, name, keyOfSubscript(context, name, index), value);
}
