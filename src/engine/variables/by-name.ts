/** Variables that a builtin is given by name, as in `read 'a[1]'` or `unset "a[$i]"`. */
import { Declined } from "../../declined.js";
import type { Block } from "../../nu/ast.js";
import { type Context, refuse } from "../context.js";
import type { Value } from "../value.js";
import { assignElement, keyOfSubscript } from "./arrays.js";
import { assignText } from "./write.js";

export function assignByName(context: Context, text: string, value: Value): Block {
  const target = context.program.sources.referenceOf(text);
  if (target instanceof Declined) return refuse(context, target.message, []);
  const { name, index } = target;
  if (index === undefined) return assignText(context, name, value);
  if (typeof index === "string") return refuse(context, `${text} cannot be assigned`, []);
  return assignElement(context, name, keyOfSubscript(context, name, index), value);
}
