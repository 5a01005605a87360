/** Applies what the model says that a builtin or a program does. */
import type { Effect } from "../model/effects.js";
import { Fails, failureOfCode } from "../model/status.js";
import { anyOf, type Field, type Text } from "../model/text.js";
import type { Word } from "../syntax/bash/ast.js";
import { lastCommands } from "../syntax/bash/endings.js";
import { assignByName } from "./assignments.js";
import { noteFolderEntered } from "./current-folder.js";
import { type Knowledge, knowledgeOfText } from "./knowledge.js";
import { followJump } from "./loops.js";
import { lookUpByName, readOptional } from "./parameters.js";
import { folderAfter } from "./paths.js";
import { here, noteExit, type Place, setOption, setSetting, viewpointOf } from "./place.js";
import { readStatus } from "./status.js";
import { ANYTHING_WRITTEN, complain, consume, print, write } from "./streams.js";
import { followTrap } from "./traps.js";
import { atLeast } from "./unit.js";
import { assignItems, declareArray, readArguments, resolved, useAsNumber } from "./variables.js";

function replaceArguments(place: Place, knowledge: Knowledge, least: number, dropped?: number): void {
  const { run, loops } = place;
  const [before, ...others] = run.state.get("-shifted").values ?? [];
  const isFollowed = dropped !== undefined && others.length === 0 && loops.length === 0;
  run.takesList = true;
  setSetting(place, "shifted", isFollowed ? String(Number(before) + dropped) : "NaN", true);
  run.state.set("@", { ...knowledge, local: true, foreign: false });
  run.state.set("-count", atLeast(least));
}

export function setArguments(args: readonly Field[], place: Place): void {
  replaceArguments(place, knowledgeOfText(anyOf(args)), args.filter(({ count }) => count === "one").length);
}

/** Gives whether there are certain to be that many arguments. */
function shift(count: number | undefined, place: Place): boolean {
  const least = here(place).leastCount();
  replaceArguments(
    place,
    knowledgeOfText(readArguments(place)),
    count === undefined ? 0 : least - count,
    count,
  );
  return count !== undefined && count <= least;
}

function failureOf({ known }: Text): number {
  return known === undefined ? Fails.withAnyCode : failureOfCode(Number(BigInt.asUintN(8, BigInt(known))));
}

function leaveShell(fails: number, isFailing: boolean, place: Place): number {
  const { state } = place.run;
  place.site.form = "exit";
  if (fails || !state.unreachable) noteExit(place, isFailing ? "failing" : "any");
  state.unreachable = true;
  return Fails.never;
}

/** A subshell ends after its last command anyway, so an `exit` there only gives it a status. */
function endsSubshell({ alone, shell, script, site, scope }: Place): boolean {
  const isPlain = shell.traps === 0 && !script.declarations.features.has("setsErrorTrap");
  return alone !== undefined && isPlain && lastCommands(alone).some((node) => scope.sites.get(node) === site);
}

function leave(kind: "exit" | "return", given: Text | undefined, place: Place): number {
  const { run, returns, shell, site } = place;
  const status = given ?? readStatus(place);
  const fails = failureOf(status);
  const isFailing = fails !== 0 && status.known !== undefined;
  if (kind === "exit" && endsSubshell(place)) return ((site.form = "finalExit"), fails);
  if (kind === "exit" || (!returns && shell.parent && run.unit.variant))
    return leaveShell(fails, isFailing, place);
  if (!returns) {
    site.form = "strayReturn";
    write(place, 2, ANYTHING_WRITTEN);
    return Fails.withAnyCode;
  }
  run.returnFails |= fails;
  run.hasReturn = true;
  // The caller's `set -e` ends the script, so what this path leaves behind is never seen.
  if (isFailing && run.unit.variant?.errexit && site.errexit === "on" && !site.errorTrap)
    run.state.unreachable = true;
  returns.jump();
  return Fails.never;
}

function changeFolder(words: readonly Word[], place: Place): void {
  place.shell.changesProcess = true;
  place.script.declarations.features.add("changesFolder");
  if (place.script.sources.mayNameFiles) setSetting(place, "folder", folderAfter(words, viewpointOf(place)));
}

export function switchOption(place: Place, name: string, on: boolean): void {
  const { variant } = place.run.unit;
  const { features, setErrexit } = place.script.declarations;
  if (name === "errexit" && on && !place.run.state.unreachable) {
    features.add("setsErrexit");
    if (variant) setErrexit.add(variant.definition);
  }
  setOption(place, name, on);
}

/** Gives bits of `Fails`, where the effect decides them. */
function apply(effect: Effect, words: readonly Word[], place: Place): number | undefined {
  switch (effect.kind) {
    case "assign":
      return void assignByName(place, effect.target, effect.value);
    case "fillArray":
      declareArray(place, resolved(place, effect.name));
      return void assignItems(place, resolved(place, effect.name), [effect.item]);
    case "read":
      return void useAsNumber(readOptional(place, effect.name, effect.as).value);
    case "testVariable":
      return void lookUpByName(effect.name, place, "presence");
    case "useAsNumber":
      return void useAsNumber(effect.value);
    case "readArguments":
      return void readArguments(place);
    case "setArguments":
      return void setArguments(effect.args, place);
    case "shift":
      return shift(effect.count, place) ? Fails.never : undefined;
    case "setOption":
      return void switchOption(place, effect.name, effect.on);
    case "changeFolder":
      noteFolderEntered(effect.folder, place);
      return void changeFolder(words, place);
    case "consume":
      return void consume(place, effect.descriptor, effect.how);
    case "print":
      return void print(place, (place.site.printed = effect.text), effect.isEcho);
    case "changeMask":
      return void (place.shell.changesMask = true);
    case "complain":
      return void complain(place);
    case "lookUp":
      return void effect.names.forEach((name) => place.run.lookedUp.add(name));
    case "feature":
      return void place.script.declarations.features.add(effect.feature);
    case "exit":
    case "return":
      return leave(effect.kind, effect.status, place);
    case "break":
    case "continue":
      return void followJump(effect.kind, effect.levels, place);
    case "trap":
      return void followTrap(effect.code, effect.signals, place);
  }
}

/** `words` are those that the effects were read from. Gives bits of `Fails`, where an effect decides them. */
export function applyEffects(
  effects: readonly Effect[],
  words: readonly Word[],
  place: Place,
): number | undefined {
  let fails: number | undefined;
  for (const effect of effects) fails = apply(effect, words, place) ?? fails;
  return fails;
}
