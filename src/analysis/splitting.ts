/** Decides how far an unquoted expansion is split. The rules read the same decision. */
import { From, type Text } from "../model/text.js";
import { choicesOf, May, may } from "../model/traits.js";
import { DEFAULT_IFS, isPosition } from "../model/variables.js";
import { evidenceOf, isList, looksOf } from "../model/word-evidence.js";
import { Looks } from "../model/word-shapes.js";
import type { Range } from "../range.js";
import type { CommandSubstitution, Parameter, WordPart } from "../syntax/bash/ast.js";
import type { Segment } from "./fields.js";
import { here, type Place } from "./place.js";
import type { Site } from "./site.js";

/** `optional` is one word or none, and only spaces part `spaced` words. No wildcard counts in any. All are assumptions but `whole`, where splitting has no effect, and `numbers`, from `seq`. */
export type Splitting = "whole" | "numbers" | "word" | "optional" | "lines" | "spaced" | "words";

/** The traits that each way of splitting takes a value not to have. */
export const RULED_OUT: Readonly<Record<Splitting, number>> = {
  whole: 0,
  numbers: 0,
  word: 0,
  optional: May.holdWildcard | May.holdBlank | May.holdNewline,
  lines: May.holdWildcard | May.holdBlank,
  spaced: May.holdWildcard,
  words: May.holdWildcard,
};

const decisions = new WeakMap<Site, Map<Range, Splitting>>();

/** Undefined where the expansion is split and globbed exactly as bash does. */
export function splittingAt(site: Site, { range }: WordPart): Splitting | undefined {
  return decisions.get(site)?.get(range);
}

function record(site: Site, { range }: WordPart, splitting: Splitting): void {
  decisions.set(site, (decisions.get(site) ?? new Map<Range, Splitting>()).set(range, splitting));
}

/** A function that is only defined, as in a file of shell functions, shows nothing about its arguments. */
function hasCallers({ run, script }: Place): boolean {
  const name = run.unit.variant?.definition.node.name;
  const { commandNames, dataWords } = script.sources.outline;
  return name !== undefined && (commandNames.has(name) || dataWords.has(name));
}

/** Whether some path of the script, or some caller of the function, leaves the variable without a value. */
function isLeftUnset({ name, operation, index }: Parameter, place: Place): boolean {
  if (operation?.kind === "fallback" || index) return false;
  const point = here(place);
  if (isPosition(name)) return hasCallers(place) && !point.position(Number(name)).isPresent;
  const { assigned, unset } = point.knowledgeOf(name);
  return assigned === "no" ? /[a-z]/.test(name) : assigned === "maybe" || unset;
}

function decide(
  part: Parameter | CommandSubstitution,
  value: Text,
  isAlone: boolean,
  place: Place,
): Splitting | undefined {
  const ifs = here(place).separators();
  const evidence = evidenceOf(place.script.sources, place.fragment);
  const purpose = evidence.purposeOf(part);
  const isEchoed = purpose === "shown" || purpose === "piped";
  const looks = isAlone && !isEchoed ? looksOf(part, evidence) : evidence.ofPart(part);
  if (looks & Looks.pattern && !isEchoed) return undefined;
  // A script that sets its own separators means them to cut.
  if (ifs !== undefined && /\S/.test(ifs)) return isList(part) ? undefined : "words";
  if (isList(part)) return looks & (Looks.words | Looks.lines) && !isEchoed ? "words" : "word";
  if ((looks & (Looks.lines | Looks.words | Looks.output)) === Looks.lines && isAlone) return "lines";
  const isOutput = looks & (Looks.lines | Looks.output);
  // What the caller gives may stand on several lines.
  const isSpaced =
    !isOutput &&
    part.kind === "parameter" &&
    (!may(value, May.comeFromCaller) || /(FLAGS|OPTS|OPTIONS|ARGS)$/.test(part.name));
  const several = isSpaced && !(value.origin & From.otherText) ? "spaced" : "words";
  const mayVanish =
    may(value, May.beEmpty) &&
    (looks & Looks.empty || (part.kind === "parameter" && isLeftUnset(part, place)));
  if (isEchoed && (isOutput || (looks & Looks.words && purpose === "piped"))) return several;
  if (isEchoed) return mayVanish && isAlone ? "optional" : "word";
  if (purpose === "split" || looks & Looks.words) return several;
  if (!isAlone) return "word";
  if (looks & Looks.lines || (isOutput && part.kind === "commandSubstitution")) return "words";
  return mayVanish ? "optional" : "word";
}

/** `echo` joins the words again, so a value whose blanks stand alone comes out as it went in. */
function isEchoedWhole(part: Parameter | CommandSubstitution, value: Text, place: Place): boolean {
  const isFolder =
    part.kind === "parameter" &&
    /^(HOME|PWD|0)$/.test(part.name) &&
    !part.operation &&
    !may(value, May.bePattern | May.beEmpty);
  const isSpaced =
    may(value, May.holdBlank) &&
    choicesOf(value)?.every((text) => /^[^\s*?[(-][^\s*?[(]*( [^\s*?[(]+)*$/.test(text));
  if ((!isFolder && !isSpaced) || here(place).separators() !== DEFAULT_IFS) return false;
  const purpose = evidenceOf(place.script.sources, place.fragment).purposeOf(part);
  return (purpose === "shown" || purpose === "piped") && !place.script.sources.outline.functions.has("echo");
}

const SPLITS = May.beEmpty | May.holdBlank | May.holdNewline | May.bePattern;

/** The segment of an unquoted expansion as it is to be split. `isAlone`: it is the whole word. */
export function withSplitting(segment: Segment, part: WordPart, isAlone: boolean, place: Place): Segment {
  if (part.kind === "commandSubstitution" && "words" in segment)
    return (record(place.site, part, "numbers"), segment);
  if (segment.quoted || (part.kind !== "parameter" && part.kind !== "commandSubstitution")) return segment;
  const value = "text" in segment ? segment.text : segment.words;
  const { sources } = place.script;
  const isOpen =
    sources.isIdiomatic(place.range) &&
    sources.options.withheld !== "assume/one-word" &&
    may(value, SPLITS) &&
    !choicesOf(value);
  const exact = "text" in segment && isEchoedWhole(part, value, place) ? "whole" : undefined;
  const splitting = exact ?? (isOpen ? decide(part, value, isAlone, place) : undefined);
  if (!splitting) return (decisions.get(place.site)?.delete(part.range), segment);
  record(place.site, part, splitting);
  const [quoted, traits] = [
    splitting === "word" || splitting === "whole",
    value.traits & ~RULED_OUT[splitting],
  ];
  return "text" in segment
    ? { text: { ...segment.text, traits }, quoted }
    : { words: { ...segment.words, traits }, quoted };
}
