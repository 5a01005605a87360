/** The pieces of a word between expansion and splitting. */
import type { Several } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import {
  asText,
  choicesOf,
  joinValues,
  literal,
  May,
  textValue,
  traitsOfText,
  type Value,
} from "../../src/engine/value.js";
import { nu } from "../../src/nu/template.js";
import { DEFAULT_IFS, knowledgeOf } from "../variables/knowledge.js";
import { readOptional } from "../variables/read.js";

export interface TextSegment {
  readonly kind: "text";
  readonly value: Value;
  readonly quoted: boolean;
  /** It stands in the script as it is, so it is never split. */
  readonly written?: boolean;
}

/** `$@` or an array. `star` is for `$*`, which joins its words where they are not split. */
export interface WordsSegment {
  readonly kind: "words";
  readonly words: Several;
  readonly quoted: boolean;
  readonly star?: boolean;
}

export type Segment = TextSegment | WordsSegment;

/** IFS, as a literal wherever it is known. */
export function separators(context: Context): Value {
  if (!context.unit.facts.has("assigned-names", "IFS")) return literal(DEFAULT_IFS);
  const { values, unset } = knowledgeOf(context, "IFS", "peek");
  const [only, ...others] = new Set([...(values ?? ["", "?"]), ...(unset ? [DEFAULT_IFS] : [])]);
  if (others.length === 0) return literal(only ?? DEFAULT_IFS);
  const { value, unset: missing } = readOptional(context, "IFS", "presence");
  return missing === "no" ? value : textValue(nu`${value.expr} | default ${DEFAULT_IFS}`);
}

export function joinWords(words: Several, separator: Value): Value {
  const traits =
    words.traits |
    (separator.known === undefined
      ? May.holdBlank | May.holdNewline
      : traitsOfText(separator.known) & ~May.endInNewline);
  const expr =
    separator.known === ""
      ? nu`${words.integers ?? words.expr} | str join`
      : nu`${words.integers ?? words.expr} | str join ${asText(separator)}`;
  return textValue(expr, traits | May.beEmpty | May.holdNonDigit);
}

export function segmentValue(segment: Segment, context: Context): Value {
  if (segment.kind === "text") return segment.value;
  if (!segment.star) return joinWords(segment.words, literal(" "));
  const ifs = separators(context);
  return joinWords(
    segment.words,
    ifs.known === undefined ? textValue(nu`${ifs.expr} | substring 0 1`) : literal([...ifs.known][0] ?? ""),
  );
}

export function segmentsValue(segments: readonly Segment[], context: Context): Value {
  return joinValues(segments.map((segment) => segmentValue(segment, context)));
}

/** Whether the text can hold one of the characters of IFS. */
export function maySplit(value: Pick<Value, "traits" | "known" | "choices">, ifs: Value): boolean {
  const { known } = ifs;
  if (known === undefined) return true;
  const choices = choicesOf(value);
  if (choices) return choices.some((choice) => [...known].some((character) => choice.includes(character)));
  const possible = (character: string): number =>
    character === "\n" ? May.holdNewline : /\s/.test(character) ? May.holdBlank : May.holdNonDigit;
  return [...known].some(
    (character) => /[\d-]/.test(character) || (value.traits & possible(character)) !== 0,
  );
}
