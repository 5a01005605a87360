/** Follows what is known of each variable and setting, across function calls too. */
import {
  either,
  followedBy,
  fromTags,
  holding,
  type Knowledge,
  toTag,
  UNTOUCHED,
} from "../../src/analysis/knowledge.js";
import { type Context, warn } from "../../src/engine/context.js";
import { ANY_TEXT, May, may, traitsOfText } from "../../src/engine/value.js";

export const DEFAULT_IFS = " \t\n";

/** The variables that bash itself sets at the start. */
export const PRESETS: ReadonlyMap<string, string> = new Map([
  ["IFS", DEFAULT_IFS],
  ["OPTIND", "1"],
  ["OPTERR", "1"],
  ["PS3", "#? "],
]);

/** A `read` needs the value at run time. A `peek` only uses what is known of it. */
export type Access = "read" | "peek";

/** The key of the facts about a variable. A local that a called function uses shares the global's. */
export function keyOf(context: Context, name: string): string {
  const { state, facts, id } = context.unit;
  const isOwn =
    state.get(name).local && !facts.has(`dynamic:${id}:${name}`) && !facts.has(`exported:${name}`);
  return isOwn ? `${id}:${name}` : name;
}

/** Records that a variable's value passes between this unit and a function. */
export function share(context: Context, name: string): void {
  const { state, facts, id } = context.unit;
  if (state.get(name).local) facts.add(`dynamic:${id}:${name}`);
  facts.add(`shared:${name}`);
}

function atEntry(context: Context, name: string, access: Access): Knowledge {
  const { facts, id, variant } = context.unit;
  const preset = PRESETS.get(name);
  if (!variant) return preset === undefined ? UNTOUCHED : holding([preset], traitsOfText(preset));
  if (!/^\d/.test(name)) facts.add(`${access}s:${id}`, name);
  return fromTags(facts.all(`given:${id}:${name}`)).get(name) ?? UNTOUCHED;
}

export function knowledgeOf(context: Context, name: string, access: Access): Knowledge {
  const here = context.unit.state.get(name);
  if (access === "read" && here.foreign) share(context, name);
  const known = here.assigned === "yes" ? here : followedBy(atEntry(context, name, access), here);
  const seen = context.deferred && access === "read" && !here.local ? atAnyTime(context, name, known) : known;
  if (access === "read" && seen.assigned !== "yes" && !awaitsCaller(context, name, here))
    context.unit.facts.add(`irregular:${keyOf(context, name)}`);
  if (access === "peek" || !may(seen, May.beLeftByLoop)) return seen;
  context.unit.facts.add(`read-after-loop:${name}`);
  return { ...seen, traits: seen.traits & ~May.beLeftByLoop };
}

/** No caller has said yet what the variable holds. Assuming the worst meanwhile would cost another translation. */
function awaitsCaller({ unit: { facts, id, variant } }: Context, name: string, here: Knowledge): boolean {
  return variant !== undefined && here.assigned === "no" && facts.count(`given:${id}:${name}`) === 0;
}

/** A trap may run after any later assignment. */
function atAnyTime(context: Context, name: string, known: Knowledge): Knowledge {
  if (context.unit.facts.has(`local-at-exit:${name}`)) {
    warn(context, `the trap sees the global ${name}, where bash shows it the local of a function that exits`);
  }
  const sites = context.unit.facts.count(`sites:${name}`);
  context.unit.facts.add(`read-after-loop:${name}`);
  if (sites === 0 || (sites === 1 && known.assigned === "yes" && context.loops.length === 0)) return known;
  share(context, name);
  return {
    ...either(known, holding(null, ANY_TEXT)),
    unset: known.unset || context.unit.facts.has(`unsets:${name}`),
  };
}

/** Tells a function what its variables hold at this call, and takes over what it does to them. */
export function crossCall(context: Context, callee: string): void {
  const { facts, state } = context.unit;
  for (const access of ["read", "peek"] as const) {
    for (const name of facts.all(`${access}s:${callee}`)) {
      if (access === "read" && state.get(name).assigned !== "no") share(context, name);
      facts.add(
        `given:${callee}:${name}`,
        toTag(name, { ...knowledgeOf(context, name, access), foreign: false, local: false }),
      );
    }
  }
  for (const [name, effect] of fromTags(facts.all(`effects:${callee}`))) {
    if (state.get(name).local && !isSetting(name)) share(context, name);
    state.set(name, followedBy(state.get(name), { ...effect, foreign: true }));
  }
}

/** Settings, such as shell options, are followed like variables. They exist only during translation. */
export function isSetting(name: string): boolean {
  return name.startsWith("-");
}

export function setSetting(context: Context, name: string, value: string, local = false): void {
  context.unit.facts.add("settings", name);
  context.unit.state.set(`-${name}`, { ...holding([value]), local });
}

/** Every value that a setting can have here. */
export function settingValues(context: Context, name: string, initial: string): readonly string[] {
  if (!context.unit.facts.has("settings", name)) return [initial];
  const { assigned, values } = knowledgeOf(context, `-${name}`, "peek");
  return [...new Set([...(assigned === "yes" ? [] : [initial]), ...(values ?? ["?"])])];
}
