/** `$name` and `${name...}` */
import { Declined } from "../declined.js";
import { patternOfValues } from "../model/built-names.js";
import { readsEscapes } from "../model/colours.js";
import { lastArgumentVariable } from "../model/last-argument.js";
import type { Fragment } from "../model/outline.js";
import {
  anyOf,
  EMPTY,
  type Field,
  From,
  joinedWords,
  literalOf,
  number,
  several,
  SPACE,
  type Text,
  unknown,
} from "../model/text.js";
import {
  ANY_LINE,
  ANY_TEXT,
  choicesOf,
  FROM_CALLER,
  GIVEN_PATH,
  May,
  may,
  traitsOfPart,
} from "../model/traits.js";
import {
  BASH_VERSION,
  COMPUTED_NUMBERS,
  COMPUTED_WORDS,
  isName,
  isPosition,
  type Reading,
  Use,
} from "../model/variables.js";
import type { Parameter, ParameterOperation } from "../syntax/bash/ast.js";
import { literalText } from "../syntax/bash/words.js";
import { follow, followSubscript, setElement } from "./arithmetic.js";
import { pieceOf, type Segment, segmentText, toFields } from "./fields.js";
import { here, noteExit, notePoint, type Place } from "./place.js";
import type { Point } from "./point.js";
import { askLastCommands, readStatus } from "./status.js";
import { ANYTHING_WRITTEN, write } from "./streams.js";
import {
  assignText,
  declareArray,
  NOT_SET,
  type Optional,
  readArguments,
  readElement,
  readItems,
  readPosition,
  readStored,
  resolved,
  shapeOf,
  useOf,
} from "./variables.js";
import { needArguments } from "./variants.js";
import { expandPieces, expandSegments } from "./words.js";

/** What an expansion is about, before its operator. */
type Subject = { readonly one: Optional } | { readonly all: Field; readonly star: boolean };

const OWN_PATH = unknown(GIVEN_PATH, From.runTime | From.nonNumber);

/** The variables that bash itself maintains. */
function specialText(place: Place, name: string): Text | undefined {
  const { features, assignedGlobals } = place.script.declarations;
  const { variant } = place.run.unit;
  if (name === "IFS") features.add("readsIfs");
  if (name === "!") features.add("readsJob");
  if (name === "?") return readStatus(place);
  if (name === "#") return (readArguments(place), number());
  if (name === "-") return unknown(May.holdNonDigit);
  if (name === "0" || name === "BASH_SOURCE") return OWN_PATH;
  if (name === "PIPESTATUS") askLastCommands(place, "stages");
  if (name === "FUNCNAME" && variant) return literalOf(variant.definition.node.name, From.functionName);
  if (name === "BASH_VERSION" && !assignedGlobals.has(name)) return literalOf(BASH_VERSION);
  if (name === "PS1" && place.script.sources.options.module && !assignedGlobals.has(name))
    return literalOf("$ ");
  const isNumber = COMPUTED_NUMBERS.test(name);
  if ((!isNumber && !COMPUTED_WORDS.test(name)) || assignedGlobals.has(name)) return undefined;
  return isNumber ? number() : unknown(May.holdNonDigit, From.runTime | From.nonNumber);
}

export function readOptional(place: Place, name: string, reading: Reading): Optional {
  if (name.charCodeAt(0) >= 97) return readStored(place, name, reading);
  if (isPosition(name)) return readPosition(place, Number(name), reading);
  const value = specialText(place, name);
  return value ? { value, unset: "no" } : readStored(place, name, reading);
}

/** Ends the shell with a message, as a failed expansion does. */
function mayAbort(place: Place): void {
  place.run.state.perhaps(() => write(place, 2, ANYTHING_WRITTEN));
  noteExit(place, "failing");
}

/** The value where unset counts as empty, or ends the script under `set -u`. */
export function required(place: Place, { value, unset }: Optional): Text {
  if (unset === "no" || !here(place).isCertainlyOn("nounset")) return value;
  mayAbort(place);
  return unset === "yes" ? unknown(May.beEmpty) : value;
}

