/** `local`, `declare`, `export`, `readonly` and `unset` */
import { Declined } from "../declined.js";
import { declaredBy, declaredShape, type Declaring, parseDeclaring } from "../model/builtins/declare.js";
import { writtenElement } from "../model/builtins/index.js";
import { UNKNOWN_NAME } from "../model/effects.js";
import { Fails } from "../model/status.js";
import { type Field, joined, literalOf, one, prefixOf, unknown } from "../model/text.js";
import { isName, Use, USUALLY_EXPORTED } from "../model/variables.js";
import type { Assignment, Word } from "../syntax/bash/ast.js";
import { followSubscript } from "./arithmetic.js";
import { prepareAssignment, qualify, referenceTo } from "./assignments.js";
import { exposeVariables } from "./imports.js";
import { UNSET } from "./knowledge.js";
import { followExport } from "./exports.js";
import { here, type Place, setSetting } from "./place.js";
import { print } from "./streams.js";
import {
  addItems,
  assignItems,
  declareArray,
  noteAssignment,
  noteExport,
  readStored,
  resolved,
  shapeOf,
  unsetVariable,
  useOf,
} from "./variables.js";
import { needArguments, REMOVED, versionSetting } from "./variants.js";
import { expandText, expandWord, wordOf } from "./words.js";

interface Declaration {
  readonly name: string;
  readonly assignment?: Assignment | undefined;
}

function declarationsIn(field: Field, { range }: Word, place: Place): (Declaration | undefined)[] {
  const texts =
    field.count === "one" ? [field.pieces ?? [field]] : field.words?.map((text) => [literalOf(text)]);
  return (texts ?? [[unknown()]]).map((pieces) => {
    const declared = declaredBy(pieces);
    const named = pieces.slice(0, pieces.findIndex(({ known }) => known?.includes("=")) >>> 0);
    if (!declared) needArguments(place, field.unsplit ? [field.unsplit] : named, "name");
    if (declared?.rest === undefined) return declared;
    const { name, append, rest, later } = declared;
    const value = wordOf(one(joined([literalOf(rest), ...later])), place);
    return { name, assignment: { name, index: undefined, append, value, range } };
  });
}

function makeLocal(name: string, place: Place): void {
  const { state } = place.run;
  // A local is exported if the variable that it hides is.
  if (USUALLY_EXPORTED.test(name)) noteExport(place, name);
  if (!state.get(name).local) {
    state.set(name, { ...UNSET, local: true });
    if (here(place).attributeOf(name)) qualify(place, "attribute", name, "");
  }
  useOf(place, name).uses |= Use.declared;
  place.script.declarations.locals.add(name);
}

function makeReference({ name, assignment }: Declaration, isLocal: boolean, place: Place): void {
  const value = assignment?.value.kind === "word" ? expandText(assignment.value, place) : unknown();
  if (value.known !== undefined && isName(value.known) && value.known !== name)
    return qualify(place, "reference", name, value.known, isLocal);
  needArguments(place, [value], "name");
  place.site.declined ??= new Declined(`the variable that ${name} refers to is known only at run time`);
}

function withoutValue(name: string, isNew: boolean, place: Place): void {
  if (shapeOf(place, name) === "scalar") {
    if (isNew && name !== "IFS") noteAssignment(place, name, UNSET);
  } else if (isNew || here(place).knowledgeOf(name).assigned === "no") assignItems(place, name, []);
}

/** Follows the value now, and gives the step that declares the variable: bash expands all the words first. */
function prepareDeclaration(
  { name: written, assignment }: Declaration,
  { flags, isLocal }: Declaring,
  place: Place,
): () => void {
  const isNewHere = (): boolean => isLocal && !place.run.state.get(written).local;
  const shape = declaredShape(flags, isNewHere());
  const store = assignment && prepareAssignment(assignment, place, shape);
  return () => {
    const isNew = isNewHere();
    if (isLocal) makeLocal(written, place);
    const name = resolved(place, written);
    const exporting = flags.includes("x") && shapeOf(place, name) === "scalar" && followExport(place, name);
    if (flags.includes("x") && !exporting) noteExport(place, name);
    if (exporting === "late" && !store) readStored(place, name, "presence");
    if (/[aA]/.test(flags)) declareArray(place, name, shape);
    const attribute = /[ilu]/.exec(flags)?.[0];
    if (attribute) qualify(place, "attribute", name, attribute);
    if (flags.includes("r")) place.script.declarations.qualified.add(name);
    if (store) store();
    else withoutValue(name, isNew, place);
    if (!flags.includes("r")) return;
    useOf(place, name).uses |= Use.readonly;
    qualify(place, "readonly", name, "on");
  };
}

