/** What the idiomatic style takes a value to be, where the script shows nothing to the contrary. */
import { RULED_OUT, splittingAt } from "../../analysis/splitting.js";
import { choicesOf, May, may } from "../../model/traits.js";
import { evidenceOf, looksOf } from "../../model/word-evidence.js";
import { Looks } from "../../model/word-shapes.js";
import { stagesOf } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import type { WordPart } from "../../syntax/bash/ast.js";
import { at, type Context } from "../context.js";
import { assume, isIdiomatic } from "../style.js";
import { asText, type Value, withoutEmptyDefault } from "../value.js";
import { asLines, type Segment } from "./segments.js";

/** Bits of `Looks`. */
export function looksOfPart(part: WordPart, { program, fragment }: Context): number {
  return looksOf(part, evidenceOf(program.sources, fragment));
}

export function looksOfVariable(name: string, { program, fragment }: Context): number {
  return evidenceOf(program.sources, fragment).ofVariable(name);
}

/** Applies what the analysis has decided about an unquoted expansion. */
export function withSplitting(segment: Segment, part: WordPart, context: Context): Segment {
  const splitting = splittingAt(context.site, part);
  if (!splitting || segment.quoted) return segment;
  if (splitting === "numbers" && segment.kind === "text") {
    const expr = asLines(asText(segment.value));
    const [first, second, ...more] = stagesOf(expr);
    const isConverted =
      first && second?.kind === "call" && second.name === "into string" && more.length === 0;
    const integers = isConverted ? first : nu`${expr} | into int`;
    return {
      kind: "words",
      words: { kind: "several", expr, integers, traits: May.beNegative },
      quoted: true,
    };
  }
  if (splitting !== "whole") assume(at(context, part), "one-word");
  const [quoted, kept] = [splitting === "word" || splitting === "whole", ~RULED_OUT[splitting]];
  return segment.kind === "text"
    ? {
        kind: "text",
        value: { ...segment.value, traits: segment.value.traits & kept },
        quoted,
        isSpaced: splitting === "spaced",
      }
    : { kind: "words", words: { ...segment.words, traits: segment.words.traits & kept }, quoted };
}

/** Whether a variable that stands unquoted in a pattern is taken for plain text. */
export function isPlainInPattern(part: WordPart, value: Value, context: Context): boolean {
  if (!isIdiomatic(context) || choicesOf(value) || !may(value, May.holdWildcard | May.holdBackslash))
    return false;
  return !(looksOfPart(part, context) & Looks.pattern) && assume(at(context, part), "one-word");
}

/** Whether the script itself shows that the value can be empty or unset. */
export function looksEmpty(value: Value, context: Context): boolean {
  if (!may(value, May.beEmpty)) return false;
  const choices = choicesOf(value);
  if (choices) return choices.includes("");
  if (withoutEmptyDefault(value.expr) !== value.expr) return true;
  const name = value.source?.name;
  if (name === undefined) return false;
  const { assigned, unset } = context.point.knowledgeOf(name);
  return assigned !== "yes" || unset || (looksOfVariable(name, context) & Looks.empty) !== 0;
}
