/** Guesses what a mistyped name was meant to be. */
import { existsSync } from "node:fs";
import type { Command } from "commander";
import { closestMatch } from "leven";
import { UserError } from "../user-error.js";

/** Two swapped letters are two edits. */
const MOST_EDITS = 2;

function nearest(word: string, names: readonly string[]): string | undefined {
  return closestMatch(word, names, { maxDistance: Math.min(MOST_EDITS, word.length >> 1) });
}

/** The default command would take the word for a file, and complain about something else. */
export function refuseMistypedCommand(program: Command, word = ""): void {
  const names = [...program.commands.map((command) => command.name()), "help"];
  if (!/^[A-Za-z]+$/.test(word) || names.includes(word) || existsSync(word)) return;
  const meant =
    nearest(word.toLowerCase(), names) ?? names.find((name) => word.length > 2 && name.startsWith(word));
  if (meant) throw new UserError(`there is no file and no command named ${word}: did you mean ${meant}?`);
}

/** Completes "there is no rule named ...: ". */
export function ruleHint(name: string, ids: readonly string[]): string {
  const related = ids.filter((id) => id.split("/").includes(name.split("/").at(-1) ?? ""));
  const meant = nearest(name, ids) ?? related.join(", ");
  return meant ? `did you mean ${meant}?` : "`bash2nu rules` lists the rules";
}
