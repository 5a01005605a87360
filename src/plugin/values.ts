/** Converts between plain data and Nushell's values. */
import { CallError, errorAt, type NuSpan, type Value } from "./protocol.js";

export type Plain = string | number | null | readonly Plain[] | { readonly [key: string]: Plain };

export function toValue(plain: Plain, span: NuSpan): Value {
  if (plain === null) return { Nothing: { span } };
  // Nushell refuses a lone surrogate, which the round trip replaces.
  if (typeof plain === "string") return { String: { val: Buffer.from(plain).toString(), span } };
  if (typeof plain === "number") return { Int: { val: plain, span } };
  if (Array.isArray(plain)) return { List: { vals: plain.map((item: Plain) => toValue(item, span)), span } };
  const fields = Object.entries(plain).map(([key, field]) => [key, toValue(field, span)] as const);
  return { Record: { val: Object.fromEntries(fields), span } };
}

export function spanOf(value: Value): NuSpan {
  const [content] = Object.values(value) as { span: NuSpan }[];
  return content?.span ?? { start: 0, end: 0 };
}

export function textOf(value: Value): string {
  if (value.String) return value.String.val;
  if (value.Error) throw new CallError(value.Error.error);
  throw errorAt(spanOf(value), "Expected text", `this is of type ${Object.keys(value).join().toLowerCase()}`);
}
