/** A command whose name comes from an expansion, as in `"$@"` or `$EDITOR file`. */
import { Declined } from "../declined.js";
import { isBuiltin, SHELL_ONLY } from "../model/builtins/index.js";
import { REST } from "../model/conditional-exec.js";
import { LOADER } from "../model/libraries.js";
import type { Definition, Fragment } from "../model/outline.js";
import { Fails } from "../model/status.js";
import {
  anyOf,
  type Field,
  From,
  literalOf,
  NAMING,
  one,
  prefixOf,
  several,
  unknown,
} from "../model/text.js";
import { choicesOf, May, may } from "../model/traits.js";
import type { Word } from "../syntax/bash/ast.js";
import { callDefinition } from "./calls.js";
import { followLoadedCall } from "./libraries.js";
import { asBranch, newSite, type Place } from "./place.js";
import { environmentOf, type Invocation, invoke, invokeWords, runProgram } from "./simple.js";
import type { Call, Site } from "./site.js";
import { type Changes, NO_CHANGES } from "./state.js";
import { assignText } from "./variables.js";
import { expandWord, expandWords, wordOf } from "./words.js";

/** With more functions than this to choose from, commands share one dispatcher. */
const MOST_ARMS = 3;

/** The functions and builtins that the first word could name. */
function candidates(
  head: Field,
  { skipFunctions, skipBuiltins }: Invocation,
  { script, run }: Place,
): string[] {
  if (skipBuiltins) return [];

  const { functions, dataWords } = script.sources.outline;
  const choices = head.words?.slice(0, 1) ?? choicesOf(head);
  const reachable = skipFunctions
    ? SHELL_ONLY.filter((name) => name !== "command")
    : [...functions.keys(), ...SHELL_ONLY];
  if (choices) return [...new Set([...reachable, "true", "false"])].filter((name) => choices.includes(name));

  const prefix = prefixOf(head.unsplit ?? head);
  // What may be a setting of the user's names a program, unless the script itself gives it a function's name.
  const isOptionValue = (head.origin & From.laterArgument) !== 0 && !may(head, May.beFirstArgument);
  const asSetting = From.laterArgument | From.otherText | (isOptionValue ? From.scriptArgument : 0);
  const origin = head.origin & From.environment ? head.origin & ~asSetting : head.origin;
  const isOpen =
    prefix !== "" ||
    script.sources.outline.listsFunctions ||
    (origin & (From.scriptArgument | From.laterArgument)) !== 0;
  const mayNameFunction = (origin & NAMING & ~From.builtinName) !== 0;
  const mayNameBuiltin =
    (origin & (head.origin & From.environment ? From.builtinName : NAMING & ~From.functionName)) !== 0;

  const isPossible = (name: string): boolean =>
    functions.has(name)
      ? isOpen || (mayNameFunction && (dataWords.has(name) || script.declarations.builtNames.has(name)))
      : mayNameBuiltin && run.unit.variant !== undefined && dataWords.has(name);
  return [...new Set(reachable)].filter(
    (name) =>
      name.startsWith(prefix) && !name.startsWith(LOADER) && !name.startsWith(REST) && isPossible(name),
  );
}

/** Where the words of a command come to nothing, the assignments before it stay. */
export function isReadIn({ text }: Fragment, name: string): boolean {
  return new RegExp(`\\$\\{?${name}\\b`).test(text);
}

function quoted(name: string): string {
  return `'${name.replaceAll("'", "'\\''")}'`;
}

/** The function that calls one of these by its name, unless there are few, or only one command needs it. */
function dispatcherFor(names: readonly string[], place: Place): Definition | undefined {
  const { sources } = place.script;
  if (names.length <= MOST_ARMS || sources.outline.computedCommands < 2) return undefined;
  let variable = "function_name";
  while (sources.script.text.includes(variable)) variable += "_";
  const arms = names.map((name) => `${quoted(name)}) ${quoted(name)} "$@";;`);
  const body = `local ${variable}=$1; shift\ncase $${variable} in\n${arms.join("\n")}\nesac`;
  const definition = sources.madeUpFunction("call-function", body, place.range);
  return definition instanceof Declined ? undefined : definition;
}

