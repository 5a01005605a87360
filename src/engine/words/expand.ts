/** Expands a word: to one text, to a pattern, or to the arguments of a command. */

import { pointOf } from "../../analysis/arithmetic.js";
import { isNatural } from "../../analysis/sign.js";
import { lastArgumentVariable } from "../../model/last-argument.js";
import { sourceOf } from "../../model/outline.js";
import { isPathless } from "../../model/pathless.js";
import { choicesOf, may, May } from "../../model/traits.js";
import { TILDES } from "../../model/variables.js";
import { Looks } from "../../model/word-shapes.js";
import { int } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import type { Tilde, Word, WordPart } from "../../syntax/bash/ast.js";
import { asLongRange } from "../../syntax/bash/words.js";
import { type Argument, asList, isSingle, single, type Single } from "../argument.js";
import { integerOf } from "../arithmetic/expression.js";
import { givenCalculation } from "../arithmetic/numbers.js";
import { at, type Context, orRefuse, refuse, warn } from "../context.js";
import { traced } from "../dispatch.js";
import type { PatternPiece } from "../patterns/holes.js";
import type { Rule } from "../rule.js";
import { isIdiomatic } from "../style.js";
import { bind, temporary } from "../temporaries.js";
import { intValue, joinValues, literal, textValue, type Value } from "../value.js";
import { readText } from "../variables/read.js";
import { assignText } from "../variables/write.js";
import { isPlainInPattern, looksOfPart, withEndingReplaced, withSplitting } from "./assumed.js";
import { toArguments } from "./fields.js";
import { arithmeticRule } from "./rules.js";
import { type Segment, segmentValue, type TextSegment } from "./segments.js";

const expanded = new WeakMap<Word, Argument>();

/** A word that expands to an argument which has been worked out already. */
export function wordOf(argument: Argument, context: Context): Word {
  const { range } = context;
  const text = isSingle(argument) && argument.expr.kind === "string" ? argument.expr.value : undefined;
  if (text !== undefined)
    return { kind: "word", parts: [{ kind: "literal", text, quoted: true, range }], range };
  const word: Word = {
    kind: "word",
    parts: [{ kind: "badSubstitution", reason: "its words are known only at run time", quoted: true, range }],
    range,
  };
  expanded.set(word, argument);
  return word;
}

export function tracedValue(value: Value, context: Context, rule: Rule): Value {
  return { ...value, expr: traced(value.expr, { ...context, rule: rule.id }) };
}

function expandTilde({ user }: Tilde, context: Context): Value {
  const name = TILDES.get(user);
  if (name) return readText(context, name);
  if (/^[+-]?\d+$/.test(user)) refuse(context, "the directory stack is not kept under ~N");
  if (!/^\w[\w.-]*$/.test(user)) warn(context, `~${user} is taken to be plain text; write the folder's path`);
  return { ...literal("~ "), known: undefined, expr: nu`home-of ${user}` };
}

/** `split` says that the result will be split into words, which some expansions must prepare for. */
function expandPart(part: WordPart, outer: Context, split: boolean): Segment[] {
  if (part.kind === "literal")
    return [{ kind: "text", value: literalValue(part, outer), quoted: part.quoted, written: true }];
  const { constructs } = outer.program.rules;
  const context = at(outer, part);
  context.streams = outer.wordStreams ?? outer.streams;
  context.point = outer.site.points?.get(part.range) ?? outer.site.before;
  switch (part.kind) {
    case "tilde":
      return [{ kind: "text", value: expandTilde(part, context), quoted: true }];
    case "parameter":
      return constructs.parameter(part, context, split);
    case "commandSubstitution":
      return [constructs.commandSubstitution(part, context, split)];
    case "arithmeticExpansion": {
      const given = givenCalculation(part.expression, context);
      const natural = isNatural(part.expression, pointOf(context));
      return [
        {
          kind: "text",
          value: tracedValue(
            intValue(given ?? integerOf(part.expression, context), natural),
            context,
            arithmeticRule,
          ),
          quoted: part.quoted,
        },
      ];
    }
    case "processSubstitution":
      return [{ kind: "text", value: constructs.processSubstitution(part, context), quoted: true }];
    case "badSubstitution":
      return refuse(context, part.reason, []);
    default:
      return refuse(context, "braces cannot be expanded here", []);
  }
}

/** A text that the author wrote over several lines stays on them. */
function literalValue(part: WordPart & { kind: "literal" }, context: Context): Value {
  const { text } = part;
  if (/\p{Surrogate}/u.test(text))
    return refuse(context, "it holds bytes that are not UTF-8 text", literal(""));
  const isSpread = /\S\s*\n|\n\s*\S/.test(text) && /[^\\]\n|^\n/.test(sourceOf(context, part));
  return isSpread
    ? { ...literal(text), expr: { kind: "string", value: text, style: "lines" } }
    : literal(text);
}

