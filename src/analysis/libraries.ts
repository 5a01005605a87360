/** `source` of a file that can be found and read while translating. */
import { posix } from "node:path";
import { Declined } from "../declined.js";

import { REST } from "../model/conditional-exec.js";
import { hasMainGuard, withoutGuards } from "../model/guards.js";
import { LOADER, usesOf } from "../model/libraries.js";
import { type Needs, needsOfFunctions } from "../model/delegation.js";
import { type Definition, type Fragment, type Outline, sourceOf } from "../model/outline.js";
import { Fails } from "../model/status.js";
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
import { knownPath } from "./paths.js";
import type { Point } from "./point.js";
import { needArguments } from "./variants.js";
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

/** With a copy of `require() { . "$ROOT/lib/$1.sh"; }` for each argument, its files can be found. */
function startsInKnownFolder(word: Word, place: Place): boolean {
  const end = word.parts.findIndex((part) => part.kind === "literal" && part.text.includes("/")) + 1;
  return end > 0 && knownPath({ ...word, parts: word.parts.slice(0, end) }, viewpointOf(place)) !== undefined;
}

/** More bash than this is not copied into a translation on the chance that a file calls it. */
const MOST_OFFERED = 2000;

/** The functions that a file may call: those that the script has no use for itself, and for a plug-in its commonest too. */
function offeredFunctions(isLibrary: boolean, { outline, script, options }: Sources): Needs {
  const own = options.module ? [] : outline.definedIn(script).filter((name) => !name.startsWith(REST));
  const unused = own.filter(
    (name) => !outline.commandNames.has(name) && script.text.split(name, 3).length < 3,
  );
  const fits = ({ functions }: Needs): boolean => [...functions.values()].join("").length <= MOST_OFFERED;
  const choices = [...(isLibrary ? [own.filter((name) => name !== "main")] : []), unused];
  return choices.map((names) => needsOfFunctions(names, outline)).find(fits) ?? needsOfFunctions([], outline);
}

/** Gives bits of `Fails`. */
export function followSource(words: readonly Word[], place: Place): number {
  const fails = followLibrary(words, place);
  if (fails !== undefined) return fails;
  const [file] = expandWords(words, place);
  const name = file?.known ?? (words[0] ? sourceOf(place, words[0]) : "");
  if (SYSTEM_SETTINGS.test(name)) return followImport(place, undefined, "settings");
  const definition = place.run.unit.variant?.definition;
  if (definition && file?.pieces && words[0] && startsInKnownFolder(words[0], place)) {
    needArguments(
      place,
      file.pieces.filter(({ known }) => known === undefined),
      "code",
    );
    // The analysis starts again, and must not remember that code is loaded here.
    if (
      place.script.declarations.fixedArguments.isOutdated ||
      place.script.declarations.specialised.isOutdated
    )
      return Fails.never;
  }
  const isLibrary = /(\.(ba)?sh|functions)"?$/.test(name);
  if (isLibrary) setSetting(place, HAS_LIBRARY, "yes");
  return followImport(place, offeredFunctions(isLibrary, place.script.sources), "file");
}

/** Whether a name that the script does not define may be a function that loaded code has defined by now. */
export function mayBeLoadedFunction(
  name: string,
  point: Point,
  { functions, soughtFunctions }: Outline,
): boolean {
  if (!point.run.declarations.features.has("loadsCode") || functions.has(name) || isWellKnown(name))
    return false;
  return point.setting(soughtFunctions.has(name) ? "imported" : HAS_LIBRARY, "no").includes("yes");
}

/** A command that the script does not know may be a function of such a file. Gives bits of `Fails` if so. */
export function followLoadedCall(name: string, place: Place): number | undefined {
  const { script, site, run, alone, scope } = place;
  if (!mayBeLoadedFunction(name, site.before, script.sources.outline) || script.isTool(name))
    return undefined;
  run.unfamiliarPrograms.add(name);
  const needs = needsOfFunctions([], script.sources.outline);
  return alone && scope.sites.get(alone) === site
    ? followIsolatedCode(place, needs, undefined)
    : followImport(place, needs);
}
