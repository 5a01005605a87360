/** `${name:-word}`, `${name:=word}`, `${name:?word}` and `${name:+word}`, with and without the colon. */
import { asList, type Several } from "../../src/engine/argument.js";
import { atPoint, type Context, refuse } from "../../src/engine/context.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { isCheap } from "../../src/engine/temporaries.js";
import { asText, joinValues, literal, type Value } from "../../src/engine/value.js";
import { assignElement, keyOfSubscript } from "../../src/engine/variables/arrays.js";
import { abort, isPlainAbort, type Optional, readOptional } from "../../src/engine/variables/read.js";
import { assignText } from "../../src/engine/variables/write.js";
import { expandSegments, tracedValue } from "../../src/engine/words/expand.js";
import { toArguments } from "../../src/engine/words/fields.js";
import { defaultRule } from "../../src/engine/words/rules.js";
import { type Segment, segmentsValue, segmentValue, separators } from "../../src/engine/words/segments.js";
import { choicesOf, may, May } from "../../src/model/traits.js";
import { DEFAULT_IFS } from "../../src/model/variables.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { after, bare, binary, bool, closure, ifElse, NULL, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import type { Parameter, ParameterOperation } from "../../src/syntax/bash/ast.js";
import { type Subject, subjectOf } from "./parameter.js";

type Fallback = Extract<ParameterOperation, { kind: "fallback" }>;

/** Whether the variable has a value: a constant where that is known. */
export function isPresent({ value, unset }: Optional, colon: boolean): Expr {
  if (unset === "yes") return bool(false);
  if (!colon || !may(value, May.beEmpty)) return unset === "no" ? bool(true) : binary(value.expr, "!=", NULL);
  return nu`${value.expr} | is-not-empty`;
}

function presenceOf(subject: Subject, colon: boolean, quoted: boolean, context: Context): Expr {
  if ("one" in subject) return isPresent(subject.one, colon);
  if (subject.star && colon && quoted)
    return nu`${segmentValue(segmentOf(subject, true), context).expr} | is-not-empty`;
  const { expr, integers } = subject.all;
  return colon && !integers ? nu`${expr} not-in [[] [""]]` : nu`${integers ?? expr} | is-not-empty`;
}

function segmentOf(subject: Subject, quoted: boolean): Segment {
  return "one" in subject
    ? { kind: "text", value: subject.one.value, quoted }
    : { kind: "words", words: subject.all, quoted, star: subject.star };
}

/** The value of `one` where it is present, and otherwise `other`. */
function eitherValue(expr: Expr, one: Value, other: Value, colon: boolean): Value {
  const [some, others] = [choicesOf(one), choicesOf(other)];
  const choices = some && others && [...some.filter((choice) => !colon || choice !== ""), ...others];
  return { expr, type: "string", traits: (one.traits & ~(colon ? May.beEmpty : 0)) | other.traits, choices };
}

function withDefault(
  subject: Subject,
  fallback: Block,
  other: Value,
  colon: boolean,
  context: Context,
): Value {
  const own = segmentValue(segmentOf(subject, true), context);
  const [only] = fallback;
  const lazy = fallback.length === 1 && only && isCheap(only as Expr) ? only : closure([], fallback);
  const canPipe =
    "one" in subject &&
    own.type === "string" &&
    !fallback.some(
      (node) => node.kind === "subexpression" || contains(node, ({ kind }) => kind === "assign"),
    );
  const expr = canPipe
    ? nu`${own.expr} | default ${colon && bare("--empty")} ${lazy}`
    : ifElse(presenceOf(subject, colon, true, context), [asText(own)], fallback);
  return eitherValue(expr, own, other, colon);
}

/** The blanks of `${name:+-j "$name"}` are known, so its words can be told apart while translating. */
function cutAtBlanks(segments: readonly Segment[], context: Context): Segment[][] {
  if (separators(context).known !== DEFAULT_IFS) return [[...segments]];
  const words: Segment[][] = [[]];
  for (const segment of segments) {
    if (segment.kind !== "text" || segment.quoted || segment.value.expr.kind !== "string") {
      words.at(-1)?.push(segment);
      continue;
    }
    for (const [index, text] of segment.value.expr.value.split(/[ \t\n]+/).entries()) {
      if (index > 0) words.push([]);
      if (text !== "") words.at(-1)?.push({ ...segment, value: literal(text) });
    }
  }
  return words;
}

interface Expansion {
  readonly part: Parameter;
  readonly operation: Fallback;
  readonly subject: Subject;
  /** Whether the subject has a value. */
  readonly present: Expr;
  /** The word after the operator. */
  readonly segments: readonly Segment[];
  readonly context: Context;
}

function asSegments(
  value: Value,
  { part, context }: Pick<Expansion, "part" | "context">,
  quoted = part.quoted,
): Segment[] {
  return [{ kind: "text", value: tracedValue(value, context, defaultRule), quoted }];
}

/** What the expansion gives where it gives nothing: no word for `"${@:+word}"`, and otherwise empty text. */
function nothingFor({ part, subject, context }: Pick<Expansion, "part" | "subject" | "context">): Segment[] {
  return part.quoted && "all" in subject && !subject.star ? [] : asSegments(literal(""), { part, context });
}

