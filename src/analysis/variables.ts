/** Follows reads and assignments of variables, and records how each is used. */
import { Declined } from "../declined.js";
import { asColour } from "../model/colours.js";
import { anyOf, EMPTY, type Field, From, literalOf, number, type Text, unknown } from "../model/text.js";
import { choicesOf, FROM_CALLER, isNumeral, may, May } from "../model/traits.js";
import {
  ALWAYS_SET,
  ALWAYS_SET_TRAITS,
  isExpectedFromCaller,
  isPlainVariable,
  PRESETS,
  type Reading,
  Use,
  USUALLY_EXPORTED,
  type VariableUse,
} from "../model/variables.js";
import { either, holding, type Knowledge, knowledgeOfText, UNSET } from "./knowledge.js";
import { noteUnexported, noteUnset } from "./exports.js";
import { here, type Place, setSetting } from "./place.js";
import type { Point } from "./point.js";
import { familyOf } from "./unit.js";

/** A value that may be unset. */
export interface Optional {
  readonly value: Text;
  readonly unset: "no" | "maybe" | "yes";
}

export const NOT_SET: Optional = { value: EMPTY, unset: "yes" };

export function resolved(place: Place, name: string): string {
  if (!place.script.declarations.qualified.has(name)) return name;
  const target = here(place).resolve(name);
  if (target === undefined)
    place.site.declined ??= new Declined(`the variable that ${name} refers to is known only at run time`);
  return target ?? name;
}

/** `name` is resolved already. */
export function useOf({ run }: Place, name: string): VariableUse {
  return run.use(name, run.state.get(name).local);
}

export function shapeOf(place: Place, name: string): "scalar" | "list" | "map" | "either" {
  const { arrayNames, arrays } = place.script.declarations;
  if (!arrayNames.has(name)) return "scalar";
  const { variant } = place.run.unit;
  const isLocal = variant !== undefined && place.run.state.get(name).local;
  // A function may be using its caller's local, and a callee may be filling this one.
  for (const owner of isLocal
    ? [` in ${familyOf(variant.definition)}`, ""]
    : ["", ...(variant ? [" in any"] : [])]) {
    const [isMap, isList] = [arrays.has(`map ${name}${owner}`), arrays.has(`list ${name}${owner}`)];
    const isOwn = owner !== " in any" && (owner !== "" || !isLocal);
    if (isMap) return isOwn || !isList ? "map" : "either";
    if (isList) return "list";
  }
  return "scalar";
}

export function declareArray(place: Place, name: string, shape: "list" | "map" = "list"): void {
  const { arrayNames, arrays } = place.script.declarations;
  const use = useOf(place, name);
  const { variant } = place.run.unit;
  use.uses |= shape === "map" ? Use.map : Use.list;
  arrayNames.add(name);
  if (shape === "list" && !use.isLocal && shapeOf(place, name) === "map") return;
  const owners = use.isLocal && variant ? [` in ${familyOf(variant.definition)}`, " in any"] : [""];
  for (const owner of owners) arrays.add(`${shape} ${name}${owner}`);
}

/** Records a read of the value that the name has at a point, also one that a called function makes. */
export function noteRead(point: Point, name: string, known: Knowledge): void {
  const { run } = point;
  const own = point.own(name);
  const use = run.use(name, own.local);
  if (own.foreign) use.uses |= Use.shared | Use.escapes;
  if (point.mayChangeLater(name, known)) use.uses |= Use.shared | Use.escapes | Use.readByTrap;
  if (known.assigned === "maybe") use.uses |= Use.irregular;
  if (own.assigned !== "yes" && run.unit.variant) run.reads.add(name);
}

/** What the script has not set may have come from loaded code. Where `$env` can change later, capitals are read there. */
function noteLoaded(point: Point, name: string, { script: { declarations, sources } }: Place): void {
  if (!isPlainVariable(name) || !point.setting("imported", "no").includes("yes")) return;
  const mayChange = sources.options.module === true || declarations.features.has("exportsByName");
  if (/[a-z]/.test(name) || !mayChange || declarations.assignedGlobals.has(name))
    declarations.exposed.add(name);
}

