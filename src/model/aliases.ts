/** The text of aliases. */
import { commandName } from "../syntax/bash/words.js";
import type { Fragment } from "./outline.js";

/** These end the names of functions that are made up for an alias, and to call another function. */
export const ALIAS_SUFFIX = "@alias";
export const WRAPPER_SUFFIX = "@prompt";

export function exportedName(functionName: string): string {
  return functionName.replace(new RegExp(`(${ALIAS_SUFFIX}|${WRAPPER_SUFFIX})$`), "");
}

const FIRST_WORD = /^\s*([^\s;&|<>()]+)/;

export function firstWordOf(text: string): string | undefined {
  return FIRST_WORD.exec(text)?.[1];
}

/** Says which of several texts an alias was given while loading. */
export function choiceVariable(name: string): string {
  return `alias_${name.replace(/\W/g, (character) => String(character.charCodeAt(0)))}`;
}

/** Replaces an alias at the start of a text, again and again. The name that is left is quoted, so that it stays. */
export function expandAliases(
  text: string,
  textOf: (name: string) => string | undefined,
  seen: readonly string[],
): string {
  const [start = "", name = ""] = FIRST_WORD.exec(text) ?? [];
  if (seen.includes(name)) return `\\${text.trimStart()}`;
  const replacement = textOf(name);
  return replacement === undefined
    ? text
    : expandAliases(replacement + text.slice(start.length), textOf, [...seen, name]);
}

/** An alias that only turns on colours on a terminal. */
export function isDecoration(name: string, text: string): boolean {
  return text.replace(/(\s+(--colou?r(=auto|=tty)?|-G))*\s*$/, "") === name;
}

/** Arguments follow an alias's text, unless that ends its last command. */
export function withArguments({ body, text }: Fragment): string {
  let command = body.items.at(-1)?.command;
  while (command?.kind === "andOr" || command?.kind === "pipeline")
    command = command.kind === "andOr" ? command.right : command.stages.at(-1);
  if (command?.kind !== "simple" || text.slice(command.range.end).trim() !== "") return text;
  return commandName(command) === "cd" && command.words.length > 1 ? text : `${text} "$@"`;
}
