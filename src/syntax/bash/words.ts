import type { Range } from "../../range.js";
import type { Command, Literal, Parameter, Word, WordPart } from "./ast.js";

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

/** The variable, where the word is nothing but `$name` or `"$name"`. */
export function plainParameter({ parts }: Word): Parameter | undefined {
  const [part, ...others] = parts.filter((each) => each.kind !== "literal" || each.text !== "");
  if (part?.kind !== "parameter" || others.length > 0) return undefined;
  return part.operation || part.index || part.indirect || "@*".includes(part.name) ? undefined : part;
}

/** The name of a simple command, where it is written out. */
export function commandName(command: Command): string | undefined {
  return command.kind === "simple" && command.words[0] ? literalText(command.words[0]) : undefined;
}

/** The same, unless the word is a glob. */
export function plainName(word: Word): string | undefined {
  const isPlain = word.parts.every(
    (part) => part.kind === "literal" && (part.quoted || /^\[$|^[^*?[]*$/.test(part.text)),
  );
  return isPlain ? literalText(word) : undefined;
}

/** The word without its quotes, for a builtin that reads it as code. `text` is what it was parsed from. */
export function withExpansionsKept({ parts }: Word, text: string): string {
  return parts
    .map((part) => (part.kind === "literal" ? part.text : text.slice(part.range.start, part.range.end)))
    .join("");
}

/** The ends and the step of a `{1..100}` that is long enough to stay a range. */
export function asLongRange({
  parts: [part, ...others],
}: Word): [from: number, to: number, step: number] | undefined {
  if (part?.kind !== "braceRange" || others.length > 0) return undefined;
  if (![part.from, part.to, part.step ?? "1"].every((text) => /^(0|-?[1-9]\d{0,15})$/.test(text)))
    return undefined;
  const [from, to, step] = [Number(part.from), Number(part.to), Math.abs(Number(part.step ?? 1)) || 1];
  return Math.abs(to - from) / step < 3 ? undefined : [from, to, step];
}
