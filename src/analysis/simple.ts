/** A simple command: assignments alone, or a call of a function, a builtin or a program. */
import { Declined } from "../declined.js";
import { DECLARING } from "../model/builtins/declare.js";
import {
  builtinMeaning,
  execWords,
  isBuiltin,
  letText,
  lookUp,
  objectionTo,
  parseCommandBuiltin,
} from "../model/builtins/index.js";
import { markEscapedWords } from "../model/colours.js";
import { sourceOf } from "../model/outline.js";
import { countsWholeNumbers } from "../model/output.js";
import { programMeaning } from "../model/program-meaning.js";
import { isWellKnown, programName } from "../model/programs.js";
import { Fails } from "../model/status.js";
import { type Field, unknown } from "../model/text.js";
import type { Assignment, SimpleCommand, Word } from "../syntax/bash/ast.js";
import { literalText, plainName } from "../syntax/bash/words.js";
import { followAliasing } from "./aliases.js";
import { calculate } from "./arithmetic.js";
import { assignAll } from "./assignments.js";
import { callFunction, type Environment } from "./calls.js";
import { followEval } from "./code.js";
import { followComputed } from "./computed.js";
import { followRemoval } from "./current-folder.js";
import { followDeclaring, followUnset } from "./declare.js";
import { applyEffects } from "./effects.js";
import { separators } from "./fields.js";

import { followLoadedCall, followSource } from "./libraries.js";
import { followInModule } from "./module.js";
import { noteExit, type Place, WANTS } from "./place.js";
import { consume, print } from "./streams.js";
import { isFunction, needArguments } from "./variants.js";
import { expandText, expandWords } from "./words.js";

/** A command whose name is still to be found. */
export interface Invocation {
  /** The assignments before the name. */
  readonly prefix: readonly Assignment[];
  /** As under `command`: the script's functions are passed over. */
  readonly skipFunctions?: boolean;
  /** As under `exec`: so are the builtins. */
  readonly skipBuiltins?: boolean;
}

export function environmentOf(prefix: readonly Assignment[], place: Place): Environment {
  const entries = prefix.map(
    ({ name, value }) => [name, value.kind === "word" ? expandText(value, place) : unknown()] as const,
  );
  return new Map(entries);
}

export function runProgram(
  written: string | undefined,
  args: readonly Field[],
  place: Place,
  isPath = false,
): number {
  const { script, site, run } = place;
  const name = written && programName(written);
  const isReplaced = name !== undefined && script.isTool(name);
  const input = place.descriptors.inputs.get(0)?.text;
  const { effects, fails } = programMeaning(name, args, { input, isReplaced });
  const isFamiliar = isReplaced || isPath || isWellKnown(written ?? "");
  if (!isFamiliar && site.before.setting("imported", "no").includes("yes"))
    run.unfamiliarPrograms.add(written ?? "");
  site.isCounting = isReplaced && name === "seq" && countsWholeNumbers(args);
  site.isExternal = !isReplaced;
  site.input = place.descriptors.inputs.get(0);
  applyEffects(effects, [], place);
  followRemoval(name, args, place);
  return fails;
}

function followExec(words: readonly Word[], { prefix }: Invocation, place: Place): number {
  const { run, site } = place;
  const rest = execWords(words);
  const [first] = rest;
  if (!first) return ((site.redirectsRest = true), Fails.never);
  if (/^-./.test(literalText(first) ?? ""))
    return ((site.declined ??= new Declined("the options of exec are not translated")), 0);
  // A subshell that does nothing else ends with the program anyway.
  if (place.alone && place.scope.sites.get(place.alone) === site && place.shell.traps === 0) {
    site.form = "finalExit";
    return invokeWords(rest, { prefix, skipFunctions: true }, place);
  }
  // The caller of a function could catch an error.
  invokeWords(
    rest,
    { prefix, skipFunctions: true, skipBuiltins: true },
    { ...place, demand: run.unit.variant ? WANTS.code : WANTS.exit },
  );
  noteExit(place, "any");
  run.state.unreachable ||=
    rest.some((word) => sourceOf(place, word) !== '"$@"') || site.before.leastCount() > 0;
  return Fails.never;
}

function followCommandBuiltin(words: readonly Word[], { prefix }: Invocation, place: Place): number {
  const { flags, rest } = parseCommandBuiltin(words);
  if (!/[vV]/.test(flags))
    return rest.length === 0 ? Fails.never : invokeWords(rest, { prefix, skipFunctions: true }, place);
  const { effects, fails } = lookUp(expandWords(rest, place));
  environmentOf(prefix, place);
  applyEffects(effects, rest, place);
  return fails;
}

