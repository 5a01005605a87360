/** `$name` and `${name...}`: finds the subject, then applies the operator. */
import { plainSpelling, readingOf } from "../../src/analysis/parameters.js";
import type { Several } from "../../src/engine/argument.js";
import { integerOf } from "../../src/engine/arithmetic/expression.js";
import { type Context, refuse, warn } from "../../src/engine/context.js";
import { traced } from "../../src/engine/dispatch.js";
import { assume, isIdiomatic } from "../../src/engine/style.js";
import { temporary } from "../../src/engine/temporaries.js";
import { asText, intValue, literal, textValue, type Value } from "../../src/engine/value.js";
import {
  elementOf,
  elementsOf,
  keyOfSubscript,
  keysOf,
  withGaps,
} from "../../src/engine/variables/arrays.js";
import { readArguments } from "../../src/engine/variables/positional.js";
import { type Optional, orEmpty, readOptional, readText } from "../../src/engine/variables/read.js";
import { checkStackDepth } from "../../src/engine/variables/special.js";
import { lookUp } from "../../src/engine/variables/storage.js";
import { looksOfPart } from "../../src/engine/words/assumed.js";
import { tracedValue } from "../../src/engine/words/expand.js";
import { parameterRule } from "../../src/engine/words/rules.js";
import { type Segment, separators } from "../../src/engine/words/segments.js";
import { ignoresOrder } from "../../src/model/entry-order.js";
import { May } from "../../src/model/traits.js";
import { isName, type Reading } from "../../src/model/variables.js";
import { Looks } from "../../src/model/word-shapes.js";
import { binary, closure, ifElse, int, list, spread, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Parameter } from "../../src/syntax/bash/ast.js";
import { expandFallback, isPresent } from "./fallback.js";
import { indirectSubject, namesWithPrefix } from "./indirect.js";
import { applyOperation } from "./operations.js";

/** What an expansion is about, before its operator. */
export type Subject = { readonly one: Optional } | { readonly all: Several; readonly star: boolean };

export function subjectOf(
  part: Pick<Parameter, "name" | "index">,
  context: Context,
  reading: Reading,
): Subject {
  const { name, index } = part;
  if (name === "@" || name === "*") return { all: readArguments(context), star: name === "*" };
  checkStackDepth(
    context,
    name,
    index === undefined ||
      (typeof index === "object" && index.arithmetic.kind === "number" && index.arithmetic.value === 0n),
  );
  if (index === "@" || index === "*") return { all: elementsOf(context, name), star: index === "*" };
  return {
    one: index
      ? elementOf(context, name, keyOfSubscript(context, name, index))
      : readOptional(context, name, reading),
  };
}

export function expandParameter(written: Parameter, context: Context, split: boolean): Segment[] {
  const part = plainSpelling(written, context.fragment);
  const { operation } = part;
  if (operation?.kind === "names" || operation?.kind === "keys") return [expandNames(part, context)];
  if (slicesScalar(part, context)) return expandParameter({ ...part, index: undefined }, context, split);
  const subject = (part.indirect ? indirectSubject : subjectOf)(part, context, readingOf(part));
  if (operation?.kind === "fallback") return expandFallback(part, operation, subject, context, split);
  return "one" in subject
    ? [{ kind: "text", quoted: part.quoted, value: expandOne(part, subject.one, context) }]
    : [expandAll(part, subject.all, subject.star, context)];
}

/** `${!prefix@}` and `${!array[@]}` */
function expandNames(part: Parameter, context: Context): Segment {
  const { name, index, operation, quoted } = part;
  const star = index === "*";
  if (star && !quoted && separators(context).known === "")
    warn(
      context,
      "with IFS empty, bash joins these names into one word, and the translation does not; use `@` in place of `*`",
    );
  if (operation?.kind === "names")
    return { kind: "words", words: namesWithPrefix(name, context), quoted, star };
  noteMapOrder(part, context);
  return { kind: "words", words: keysOf(context, name), quoted, star };
}

/** `${name[@]:1}` cuts the text of a variable that is no array. */
function slicesScalar({ name, index, operation, indirect }: Parameter, context: Context): boolean {
  if (operation?.kind !== "slice" || typeof index !== "string" || indirect || !isName(name)) return false;
  const { assignments, shape } = lookUp(context, name);
  return assignments > 0 && shape === "scalar";
}