/** `${name:?message}` */
function expandRequired(expansion: Expansion): Segment[] {
  const {
    part,
    operation: { colon },
    subject,
    present,
    segments,
    context,
  } = expansion;
  const usual = literal(colon ? "parameter null or not set" : "parameter not set");
  const message = joinValues([
    literal(`${part.name}: `),
    segments.length > 0 ? segmentsValue(segments, context) : usual,
  ]);
  const ending = abort(context, message);
  if ("all" in subject) {
    const words = { ...subject.all, expr: ifElse(present, [subject.all.expr], ending) };
    return [{ kind: "words", words, quoted: part.quoted, star: subject.star }];
  }
  const checked = withDefault(
    subject,
    ending,
    { ...literal("0"), known: undefined, choices: [] },
    colon,
    context,
  );
  const { expr, type } = subject.one.value;
  const isShort =
    !isIdiomatic(context) && colon && type === "string" && isPlainAbort(ending) && isCheap(message.expr);
  return asSegments(
    isShort ? { ...checked, expr: nu`${expr} | or-exit ${message.expr}` } : checked,
    expansion,
  );
}

/** Whether one of the two outcomes is several words, or none, or has quotes of its own. */
function givesWords(expansion: Expansion): boolean {
  const {
    part,
    operation: { operator },
    subject,
    segments,
  } = expansion;
  const outcomes = [...segments, ...(operator === "-" ? [segmentOf(subject, part.quoted)] : [])];
  return (
    outcomes.some((segment) => segment.kind === "words" && !(segment.star && segment.quoted)) ||
    (operator === "+" && part.quoted && "all" in subject && !subject.star) ||
    (!part.quoted && segments.some((segment) => segment.quoted))
  );
}

function chooseWords(expansion: Expansion): Segment[] {
  const { part, operation, subject, present, segments, context } = expansion;
  const written = segments.length > 0 ? segments : asSegments(literal(""), expansion);
  const sides =
    operation.operator === "+"
      ? [written, nothingFor(expansion)]
      : [[segmentOf(subject, part.quoted)], written];
  const [then = [], otherwise = []] = sides.map((side) =>
    cutAtBlanks(side, context).flatMap((word) => toArguments(word, context)),
  );
  const traits = [...then, ...otherwise].reduce((all, argument) => all | argument.traits, 0);
  const words: Several = {
    kind: "several",
    expr: ifElse(present, [asList(then)], [asList(otherwise)]),
    traits,
  };
  return [{ kind: "words", words, quoted: true }];
}

function chooseText(expansion: Expansion, split: boolean): Segment[] {
  const {
    part,
    operation: { operator, colon },
    subject,
    present,
    segments,
    context,
  } = expansion;
  const other = segmentsValue(segments, context);
  if (operator === "+") {
    const quoted =
      part.quoted || (!split && segments.length > 0 && segments.every((segment) => segment.quoted));
    return asSegments(
      eitherValue(ifElse(present, [asText(other)], [str("")]), other, literal(""), false),
      expansion,
      quoted,
    );
  }
  const isEmptyDefault = other.expr.kind === "string" && other.known === "" && "one" in subject;
  if (isEmptyDefault && subject.one.unset === "no") return [segmentOf(subject, part.quoted)];
  return asSegments(
    withDefault(subject, [asText(other)], other, colon && !isEmptyDefault, context),
    expansion,
  );
}

export function expandFallback(
  part: Parameter,
  operation: Fallback,
  subject: Subject,
  context: Context,
  split: boolean,
): Segment[] {
  const { operator, colon, word } = operation;
  const present = presenceOf(subject, colon, part.quoted, context);
  if (present.kind === "bool" && present.value === (operator !== "+"))
    return present.value ? [segmentOf(subject, part.quoted)] : nothingFor({ part, subject, context });
  const segments = expandSegments(word, context, split).map((segment) =>
    segment.kind === "text" ? { ...segment, written: false } : segment,
  );
  const expansion = { part, operation, subject, present, segments, context };
  if (operator === "=") return asSegments(assignDefault(expansion), expansion);
  if (operator === "?") return expandRequired(expansion);
  if (present.kind === "bool") return segments.length > 0 ? segments : asSegments(literal(""), expansion);
  return split && givesWords(expansion) ? chooseWords(expansion) : chooseText(expansion, split);
}

/** `${name:=word}` */
function assignDefault({ part, operation, subject, segments, context }: Expansion): Value {
  const word = segmentsValue(segments, context);
  const { name, index } = part;
  if ("all" in subject || part.indirect || !/^[A-Za-z_]/.test(name))
    return refuse(context, `$${name} cannot be assigned in this way`, word);
  const value =
    subject.one.unset === "yes" ? word : withDefault(subject, [asText(word)], word, operation.colon, context);
  const assignment =
    typeof index === "object"
      ? assignElement(context, name, keyOfSubscript(context, name, index), value)
      : assignText(context, name, value);
  const assigned = atPoint(context, context.site.points?.get(operation) ?? context.site.after);
  const result = index ? subjectOf(part, assigned, "text") : { one: readOptional(assigned, name, "text") };
  const stored = segmentValue(segmentOf(result, true), context);
  return { ...stored, expr: after(assignment, stored.expr), known: undefined, source: undefined };
}