/** `export "$line"` sets variables whose names are known only at run time. */
function exportWords(fields: readonly Field[], place: Place): void {
  const prefixes = fields.map((field) => (field.count === "one" ? prefixOf(field) : ""));
  place.site.form = "exportWords";
  exposeVariables(place, (name) =>
    prefixes.some((prefix) => (prefix === "" ? !/[a-z]/.test(name) : name.startsWith(prefix))),
  );
}

/** Gives bits of `Fails`. */
export function followDeclaring(builtin: string, words: readonly Word[], place: Place): number {
  const { site } = place;
  const { sources } = place.script;
  if (
    builtin === "export" &&
    words.length === 0 &&
    sources.options.structured &&
    sources.isIdiomatic(place.range)
  )
    return (print(place, unknown()), Fails.never);
  const declaring = parseDeclaring(builtin, words, place.run.unit.variant !== undefined);
  if (declaring instanceof Declined) return ((site.declined ??= declaring), Fails.never);
  const { flags, operands, isLocal, ofFunctions } = declaring;
  const expanded = operands.map((word) => (word.assignment && !ofFunctions ? [] : expandWord(word, place)));
  place.shell.changesProcess ||= ofFunctions && flags.includes("x");
  if (ofFunctions) return /[xr]/.test(flags) ? Fails.never : (print(place, unknown()), Fails.withOne);
  const declarations = operands.flatMap((word, index) =>
    word.assignment
      ? [{ name: word.assignment.name, assignment: word.assignment }]
      : (expanded[index] ?? []).flatMap((field) => declarationsIn(field, word, place)),
  );
  const known = declarations.filter((each) => each !== undefined);
  if (known.length < declarations.length) {
    const fields = expanded.flat();
    const areComputed =
      operands.every((word) => !word.assignment) &&
      fields.every((field) => field.known === undefined && !field.words);
    if (areComputed && !isLocal && !/[^gx]/.test(flags)) exportWords(fields, place);
    else site.declined ??= new Declined(UNKNOWN_NAME);
  } else if (flags.includes("n")) for (const each of known) makeReference(each, isLocal, place);
  else
    for (const declare of known.map((each) => prepareDeclaration(each, declaring, place)))
      if (!site.declined) declare();
  return Fails.never;
}

function unsetOne(text: string, flags: string, place: Place): void {
  const { sources, declarations } = place.script;
  const isFunction =
    flags.includes("f") ||
    (!flags.includes("v") && sources.outline.functions.has(text) && !declarations.assignedGlobals.has(text));
  if (isFunction) {
    declarations.removedFunctions.add(text);
    return setSetting(place, versionSetting(text), REMOVED);
  }
  const target = referenceTo(text, place);
  if (!target) return;
  const { name, index } = target;
  if (here(place).qualifier("readonly", name).includes("on"))
    place.site.declined ??= new Declined(`${name} is read-only`);
  else if (typeof index !== "object") unsetVariable(place, name);
  else {
    declareArray(place, name);
    followSubscript(place, name, index);
    useOf(place, name).uses |= Use.sparse;
    addItems(place, name, []);
  }
}

/** The names that a word stands for. Expansions inside a subscript are left to be made with it. */
function namesIn(word: Word, place: Place): readonly string[] {
  const element = writtenElement(word, place.fragment.text);
  if (element) return [element];
  return expandWord(word, place).flatMap((field) => {
    const names = field.known ?? field.words;
    if (names !== undefined) return names;
    needArguments(place, [field.unsplit ?? field], "name");
    place.site.declined ??= new Declined(UNKNOWN_NAME);
    return [];
  });
}

export function followUnset(words: readonly Word[], place: Place): number {
  const { site } = place;
  const texts = words.flatMap((word) => namesIn(word, place));
  const flags = texts.filter((text) => text.startsWith("-")).join("");
  if (/[^-fv]/.test(flags)) site.declined ??= new Declined("its option is not translated");
  for (const text of site.declined ? [] : texts) if (!text.startsWith("-")) unsetOne(text, flags, place);
  return Fails.never;
}