function specialItems(place: Place, name: string): Text | undefined {
  if (name === "PIPESTATUS") askLastCommands(place, "stages");
  const isSpecial =
    name === "BASH_VERSINFO" || name === "BASH_SOURCE" || (name === "FUNCNAME" && place.run.unit.variant);
  return isSpecial ? unknown(GIVEN_PATH | May.beEmpty) : undefined;
}

function itemsOf(place: Place, name: string): Field {
  const special = specialItems(place, name);
  if (special) return several(special);
  if (shapeOf(place, name) === "scalar") return several(readOptional(place, name, "presence").value);
  const items = readItems(place, name);
  return { ...several(items), source: items.source, constantIf: items.source && [items.source] };
}

function subjectOf(
  { name: written, index }: Pick<Parameter, "name" | "index">,
  place: Place,
  reading: Reading,
): Subject {
  if (written === "@" || written === "*") return { all: readArguments(place), star: written === "*" };
  const { features, assigned } = place.script.declarations;
  if (written === "BASH_REMATCH") features.add("readsRematch");
  if (!index) return { one: readOptional(place, written, reading) };
  const name = resolved(place, written);
  // Only loaded code can fill an array that the script never assigns.
  if (!/^(BASH_|FUNCNAME|PIPESTATUS)/.test(name) && !assigned.has(name) && features.has("loadsCode")) {
    const isKey = typeof index === "object" && /^[a-z]\w\w/.test(literalText(index.key) ?? "");
    declareArray(place, name, isKey || shapeOf(place, name) === "map" ? "map" : "list");
  }
  if (typeof index === "string") return { all: itemsOf(place, name), star: index === "*" };
  followSubscript(place, name, index);
  const special = name === "BASH_SOURCE" ? OWN_PATH : specialItems(place, name);
  if (special) return { one: { value: special, unset: name === "BASH_SOURCE" ? "no" : "maybe" } };
  if (shapeOf(place, name) !== "scalar") return { one: readElement(place, name) };
  const { value } = readOptional(place, name, "presence");
  return { one: { value: { ...anyOf([value, EMPTY]), source: value.source }, unset: "maybe" } };
}

function wholeText(subject: Subject): Text {
  return "one" in subject ? subject.one.value : joinedWords(subject.all, SPACE);
}

function subjectNamed(text: string, place: Place, reading: Reading): Subject {
  const reference = place.script.sources.referenceOf(text);
  return reference instanceof Declined ? { one: NOT_SET } : subjectOf(reference, place, reading);
}

/** The script's variables that a text can name. Any other name is looked for in the environment. */
export function namedBy(
  choices: readonly string[] | undefined,
  prefix: string,
  { run: { declarations } }: Point,
  pattern?: RegExp,
): string[] {
  if (choices) return choices.filter((choice) => choice !== "");
  const isOwn = (name: string): boolean =>
    !declarations.isInEnvironment(name) || declarations.locals.has(name);
  return [...declarations.assigned.all()]
    .filter(
      (name) =>
        /^[A-Za-z_]/.test(name) && name.startsWith(prefix) && pattern?.test(name) !== false && isOwn(name),
    )
    .sort();
}

/** What the names look like that `${!holder}` can read, where the present function has filled the holder. */
export function patternOfNames(
  { name, index }: Parameter,
  point: Point,
  fragment: Fragment,
): RegExp | undefined {
  const { assigned, foreign } = point.own(name);
  const owner = point.run.unit.variant?.definition;
  // Code from `eval` or another file does not show all that its function assigns.
  const isWhole = (owner?.fragment ?? fragment) === fragment && (owner !== undefined || !fragment.place);
  if (index || !isName(name) || assigned !== "yes" || foreign || !isWhole) return undefined;
  return patternOfValues(name, owner?.node.body ?? fragment.body, fragment);
}

