/** `alias` in a module: its definition, its use in later commands, and what is exported for it. */
import { Declined } from "../declined.js";
import {
  ALIAS_SUFFIX,
  choiceVariable,
  expandAliases,
  firstWordOf,
  isDecoration,
  withArguments,
} from "../model/aliases.js";
import { isBuiltin } from "../model/builtins/index.js";
import { type Fragment, sourceOf } from "../model/outline.js";
import { Fails } from "../model/status.js";
import { type Field, literalOf } from "../model/text.js";
import { isBuiltinCommand } from "../nu/names.js";
import type { Range } from "../range.js";
import type { SimpleCommand, Word, WordPart } from "../syntax/bash/ast.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import { assignSplices, piecesOf, spliced } from "./code.js";
import { DEEPEST, includeCode } from "./lists.js";
import { exportMadeUp } from "./module.js";
import { enter, here, newSite, type Place, setSetting } from "./place.js";
import { type AliasDefinition, type Call, Scope, type Site } from "./site.js";
import { assignText } from "./variables.js";
import { isFunction } from "./variants.js";
import { expandWords } from "./words.js";

/** The value of an alias's setting while it is not defined. Otherwise that is `=` and its text. */
const UNDEFINED = "";

const NAME = /^[\w.:+,@%~-]+$/;

export interface PlainAlias {
  readonly fragment: Fragment;
  readonly command: SimpleCommand;
  readonly site: Site;
  readonly isFunction: boolean;
}

/** What a module makes of an alias. */
export interface AliasExport {
  readonly name: string;
  readonly range: Range;
  /** The texts that it may have. */
  readonly texts: readonly string[];
  readonly isConditional: boolean;
  /** A function that is exported for it, or else the one command that Nushell can hold as an alias. */
  readonly form: Call | PlainAlias | Declined | undefined;
}

function order(one: Range, other: Range): number {
  return one.start - other.start || (one.within?.start ?? 0) - (other.within?.start ?? 0);
}

/** The texts that an alias may have. One that is only defined on some paths is taken to be. */
function textsOf(name: string, place: Place): string[] {
  if (!place.script.aliases.has(name)) return [];
  return here(place)
    .setting(`alias:${name}`, UNDEFINED)
    .flatMap((value) => (value === UNDEFINED ? [] : [value.slice(1)]));
}

function isConditional(name: string, place: Place): boolean {
  return here(place).setting(`alias:${name}`, UNDEFINED).length > 1;
}

/** Values that are spliced into an alias's text are fixed when it is defined, so each is kept in a variable. */
function define(field: Field, argument: number, place: Place): AliasDefinition[] {
  if (field.known === "--") return [];
  const { aliases, declarations } = place.script;
  const given = field.count === "one" ? piecesOf([field]).map((piece) => ({ ...piece })) : [];
  const pieces = given.map((piece) =>
    piece.source?.name === "HOME" && piece.known === undefined ? literalOf("${HOME}") : piece,
  );
  const code =
    field.known === undefined
      ? spliced(
          [literalOf(": "), ...pieces],
          place,
          given.filter(({ known }) => known === undefined),
        )
      : undefined;
  if (code instanceof Declined) return ((place.site.declined ??= code), []);
  const [, name = "", text = ""] =
    /^([^=]+)=(.*)$/s.exec(field.known ?? code?.fragment.text.slice(2) ?? "") ?? [];
  if (!NAME.test(name))
    return ((place.site.declined ??= new Declined("it does not define an alias by a plain name")), []);
  if (code) assignSplices(code, given, place);
  const known = aliases.get(name) ?? [];
  if (!known.some((each) => each.text === text && order(each.range, place.range) === 0))
    known.push({ text, range: place.range });
  aliases.set(
    name,
    known.sort((one, other) => order(one.range, other.range)),
  );
  setSetting(place, `alias:${name}`, `=${text}`);
  const choice = declarations.chosenAliases.has(name)
    ? `form${known.findIndex((each) => each.text === text) + 1}`
    : undefined;
  if (choice) assignText(place, choiceVariable(name), literalOf(choice));
  return [{ name, argument, splices: code?.splices ?? [], choice }];
}

export function followAliasing(builtin: string, words: readonly Word[], place: Place): number {
  if (place.run.unit.variant || place.shell.parent) return Fails.never;
  if (builtin === "alias")
    place.site.aliases = expandWords(words, place).flatMap((field, index) => define(field, index, place));
  const names = builtin === "alias" ? [] : words.map(literalText);
  for (const name of place.script.aliases.keys())
    if (names.includes(name) || names.includes("-a")) setSetting(place, `alias:${name}`, UNDEFINED);
  return Fails.never;
}

