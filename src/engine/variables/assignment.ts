/** `name=value` in all its forms. */
import { withoutSelfAssignment } from "../../analysis/assignments.js";
import { LETTERS_READ } from "../../model/variables.js";
import type { Block, Expr } from "../../nu/ast.js";
import { binary, int } from "../../nu/build.js";
import { mentions } from "../../nu/walk.js";
import type { ArrayLiteral, Assignment } from "../../syntax/bash/ast.js";
import { isSingle } from "../argument.js";
import { integerOf } from "../arithmetic/expression.js";
import { numberOf } from "../arithmetic/numbers.js";
import { atPoint, type Context, refuse } from "../context.js";
import { hoist } from "../temporaries.js";
import { asText, intValue, joinValues, literal, type Value } from "../value.js";
import { expandText, expandWord } from "../words/expand.js";
import { appendList, assignElement, assignList, assignMap, elementOf, keyOfSubscript } from "./arrays.js";
import { orEmpty } from "./read.js";
import { lookUp } from "./storage.js";
import { appendText, assignText } from "./write.js";

/** Expands the value now and gives the step that stores it at a later point: `local x=$x` reads before it declares. */
export function prepareAssignment(
  { name, index, append, value }: Assignment,
  outer: Context,
  shape = lookUp(outer, name).shape,
): (context: Context) => Block {
  if (value.kind === "array")
    return shape === "map" ? prepareMap(name, value, append, outer) : prepareList(name, value, append, outer);
  const text = expandText(index ? value : withoutSelfAssignment(name, value), outer);
  if (!index && append) return (context) => appendText(context, name, text);
  if (name === "OPTIND" && outer.program.plan.has("usesGetopts")) {
    return (context) => [
      ...assignText(context, name, text),
      ...assignText(context, LETTERS_READ, intValue(int(0))),
    ];
  }
  if (!index) return (context) => assignText(context, name, text);
  return (context) => {
    const key = keyOfSubscript(context, name, index);
    return setElement(context, name, append ? hoist(context, key, "index") : key, text, append);
  };
}

function setElement(context: Context, name: string, key: Expr, value: Value, append: boolean): Block {
  if (!append) return assignElement(context, name, key, value);
  const old = orEmpty(context, elementOf(context, name, key), name);
  const adds = context.point.attributeOf(name) === "i";
  return assignElement(
    context,
    name,
    key,
    adds ? intValue(binary(numberOf(context, old), "+", numberOf(context, value))) : joinValues([old, value]),
  );
}

/** Once some statements have filled the array, it is as the whole command leaves it. */
function filled(context: Context, statements: Block): Context {
  return statements.length > 0 ? atPoint(context, context.site.after) : context;
}

function prepareList(
  name: string,
  { elements }: ArrayLiteral,
  append: boolean,
  context: Context,
): (context: Context) => Block {
  const plain = elements.findIndex((element) => element.index);
  const leading = (plain < 0 ? elements : elements.slice(0, plain)).flatMap((element) =>
    expandWord(element.value, context),
  );
  const placed = (plain < 0 ? [] : elements.slice(plain)).map((element) => {
    const words = element.index
      ? [expandText(element.value, context)]
      : expandWord(element.value, context).map((word) =>
          isSingle(word)
            ? word
            : refuse(context, "an array mixes indexes with words that split", literal("")),
        );
    return {
      element,
      words: words.map((word) => ({
        ...word,
        expr: hoist({ ...context, hoistsAll: mentions(word.expr, name) }, word.expr, "item"),
      })),
    };
  });
  return (storing) => {
    const body = [
      ...(append && leading.length === 0 && placed.length > 0
        ? []
        : (append ? appendList : assignList)(storing, name, leading)),
    ];
    let next: Expr = int(0);
    for (const { element, words } of placed) {
      if (element.index) next = hoist(context, integerOf(element.index.arithmetic, context), "index");
      for (const word of words) {
        body.push(...setElement(filled(storing, body), name, next, word, element.append));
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
): (context: Context) => Block {
  const values = elements.map((element) => expandText(element.value, context));
  const entries = elements.every((element) => !element.index)
    ? values.flatMap((key, position) =>
        position % 2 === 0 ? [[key, values[position + 1] ?? literal("")] as const] : [],
      )
    : elements.map(
        ({ index }, position) =>
          [
            index
              ? expandText(index.key, context)
              : refuse(context, "an element of an associative array has no key", literal("")),
            values[position] ?? literal(""),
          ] as const,
      );
  const keys = entries.map(([key]) => key.known);
  const isLiteral =
    !append && (entries.length < 2 || (!keys.includes(undefined) && new Set(keys).size === keys.length));
  return (storing) => {
    if (isLiteral)
      return assignMap(
        storing,
        name,
        entries.map(([key, value]) => [asText(key), value]),
      );
    const body = append ? [] : [...assignMap(storing, name, [])];
    for (const [position, [key, value]] of entries.entries())
      body.push(
        ...setElement(filled(storing, body), name, asText(key), value, elements[position]?.append ?? false),
      );
    return body;
  };
}