/** Spares a regex the flag that lets `.` match a newline. */
function isOneLine(part: Parameter, context: Context): boolean {
  return isIdiomatic(context) && !(looksOfPart(part, context) & (Looks.words | Looks.lines | Looks.output));
}

function expandOne(part: Parameter, one: Optional, context: Context): Value {
  const { name, operation } = part;
  const value = orEmpty(context, one, name);
  if (!operation) return value;
  const changed = applyOperation(
    isOneLine(part, context) ? { ...value, traits: value.traits & ~May.holdNewline } : value,
    operation,
    context,
  );
  // An unset variable gives nothing, where an empty one gives a pair of quotes.
  if (operation.kind === "transform" && operation.letter === "Q" && one.unset !== "no")
    return textValue(ifElse(isPresent(one, false), [changed.expr], [str("")]));
  return tracedValue(changed, context, parameterRule);
}

function expandAll(part: Parameter, all: Several, star: boolean, context: Context): Segment {
  const { operation, quoted } = part;
  if (operation?.kind === "length") {
    const length = intValue(nu`${all.integers ?? all.expr} | length`);
    return { kind: "text", quoted, value: tracedValue(length, context, parameterRule) };
  }
  noteMapOrder(part, context);
  if (!operation) return { kind: "words", words: all, quoted, star };
  const changed =
    operation.kind === "slice"
      ? sliceOf(part, all, operation, context)
      : eachOf(all, (item) => applyOperation(item, operation, context), context);
  const expr = traced(changed.expr, { ...context, rule: parameterRule.id });
  return { kind: "words", words: { ...changed, expr }, quoted, star };
}

/** Bash lists the entries in the order of its hash table. */
function noteMapOrder(part: Parameter, context: Context): void {
  const { name } = part;
  if (!/^\w+$/.test(name) || lookUp(context, name).shape !== "map" || ignoresOrder(part, context.fragment))
    return;
  warn(
    { ...context, rule: parameterRule.id },
    `the entries of ${name} come in the order in which they were added, and not in bash's own order; sort the keys if the order matters`,
  );
}

function eachOf(all: Several, apply: (item: Value) => Value, context: Context): Several {
  const item = temporary(context, "item");
  const value = apply({ expr: item, type: "string", traits: all.traits });
  return {
    kind: "several",
    expr: nu`${all.expr} | each ${closure([item.name], [asText(value)])}`,
    traits: value.traits,
  };
}

function sliceOf(
  { name }: Parameter,
  all: Several,
  slice: Extract<Parameter["operation"], { kind: "slice" }>,
  context: Context,
): Several {
  const offset = integerOf(slice.offset, context);
  const length = slice.length && integerOf(slice.length, context);
  const positional = name === "@" || name === "*";
  const gaps = positional ? undefined : withGaps(context, name);
  const first = positional ? 1n : 0n;
  if (length?.kind === "int" && length.value < 0n)
    return refuse(context, "a list is sliced with a negative length", all);
  const take = length && nu`first ${length}`;
  const { traits, choices } = all;
  if (offset.kind === "int" && offset.value >= first && !gaps) {
    const skipped = offset.value - first;
    return {
      kind: "several",
      expr: nu`${all.expr} | ${skipped > 0n && nu`skip ${skipped}`} | ${take}`,
      traits,
      choices,
    };
  }
  // Only a list that is too short would reach back to `$0`, or give nothing.
  if (
    offset.kind === "int" &&
    offset.value < 0n &&
    !gaps &&
    isIdiomatic(context) &&
    assume(context, "set-variables")
  )
    return { kind: "several", expr: nu`${all.expr} | last ${-offset.value} | ${take}`, traits, choices };
  if (!gaps && isIdiomatic(context) && offset.kind !== "int" && assume(context, "well-formed-data")) {
    const skipped = positional ? binary(offset, "-", int(1)) : offset;
    return { kind: "several", expr: nu`${all.expr} | skip ${skipped} | ${take}`, traits, choices };
  }
  const whole = positional ? list([asText(readText(context, "0")), spread(all.expr)]) : (gaps ?? all.expr);
  const rest = nu`${whole} | from-index ${offset} | ${gaps && nu`compact | into string`} | ${take}`;
  return {
    kind: "several",
    expr: rest,
    traits: traits | (positional ? literal(" *").traits | May.holdNonDigit : 0),
  };
}
