/** The reads and assignments of bash's arithmetic. */
import { Declined } from "../declined.js";
import { splicedOperators } from "../model/spliced-operators.js";
import { joined, number, type Text } from "../model/text.js";
import { DEEPEST_CALCULATION, isName, isNumberText, Use } from "../model/variables.js";

import type { Arithmetic, ArithmeticVariable, Subscript, Word } from "../syntax/bash/ast.js";
import { literalText, plainParameter } from "../syntax/bash/words.js";
import { expandParameter, readOptional, required } from "./parameters.js";
import { notePoint, type Place } from "./place.js";

import { isNatural, type Moments } from "./sign.js";
import { assumeAt } from "./site.js";
import {
  assignElement,
  assignText,
  declareArray,
  readElement,
  resolved,
  shapeOf,
  useAsNumber,
  useOf,
} from "./variables.js";
import { expandPieces, expandText } from "./words.js";

/** Bash evaluates text that is no number as a calculation of its own. */
export function evaluate(value: Text, place: Place): void {
  useAsNumber(value);
  if (value.known === undefined || isNumberText(value.known)) return;
  const parsed = place.script.sources.arithmeticOf(value.known);
  if (place.depth > DEEPEST_CALCULATION)
    place.site.declined ??= new Declined("a calculation refers to itself");
  else if (!(parsed instanceof Declined) && parsed.kind !== "unparsed" && !place.site.declined)
    follow(parsed, { ...place, depth: place.depth + 1 });
}

/** A plain variable is read as a number directly, so that it can stay one. */
export function evaluateWord(word: Word, place: Place): void {
  const part = plainParameter(word);
  if (part) notePoint(place, part.range);
  evaluate(
    part ? required(place, readOptional(place, part.name, "number")) : joined(expandPieces(word, place)),
    place,
  );
}

export function followSubscript(place: Place, name: string, { key, arithmetic }: Subscript): void {
  const shape = shapeOf(place, name);
  if (shape === "map") expandText(key, place);
  else follow(arithmetic, place);
}

/** In the idiomatic style a list is taken to have no gaps if it has items already, or is filled from index 0 on. */
function assumesNoGap(place: Place, name: string, { key }: Subscript): boolean {
  const { sources } = place.script;
  if (
    !sources.isIdiomatic(place.range) ||
    sources.options.withheld === "assume/well-formed-data" ||
    shapeOf(place, name) !== "list"
  )
    return false;
  const { assigned, values } = place.site.before.knowledgeOf(name);
  const index = plainParameter(key)?.name ?? literalText(key) ?? "";
  const startsAtZero = new RegExp(
    `\\b${index.replace(/\W/g, "")}( ?= ?0\\b| in (0|\\{0|"?\\$\\{!|\\$\\(seq 0))`,
  );
  const isDense = isName(index)
    ? startsAtZero.test(place.fragment.text)
    : /^\d$/.test(index) && assigned === "yes" && values?.length !== 0;
  if (isDense) assumeAt(place.site, "well-formed-data");
  return isDense;
}

export function setElement(place: Place, name: string, index: Subscript, value: Text): void {
  const { arithmetic } = index;
  const [length] =
    arithmetic.kind === "expanded" && arithmetic.word.parts.length === 1 ? arithmetic.word.parts : [];
  const isAppended =
    length?.kind === "parameter" && length.name === name && length.operation?.kind === "length";
  const use = useOf(place, name);
  const isFirst = arithmetic.kind === "number" && arithmetic.value === 0n;
  const isFromEnd =
    arithmetic.kind === "unary" && arithmetic.operator === "-" && arithmetic.operand.kind === "number";
  if (!isFirst && !isFromEnd && !isAppended && !assumesNoGap(place, name, index)) use.uses |= Use.sparse;
  assignElement(place, name, value);
}

function read(node: ArithmeticVariable, place: Place): void {
  notePoint(place, node.range);
  if (!node.index) return evaluate(required(place, readOptional(place, node.name, "number")), place);
  if (node.name === "BASH_REMATCH") place.script.declarations.features.add("readsRematch");
  const name = resolved(place, node.name);
  followSubscript(place, name, node.index);
  useAsNumber(
    required(
      place,
      shapeOf(place, name) === "scalar" ? readOptional(place, name, "presence") : readElement(place, name),
    ),
  );
}

function update(node: Extract<Arithmetic, { kind: "assign" | "step" }>, place: Place): void {
  const { target } = node;
  const name = resolved(place, target.name);
  const readsOld = node.kind === "step" || node.operator !== undefined;
  if (readsOld) read(target, place);
  else if (target.index) followSubscript(place, name, target.index);
  notePoint(place, target.range);
  if (node.kind === "assign") follow(node.value, place);
  const value = resultOf(node, place, readsOld || node.value.kind === "binary");
  if (target.index) {
    declareArray(place, name);
    setElement(place, name, target.index, value);
  } else assignText(place, name, value);
  notePoint(place, node.range);
}

export function pointOf({ site, fragment }: Pick<Place, "site" | "fragment">): Moments {
  return { fragment, at: (range) => site.points?.get(range) ?? site.before };
}

function resultOf(node: Arithmetic, place: Place, isCalculation: boolean): Text {
  const value = number(isNatural(node, pointOf(place)), isCalculation ? "calculation" : "number");
  const given = node.kind === "assign" && !node.operator ? node.value : node;
  return given.kind === "number" && given.value < 10n ** 18n
    ? { ...value, known: String(given.value), constantIf: [] }
    : value;
}

/** Follows each calculation that the word can be, if variables give its operators. */
function followOperators(word: Word, place: Place): boolean {
  const { site, fragment, script, run } = place;
  const found = splicedOperators(word, fragment.text, (name) => site.before.valuesOf(name), script.sources);
  for (const hole of found?.holes ?? []) expandParameter(hole, place);
  for (const { text, tree } of found?.calculations ?? [])
    run.state.perhaps(() =>
      follow(tree, { ...place, certain: false, fragment: { body: fragment.body, text } }),
    );
  return found !== undefined;
}

export function follow(node: Arithmetic, place: Place): void {
  const perhaps = (part: Arithmetic): void =>
    place.run.state.perhaps(() => follow(part, { ...place, certain: false }));
  switch (node.kind) {
    case "number":
      return;
    case "variable":
      return read(node, place);
    case "expanded":
      return followOperators(node.word, place) ? undefined : evaluateWord(node.word, place);
    case "unary":
      return follow(node.operand, place);
    case "binary":
      follow(node.left, place);
      return node.operator === "&&" || node.operator === "||"
        ? perhaps(node.right)
        : follow(node.right, place);
    case "conditional":
      follow(node.condition, place);
      return [node.then, node.otherwise].forEach(perhaps);
    case "assign":
    case "step":
      return update(node, place);
    case "unparsed":
      return followOperators(node.word, place) ? undefined : evaluate(expandText(node.word, place), place);
  }
}

/** Follows a calculation and gives its result. */
export function calculate(node: Arithmetic, place: Place): Text {
  follow(node, place);
  return resultOf(node, place, node.kind === "binary" || node.kind === "step");
}
