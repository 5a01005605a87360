/** Follows the expansion of a word: to one text, or to the fields of a command. */
import { Declined } from "../declined.js";
import { isBuiltin, SHELL_ONLY } from "../model/builtins/index.js";
import { lastArgumentVariable } from "../model/last-argument.js";
import { isGivenToProgram } from "../model/stored.js";
import {
  anyOf,
  EMPTY,
  type Field,
  From,
  joined,
  literalOf,
  number,
  one,
  several,
  type Text,
  unknown,
} from "../model/text.js";
import { GIVEN_PATH, May, may } from "../model/traits.js";
import { TILDES } from "../model/variables.js";
import type {
  CommandSubstitution,
  Literal,
  ProcessSubstitution,
  Tilde,
  Word,
  WordPart,
} from "../syntax/bash/ast.js";
import { asCommand } from "../syntax/bash/groups.js";
import { asLongRange, commandName } from "../syntax/bash/words.js";
import { calculate } from "./arithmetic.js";
import { pieceOf, type Segment, separators, toFields } from "./fields.js";
import { expandParameter, readOptional, required } from "./parameters.js";
import { levelsAboveScript } from "./paths.js";
import { nested, newSite, notePoint, type Place, viewpointOf, WANTS } from "./place.js";
import { withSplitting } from "./splitting.js";
import { keepStatus, markLastCommand } from "./status.js";
import { newInput, withInput } from "./streams.js";
import { collect, isolate } from "./subshells.js";
import { assignText } from "./variables.js";

const expanded = new WeakMap<Word, Field>();

/** A word that expands to a field which has been worked out already. */
export function wordOf(field: Field, { range }: Place): Word {
  if (field.form === "literal" && field.count === "one")
    return {
      kind: "word",
      parts: [{ kind: "literal", text: field.known ?? "", quoted: true, range }],
      range,
    };
  const word: Word = {
    kind: "word",
    parts: [{ kind: "badSubstitution", reason: "", quoted: true, range }],
    range,
  };
  expanded.set(word, field);
  return word;
}

function literalField(part: Literal, { script: { literals, sources } }: Place): Field {
  const known = literals.get(part);
  if (known) return known;
  const { text } = part;
  let origin = 0;
  for (const word of text.split(/\s+/)) {
    if (sources.outline.functions.has(word)) origin |= From.functionName;
    if (SHELL_ONLY.includes(word)) origin |= From.builtinName;
  }
  const field = one(literalOf(text, origin));
  literals.set(part, field);
  return field;
}

function expandTilde({ user, range }: Tilde, place: Place): Text {
  notePoint(place, range);
  const name = TILDES.get(user);
  return name ? required(place, readOptional(place, name, "text")) : unknown(GIVEN_PATH);
}

/** `$(seq ...)` without options gives plain numbers. */
function isSequence({ body }: CommandSubstitution, place: Place): boolean {
  const command = asCommand(body);
  if (command.kind !== "simple" || commandName(command) !== "seq" || command.redirects.length > 0)
    return false;
  return (
    place.scope.sites.get(command)?.isCounting === true && separators(place).known?.includes("\n") === true
  );
}

function substitute(part: CommandSubstitution, outer: Place): Segment {
  const { quoted } = part;
  notePoint(outer, part.range);
  if (levelsAboveScript(part, viewpointOf(outer)) !== undefined)
    return { text: unknown(GIVEN_PATH, From.runTime | From.nonNumber), quoted };
  const owner = outer.substitution?.part === part ? outer.substitution : undefined;
  // A `$?` later in the same command, as in `echo "$(date): $?"`, is the status of this substitution.
  const site = newSite(outer, part);
  outer.scope.sites.set(part, site);
  const ownDemand = owner ? outer.demand : WANTS.ignore;
  const demand = site.memory.statusRead === "no" ? ownDemand : WANTS.code;
  const place = { ...outer, demand, isLast: false, checked: outer.checked && owner !== undefined };
  const { fails, printed } = collect(asCommand(part.body), place, "capture");
  keepStatus(outer, site.memory);
  markLastCommand(outer, site.memory);
  if (owner) owner.fails = fails;
  const text = { ...printed, traits: printed.traits & ~May.endInNewline };
  if (quoted || !isSequence(part, outer)) return { text, quoted };
  return { words: { ...several(number(false)), form: "number" }, quoted: true, whole: text };
}

/** The output of `<(...)`, whose failure is not that of the command which reads it. */
export function processOutput(part: ProcessSubstitution, place: Place): Text {
  const { isTool, sources } = place.script;
  const isGiven = isGivenToProgram(
    part,
    place.fragment,
    (name) => isBuiltin(name) || isTool(name),
    sources.outline,
  );
  return collect(
    asCommand(part.body),
    { ...nested(place), checked: false },
    "pipe",
    isGiven || place.descriptors.outputs.get(1),
  ).printed;
}