function followLet(words: readonly Word[], place: Place): number {
  const text = letText(words, place.fragment.text);
  const parsed =
    words.length > 0 ? place.script.sources.arithmeticOf(text) : new Declined("`let` has no expression");
  if (parsed instanceof Declined) place.site.declined ??= parsed;
  else calculate(parsed, { ...place, fragment: { ...place.fragment, text } });
  return Fails.withOne;
}

/** The builtins that take their words in ways of their own, or run other commands. */
function followSpecial(
  name: string,
  words: readonly Word[],
  invocation: Invocation,
  place: Place,
): number | undefined {
  if (DECLARING.includes(name)) return followDeclaring(name, words, place);
  switch (name) {
    case "true":
    case "false":
    case ":":
      for (const word of words) expandText(word, place);
      return name === "false" ? Fails.withOne : Fails.never;
    case "unset":
      return followUnset(words, place);
    case "let":
      return followLet(words, place);
    case "eval":
      return followEval(expandWords(words, place), place);
    case "source":
    case ".":
      return followSource(words, place);
    case "exec":
      return followExec(words, invocation, place);
    case "command":
    case "builtin":
      return followCommandBuiltin(words, invocation, place);
    case "alias":
    case "unalias":
      return place.script.sources.options.module ? followAliasing(name, words, place) : Fails.never;
    default:
      return undefined;
  }
}

function followBuiltin(name: string, words: readonly Word[], { prefix }: Invocation, place: Place): number {
  const args = expandWords(words, place);
  const environment = environmentOf(prefix, place);
  const meaning = builtinMeaning(name, args, {
    input: place.descriptors.inputs.get(0)?.text,
    separators: () => environment.get("IFS") ?? separators(place),
  });
  if (name === "getopts") place.script.declarations.features.add("usesGetopts");
  if ("effects" in meaning)
    return place.site.declined ? Fails.never : (applyEffects(meaning.effects, words, place) ?? meaning.fails);
  if ("needs" in meaning)
    needArguments(
      place,
      meaning.needs.map((text) => ("unsplit" in text && (text as Field).unsplit) || text),
      "name",
    );
  place.site.declined ??= "needs" in meaning ? new Declined(meaning.reason) : meaning;
  return Fails.never;
}

/** Gives bits of `Fails`. */
export function invoke(name: string, words: readonly Word[], invocation: Invocation, place: Place): number {
  const { site, script } = place;
  const { prefix, skipFunctions } = invocation;
  if (!skipFunctions && isFunction(name, site.before, script.sources.outline, script.isTool))
    return callFunction(name, expandWords(words, place), environmentOf(prefix, place), place);
  const objection = objectionTo(
    name,
    prefix.map((each) => each.name),
  );
  if (objection) return ((site.declined ??= objection), Fails.never);
  markEscapedWords(name, words);
  if (isBuiltin(name))
    return followSpecial(name, words, invocation, place) ?? followBuiltin(name, words, invocation, place);
  const args = expandWords(words, place);
  environmentOf(prefix, place);
  const mayBeFunction = prefix.length === 0 && !skipFunctions;
  return (mayBeFunction ? followLoadedCall(name, place) : undefined) ?? runProgram(name, args, place);
}

/** Follows the words as a command, whose name may have to be expanded first. */
export function invokeWords(
  [first, ...words]: readonly Word[],
  invocation: Invocation,
  place: Place,
): number {
  if (!first) return assignAll(invocation.prefix, place);
  const name = plainName(first);
  return name === undefined
    ? followComputed(first, words, invocation, place)
    : invoke(name, words, invocation, place);
}

export function followSimple(node: SimpleCommand, place: Place): number {
  const { words, assignments, redirects } = node;
  const inModule = place.script.sources.options.module ? followInModule(node, place) : undefined;
  if (inModule !== undefined) return inModule;
  if (
    words.length + assignments.length === 0 &&
    redirects.length === 1 &&
    redirects[0]?.operator === "<" &&
    place.site.shell?.parent &&
    place.descriptors.outputs.get(1) === place.followed
  ) {
    place.site.form = "readsFile";
    consume(place, 0, "certain");
    print(place, unknown());
  }
  return invokeWords(words, { prefix: assignments }, place);
}