function readKnowledge(place: Place, name: string): Knowledge {
  const point = here(place);
  const known = point.knowledgeOf(name);
  if (known.assigned !== "yes" && place.script.declarations.features.has("loadsCode"))
    noteLoaded(point, name, place);
  noteRead(point, name, known);
  if (!place.deferred && !may(known, May.beLeftByLoop)) return known;
  if (!place.deferred || !known.local) place.script.declarations.readAfterLoop.add(name);
  return { ...known, traits: known.traits & ~May.beLeftByLoop };
}

function textOf({ traits, origin, values }: Knowledge, source: VariableUse, isKnown: boolean): Text {
  return {
    traits,
    origin,
    known: isKnown && values?.length === 1 ? values[0] : undefined,
    choices: values?.length ? values : undefined,
    source,
    constantIf: [source],
  };
}

/** The value of a variable that may be unset, where unset counts as empty. */
function uncertainText(place: Place, use: VariableUse, known: Knowledge, reading: Reading): Optional {
  if (reading === "number") use.uses |= Use.readAsZero;
  else if (reading !== "presence") use.uses |= Use.givenText;
  const mustBeSet =
    reading !== "default" && !use.name.startsWith(":") && here(place).isCertainlyOn("nounset");
  if (reading === "presence" || mustBeSet) use.uses |= Use.nullable;
  const choices = known.values ? [...new Set([...known.values, ""])] : undefined;
  const value = {
    traits: known.traits | May.beEmpty,
    origin: known.origin | From.nonNumber,
    choices,
    source: use,
  };
  return { value, unset: "maybe" };
}

function runsOnce({ run, loopDepth, deferred }: Place): boolean {
  return !run.unit.variant && loopDepth === 0 && !deferred;
}

function readUncertain(place: Place, name: string, known: Knowledge, reading: Reading): Optional {
  const { declarations } = place.script;
  const use = useOf(place, name);
  const origin = known.origin | From.runTime | From.nonNumber;
  if (ALWAYS_SET.has(name) && !known.unset)
    return { value: { ...unknown(ALWAYS_SET_TRAITS | known.traits, origin), source: use }, unset: "no" };
  if (name === "!")
    return known.assigned === "no" ? NOT_SET : { value: unknown(known.traits, origin), unset: "no" };
  const isTest = !place.checked || reading === "default" || reading === "presence";
  // After a loop, an early pass may not know yet of the assignments in it.
  const isUntouched = known.assigned === "no" && !place.script.firstAssignments.has(name);
  if (isTest && isUntouched && runsOnce(place) && /[a-z]/.test(name)) declarations.testedFirst.add(name);
  const isInherited = isExpectedFromCaller(name, reading, known, declarations.testedFirst);
  if (isInherited && reading === "text" && isUntouched) use.inheritedAt = place.site;
  const isNeverAssigned =
    known.assigned === "no" && !PRESETS.has(name) && !declarations.assignedGlobals.has(name);
  const fromCaller: Optional = {
    value: { ...unknown(FROM_CALLER | known.traits, origin | From.environment), source: use },
    unset: "maybe",
  };
  if (known.assigned === "no")
    return isInherited || isNeverAssigned || declarations.isOpen(name) ? fromCaller : NOT_SET;
  const own = uncertainText(place, use, known, reading);
  if (isInherited) use.uses |= Use.inherited | Use.givenText;
  return isInherited || declarations.isOpen(name) || USUALLY_EXPORTED.test(name) ? fromCaller : own;
}

export function readStored(place: Place, written: string, reading: Reading): Optional {
  const name = resolved(place, written);
  if (shapeOf(place, name) !== "scalar") return readElement(place, name);
  const { colours, readVerbatim } = place.script.declarations;
  if (reading !== "escapes" && colours.has(name)) readVerbatim.add(name);
  const known = readKnowledge(place, name);
  if (name === "PATH" && !known.unset) return { value: unknown(FROM_CALLER & ~May.beEmpty), unset: "no" };
  if (known.assigned === "yes" && !known.unset)
    return { value: textOf(known, useOf(place, name), true), unset: "no" };
  return known.assigned === "yes" && known.values?.length === 0
    ? NOT_SET
    : readUncertain(place, name, known, reading);
}

