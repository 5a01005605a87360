/** `source` of a file that can be found and read while translating. */
import { posix } from "node:path";
import { Declined } from "../declined.js";

import { hasMainGuard, withoutGuards } from "../model/guards.js";
import { LOADER, usesOf } from "../model/libraries.js";
import { needsOfFunctions } from "../model/delegation.js";
import { type Definition, type Fragment, sourceOf } from "../model/outline.js";
import { isWellKnown } from "../model/programs.js";
import type { Sources } from "../model/sources.js";
import type { List, Word } from "../syntax/bash/ast.js";
import { asGroup } from "../syntax/bash/groups.js";
import { callDefinition } from "./calls.js";
import { followImport, followIsolatedCode } from "./imports.js";
import { expandWords } from "./words.js";
import { declareFunctions, DEEPEST, includeCode } from "./lists.js";
import { findLibrary } from "./find-library.js";
import { here, type Place, setSetting, viewpointOf } from "./place.js";
import { readArguments } from "./variables.js";

/** The top level of a sourced file or a module, without the guards whose answer is known here. */
export function unguarded(fragment: Fragment, place: Place): List {
  const { declarations, sources } = place.script;
  return withoutGuards(fragment, sources.options.module === true, (name) => {
    if (declarations.isExported(name)) return undefined;
    const { assigned, unset, values } = here(place).knowledgeOf(name);
    if (assigned === "no") return false;
    return assigned === "yes" && !unset && values?.includes("") === false ? true : undefined;
  });
}

/** A `return` that only some runs reach leaves the file as it would leave a function. */
function loaderOf(fragment: Fragment, list: List, { outline }: Sources): Definition {
  const name = `${LOADER}${posix.parse(fragment.path ?? "").name}`;
  const versions = outline.functions.get(name) ?? [];
  const known = versions.find((each) => each.fragment === fragment);
  if (known) return known;
  const node = { kind: "function", name, body: asGroup(list), range: list.range } as const;
  const definition = { node, fragment, version: versions.length };
  outline.functions.set(name, [...versions, definition]);
  return definition;
}

/** Gives bits of `Fails`, or undefined if the file cannot be translated with the script. */
export function followLibrary(words: readonly Word[], outer: Place): number | undefined {
  const { script, run, site } = outer;
  const [word, ...others] = words;
  const found =
    word && others.length === 0 && outer.depth < DEEPEST ? findLibrary(word, viewpointOf(outer)) : undefined;
  const fragment = found && script.sources.fragmentOf(found.text, outer.range, found.path);
  if (!found || !fragment || fragment instanceof Declined) return undefined;
  const { path, assumed, root } = found;
  declareFunctions(fragment, outer);
  const list = unguarded(fragment, outer);
  const loaded = here(outer).setting(`loaded:${path}`, "no");
  const isRepeat = !loaded.includes("no");
  const uses = usesOf(list);
  if (list.items.length > 0 && (loaded.includes("partly") || (uses.returns && uses.scoped))) return undefined;
  run.libraries.set(path, hasMainGuard(fragment));
  const place = {
    ...outer,
    outermost: outer.outermost && outer.shell.parent !== undefined,
    returns: undefined,
  };
  if (list.items.length > 0) setSetting(place, `loaded:${path}`, "partly");
  const args = uses.returns && uses.arguments ? [readArguments(place)] : [];
  const call = uses.returns
    ? callDefinition(loaderOf(fragment, list, script.sources), args, place)
    : undefined;
  const { inclusion, fails } = includeCode(fragment, call ? { ...list, items: [] } : list, place);
  setSetting(place, `loaded:${path}`, "yes");
  site.library = {
    path,
    isAssumed: assumed,
    root,
    isRepeat,
    isEnclosed: run.isEnclosed,
    inclusion: { ...inclusion, body: list },
    call,
  };
  return call ? call.callee.summary.fails : fails;
}

/** These hold nothing but assignments. */
const SYSTEM_SETTINGS = /^\/(etc|usr\/lib)\/(os|lsb)-release$/;

/** The setting that says that a file of functions has been read at run time. */
const HAS_LIBRARY = "library-imported";

/** Gives bits of `Fails`. */
export function followSource(words: readonly Word[], place: Place): number {
  const fails = followLibrary(words, place);
  if (fails !== undefined) return fails;
  const [file] = expandWords(words, place);
  const name = file?.known ?? (words[0] ? sourceOf(place, words[0]) : "");
  if (/(\.(ba)?sh|functions)"?$/.test(name)) setSetting(place, HAS_LIBRARY, "yes");
  return followImport(place, undefined, SYSTEM_SETTINGS.test(name));
}

/** A command that the script does not know may be a function of such a file. Gives bits of `Fails` if so. */
export function followLoadedCall(name: string, place: Place): number | undefined {
  const { script, site, run, alone, scope } = place;
  if (!script.declarations.features.has("loadsCode") || script.isTool(name) || isWellKnown(name))
    return undefined;
  if (!site.before.setting(HAS_LIBRARY, "no").includes("yes")) return undefined;
  run.unfamiliarPrograms.add(name);
  const needs = needsOfFunctions([], script.sources.outline);
  return alone && scope.sites.get(alone) === site
    ? followIsolatedCode(place, needs, undefined)
    : followImport(place, needs);
}