function substituteProcess(part: ProcessSubstitution, place: Place): Text {
  if (part.direction === "<") processOutput(part, place);
  else {
    const input = newInput("flow", place);
    (place.site.opened ??= new Map()).set(part, input);
    isolate(asCommand(part.body), {
      ...nested(place),
      checked: false,
      descriptors: withInput(place.descriptors, 0, input),
    });
  }
  return unknown(May.holdNonDigit, From.runTime | From.nonNumber);
}

function expandPart(part: WordPart, outer: Place): Segment | Segment[] {
  if (part.kind === "literal") return { text: literalField(part, outer), quoted: part.quoted, written: true };
  const place = outer.wordDescriptors ? { ...outer, descriptors: outer.wordDescriptors } : outer;
  switch (part.kind) {
    case "tilde":
      return { text: expandTilde(part, place), quoted: true };
    case "parameter":
      return expandParameter(part, place);
    case "commandSubstitution":
      return substitute(part, place);
    case "arithmeticExpansion":
      return { text: calculate(part.expression, place), quoted: part.quoted };
    case "processSubstitution":
      return { text: substituteProcess(part, place), quoted: true };
    default:
      place.site.declined ??= new Declined(
        part.kind === "badSubstitution" ? part.reason : "braces cannot be expanded here",
      );
      return { text: unknown(), quoted: true };
  }
}

export function expandSegments(word: Word, place: Place): Segment[] {
  const ready = expanded.get(word);
  if (ready) return [ready.count === "one" ? { text: ready, quoted: true } : { words: ready, quoted: true }];
  const segments: Segment[] = [];
  for (const part of word.parts) {
    const made = expandPart(part, place);
    if (Array.isArray(made)) segments.push(...made);
    else segments.push(made);
  }
  return segments;
}

/** The segments of a word that is to be split. */
function segmentsToSplit({ parts }: Word, place: Place): Segment[] {
  const segments: Segment[] = [];
  for (const part of parts) {
    const made = expandPart(part, place);
    const [first, ...others] = Array.isArray(made) ? made : [made];
    if (first)
      segments.push(
        others.length === 0 ? withSplitting(first, part, parts.length === 1, place) : first,
        ...others,
      );
  }
  return segments;
}

export function expandPieces(word: Word, place: Place): Text[] {
  return expandSegments(word, place).map((segment) => pieceOf(segment, place));
}

/** A text such as `cmd_$1` may come to be run as a command. */
function noteBuiltName<Built extends Text>(text: Built, { script }: Place): Built {
  const { prefix } = text;
  if (text.known !== undefined || prefix === undefined || !/^[\w:.-]{2,}[_:.-]$/.test(prefix)) return text;
  const names = [...script.sources.outline.functions.keys()].filter((name) => name.startsWith(prefix));
  for (const name of names) script.declarations.builtNames.add(name);
  return names.length > 0 ? { ...text, origin: text.origin | From.functionName } : text;
}

/** As on the right of an assignment: no splitting and no globs. */
export function expandText(word: Word, place: Place): Text {
  const text = noteBuiltName(joined(expandPieces(word, place)), place);
  const kept = lastArgumentVariable(place.fragment, word);
  if (kept) assignText(place, kept, text);
  return text;
}

/** Most words are plain text, which gives the same field on every run. */
function plainField(word: Word, place: Place): Field | undefined {
  const [part] = word.parts;
  if (part?.kind !== "literal" || word.parts.length > 1) return undefined;
  const field = literalField(part, place);
  return part.quoted || part.text === "[" || !may(field, May.holdWildcard) ? field : undefined;
}

export function expandWord(word: Word, place: Place): Field[] {
  const fields = fieldsOf(word, place);
  const kept = lastArgumentVariable(place.fragment, word);
  const last = fields.at(-1);
  if (kept) assignText(place, kept, last?.count === "one" ? last : anyOf([...fields, EMPTY]));
  return fields;
}

function fieldsOf(word: Word, place: Place): Field[] {
  const ready = plainField(word, place) ?? expanded.get(word);
  if (ready) return [ready];
  const range = asLongRange(word);
  if (range) return [{ ...several(number(Math.min(range[0], range[1]) >= 0), "some"), form: "number" }];
  const words = place.script.sources.bracesOf(word);
  if (words instanceof Declined) return ((place.site.declined ??= words), []);
  const fields =
    words[0] === word
      ? toFields(segmentsToSplit(word, place), place)
      : words.flatMap((each) => toFields(segmentsToSplit(each, place), place));
  return fields.map((field) => noteBuiltName(field, place));
}

export function expandWords(words: readonly Word[], place: Place): Field[] {
  const fields: Field[] = [];
  for (const word of words) for (const field of expandWord(word, place)) fields.push(field);
  return fields;
}
