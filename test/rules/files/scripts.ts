import { expect } from "vitest";
import { translateTraced } from "../../../src/library/translate.js";
import { expectSame } from "../../support/behaviour.js";

export const TREE = {
  "a.txt": "one\n",
  "a*": "star\n",
  ".hidden": "dot\n",
  "two words.log": "x".repeat(1500),
  "d/f.c": "int\n",
  "d/e/g.TXT": "",
  "d/e/it's": "quote\n",
  "empty/": "",
};
export const LINKS = "ln -s a.txt to-file; ln -s d/e to-deep; ln -s gone dead";

/** Runs each command with its status shown, and expects that none of them keeps its program. */
export async function expectTranslated(commands, { setup = "", ...scenario } = {}) {
  const lines = commands.map((command, index) => `${command}\necho "${index}: $?"`);
  const { diagnostics } = await expectSame([setup, ...lines].join("\n"), { files: TREE, ...scenario });
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
}

export async function notesOf(script, options = {}) {
  const { diagnostics } = await translateTraced(script, options);
  return diagnostics.map(({ message }) => message).join("\n");
}

export async function codeOf(script, options = {}) {
  return (await translateTraced(script, options)).code;
}
