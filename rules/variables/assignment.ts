/** `name=value` in all its forms. */
import type { ArrayLiteral, Assignment, Word } from "../../src/bash/ast.js";
import { isSingle } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import { decline } from "../../src/engine/rule.js";
import { hoist } from "../../src/engine/temporaries.js";
import { asText, intValue, joinValues, literal, type Value } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { binary, int } from "../../src/nu/build.js";
import { mentions } from "../../src/nu/walk.js";
import { integerOf } from "../arithmetic/expression.js";
import { LETTERS_READ } from "../builtins/getopts.js";
import { numberOf } from "../arithmetic/numbers.js";
import { followPath } from "../project/paths.js";
import { expandText, expandWord } from "../words/expand.js";
import {
  appendList,
  asArray,
  assignElement,
  assignList,
  assignMap,
  elementOf,
  keyOfSubscript,
} from "./arrays.js";
import { orEmpty } from "./read.js";
import { lookUp } from "./storage.js";
import { appendText, assignText } from "./write.js";

/** Expands the value now and gives the step that stores it: `local x=$x` reads before it declares. */
export function prepareAssignment(
  { name, index, append, value }: Assignment,
  context: Context,
  shape = lookUp(context, name).shape,
): () => Block {
  if (value.kind === "array") {
    if (index) decline("bash cannot assign a list to an element");
    return shape === "map"
      ? prepareMap(name, value, append, context)
      : prepareList(name, value, append, context);
  }
  const text = expandText(index ? value : withoutSelfAssignment(name, value), context);
  if (!index && append) return () => appendText(context, name, text);
  if (name === "OPTIND" && context.unit.facts.has("getopts")) {
    return () => [...assignText(context, name, text), ...assignText(context, LETTERS_READ, intValue(int(0)))];
  }
  if (!index) {
    const rememberPath = followPath(name, value, context);
    return () => (rememberPath(), assignText(context, name, text));
  }
  return () => {
    asArray(context, name);
    const key = keyOfSubscript(context, name, index);
    return setElement(context, name, append ? hoist(context, key, "index") : key, text, append);
  };
}

/** In `x=${x:=default}` the inner assignment adds nothing. */
function withoutSelfAssignment(name: string, word: Word): Word {
  const parts = word.parts.map((part) => {
    const isOwn = part.kind === "parameter" && part.name === name && !part.index;
    return isOwn && part.operation?.kind === "fallback" && part.operation.operator === "="
      ? { ...part, operation: { ...part.operation, operator: "-" as const } }
      : part;
  });
  return parts.some((part, index) => part !== word.parts[index]) ? { ...word, parts } : word;
}

function setElement(context: Context, name: string, key: Expr, value: Value, append: boolean): Block {
  if (!append) return assignElement(context, name, key, value);
  const old = orEmpty(context, elementOf(context, name, key), name);
  const adds = context.unit.facts.has(`attribute:${lookUp(context, name).key}`, "i");
  return assignElement(
    context,
    name,
    key,
    adds ? intValue(binary(numberOf(context, old), "+", numberOf(context, value))) : joinValues([old, value]),
  );
}

function prepareList(
  name: string,
  { elements }: ArrayLiteral,
  append: boolean,
  context: Context,
): () => Block {
  const plain = elements.findIndex((element) => element.index);
  const leading = (plain < 0 ? elements : elements.slice(0, plain)).flatMap((element) =>
    expandWord(element.value, context),
  );
  const placed = (plain < 0 ? [] : elements.slice(plain)).map((element) => {
    const words = element.index
      ? [expandText(element.value, context)]
      : expandWord(element.value, context).map((word) =>
          isSingle(word) ? word : decline("an array mixes indexes with words that split"),
        );
    return {
      element,
      words: words.map((word) => ({
        ...word,
        expr: hoist({ ...context, hoistsAll: mentions(word.expr, name) }, word.expr, "item"),
      })),
    };
  });
  return () => {
    const body = [
      ...(append && leading.length === 0 && placed.length > 0
        ? []
        : (append ? appendList : assignList)(context, name, leading)),
    ];
    let next: Expr = int(0);
    for (const { element, words } of placed) {
      if (element.index) next = hoist(context, integerOf(element.index.arithmetic, context), "index");
      for (const word of words) {
        body.push(...setElement(context, name, next, word, element.append));
        next = next.kind === "int" ? int(next.value + 1n) : binary(next, "+", int(1));
      }
    }
    return body;
  };
}

function prepareMap(
  name: string,
  { elements }: ArrayLiteral,
  append: boolean,
  context: Context,
): () => Block {
  const values = elements.map((element) => expandText(element.value, context));
  const entries = elements.every((element) => !element.index)
    ? values.flatMap((key, position) =>
        position % 2 === 0 ? [[key, values[position + 1] ?? literal("")] as const] : [],
      )
    : elements.map(
        ({ index }, position) =>
          [
            expandText(index?.key ?? decline("an element of an associative array has no key"), context),
            values[position] ?? literal(""),
          ] as const,
      );
  const keys = entries.map(([key]) => key.known);
  const isLiteral =
    !append && (entries.length < 2 || (!keys.includes(undefined) && new Set(keys).size === keys.length));
  return () => {
    if (isLiteral)
      return assignMap(
        context,
        name,
        entries.map(([key, value]) => [asText(key), value]),
      );
    const start = append ? [] : assignMap(context, name, []);
    return [
      ...start,
      ...entries.flatMap(([key, value], position) =>
        setElement(context, name, asText(key), value, elements[position]?.append ?? false),
      ),
    ];
  };
}