/** Follows the text of the alias that starts the command, if there is one. Gives bits of `Fails`. */
export function followAliasUse({ words, assignments }: SimpleCommand, place: Place): number | undefined {
  const { script, site, run } = place;
  // A made-up function for an alias is read at the prompt, when every alias is defined.
  const isLate = run.unit.variant?.definition.node.name.endsWith(ALIAS_SUFFIX);
  const textOf = (name: string): string | undefined => {
    const possible = textsOf(name, place);
    return script.aliases
      .get(name)
      ?.findLast(({ text, range }) => (isLate || order(range, place.range) < 0) && possible.includes(text))
      ?.text;
  };
  const name = words[0] ? sourceOf(place, words[0]) : "";
  const text = textOf(name);
  if (text === undefined || place.depth >= DEEPEST) return undefined;
  const spell = (nodes: readonly { readonly range: Range }[]): string =>
    nodes.map((node) => sourceOf(place, node)).join(" ");
  const fragment = script.sources.fragmentOf(
    `${spell(assignments)} ${expandAliases(spell(words), textOf, [])}`,
    place.range,
  );
  if (fragment instanceof Declined) return undefined;
  if (isConditional(name, place) && !isDecoration(name, text)) site.form = "doubtfulAlias";
  const { inclusion, fails } = includeCode(fragment, fragment.body, place);
  site.replacements = [inclusion];
  return fails;
}

const SAME_IN_NUSHELL = ["cd", "exit", "history"];

/** The alias's one command, if Nushell can hold it as an alias. */
function asPlainAlias(fragment: Fragment, outer: Place): AliasExport["form"] {
  const [only, ...others] = fragment.body.items;
  const command =
    only?.command.kind === "simple" && others.length === 0 && !only.background ? only.command : undefined;
  const name =
    command && command.assignments.length + command.redirects.length === 0 ? commandName(command) : undefined;
  const isPlain = (part: WordPart): boolean =>
    part.kind === "literal" ||
    part.kind === "tilde" ||
    part.kind === "braceList" ||
    (part.kind === "parameter" &&
      /^[A-Za-z_]/.test(part.name) &&
      !part.operation &&
      !part.index &&
      !part.indirect);
  if (!command || name === undefined || !command.words.every(({ parts }) => parts.every(isPlain)))
    return undefined;
  const place = enter(command, { ...outer, fragment, scope: new Scope(outer.site.memory) });
  const args = expandWords(command.words.slice(1), place);
  if (!args.every(({ count, unsplit }) => count === "one" || (name === "cd" && unsplit))) return undefined;
  const isOwn = isFunction(name, place.site.before, place.script.sources.outline, place.script.isTool);
  const isSame = SAME_IN_NUSHELL.includes(name) && args.length <= Number(name === "cd");
  return isOwn || isSame || !isBuiltin(name)
    ? { fragment, command, site: place.site, isFunction: isOwn }
    : undefined;
}

function formOf(name: string, texts: readonly string[], place: Place): AliasExport["form"] {
  const { sources, aliases, declarations } = place.script;
  const parse = (text: string): Fragment | Declined =>
    sources.fragmentOf(
      expandAliases(text, (other) => textsOf(other, place).at(-1), [name]),
      place.range,
    );
  const fragments = texts.map(parse).filter((each): each is Fragment => !(each instanceof Declined));
  const [only] = fragments;
  if (!only || fragments.length < texts.length)
    return texts.map(parse).find((each) => each instanceof Declined);
  const isAlways = !isConditional(name, place) || texts.every((text) => isDecoration(name, text));
  if (texts.length === 1 && isAlways)
    return asPlainAlias(only, place) ?? exportMadeUp(`${name}${ALIAS_SUFFIX}`, withArguments(only), place);
  declarations.chosenAliases.add(name);
  const clauses = (aliases.get(name) ?? []).flatMap(({ text }, index) => {
    const fragment = fragments[texts.indexOf(text)];
    return fragment ? [`form${index + 1}) ${withArguments(fragment)}\n;;`] : [];
  });
  const body = `case $${choiceVariable(name)} in ${clauses.join("\n")} *) \\${name} "$@";; esac`;
  return exportMadeUp(`${name}${ALIAS_SUFFIX}`, body, place);
}

/** An alias that only adds to a program which Nushell has a command for gets no form. */
export function exportAliases(outer: Place): AliasExport[] {
  return [...outer.script.aliases].flatMap(([name, definitions]) => {
    const [range, texts] = [definitions.at(-1)?.range, textsOf(name, outer)];
    if (!range || texts.length === 0) return [];
    const place = { ...outer, range, site: newSite(outer, `alias ${name}`) };
    const hidesBuiltin = isBuiltinCommand(name) && texts.every((text) => firstWordOf(text) === name);
    return [
      {
        name,
        range,
        texts,
        isConditional: isConditional(name, place),
        form: hidesBuiltin ? undefined : formOf(name, texts, place),
      },
    ];
  });
}
