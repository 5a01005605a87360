/** The layout primitives that the parts of the printer share. */
import { builders, printer, utils } from "prettier/doc";
import type { Tracer } from "./trace.js";

export type Doc = builders.Doc;

export const {
  breakParent,
  fill,
  group,
  hardline,
  ifBreak,
  indent,
  indentIfBreak,
  join,
  line,
  lineSuffix,
  softline,
} = builders;
export const { willBreak } = utils;

/** A line break inside a string. It neither indents nor trims, and leaves the line around it whole. */
export const stringBreak: Doc = builders.literallineWithoutBreakParent;

export interface Context {
  /** No line may break: statements are separated by `;`. */
  readonly oneLine: boolean;
  /** The quotes of the interpolations around this code, outermost first. */
  readonly quotes: string;
  /** Comments from code on one line. They are printed above the statement that holds it. */
  readonly displacedComments: string[];
  readonly tracer: Tracer;
  /** Inside an interpolation: whether the quotes of some code clash with those around it. */
  readonly clash?: { isFound: boolean } | undefined;
}

export function render(doc: Doc, printWidth: number): string {
  return printer.printDocToString(doc, { printWidth, tabWidth: 4, useTabs: false }).formatted;
}

/** The text of a document that offers no choice of layout. */
function plainText(doc: Doc): string | undefined {
  if (typeof doc === "string") return doc;
  if (!Array.isArray(doc)) return undefined;
  let text = "";
  for (const part of doc) {
    const piece = plainText(part);
    if (piece === undefined) return undefined;
    text += piece;
  }
  return text;
}

/** Without a limit on the width. */
export function renderLine(doc: Doc): string {
  return plainText(doc) ?? render(doc, Infinity);
}

/** Words with spaces between them. A single string is much less work to lay out than a list. */
export function spaced(words: Doc[]): Doc {
  return words.every((word) => typeof word === "string") ? words.join(" ") : join(" ", words);
}

/** On one line, or with the contents indented on lines of their own. */
export function bracketed(open: Doc, contents: Doc, close: Doc): Doc {
  return group([open, indent([softline, contents]), softline, close]);
}

/** Only inside parentheses can a command or an operator continue on the next line. */
export function parenthesizedIfBroken(contents: Doc): Doc {
  return bracketed(ifBreak("("), contents, ifBreak(")"));
}
