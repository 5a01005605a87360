/** `RED='\033[0;31m'`: a variable that only `echo -e` and `printf` formats read holds the escape character itself. */
import type { Word } from "../../src/bash/ast.js";
import { literalText } from "../../src/bash/words.js";
import type { Context } from "../../src/engine/context.js";
import { literal, type Value } from "../../src/engine/value.js";

const COLOUR = /^(?:\\(?:033|e|E|x1[bB])\[[\d;]*[A-Za-z])+$/;
const escapeReaders = new WeakSet<object>();

/** Marks the plain variables in the words whose backslashes a command interprets. */
export function markEscapedWords(name: string, words: readonly Word[]): void {
  const first = words[0] && literalText(words[0]);
  const escaped =
    name === "echo" && /^-n?en?$/.test(first ?? "") ? words : name === "printf" ? words.slice(0, 1) : [];
  for (const part of escaped.flatMap(({ parts }) => parts))
    if (part.kind === "parameter" && !part.operation) escapeReaders.add(part);
}

export function readsEscapes(part: object): boolean {
  return escapeReaders.has(part);
}

/** The value to store, which is resolved if it is a colour code that nothing reads as it is written. */
export function asColour(context: Context, name: string, value: Value): Value {
  const { facts } = context.unit;
  if (value.expr.kind !== "string" || !COLOUR.test(value.expr.value)) return value;
  facts.add(`colour:${name}`);
  if (facts.has(`read-verbatim:${name}`) || facts.has(`exported:${name}`)) return value;
  return literal(value.expr.value.replace(/\\(?:033|e|E|x1[bB])/g, "\x1b"));
}

export function noteVerbatimRead(context: Context, name: string): void {
  if (context.unit.facts.has(`colour:${name}`)) context.unit.facts.add(`read-verbatim:${name}`);
}
