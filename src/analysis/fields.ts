/** Word splitting and pathname expansion: how many words an expansion gives, and what they may be like. */
import {
  anyOf,
  type Field,
  From,
  joined,
  joinedWords,
  literalOf,
  one,
  several,
  SPACE,
  type Text,
  unknown,
} from "../model/text.js";
import { ANY_LINE, choicesOf, may, May, maySplit } from "../model/traits.js";
import { DEFAULT_IFS } from "../model/variables.js";
import { here, type Place } from "./place.js";
import { readStored } from "./variables.js";

interface TextSegment {
  readonly text: Text;
  readonly quoted: boolean;
  /** It stands in the script as it is, so it is never split. */
  readonly written?: boolean;
}

/** `$@` or an array. `star` is for `$*`, which joins its words where they are not split. */
interface WordsSegment {
  readonly words: Field;
  readonly quoted: boolean;
  readonly star?: boolean;
  /** What it gives where words are not told apart, if that is not just its words joined. */
  readonly whole?: Text;
}

/** The pieces of a word between expansion and splitting. */
export type Segment = TextSegment | WordsSegment;

const USUAL_SEPARATORS = literalOf(DEFAULT_IFS);

/** IFS, as a literal wherever it is known. */
export function separators(place: Place): Text {
  const known = here(place).separators();
  if (known !== undefined) return known === DEFAULT_IFS ? USUAL_SEPARATORS : literalOf(known);
  place.script.declarations.features.add("readsIfs");
  readStored(place, "IFS", "presence");
  return unknown();
}

export function pieceOf(segment: Segment, place: Place): Text {
  if ("text" in segment) return segment.text;
  if (segment.whole || !segment.star) return segment.whole ?? joinedWords(segment.words, SPACE);
  const { known } = separators(place);
  return joinedWords(segment.words, known === undefined ? unknown() : literalOf(known.charAt(0)));
}

export function segmentText(segments: readonly Segment[], place: Place): Text {
  return joined(segments.map((segment) => pieceOf(segment, place)));
}

function isExpansion(segment: Segment): boolean {
  return !segment.quoted && !("written" in segment && segment.written);
}

