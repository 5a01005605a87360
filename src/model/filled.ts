/** The variables that cannot be empty, for a test such as `[ -z "$name" ]` to come out as it did. */
import type { Command, Test, Word } from "../syntax/bash/ast.js";
import { commandName, literalText, plainParameter } from "../syntax/bash/words.js";

function filledIfUnary(operator: string, operand: Word, holds: boolean, needsQuotes: boolean): string[] {
  const part = plainParameter(operand);
  const shows =
    operator === "-z"
      ? !holds
      : holds && /^-[ndefsx]$/.test(operator) && (part?.quoted === true || !needsQuotes);
  return part && shows ? [part.name] : [];
}

export function filledIfTest(test: Test, holds: boolean): string[] {
  if (test.kind === "not") return filledIfTest(test.operand, !holds);
  if (test.kind === "unary") return filledIfUnary(test.operator, test.operand, holds, false);
  if (test.kind === "binary" || (test.kind === "and") !== holds) return [];
  return [test.left, test.right].flatMap((each) => filledIfTest(each, holds));
}

function filledIfWords([first, second, ...rest]: readonly Word[], holds: boolean): string[] {
  if (!first) return [];
  if (!second) return filledIfUnary("-n", first, holds, false);
  if (literalText(first) === "!" && rest.length === 1 && plainParameter(rest[0] as Word)?.quoted)
    return filledIfWords([second, ...rest], !holds);
  return rest.length === 0 ? filledIfUnary(literalText(first) ?? "", second, holds, true) : [];
}

export function filledIf(node: Command, holds: boolean): string[] {
  if (node.kind === "test") return filledIfTest(node.expression, holds);
  if (node.kind === "pipeline")
    return node.stages.length === 1 ? filledIf(node.stages[0] as Command, holds !== node.negated) : [];
  const name = commandName(node);
  if (node.kind !== "simple" || (name !== "[" && name !== "test")) return [];
  return filledIfWords(node.words.slice(1, name === "[" ? -1 : undefined), holds);
}