/** The array in a text such as `name[$key]`, from the part of it that is written out. */
export function arrayNamedBy(prefix: string): string | undefined {
  return /^([A-Za-z_]\w*)\[/.exec(prefix)?.[1];
}

/** The variable that a value names. */
export function lookUpByName(name: Text, place: Place, reading: Reading, pattern?: RegExp): Subject {
  if (name.known !== undefined) return subjectNamed(name.known, place, reading);
  const array = arrayNamedBy(name.prefix ?? "");
  if (array !== undefined && shapeOf(place, resolved(place, array)) !== "scalar")
    return { one: readElement(place, resolved(place, array)) };
  if (!may(name, May.beEmpty | May.holdNonDigit))
    return { one: { value: anyOf([readArguments(place), EMPTY]), unset: "maybe" } };
  const choices = choicesOf(name);
  if (/\[[@*]\]$/m.test(choices?.join("\n") ?? "") || (!name.source && name.origin & From.arguments))
    needArguments(place, [name], "name");
  const names = namedBy(choices, name.prefix ?? "", here(place), pattern);
  const values = names.map((text) => wholeText(subjectNamed(text, place, reading)));
  const { traits, origin } = anyOf([...values, choices ? EMPTY : unknown(FROM_CALLER)]);
  return { one: { value: unknown(traits, origin), unset: "maybe" } };
}

function indirectSubject(part: Parameter, place: Place, reading: Reading): Subject {
  const target = resolved(place, part.name);
  if (target !== part.name) return { one: { value: literalOf(target), unset: "no" } };
  const holder = subjectOf(part, place, "text");
  return lookUpByName(
    "one" in holder ? required(place, holder.one) : wholeText(holder),
    place,
    reading,
    patternOfNames(part, here(place), place.fragment),
  );
}

/** The same expansion with the variable that stands for `$_`, or without the index of `${FUNCNAME[0]}`. */
export function plainSpelling(part: Parameter, fragment: Fragment): Parameter {
  const { name, index } = part;
  if (name === "_") return { ...part, name: lastArgumentVariable(fragment, part.range) ?? name };
  return name === "FUNCNAME" && typeof index === "object" && literalText(index.key) === "0"
    ? { ...part, index: undefined }
    : part;
}

export function readingOf(part: Parameter): Reading {
  const { operation } = part;
  if (readsEscapes(part)) return "escapes";
  if (operation?.kind === "transform") return "presence";
  if (operation?.kind !== "fallback") return "text";
  return operation.colon ? "default" : "presence";
}

/** Follows the operands of an operator, and gives what it makes of a value. */
function operate(value: Text, operation: ParameterOperation, place: Place): Text {
  const origin = value.origin | From.runTime | From.nonNumber;
  switch (operation.kind) {
    case "length":
      return number();
    case "trim":
      expandPieces(operation.pattern, place);
      return unknown(traitsOfPart(value, operation.side !== "start"), origin | From.otherText);
    case "replace": {
      expandPieces(operation.pattern, place);
      const replacement = anyOf(expandPieces(operation.replacement, place));
      return unknown(traitsOfPart(value) | replacement.traits, origin | replacement.origin | From.otherText);
    }
    case "slice":
      for (const bound of [operation.offset, operation.length]) if (bound) follow(bound, place);
      return unknown(traitsOfPart(value), origin | From.otherText);
    case "case":
      if (operation.pattern) expandPieces(operation.pattern, place);
      return unknown(value.traits, origin | From.otherText);
    default:
      return unknown(
        operation.kind === "transform" && /[UuL]/.test(operation.letter) ? value.traits : ANY_TEXT,
      );
  }
}

type Fallback = Extract<ParameterOperation, { kind: "fallback" }>;

function segmentOf(subject: Subject, quoted: boolean): Segment {
  return "one" in subject
    ? { text: subject.one.value, quoted }
    : { words: subject.all, quoted, star: subject.star };
}

/** Whether the subject has a value, where that is known. */
function presenceOf(subject: Subject, colon: boolean): boolean | undefined {
  if ("all" in subject || subject.one.unset === "maybe") return undefined;
  if (subject.one.unset === "yes") return false;
  return colon && may(subject.one.value, May.beEmpty) ? undefined : true;
}

/** The subject's own value, where it is known to be present. */
function whenPresent(whole: Text, colon: boolean): Text {
  const { traits, origin, ...value } = whole;
  const choices = choicesOf(value)?.filter((choice) => !colon || choice !== "");
  return { traits: traits & ~(colon ? May.beEmpty : 0), origin, choices };
}

function assignDefault(part: Parameter, value: Text, place: Place): Text {
  const name = resolved(place, part.name);
  if (!/^[A-Za-z_]/.test(name) || part.indirect || typeof part.index === "string") return value;
  if (part.index) {
    declareArray(place, name);
    setElement(place, name, part.index, value);
  } else assignText(place, name, value);
  // The assignment stands inside an expression, where no declaration can.
  useOf(place, name).uses |= Use.irregular;
  if (part.operation?.kind === "fallback") notePoint(place, part.operation);
  return { ...value, form: undefined, known: undefined, source: undefined, constantIf: undefined };
}

function expandFallback(
  part: Parameter,
  { operator, colon, word }: Fallback,
  subject: Subject,
  place: Place,
): Segment[] {
  const { quoted } = part;
  const { state } = place.run;
  const isPresent = presenceOf(subject, colon);
  const inner = isPresent === undefined ? { ...place, certain: false } : place;
  const expand = (): Segment[] =>
    expandSegments(word, inner).map((segment) => ({ ...segment, written: false }));
  if (isPresent === (operator !== "+")) {
    state.branch(expand);
    return [isPresent ? segmentOf(subject, quoted) : { text: EMPTY, quoted }];
  }
  const segments = isPresent === undefined ? state.perhaps(expand) : expand();
  const other = segmentText(segments, place);
  // `${list[*]:+word}` too depends on IFS, which decides whether the joined items are empty.
  const whole = pieceOf(segmentOf(subject, quoted), place);
  const own = operator === "+" ? EMPTY : whenPresent(whole, colon);
  if (operator === "?") {
    mayAbort(place);
    return ["all" in subject ? segmentOf(subject, quoted) : { text: anyOf([own]), quoted }];
  }
  const either =
    isPresent === undefined
      ? { ...anyOf([own, other]), origin: own.origin | other.origin | From.nonNumber }
      : other;
  if (operator === "=") return [{ text: assignDefault(part, either, inner), quoted }];
  if (isPresent !== undefined) return segments.length > 0 ? segments : [{ text: EMPTY, quoted }];
  const hasWords = segments.some((segment) => "words" in segment && !(segment.star && segment.quoted));
  const isList = "all" in subject && !(subject.star && quoted);
  if (!hasWords && !isList && (quoted || !segments.some((segment) => segment.quoted)))
    return [{ text: either, quoted }];
  const sides = [segments, ...(operator === "-" ? [[segmentOf(subject, quoted)]] : [])];
  return [
    { words: several(anyOf(sides.flatMap((side) => toFields(side, place)))), quoted: true, whole: either },
  ];
}

export function expandParameter(written: Parameter, place: Place): Segment[] {
  const part = plainSpelling(written, place.fragment);
  const { operation, quoted } = part;
  const star = part.index === "*";
  notePoint(place, part.range);
  if (operation?.kind === "names") {
    place.script.declarations.assigned.all();
    return [{ words: several(unknown(May.holdNonDigit)), quoted, star }];
  }
  if (operation?.kind === "keys") {
    const name = resolved(place, part.name);
    const isList = shapeOf(place, name) === "list" || shapeOf(place, name) === "scalar";
    itemsOf(place, name);
    const keys = isList
      ? { ...several(number()), form: "number" as const }
      : several(unknown((ANY_LINE | ANY_TEXT) & ~May.beEmpty));
    return [{ words: keys, quoted, star }];
  }
  const subject = (part.indirect ? indirectSubject : subjectOf)(part, place, readingOf(part));
  if (operation?.kind === "fallback") return expandFallback(part, operation, subject, place);
  if ("one" in subject) {
    const value = required(place, subject.one);
    return [{ text: operation ? operate(value, operation, place) : value, quoted }];
  }
  if (!operation) return [segmentOf(subject, quoted)];
  const changed = operate(subject.all, operation, place);
  if (operation.kind === "length") return [{ text: changed, quoted }];
  const isWhole = operation.kind === "slice" && shapeOf(place, part.name) !== "scalar";
  const isTail = operation.kind === "slice" && "@*".includes(part.name);
  const isFromStart = isTail && !(operation.offset.kind === "number" && operation.offset.value > 0n);
  const item = isWhole || isTail ? anyOf([subject.all, ...(isFromStart ? [OWN_PATH] : [])]) : changed;
  return [{ words: several(item), quoted, star: subject.star }];
}
