/** `${!name}`: a look-up among the variables that the name can stand for. */
import { arrayNamedBy, namedBy, patternOfNames } from "../../src/analysis/parameters.js";
import { Declined } from "../../src/declined.js";
import type { Several } from "../../src/engine/argument.js";
import { numberOf } from "../../src/engine/arithmetic/numbers.js";
import { type Context, refuse } from "../../src/engine/context.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { sharing } from "../../src/engine/temporaries.js";
import { asCertainInt, asText, knownPrefix, textValue, type Value } from "../../src/engine/value.js";
import { elementOf } from "../../src/engine/variables/arrays.js";
import { readArguments } from "../../src/engine/variables/positional.js";
import { type Optional, orEmpty, UNSET } from "../../src/engine/variables/read.js";
import { lookUp, resolveName } from "../../src/engine/variables/storage.js";
import { tracedValue } from "../../src/engine/words/expand.js";
import { indirectRule } from "../../src/engine/words/rules.js";
import { segmentValue } from "../../src/engine/words/segments.js";
import { choicesOf, FROM_CALLER, May } from "../../src/model/traits.js";
import type { Reading } from "../../src/model/variables.js";
import type { Expr, MatchArm } from "../../src/nu/ast.js";
import { binary, concat, int, list, partsOf, str } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import type { Parameter } from "../../src/syntax/bash/ast.js";
import { type Subject, subjectOf } from "./parameter.js";

function textOf(subject: Subject, context: Context): Value {
  return "one" in subject
    ? subject.one.value
    : segmentValue({ kind: "words", words: subject.all, quoted: true }, context);
}

/** Loaded code may have set variables that the script never names. */
function variablesByName({ program }: Context): Expr {
  return program.plan.analysis.declarations.features.has("loadsCode")
    ? nu`$env | merge ($env.vars? | default {} | compact)`
    : nu`$env`;
}

export function indirectSubject(part: Parameter, context: Context, reading: Reading): Subject {
  const target = resolveName(context, part.name);
  if (target !== part.name)
    return {
      one: {
        value: { expr: str(target), type: "string", traits: May.holdNonDigit, known: target },
        unset: "no",
      },
    };
  const holder = subjectOf(part, context, "text");
  return lookUpByName(
    "one" in holder ? orEmpty(context, holder.one, part.name) : textOf(holder, context),
    context,
    reading,
    patternOfNames(part, context.point, context.fragment),
  );
}

function subjectNamed(text: string, context: Context, reading: Reading): Subject {
  const reference = context.program.sources.referenceOf(text);
  return reference instanceof Declined
    ? refuse(context, reference.message, { one: UNSET })
    : subjectOf(reference, context, reading);
}

/** The element that a text such as `name[$key]` names. */
function elementNamed(array: string, { expr }: Value, context: Context): Optional {
  const parts = [...partsOf(expr)];
  const last = parts.pop();
  if (typeof last !== "string" || !last.endsWith("]"))
    return refuse(context, "the element that it names is known only at run time", UNSET);
  const inner = [(parts.shift() as string).slice(array.length + 1), ...parts, last.slice(0, -1)].filter(
    (part) => part !== "",
  );
  const key = concat(inner);

  return elementOf(
    context,
    array,
    lookUp(context, array).shape === "map" ? key : numberOf(context, textValue(key)),
  );
}

/** The variable that a value names. */
export function lookUpByName(name: Value, context: Context, reading: Reading, pattern?: RegExp): Subject {
  if (name.known !== undefined) return subjectNamed(name.known, context, reading);
  const array = arrayNamedBy(knownPrefix(name));
  if (array !== undefined && lookUp(context, array).shape !== "scalar")
    return { one: elementNamed(array, name, context) };
  const position = asCertainInt(name);
  if (position) {
    const { expr, traits } = readArguments(context);
    const index = binary(position, "-", int(1));
    const isLast = printInline(position) === printInline(nu`${expr} | length`);
    return {
      one: {
        value: {
          expr: isLast
            ? nu`${expr} | last`
            : nu`${expr} | ${isIdiomatic(context) ? nu`get --optional ${index}` : nu`at ${index}`}`,
          type: "string",
          traits,
        },
        unset: "maybe",
      },
    };
  }
  const named = namedBy(choicesOf(name), knownPrefix(name), context.point, pattern).map((text) => ({
    text,
    subject: subjectNamed(text, context, reading),
  }));
  if (named.some(({ subject }) => "all" in subject))
    return refuse(context, "the array that it names is known only at run time", { one: UNSET });
  const values = named.map(({ subject }) => textOf(subject, context));
  const isOpen = !choicesOf(name);
  const seesShared = isOpen && context.program.plan.analysis.declarations.features.has("loadsCode");
  const arms = named.flatMap(({ text }, index): MatchArm[] => {
    const body = values.slice(index, index + 1).map(asText);
    // The last arm finds these by itself.
    const isShared = seesShared && body.every((value) => printInline(value) === `$env.vars.${text}`);
    return isShared ? [] : [{ patterns: [str(text)], body }];
  });

  const expr = sharing(context, asText(name), (shared): Expr => {
    const fromEnvironment = nu`${variablesByName(context)} | get --optional ${shared}`;
    if (arms.length === 0) return fromEnvironment;
    return {
      kind: "match",
      subject: shared,
      arms: isOpen ? [...arms, { patterns: [], body: [fromEnvironment] }] : arms,
    };
  });
  const traits = values.reduce((all, value) => all | value.traits, isOpen ? FROM_CALLER : 0);
  const one: Optional = {
    value: tracedValue({ expr, type: "string", traits }, context, indirectRule),
    unset: "maybe",
  };
  return { one };
}

/** `${!prefix@}` */
export function namesWithPrefix(prefix: string, context: Context): Several {
  const own = context.program.plan
    .assignedNames()
    .filter((name) => name.startsWith(prefix) && !context.point.run.declarations.isInEnvironment(name))
    .flatMap((name) => {
      const { assigned, unset, values } = context.point.knowledgeOf(name);
      if (assigned === "no" || (unset && values?.length === 0)) return [];
      return assigned === "yes" && !unset
        ? [str(name)]
        : refuse(context, `whether ${name} is set is known only at run time`, []);
    });
  const expr = nu`${variablesByName(context)} | columns | where $it starts-with ${prefix} | ${own.length > 0 && nu`append ${list(own)} | uniq`} | sort`;
  return { kind: "several", expr, traits: May.holdNonDigit };
}