export function expandSegments(word: Word, context: Context, split: boolean): Segment[] {
  const ready = expanded.get(word);
  if (ready)
    return [
      isSingle(ready)
        ? { kind: "text", value: ready, quoted: true }
        : { kind: "words", words: ready, quoted: true },
    ];
  return word.parts.flatMap((part) => expandPart(part, context, split));
}

/** The segments of a word that is to be split. */
function segmentsToSplit(word: Word, context: Context): Segment[] {
  return withEndingReplaced(word, context).parts.flatMap((part) =>
    expandPart(part, context, true).map((segment) => {
      const isDotted =
        part.kind !== "literal" && isIdiomatic(context) && (looksOfPart(part, context) & Looks.dotted) !== 0;
      const assumed = withSplitting(segment, part, context);
      return isDotted && assumed.kind === "text" ? { ...assumed, isDotted } : assumed;
    }),
  );
}

/** A word that names no file is not matched against any, unless the script itself puts a wildcard in its variable. */
function withoutPatterns(segments: Segment[], word: Word, { site, fragment }: Context): Segment[] {
  const isPattern = (segment: Segment): segment is TextSegment =>
    segment.kind === "text" &&
    !segment.quoted &&
    may(segment.value, May.bePattern) &&
    (segment.written === true || !choicesOf(segment.value));
  if (!segments.some(isPattern) || site.calls?.length || !isPathless(word, fragment.body)) return segments;
  return segments.map((segment) => {
    if (!isPattern(segment)) return segment;
    const value = { ...segment.value, traits: segment.value.traits & ~May.bePattern };
    return { ...segment, value, quoted: segment.written === true };
  });
}

/** A shell pattern, as in `case`. */
export function expandShellPattern(word: Word, context: Context): PatternPiece[] {
  if (!isIdiomatic(context)) return expandPattern(word, context);
  return word.parts.flatMap((part) =>
    expandPart(part, context, false).map((segment) => {
      const value = segmentValue(segment, context);
      return { value, quoted: segment.quoted || isPlainInPattern(part, value, context) };
    }),
  );
}

export function expandPattern(word: Word, context: Context): PatternPiece[] {
  return expandSegments(word, context, false).map((segment) => ({
    value: segmentValue(segment, context),
    quoted: segment.quoted,
  }));
}

export function expandPieces(word: Word, context: Context): Value[] {
  return expandPattern(word, context).map(({ value }) => value);
}

/** Keeps the last of the words for a later `$_`. The words are evaluated first, since they may read the old one. */
function keepingLast(args: readonly Argument[], name: string, context: Context): Argument[] {
  const fixed = args.map((argument): Argument => {
    if (argument.expr.kind === "string") return argument;
    const expr = temporary(context, isSingle(argument) ? "word" : "words");
    context.setup.push(bind(expr, argument.expr));
    const { traits } = argument;
    return isSingle(argument)
      ? single({ expr, type: argument.type, traits, known: argument.known, choices: argument.choices })
      : { kind: "several", expr, traits, nonEmpty: argument.nonEmpty === true };
  });
  const last = fixed.at(-1);
  context.setup.push(
    ...assignText(
      context,
      name,
      last && isSingle(last) ? last : textValue(nu`${asList(fixed)} | last | default ""`),
    ),
  );
  return fixed;
}

/** As on the right of an assignment: no splitting and no globs. */
export function expandText(word: Word, context: Context): Value {
  const value = joinValues(expandPieces(word, context));
  const name = lastArgumentVariable(context.fragment, word);
  return name === undefined ? value : (keepingLast([single(value)], name, context)[0] as Single);
}

/** A long `{1..100}` stays a range. */
function asRange(word: Word): Argument | undefined {
  const range = asLongRange(word);
  if (!range) return undefined;
  const [from, to, step] = range;
  const integers = {
    kind: "range",
    from: int(from),
    to: int(to),
    exclusive: false,
    ...(step > 1 ? { next: int(from + Math.sign(to - from) * step) } : {}),
  } as const;
  return {
    kind: "several",
    expr: nu`${integers} | each { into string }`,
    integers,
    traits: intValue(int(Math.min(from, to))).traits,
    nonEmpty: true,
  };
}

export function expandWord(word: Word, context: Context): Argument[] {
  const args = argumentsOf(word, context);
  const name = lastArgumentVariable(context.fragment, word);
  return name === undefined ? args : keepingLast(args, name, context);
}

function argumentsOf(word: Word, context: Context): Argument[] {
  const ready = expanded.get(word) ?? asRange(word);
  if (ready) return [ready];
  return orRefuse(context, context.program.sources.bracesOf(word), []).flatMap((each) =>
    toArguments(withoutPatterns(segmentsToSplit(each, context), word, context), at(context, word)),
  );
}

export function expandWords(words: readonly Word[], context: Context): Argument[] {
  return words.flatMap((word) => expandWord(word, context));
}
