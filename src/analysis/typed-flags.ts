/** Where an option loop becomes the flags of `main`, its code runs once for each that is given. */
import { Declined } from "../declined.js";
import { VALUE } from "../model/flags/clause.js";
import { codeForOperands, type Flag, inOrderOfUse, isCounted } from "../model/flags/plan.js";
import { Fails } from "../model/status.js";
import { anyOf, literalOf, number, several, type Text, unknown } from "../model/text.js";
import { FROM_CALLER, isNumeral } from "../model/traits.js";
import type { While } from "../syntax/bash/ast.js";
import { setArguments } from "./effects.js";
import { includeCode } from "./lists.js";
import { asBranch, type Place, WANTS } from "./place.js";
import type { Inclusion } from "./site.js";
import { assignText, readArguments } from "./variables.js";

function includeText(code: string, place: Place): Inclusion[] {
  const fragment = place.script.sources.fragmentOf(code, place.range);
  if (fragment instanceof Declined) return ((place.site.declined ??= fragment), []);
  return [includeCode(fragment, fragment.body, { ...place, demand: WANTS.ignore, isLast: false }).inclusion];
}

function textOf(flag: Flag): Text {
  const { on, initial = "" } = flag.sets ?? {};
  if (on === undefined) return isCounted(flag) ? number(false) : unknown(FROM_CALLER);
  const either = anyOf([literalOf(on), literalOf(initial)]);
  if ([on, initial].every(isNumeral)) return { ...either, form: "number" };
  return [on, initial].toSorted().join() === "false,true" ? { ...either, form: "truth" } : either;
}

function followFlag(flag: Flag, place: Place): Inclusion[] {
  const { option, sets } = flag;
  if (sets) return (assignText(place, sets.variable, textOf(flag)), []);
  return place.run.state.perhaps(() => {
    const inner = asBranch(place);
    if (option.takesValue) assignText(inner, VALUE, textOf(flag));
    return includeText(option.commands.join("\n"), inner);
  });
}

/** Gives bits of `Fails`, or undefined for any other loop. */
export function followTypedFlags(node: While, place: Place): number | undefined {
  const { flags } = place.script.sources;
  if (flags.plan?.loop !== node) return undefined;
  readArguments(place);
  // What was learned of their number included the options.
  if (flags.plan.keepsOptions || flags.plan.counting.length > 0)
    setArguments([several(unknown(FROM_CALLER))], place);
  const options = inOrderOfUse(flags.plan).flatMap((flag) => followFlag(flag, place));
  place.site.replacements = [
    ...options,
    ...codeForOperands(flags.plan).flatMap((code) => includeText(code, place)),
  ];
  return Fails.never;
}