/** What any element of an array may be. */
export function readItems(place: Place, name: string): Text {
  const { traits, origin, values } = readKnowledge(place, name);
  return { traits, origin: origin | From.runTime, choices: values ?? undefined, source: useOf(place, name) };
}

export function readElement(place: Place, name: string): Optional {
  const { traits, origin, choices, source } = readItems(place, name);
  const value = {
    traits: traits | May.beEmpty,
    origin: origin | From.nonNumber,
    choices: choices && [...choices, ""],
    source,
  };
  return { value, unset: "maybe" };
}

function noteArguments(place: Place): void {
  const { run } = place;
  run.trapReadsArguments ||= place.deferred !== false;
  run.usesArguments ||= run.state.get("@").foreign;
  run.isEnclosed ||= run.usesArguments;
}

export function readArguments(place: Place): Field {
  const { traits, origin, values } = place.run.state.get("@");
  noteArguments(place);
  place.run.takesList = true;
  const count = here(place).leastCount() > 0 ? "some" : "any";
  return { traits, origin: origin | From.runTime, choices: values ?? undefined, count };
}

export function readPosition(place: Place, index: number, reading: Reading): Optional {
  const { run } = place;
  const { knowledge, isPresent, fixed } = here(place).position(index);
  const use = run.use(String(index), true);
  noteArguments(place);
  run.positions = Math.max(run.positions, index);
  const uncertain = knowledge.unset && uncertainText(place, use, knowledge, reading);
  if (uncertain && !isPresent) return uncertain;
  return { value: { ...textOf(knowledge, use, fixed !== undefined), constantIf: undefined }, unset: "no" };
}

export function useAsNumber({ source }: Text): void {
  if (source) source.uses |= Use.readAsNumber;
}

function typeOfLiteral(text: string): number {
  if (isNumeral(text)) return Use.givenNumeral;
  return text === "true" || text === "false" ? Use.givenTruth : Use.givenText;
}

/** Records the type of a value that is stored in a variable. */
export function noteType(use: VariableUse, { form, known, source, origin, constantIf, traits }: Text): void {
  if (form === "literal") use.uses |= typeOfLiteral(known ?? "");
  else if (form === "truth") use.uses |= Use.givenTruth;
  else if (form) use.uses |= Use.givenNumber | (form === "calculation" ? Use.givenCalculation : 0);
  else if (source) {
    (use.copies ??= []).push(source);
    // An unset variable, or an element that is missing, is copied as empty text.
    if (!constantIf && traits & May.beEmpty) use.uses |= Use.givenText;
  } else use.uses |= origin & From.nonNumber ? Use.givenText : Use.givenNumeral;
}

/** Records an assignment. `whole` is a complete new value. */
export function noteAssignment(
  place: Place,
  name: string,
  knowledge: Knowledge,
  whole?: Pick<Text, "constantIf">,
): void {
  const { run, site, script } = place;
  const { declarations, firstAssignments } = script;
  const before = run.state.get(name);
  const use = run.use(name, before.local);
  use.assignments++;
  const isVisible = !run.unit.variant && !run.isEnclosed && !place.deferred;
  use.assignedUntil = Math.max(use.assignedUntil, isVisible ? place.range.end : Infinity);
  (site.assigned ??= []).push(use);
  place.shell.assigned.add(use);
  if (/^(?!spliced_)\w+$/.test(name)) declarations.assigned.add(name);
  if (!before.local) {
    // In a loop it gathers a result, and counts on starting out empty.
    if (use.inheritedAt === site && place.loopDepth === 0 && !script.sources.isIdiomatic(place.range))
      declarations.extended.add(name);
    noteUnexported(place, name);
    declarations.assignedGlobals.add(name);
    if (!firstAssignments.has(name)) firstAssignments.set(name, site.memory);
    else if (firstAssignments.get(name) !== site.memory) declarations.reassigned.add(name);
  }
  if (/^[A-Za-z_]/.test(name) && here(place).isCertainlyOn("allexport")) noteExport(place, name);
  if (!place.certain || !whole || before.assigned !== "no") use.uses |= Use.irregular;
  else {
    use.constantIf = whole.constantIf;
    if (!run.isEnclosed) use.uses |= Use.assignedEarly;
  }
  if (
    here(place)
      .qualifier("path", name)
      .some((path) => path !== "")
  )
    setSetting(place, `path:${name}`, "", before.local);
  run.state.set(name, knowledge.local === before.local ? knowledge : { ...knowledge, local: before.local });
}

