import type { Range } from "../range.js";
import type { Literal, Word, WordPart } from "./ast.js";

/** The word's text, when all its parts are literals. Unquoted glob characters may be among it. */
export function literalText(word: Word): string | undefined {
  let text = "";
  for (const part of word.parts) {
    if (part.kind !== "literal") return undefined;
    text += part.text;
  }
  return text;
}

export function literal(text: string, quoted: boolean, range: Range): Literal {
  return { kind: "literal", text, quoted, range };
}

export function makeWord(parts: readonly WordPart[], range: Range): Word {
  return { kind: "word", parts: mergeLiterals(parts), range };
}

export function mergeLiterals(parts: readonly WordPart[]): readonly WordPart[] {
  if (parts.length < 2) return parts;
  const merged: WordPart[] = [];
  for (const part of parts) {
    const last = merged.at(-1);
    if (part.kind === "literal" && last?.kind === "literal" && last.quoted === part.quoted) {
      merged[merged.length - 1] = literal(last.text + part.text, part.quoted, spanning(last, part));
    } else merged.push(part);
  }
  return merged;
}

export function spanning(first: { readonly range: Range }, last: { readonly range: Range }): Range {
  return { start: first.range.start, end: Math.max(first.range.end, last.range.end) };
}
