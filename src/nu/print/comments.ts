/** Prints comments so that they stay comments, whatever their text holds. */
import type { Statement } from "../ast.js";
import { type Context, type Doc, breakParent, hardline, join, lineSuffix } from "./layout.js";
import { INVISIBLE } from "./quote.js";

function commentLines(text: string): string[] {
  return text.split(/\r\n|[\r\n]/).map((each) => {
    const visible = each.replace(INVISIBLE, (character) => (character === "\t" ? character : " "));
    return `#${visible}`.trimEnd();
  });
}

export function printComment(text: string): Doc {
  return [join(hardline, commentLines(text)), breakParent];
}

/** A comment at the end of the line. It does not count towards the line's width. */
export function printLineEnd(text: string | undefined, context: Context): Doc {
  if (text === undefined) return "";
  if (!context.oneLine) return [lineSuffix([" ", commentLines(text).join(" ")]), breakParent];
  context.displacedComments.push(text);
  return "";
}

export function printTrailingComment(node: Statement, context: Context): Doc {
  return printLineEnd(node.trailingComment, context);
}

/** Comments on lines of their own, each with the line break that ends it. */
export function printCommentsAbove(texts: readonly string[], context: Context): Doc {
  if (!context.oneLine) return texts.map((text) => [printComment(text), hardline]);
  context.displacedComments.push(...texts);
  return "";
}