const WILDCARD = /[*?]|\[.+\]|[+@!]\(/s;

function mayGlob(segments: readonly TextSegment[], place: Place): boolean {
  if (!segments.some(({ text, quoted }) => !quoted && may(text, May.holdWildcard))) return false;
  const open = segments.filter(({ text }) => text.known !== undefined || may(text, May.bePattern));
  const hasWildcard = (some: readonly TextSegment[]): boolean =>
    WILDCARD.test(some.map(({ text, quoted }) => (quoted ? "x" : (text.known ?? "*"))).join(""));
  const start = segments[0]?.text.known ?? "";
  // No file is named like a URL, nor like an option with its value.
  const isOption = /^--[\w-]+=/.test(start) && !hasWildcard(open.filter(({ written }) => written));
  return !/^[a-z]+:\/\//.test(start) && !isOption && hasWildcard(open) && !here(place).mayBeOn("noglob");
}

function paths({ traits, origin }: Text, count: "some" | "any"): Field {
  return several(unknown((traits | ANY_LINE) & ~May.beEmpty, origin | From.nonNumber), count);
}

function unsplit(segments: readonly TextSegment[], place: Place): Field[] {
  const pieces = segments.map(({ text }) => text);
  const value = joined(pieces);
  const mayVanish = may(value, May.beEmpty) && segments.every(isExpansion);
  if (mayGlob(segments, place)) {
    const isWritten = segments.some(
      ({ written, quoted, text }) => written && !quoted && WILDCARD.test(text.known ?? ""),
    );
    const count = mayVanish || here(place).mayBeOn("nullglob") ? "any" : "some";
    return [{ ...paths(value, count), unsplit: isWritten ? undefined : value }];
  }
  if (!mayVanish) return [one(value, pieces)];
  if (value.known === "") return [];
  const choices = choicesOf(value)?.filter((choice) => choice !== "");
  return [{ ...several({ ...value, traits: value.traits & ~May.beEmpty, choices }), unsplit: value }];
}

function split(segments: readonly TextSegment[], ifs: Text, place: Place): Field {
  const value = joined(segments.map(({ text }) => text));
  const globs = mayGlob(segments, place);
  const isBlank = /^[ \t\n]+$/.test(ifs.known ?? "");
  const isWhole = segments.every((segment) => isExpansion(segment) || !maySplit(segment.text, ifs));
  const isWritten = segments.some(
    ({ written, quoted, text }) => written && !quoted && WILDCARD.test(text.known ?? ""),
  );
  const hasStart =
    isBlank &&
    isWhole &&
    !globs &&
    segments.some(({ text }) => text.form === "literal" && /\S/.test(text.known ?? ""));
  const whole = { unsplit: isWritten ? undefined : value };
  if (globs)
    return {
      ...paths(value, "any"),
      traits: value.traits | (ANY_LINE & ~(isBlank && isWhole ? May.beEmpty : 0)),
      ...whole,
    };
  const isPlain =
    isBlank && isWhole && segments.every(({ quoted, text }) => !quoted || !may(text, May.beEmpty));
  const cut = (text: string): string[] =>
    text.split(new RegExp(`[${ifs.known ?? ""}]+`)).filter((word) => word !== "");
  const blanks = ifs.known === DEFAULT_IFS ? May.holdBlank : 0;
  const dropped = isWhole ? blanks | (ifs.known?.includes("\n") ? May.holdNewline | May.endInNewline : 0) : 0;
  const traits = ((value.traits | May.beEmpty) & ~dropped & ~(isPlain ? May.beEmpty : 0)) | May.holdNonDigit;
  const choices = isPlain ? choicesOf(value)?.flatMap(cut) : undefined;
  return {
    ...several({ traits, origin: value.origin | From.nonNumber, choices }, hasStart ? "some" : "any"),
    words: isPlain && value.known !== undefined ? cut(value.known) : undefined,
    ...whole,
  };
}

/** `$@` and `${array[@]}` without quotes. */
function splitEach(words: Field, ifs: Text, place: Place): Field {
  const globs = may(words, May.bePattern) && !here(place).mayBeOn("noglob");
  if (!globs && !maySplit({ traits: words.traits, choices: words.choices }, ifs) && !may(words, May.beEmpty))
    return words;
  const traits =
    (words.traits | (globs ? ANY_LINE : May.beEmpty | May.holdNonDigit)) &
    ~(ifs.known === DEFAULT_IFS ? May.beEmpty : 0);
  return { ...several(unknown(traits, words.origin | From.nonNumber)), unsplit: joinedWords(words, SPACE) };
}

export function toFields(given: readonly Segment[], place: Place): Field[] {
  const [first] = given;
  if (given.length === 1 && first?.quoted && "text" in first) return [one(first.text)];
  const segments = given.map((segment): Segment =>
    "words" in segment && segment.star && segment.quoted
      ? { text: pieceOf(segment, place), quoted: true }
      : segment,
  );
  const ifs = segments.some(isExpansion) ? separators(place) : undefined;
  const texts = segments.filter((segment) => "text" in segment);
  if (texts.length === segments.length) {
    if (texts.length === 0) return [];
    const splits = ifs && texts.some((segment) => isExpansion(segment) && maySplit(segment.text, ifs));
    return splits ? [split(texts, ifs, place)] : unsplit(texts, place);
  }
  const [only, ...others] = segments.filter(
    (segment) => "words" in segment || !segment.written || segment.text.known !== "",
  );
  if (only && "words" in only && others.length === 0)
    return [ifs && !only.quoted ? splitEach(only.words, ifs, place) : only.words];
  const { traits, origin } = anyOf(
    segments.map((segment) => ("text" in segment ? segment.text : segment.words)),
  );
  const globs = segments.some((segment) => !segment.quoted);
  return [
    several(
      unknown(traits | May.holdNonDigit | May.beEmpty | (globs ? ANY_LINE : 0), origin | From.nonNumber),
    ),
  ];
}
