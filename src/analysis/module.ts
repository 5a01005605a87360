/** A module: what runs when it is loaded, and how its user may call it: at any time, in any order, with any arguments. */
import { Declined } from "../declined.js";
import { WRAPPER_SUFFIX } from "../model/aliases.js";
import { counterpartOf } from "../model/interactive.js";
import { isLoader } from "../model/libraries.js";
import { type Definition, sourceOf } from "../model/outline.js";
import { gatheringOf } from "../model/piping.js";
import { Fails } from "../model/status.js";
import { FROM_ANYWHERE } from "../model/text.js";
import { FROM_CALLER } from "../model/traits.js";
import { PRESETS, USUALLY_EXPORTED } from "../model/variables.js";
import type { List, SimpleCommand } from "../syntax/bash/ast.js";
import { commandName } from "../syntax/bash/words.js";
import { type AliasExport, exportAliases, followAliasUse } from "./aliases.js";
import { callDefinition } from "./calls.js";
import { either, holding, isSetting } from "./knowledge.js";
import { unguarded } from "./libraries.js";
import { followList } from "./lists.js";
import { here, newSite, type Place, setSetting, WANTS } from "./place.js";
import { TOO_MANY } from "./point.js";
import type { Call } from "./site.js";
import { JoinPoint } from "./state.js";
import { withOutput } from "./streams.js";
import { versionSetting } from "./variants.js";

export interface Exports {
  /** The commands that run when it is loaded. */
  readonly body: List;
  readonly functions: readonly Call[];
  /** Those of them that print as they go, unless they are piped. */
  readonly live: ReadonlySet<Call>;
  readonly aliases: readonly AliasExport[];
}

/** Gives bits of `Fails` for a use of an alias or a setting of the shell, and undefined for any other command. */
export function followInModule(node: SimpleCommand, place: Place): number | undefined {
  const { site, script, run, shell } = place;
  const aliased = followAliasUse(node, place);
  if (aliased !== undefined) return aliased;
  const source = sourceOf(place, node);
  const isTrap = commandName(node) === "trap" && !shell.parent;
  site.counterpart = isTrap
    ? "a module cannot set a trap for the shell; see $env.config.hooks"
    : counterpartOf(node, source, run.unit.variant !== undefined);
  if (site.counterpart === undefined) return undefined;
  const completer = /^complete\b.*\s-F\s+(\S+)/.exec(source)?.[1];
  if (completer !== undefined) script.declarations.completers.add(completer);
  return Fails.never;
}

/** The place at the prompt, where the environment and whatever a function sets may have changed since loading. */
function atPrompt(loaded: Place): Place {
  const {
    run: { state },
    script,
  } = loaded;
  const anything = holding(null, FROM_CALLER, FROM_ANYWHERE);
  state.unreachable = false;
  setSetting(loaded, "folder", "?");
  for (const name of state.names()) {
    const known = state.get(name);
    if (script.declarations.isExported(name) || USUALLY_EXPORTED.test(name))
      state.refine(name, { ...either(known, anything), assigned: known.assigned });
  }
  for (const unit of script.exported) {
    unit.summary.effects?.forEach((effect, name) => {
      const known = state.get(name);
      if (!isSetting(name) && !(PRESETS.has(name) && known.assigned === "no"))
        state.refine(name, { ...either(known, effect), values: null, foreign: true });
    });
  }
  return { ...loaded, demand: WANTS.exit, certain: false, outermost: false };
}

/** With `isPiped`, its output is the value of the call. */
function callFromPrompt(definition: Definition, outer: Place, isPiped = false): Call {
  const descriptors = isPiped
    ? withOutput(outer.descriptors, 1, { kind: "pipe", isDisturbed: false, stored: undefined })
    : outer.descriptors;
  const place = { ...outer, descriptors, site: newSite(outer, definition) };
  const [call] = place.run.state.branch(() => callDefinition(definition, [], place, { by: "prompt" }));
  // What it sets may be there at the next call of any function.
  if (!place.script.exported.has(call.callee)) place.script.schedule(place.run.unit);
  place.script.exported.add(call.callee);
  return call;
}

/** Exports a function of the given name and body, which the script does not have. */
export function exportMadeUp(name: string, body: string, place: Place, isPiped = false): Call | Declined {
  const definition = place.script.sources.madeUpFunction(name, body, place.range);
  return definition instanceof Declined ? definition : callFromPrompt(definition, place, isPiped);
}

function exportFunctions(place: Place, live: Set<Call>): Call[] {
  const { sources, declarations, wrapped } = place.script;
  return [...sources.outline.functions].flatMap(([name, definitions]) => {
    const versions = here(place).setting(versionSetting(name), "");
    const [first, ...others] = definitions.filter(
      ({ version }) => versions.includes(String(version)) || versions.includes(TOO_MANY),
    );
    if (!first || isLoader(first) || declarations.completers.has(name)) return [];
    const gathering = gatheringOf(name, sources.outline, place.script.isTool);
    const isLive = gathering === "when-piped" && !sources.isIdiomatic(first.node.range);
    const isPiped = gathering === "always" || isLive;
    const exported = (call: (isPiped: boolean) => Call | Declined): Call[] => {
      if (isLive) call(false);
      const made = call(isPiped);
      if (made instanceof Declined) return [];
      if (isLive) live.add(made);
      return [made];
    };
    // The module's own calls need the output in another form than the prompt does.
    const isShared =
      isPiped && (sources.outline.commandNames.has(name) || sources.outline.dataWords.has(name));
    if (others.length === 0 && !wrapped.has(name) && !isShared)
      return exported((piped) => callFromPrompt(first, place, piped));
    const range = sources.placeOf(first.fragment, first.node.range) ?? place.range;
    return exported((piped) =>
      exportMadeUp(`${name}${WRAPPER_SUFFIX}`, `'${name}' "$@"`, { ...place, range }, piped),
    );
  });
}

export function followModule(outer: Place): Exports {
  const { run } = outer;
  const returns = new JoinPoint(run.state);
  const body = unguarded(outer.fragment, outer);
  // A `def` cannot see a `let` inside `export-env`.
  run.isEnclosed = true;
  followList(body, { ...outer, demand: WANTS.ignore, returns });
  returns.reach();
  returns.resume();
  const prompt = atPrompt(outer);
  const live = new Set<Call>();
  return { body, functions: exportFunctions(prompt, live), live, aliases: exportAliases(prompt) };
}
