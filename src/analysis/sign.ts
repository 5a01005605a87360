/** Proves that a calculation is not negative, which lets division be Nushell's own. */
import type { Fragment } from "../model/outline.js";
import { may, May } from "../model/traits.js";
import { isPosition } from "../model/variables.js";
import { wraps } from "../model/wrapping.js";
import type { Range } from "../range.js";
import type { Arithmetic, Word } from "../syntax/bash/ast.js";
import type { Point } from "./point.js";

export interface Moments {
  readonly fragment: Fragment;
  /** The point at which the node with this range is evaluated. */
  at(range: Range): Point;
}

const NATURAL_SPECIALS = /^(#|\?|\$|S?RANDOM|SECONDS|EPOCHSECONDS|LINENO)$/;

function isNaturalVariable(name: string, point: Point): boolean {
  if (NATURAL_SPECIALS.test(name)) return true;
  if (!/^\w+$/.test(name) || point.resolve(name) !== name) return false;
  const knowledge = isPosition(name) ? point.position(Number(name)).knowledge : point.knowledgeOf(name);
  return (
    (knowledge.assigned === "yes" || (knowledge.assigned === "maybe" && /[a-z]/.test(name))) &&
    !may(knowledge, May.holdNonDigit)
  );
}

function isNaturalWord({ parts: [part, ...others] }: Word, moments: Moments): boolean {
  if (part?.kind === "literal") return /^\d+#$/.test(part.text) && others.length < 2;
  if (part?.kind !== "parameter" || others.length > 0 || part.indirect) return false;
  return part.operation
    ? part.operation.kind === "length"
    : isNaturalVariable(part.name, moments.at(part.range));
}

export function isNatural(node: Arithmetic, moments: Moments): boolean {
  const natural = (part: Arithmetic): boolean => isNatural(part, moments);
  if ((node.kind === "binary" || node.kind === "assign") && wraps(node, moments.fragment)) return false;
  switch (node.kind) {
    case "number":
      return node.value < 2n ** 63n;
    case "variable":
      return isNaturalVariable(node.name, moments.at(node.range));
    case "expanded":
      return isNaturalWord(node.word, moments);
    case "unary":
      return node.operator === "!" || (node.operator === "+" && natural(node.operand));
    case "binary":
      if (node.operator === "&") return natural(node.left) || natural(node.right);
      return (
        /^([<>=!]=|[<>]|&&|\|\|)$/.test(node.operator) ||
        (node.operator !== "-" && natural(node.left) && natural(node.right))
      );
    case "conditional":
      return natural(node.then) && natural(node.otherwise);
    case "assign":
      return node.operator !== "-" && natural(node.value) && (!node.operator || natural(node.target));
    case "step":
      return node.by > 0 && natural(node.target);
    case "unparsed":
      return false;
  }
}
