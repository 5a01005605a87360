/** What the idiomatic style takes a value to be, where the script shows nothing to the contrary. */
import { RULED_OUT, splittingAt } from "../../analysis/splitting.js";
import { choicesOf, May, may } from "../../model/traits.js";
import { evidenceOf, looksOf } from "../../model/word-evidence.js";
import { Looks } from "../../model/word-shapes.js";
import { stagesOf } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import type { Word, WordPart } from "../../syntax/bash/ast.js";
import { literalText } from "../../syntax/bash/words.js";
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

/** In a loop over `*.jpg`, `${f%.jpg}.png` is `${f/%.jpg/.png}`: one replacement, with nothing to join. */
export function withEndingReplaced(word: Word, context: Context): Word {
  const [part, added, ...others] = word.parts.filter((each) => each.kind !== "literal" || each.text !== "");
  if (part?.kind !== "parameter" || part.operation?.kind !== "trim" || part.operation.side !== "end")
    return word;
  if (
    added?.kind !== "literal" ||
    !/^[\w.-]+$/.test(added.text) ||
    others.length > 0 ||
    !isIdiomatic(context)
  )
    return word;
  const { pattern } = part.operation;
  const ending = evidenceOf(context.program.sources, context.fragment).endingOf(part);
  if (ending === undefined || literalText(pattern) !== ending) return word;
  const operation = {
    kind: "replace",
    where: "end",
    pattern,
    replacement: { ...word, parts: [added] },
  } as const;
  return { ...word, parts: [{ ...part, operation }] };
}
