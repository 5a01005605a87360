/** Proves that a calculation is not negative, which lets division be Nushell's own. */
import type { Arithmetic, Word } from "../../src/bash/ast.js";
import type { Context } from "../../src/engine/context.js";
import { May, may } from "../../src/engine/value.js";
import { knowledgeOf } from "../variables/knowledge.js";
import { isPosition, takesList } from "../variables/positional.js";

const NATURAL_SPECIALS = /^(#|\?|\$|S?RANDOM|SECONDS|EPOCHSECONDS|LINENO)$/;

function isNaturalVariable(context: Context, name: string): boolean {
  if (NATURAL_SPECIALS.test(name)) return true;
  if (!/^\w+$/.test(name) || context.unit.facts.has(`reference:${name}`)) return false;
  const knowledge = knowledgeOf(context, isPosition(name) && takesList(context) ? "@" : name, "peek");
  return (
    (knowledge.assigned === "yes" || (knowledge.assigned === "maybe" && /[a-z]/.test(name))) &&
    !may(knowledge, May.holdNonDigit | May.beNegative)
  );
}

function isNaturalWord({ parts: [part, ...others] }: Word, context: Context): boolean {
  if (part?.kind === "literal") return /^\d+#$/.test(part.text);
  if (part?.kind !== "parameter" || others.length > 0 || part.indirect) return false;
  return part.operation ? part.operation.kind === "length" : isNaturalVariable(context, part.name);
}

export function isNatural(node: Arithmetic, context: Context): boolean {
  const natural = (part: Arithmetic): boolean => isNatural(part, context);
  switch (node.kind) {
    case "number":
      return node.value < 2n ** 63n;
    case "variable":
      return isNaturalVariable(context, node.name);
    case "expanded":
      return isNaturalWord(node.word, context);
    case "unary":
      return node.operator === "!" || (node.operator === "+" && natural(node.operand));
    case "binary":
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

export function isZero(node: Arithmetic, context: Context): boolean {
  if (node.kind === "number") return node.value === 0n;
  const [part] = node.kind === "expanded" ? node.word.parts : [];
  const name =
    node.kind === "variable" ? node.name : part?.kind === "parameter" && !part.operation ? part.name : "";
  return /^[A-Za-z_]/.test(name) && knowledgeOf(context, name, "peek").values?.join() === "0";
}