function chooseAtRunTime(
  word: Word,
  [head, ...others]: readonly [Field, ...Field[]],
  invocation: Invocation,
  place: Place,
): number {
  const { site, script, run } = place;
  const possible = candidates(head, invocation, place);
  const functions = possible.filter((name) => script.sources.outline.functions.has(name));
  const definition = dispatcherFor(functions, place);
  const own = run.unit.variant?.definition.node.name;
  const names = possible.filter((name) => (definition ? !functions.includes(name) : name !== own));
  const args = head.count === "one" ? others : [several(anyOf([head, ...others]))];
  const environment = environmentOf(invocation.prefix, place);
  const paths: Changes[] = [];
  let fails: number = Fails.never;
  const followArm = (key: unknown, follow: (inner: Place) => number): Site => {
    const arm = Object.assign(newSite(place, key, site.memory), {
      errexit: site.errexit,
      isChecked: site.isChecked,
    });
    const [armFails, changes] = run.state.branch(() => follow({ ...asBranch(place), site: arm }));
    fails |= armFails;
    paths.push(changes);
    site.declined ??= arm.declined;
    return arm;
  };
  const arms = new Map(
    names.map((name) => [
      name,
      followArm(name, (inner) =>
        invoke(
          name,
          args.map((field) => wordOf(field, inner)),
          invocation,
          inner,
        ),
      ),
    ]),
  );
  let call: Call | undefined;
  if (definition)
    followArm(
      definition,
      (inner) =>
        (call = callDefinition(definition, [one(unknown()), ...args], inner, { environment })).callee.summary
          .fails,
    );
  const choices = choicesOf(head);
  const isAlwaysOwn = head.count === "one" && choices?.every((choice) => names.includes(choice)) === true;
  const mayBeLoaded = head.count === "one" && environment.size === 0 && /^[\w:-]+$/.test(prefixOf(head));
  if (!isAlwaysOwn)
    fails |= run.state.perhaps(
      () =>
        (mayBeLoaded ? followLoadedCall(`${prefixOf(head)}...`, place) : undefined) ??
        runProgram(
          head.known,
          args,
          place,
          head.pieces?.some(({ known }) => known?.includes("/")),
        ),
    );
  if (head.count === "any" && others.every(({ count }) => count === "any"))
    for (const [name, value] of environment)
      if (isReadIn(place.fragment, name)) run.state.perhaps(() => assignText(asBranch(place), name, value));
  run.state.merge([...paths, ...(isAlwaysOwn ? [] : [NO_CHANGES])]);
  site.resolutions?.set(word, { kind: "choice", arms, dispatcher: call && { names: functions, call } });
  return fails;
}

/** Gives bits of `Fails`. */
export function followComputed(
  first: Word,
  words: readonly Word[],
  invocation: Invocation,
  place: Place,
): number {
  const { site, script } = place;
  const [head, ...more] = expandWord(first, place);
  const texts = (head ? [head, ...more] : []).flatMap(
    ({ known, words: each }): readonly (string | undefined)[] => each ?? [known],
  );
  const known = texts.filter((text) => text !== undefined);
  const [name = ""] = known;
  const isOwn = script.sources.outline.functions.has(name);
  // A program that the script names through a variable keeps that variable.
  const isPlainProgram =
    !isOwn && head?.count === "one" && head.form !== "literal" && !isBuiltin(name) && !script.isTool(name);
  site.resolutions ??= new Map();
  if (head && (known.length < texts.length || (name.includes("/") && !isOwn) || isPlainProgram))
    return chooseAtRunTime(first, [head, ...more, ...expandWords(words, place)], invocation, place);
  site.resolutions.set(first, { kind: "known", words: known });
  return invokeWords(
    [...known.map((text) => wordOf(one(literalOf(text)), place)), ...words],
    invocation,
    place,
  );
}
