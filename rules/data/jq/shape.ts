/** What can be told about a filter without translating it. */
import type { Filter } from "../../../src/syntax/jq/parse.js";

export type Binary = Extract<Filter, { kind: "binary" }>;

export function operandsOf(filter: Filter, operator: "|" | ","): Filter[] {
  if (filter.kind !== "binary" || filter.operator !== operator) return [filter];
  return [filter.left, filter.right].flatMap((side) => operandsOf(side, operator));
}

/** Whether the filter gives exactly one value for each input. */
export function givesOne(filter: Filter): boolean {
  if (filter.kind === "call") return filter.name !== "select" && filter.name !== "empty";
  if (filter.kind !== "binary") return filter.kind !== "items";
  return filter.operator === "|" ? givesOne(filter.left) && givesOne(filter.right) : filter.operator !== ",";
}

function readsLeftTwice({ operator, left }: Binary): boolean {
  return operator === "=" ? left.kind !== "field" : /^[<>]/.test(operator);
}

/** How often the filter's code can hold the code of its input. */
export function readsOf(filter: Filter | string | undefined): number {
  if (typeof filter !== "object") return 0;
  const total = (parts: readonly (Filter | string)[]): number =>
    parts.reduce((sum, part) => sum + readsOf(part), 0);
  switch (filter.kind) {
    case "literal":
    case "variable":
      return 0;
    case "string":
      return total(filter.parts);
    case "array":
      return readsOf(filter.content);
    case "object":
      return total(filter.entries.map(([, value]) => value));
    case "if":
      return total([filter.condition, filter.then, filter.otherwise]);
    case "call":
      if (filter.name === "del") return filter.argument?.kind === "field" ? 1 : 2;
      return filter.name === "map" ? 1 : 1 + readsOf(filter.argument);
    case "binary":
      if (filter.operator === "|") return readsOf(filter.left);
      return total([filter.left, filter.right]) + (readsLeftTwice(filter) ? 1 : 0);
    default:
      return 1;
  }
}

/** Whether the filter only assembles one value from constants and variables. That cannot fail. */
export function onlyAssembles(filter: Filter): boolean {
  switch (filter.kind) {
    case "literal":
      // Nushell spells fractions and negative zero in its own way.
      return (
        typeof filter.value !== "number" || (Number.isInteger(filter.value) && !Object.is(filter.value, -0))
      );
    case "variable":
      return true;
    case "string":
      return filter.parts.every((part) => typeof part === "string" || part.kind === "variable");
    case "array":
      return !filter.content || operandsOf(filter.content, ",").every(onlyAssembles);
    case "object":
      return filter.entries.every(([, value]) => onlyAssembles(value));
    default:
      return false;
  }
}
