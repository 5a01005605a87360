/** Which of a function's definitions a call means, and which copy of it the call needs. */
import { isBuiltin } from "../model/builtins/index.js";
import type { Definition, Outline } from "../model/outline.js";
import { type Field, From, type Text } from "../model/text.js";
import { errexitReaches, here, type Place } from "./place.js";
import type { Point } from "./point.js";
import { familyOf, type Variant } from "./unit.js";

export function versionSetting(name: string): string {
  return `defined:${name}`;
}

export const REMOVED = "removed";

/**
 * At the top level a function exists once its definition has run. Inside a function it is taken to, unless its
 * name means something else until then.
 */
export function isFunction(
  name: string,
  point: Point,
  outline: Outline,
  isTool: (name: string) => boolean,
): boolean {
  const { declarations, unit } = point.run;
  if (!outline.functions.has(name)) return declarations.functions.has(name);
  const isSettled =
    !declarations.removedFunctions.has(name) && (unit.variant !== undefined || point.deferred !== false);
  if (isSettled && (point.deferred || !(isBuiltin(name) || isTool(name)))) return true;
  return point.setting(versionSetting(name), "").some((version) => version !== "" && version !== REMOVED);
}

/** The definitions that may be in force. */
export function definitionsOf(name: string, place: Place): readonly Definition[] {
  const all = place.script.sources.outline.functions.get(name) ?? [];
  if (all.length < 2) return all;
  const versions = here(place).setting(versionSetting(name), "");
  const possible = all.filter(({ version }) => versions.includes(String(version)));
  return possible.length > 0 ? possible : all.slice(-1);
}

type Need = "name" | "code";

/** Asks for a copy of the function for each literal that makes one of these texts known. */
export function needArguments({ run, script }: Place, texts: readonly Text[], need: Need): void {
  const definition = run.unit.variant?.definition;
  const positions = texts.reduce(
    (all, { origin }) => all | (origin & From.runTime ? 0 : origin & From.arguments),
    0,
  );
  if (!definition || positions === 0) return;
  script.declarations.specialised.add(definition);
  for (let position = 1; 1 << (position - 1) <= positions; position++)
    if (positions & (1 << (position - 1)))
      script.declarations.fixedArguments.add(`${need} ${position} ${familyOf(definition)}`);
}

function needOf(definition: Definition, index: number, { script }: Place): Need | undefined {
  const { fixedArguments } = script.declarations;
  return (["code", "name"] as const).find((need) =>
    fixedArguments.has(`${need} ${index + 1} ${familyOf(definition)}`),
  );
}

function leadingWords(args: readonly Field[]): readonly Field[] {
  return args.slice(0, args.findIndex(({ count }) => count !== "one") >>> 0);
}

/** A function that builds the names that it calls itself with would otherwise get copies without end. */
const MOST_COPIES = 64;

function fixedArguments(
  definition: Definition,
  args: readonly Field[],
  place: Place,
): (string | undefined)[] {
  const { declarations, copies } = place.script;
  if (!declarations.specialised.has(definition)) return [];
  const fixed = leadingWords(args).map(({ known }, index) => {
    const need = known === undefined ? undefined : needOf(definition, index, place);
    const isCode = need === "code" && !place.run.unit.variant && !/^-?\d*$/.test(known ?? "");
    return isCode || (need && /^[A-Za-z_]\w*(\[.*\])?$/.test(known ?? "")) ? known : undefined;
  });
  const kept = fixed.slice(0, fixed.findLastIndex((text) => text !== undefined) + 1);
  const made = copies.get(definition) ?? new Set<string>();
  const key = JSON.stringify(kept);
  if (!made.has(key) && made.size >= MOST_COPIES) return [];
  copies.set(definition, made.add(key));
  return kept;
}

export function variantFor(definition: Definition, args: readonly Field[], place: Place): Variant {
  const { sensitive, setErrexit } = place.script.declarations;
  return {
    definition,
    errexit: place.checked && here(place).mayBeOn("errexit") && sensitive.has(definition),
    unchecked: !place.checked && setErrexit.has(definition),
    fixed: fixedArguments(definition, args, place),
  };
}

/** What makes the called function need copies makes its caller need them too. */
export function inheritNeeds(definition: Definition, args: readonly Field[], place: Place): void {
  const { sensitive, specialised, features } = place.script.declarations;
  const caller = place.run.unit.variant?.definition;
  if (!caller) return;
  if (features.has("setsErrexit") && errexitReaches(place) && sensitive.has(definition))
    sensitive.add(caller);
  if (!specialised.has(definition)) return;
  for (const [index, field] of leadingWords(args).entries())
    if (field.known === undefined && needOf(definition, index, place)) needArguments(place, [field], "name");
}