export function noteExport(place: Place, name: string): void {
  place.script.declarations.exported.add(name);
  place.run.use(name, false).uses |= Use.exported;
}

/** Applies what `declare -i`, `-l` and `-u` ask of every assignment. */
function withAttribute(place: Place, name: string, value: Text): Text {
  const attribute = place.script.declarations.qualified.has(name) ? here(place).attributeOf(name) : undefined;
  if (attribute !== "i") return attribute ? unknown(value.traits) : value;
  place.interpreter.evaluate(value, place);
  return number(!may(value, May.holdNonDigit));
}

export function assignText(place: Place, written: string, given: Text, keepsChoices = false): void {
  if (written === "SECONDS") return void (useAsNumber(given), (place.shell.changesProcess = true));
  if (written === "RANDOM") return;
  if (written === "PWD")
    return void (place.site.declined ??= new Declined("Nushell does not let PWD be assigned"));
  const name = resolved(place, written);
  if (shapeOf(place, name) !== "scalar") return assignElement(place, name, given);
  const value = withAttribute(place, name, coloured(place, name, given));
  noteType(useOf(place, name), value);
  // Text that grows in a loop has too many values to follow.
  const grows = place.loops.length > 0 && !keepsChoices && !value.source && value.form !== "literal";
  noteAssignment(
    place,
    name,
    holding(grows ? null : (choicesOf(value) ?? null), value.traits, value.origin),
    value,
  );
}

function coloured(place: Place, name: string, value: Text): Text {
  const colour = value.form === "literal" ? asColour(value.known ?? "") : undefined;
  if (colour === undefined) return value;
  const { declarations } = place.script;
  declarations.colours.add(name);
  return declarations.readVerbatim.has(name) || declarations.isOpen(name) ? value : literalOf(colour);
}

function noteItems(place: Place, name: string, items: readonly Text[]): Knowledge {
  const given = items.map((item) => withAttribute(place, name, item));
  for (const item of given) noteType(useOf(place, name), item);
  return knowledgeOfText(anyOf(given));
}

export function assignItems(place: Place, name: string, items: readonly (Text | Field)[]): void {
  const isConstant = items.every((item) => item.constantIf && (!("count" in item) || item.count === "one"));
  const constantIf = isConstant ? items.flatMap((item) => item.constantIf ?? []) : undefined;
  noteAssignment(place, name, noteItems(place, name, items), { constantIf });
}

export function addItems(place: Place, name: string, items: readonly Text[]): void {
  const added = noteItems(place, name, items);
  const old = readKnowledge(place, name);
  noteAssignment(place, name, either({ ...old, assigned: "yes", foreign: false, unset: false }, added));
}

export function assignElement(place: Place, name: string, value: Text): void {
  addItems(place, name, [value]);
}

export function unsetVariable(place: Place, name: string): void {
  const { run, script, shell } = place;
  const use = useOf(place, name);
  use.uses |= Use.irregular;
  use.assignedUntil = Infinity;
  shell.assigned.add(use);
  if (!use.isLocal) noteUnset(place, name);
  if (!use.isLocal) script.declarations.unset.add(name);
  if (!use.isLocal) script.declarations.reassigned.add(name);
  run.state.set(name, { ...UNSET, local: use.isLocal });
}

/** Marks a loop's variable, so that the analysis notices if the value that the loop leaves in it is used. */
export function leaveVariable({ run: { state } }: Place, name: string): void {
  const knowledge = state.get(name);
  state.refine(name, { ...knowledge, traits: knowledge.traits | May.beLeftByLoop });
}
