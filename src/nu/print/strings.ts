/** Prints strings and interpolations. */
import type { Expr, NodeOf } from "../ast.js";
import { call, pipe } from "../build.js";
import { type Context, type Doc, join, renderLine, stringBreak } from "./layout.js";
import { type Quote, chooseQuote, escapeText, fitsSingleQuotes, quoteOrRaw } from "./quote.js";
import { parenthesize } from "./values.js";

type Interpolation = NodeOf<"interpolation">;

/** A quote or parenthesis that a string had to hide from its interpolation, or a `\"`, which Nushell 0.114 misses. */
const ESCAPED_DELIMITER = /\\u\{(?:2[2789]|60)\}|(?<!\\)(?:\\\\)*\\"/;

/** Text that is one word even without its quotes. The control characters are the tracer's. */
// eslint-disable-next-line no-control-regex
const ONE_WORD = /^[\w\\/%+*@\x01\x02\x10-\x1f-]*$/;

function styleIn({ style }: NodeOf<"string" | "interpolation">, context: Context): typeof style {
  return style === "lines" && context.oneLine ? undefined : style;
}

function keepLines(text: string): Doc {
  return text.includes("\n") ? join(stringBreak, text.split("\n")) : text;
}

/** Its parts, with those of an interpolation inside it in that one's place. */
function flatParts({ parts }: NodeOf<"interpolation">): NodeOf<"interpolation">["parts"] {
  return parts.flatMap((part) =>
    typeof part !== "string" && part.kind === "interpolation" ? flatParts(part) : part,
  );
}

export function printString(node: NodeOf<"string">, context: Context): Doc {
  return keepLines(quoteOrRaw(node.value, styleIn(node, context), context.quotes));
}

/** Nushell 0.114 ends an interpolation at the first quote of its kind, and takes what that quotes for code. */
function clashes(code: string, mark: Quote): boolean {
  return (
    ESCAPED_DELIMITER.test(code) ||
    code.split(mark).some((text, index) => index % 2 === 1 && !ONE_WORD.test(text))
  );
}

/** The quotes that can stand around this text, the better one first. */
function marksFor(text: string, style: Interpolation["style"], outer: string): Quote[] {
  // Single quotes have no escape for a parenthesis.
  if (text.includes("(") || !fitsSingleQuotes(text, style)) return ['"'];
  return chooseQuote(text, style, outer) === "'" ? ["'", '"'] : ['"', "'"];
}

/** Where the quotes of its code would clash with either kind around them, the parts are joined instead. */
export function printInterpolation(node: Interpolation, context: Context): Doc {
  const style = styleIn(node, context);
  const parts = flatParts(node);
  const text = parts.map((part) => (typeof part === "string" ? part : " ")).join("");
  const escape = (part: string): string =>
    escapeText(part, style, context.quotes).replace(text.includes("(") ? /[()]/g : /\(/g, "\\$&");
  for (const mark of marksFor(text, style, context.quotes)) {
    const clash = context.clash ?? { isFound: false };
    const inner: Context = {
      oneLine: true,
      quotes: context.quotes + mark,
      displacedComments: [],
      tracer: context.tracer,
      clash,
    };
    const printed = parts.map((part) => {
      if (typeof part === "string") return mark === "'" ? part : escape(part);
      const code = renderLine(parenthesize(part, inner));
      clash.isFound ||= clashes(code, mark);
      return code;
    });
    // Only the outermost tries again, or the time would double with each level.
    if (clash.isFound && !context.clash) continue;
    context.displacedComments.push(...inner.displacedComments);
    return keepLines(`$${mark}${printed.join("")}${mark}`);
  }
  const items = parts.map((part): Expr =>
    typeof part === "string" ? { kind: "string", value: part, style } : part,
  );
  return parenthesize(pipe({ kind: "list", items }, call("str join")), context);
}
