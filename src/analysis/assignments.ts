/** `name=value` in all its forms. */
import { Declined } from "../declined.js";
import { memoize } from "../memoize.js";
import { Fails } from "../model/status.js";
import { type Field, From, joined, number, type Text, unknown } from "../model/text.js";
import { isName, LETTERS_READ, Use } from "../model/variables.js";
import type { ArrayLiteral, Assignment, Parameter, Word, WordPart } from "../syntax/bash/ast.js";
import { forEachWordPart } from "../syntax/bash/walk.js";
import { literalText } from "../syntax/bash/words.js";
import { calculate, evaluate, followSubscript, setElement } from "./arithmetic.js";
import { readOptional, required } from "./parameters.js";
import { ownPath } from "./paths.js";
import { here, notePoint, type Place, setSetting, viewpointOf } from "./place.js";
import {
  addItems,
  assignItems,
  assignText,
  declareArray,
  readElement,
  resolved,
  shapeOf,
  useOf,
} from "./variables.js";
import { expandText, expandWord } from "./words.js";

/** Follows the value now and gives the step that stores it: `local x=$x` reads before it declares. */
export function prepareAssignment(
  assignment: Assignment,
  place: Place,
  declared?: "list" | "map",
): () => void {
  const { index, append, value, range } = assignment;
  const shape = declared ?? shapeOf(place, resolved(place, assignment.name));
  const store =
    value.kind === "array"
      ? prepareArray(value, append, shape === "map", place)
      : prepareText(assignment, value, place);
  if (value.kind === "array" && index)
    place.site.declined ??= new Declined("bash cannot assign a list to an element");
  return () => {
    notePoint(place, range);
    if (!place.site.declined) store(resolved(place, assignment.name));
  };
}

/** In `x=${x:=default}` the inner assignment adds nothing. */
export function withoutSelfAssignment(name: string, word: Word): Word {
  const parts = word.parts.map((part) => {
    const isOwn = part.kind === "parameter" && part.name === name && !part.index;
    return isOwn && part.operation?.kind === "fallback" && part.operation.operator === "="
      ? { ...part, operation: { ...part.operation, operator: "-" as const } }
      : part;
  });
  return parts.some((part, index) => part !== word.parts[index]) ? { ...word, parts } : word;
}

function appended(name: string, old: Text, value: Text, place: Place): Text {
  if (here(place).attributeOf(name) !== "i")
    return {
      ...joined([old, value]),
      form: undefined,
      source: undefined,
      origin: old.origin | value.origin | From.nonNumber,
    };
  for (const each of [old, value]) evaluate(each, place);
  return number(false, "calculation");
}

function prepareText(
  { name: written, index, append }: Assignment,
  word: Word,
  place: Place,
): (name: string) => void {
  const text = expandText(index ? word : withoutSelfAssignment(written, word), place);
  const path =
    place.script.sources.mayNameFiles && !index && !append ? ownPath(word, viewpointOf(place)) : undefined;
  return (name) => {
    if (index) {
      declareArray(place, name);
      followSubscript(place, name, index);
      return setElement(
        place,
        name,
        index,
        append ? appended(name, required(place, readElement(place, name)), text, place) : text,
      );
    }
    const reading = here(place).attributeOf(name) === "i" ? "number" : "default";
    assignText(
      place,
      name,
      append ? appended(name, readOptional(place, name, reading).value, text, place) : text,
    );
    if (name === "OPTIND" && place.script.declarations.features.has("usesGetopts"))
      assignText(place, LETTERS_READ, number());
    if (path !== undefined) qualify(place, "path", name, path);
  };
}

export function qualify(
  place: Place,
  kind: "reference" | "readonly" | "attribute" | "path",
  name: string,
  value: string,
  isLocal = place.run.state.get(name).local,
): void {
  place.script.declarations.qualified.add(name);
  setSetting(place, `${kind}:${name}`, value, isLocal);
}

function prepareArray(
  { elements }: ArrayLiteral,
  append: boolean,
  isMap: boolean,
  place: Place,
): (name: string) => void {
  const items = elements.flatMap(({ index, value, append: adds }): (Text | Field)[] => {
    if (!isMap && !index) return expandWord(value, place);
    const text = expandText(value, place);
    const key = index && (isMap ? expandText(index.key, place) : calculate(index.arithmetic, place));
    const isConstant = isMap && key?.form === "literal";
    return [adds ? unknown() : { ...text, constantIf: isConstant ? text.constantIf : undefined }];
  });
  const keys = elements.map(({ index }) => index && literalText(index.key));
  const hasRepeats = isMap && new Set(keys).size < keys.length;
  return (name) => {
    declareArray(place, name, isMap ? "map" : "list");
    const isIndexed = elements.some(({ index }) => index);
    if (isIndexed) useOf(place, name).uses |= Use.sparse;
    if (append) addItems(place, name, items);
    else assignItems(place, name, items);
    // Such an array is built in several steps.
    if (
      isMap
        ? hasRepeats || (items.some(({ constantIf }) => !constantIf) && keys.includes(undefined))
        : isIndexed
    )
      useOf(place, name).uses |= Use.irregular;
  };
}

/** The last `$(...)` of the assignments: its status is theirs. */
export const lastSubstitution = memoize((assignments: readonly Assignment[]) => {
  let found: { part: WordPart; direct: boolean } | undefined;
  for (const assignment of assignments) {
    forEachWordPart(assignment, (part) => {
      if (part.kind !== "commandSubstitution") return true;
      found = {
        part,
        direct:
          assignments.length === 1 &&
          assignment.value.kind === "word" &&
          assignment.value.parts.includes(part),
      };
      return false;
    });
  }
  return found;
});

/** Gives bits of `Fails`. */
export function assignAll(assignments: readonly Assignment[], outer: Place): number {
  const last = lastSubstitution(assignments);
  const substitution = last && { part: last.part, fails: 0 };
  const place = substitution ? { ...outer, substitution } : outer;
  for (const assignment of assignments) prepareAssignment(assignment, place)();
  const fails = substitution?.fails ?? Fails.never;
  // An error would skip the assignment, which a caller that carries on can see.
  const isSeen = fails & Fails.byRaising && assignments.some(({ name }) => !outer.run.state.get(name).local);
  return isSeen ? fails | Fails.withAnyCode : fails;
}

/** For the builtins that are given a variable by name, as in `read 'a[1]'`. */
export function referenceTo(
  text: string,
  place: Place,
): { name: string; index: Parameter["index"] } | undefined {
  if (isName(text) || text === LETTERS_READ) return { name: resolved(place, text), index: undefined };
  const reference = /^[A-Za-z_]\w*\[.+\]$/s.test(text) ? place.script.sources.referenceOf(text) : undefined;
  if (reference && !(reference instanceof Declined))
    return { name: resolved(place, reference.name), index: reference.index };
  place.site.declined ??= reference ?? new Declined(`"${text}" is not the name of a variable`);
  return undefined;
}

export function assignByName(place: Place, text: string, value: Text): void {
  const target = referenceTo(text, place);
  if (!target || typeof target.index === "string") return;
  if (!target.index) return assignText(place, target.name, value);
  declareArray(place, target.name);
  followSubscript(place, target.name, target.index);
  setElement(place, target.name, target.index, value);
}
