/** `RED='\033[0;31m'`: a variable that only `echo -e` and `printf` formats read holds the escape character itself. */
import type { Word } from "../syntax/bash/ast.js";
import { literalText } from "../syntax/bash/words.js";

const COLOUR = /^(?:\\(?:033|e|E|x1[bB])\[[\d;]*[A-Za-z])+$/;

const escapeReaders = new WeakSet<object>();

function escapedWords(name: string, words: readonly Word[]): readonly Word[] {
  if (name === "printf") return words.slice(0, 1);
  return name === "echo" && words[0] && /^-n?en?$/.test(literalText(words[0]) ?? "") ? words : [];
}

/** Marks the plain variables in the words whose backslashes a command interprets. */
export function markEscapedWords(name: string, words: readonly Word[]): void {
  for (const { parts } of escapedWords(name, words))
    for (const part of parts) if (part.kind === "parameter" && !part.operation) escapeReaders.add(part);
}

export function readsEscapes(part: object): boolean {
  return escapeReaders.has(part);
}

/** The text with its escapes resolved, if it is a colour code. */
export function asColour(text: string): string | undefined {
  return COLOUR.test(text) ? text.replace(/\\(?:033|e|E|x1[bB])/g, "\x1b") : undefined;
}
