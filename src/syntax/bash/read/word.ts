/** Reads whole words and reserved words. */
import type { Range } from "../../../range.js";
import type { Word, WordPart } from "../ast.js";
import { makeWord } from "../words.js";
import { markBraces } from "./brace-syntax.js";
import { type Context, requireParts } from "./parts.js";
import type { Reader } from "./reader.js";
import { markTildes } from "./tildes.js";

export const compoundOpeners = ["if", "while", "until", "for", "select", "case", "{", "[["] as const;
export const dividingKeywords = ["then", "elif", "else", "fi", "do", "done", "}", "esac"] as const;

const wordStart = /[^ \t\n;&|()<>#]|[<>]\(/y;
const shortWord = /(?:[^ \t\n;&|()<>\\]|\\\n){1,24}(?=[ \t\n;&|()]|[<>](?!\()|$)/y;

export function seesWord(reader: Reader): boolean {
  return reader.sees(wordStart);
}

/** Consumes the next word if it is one of `keywords`, written without quotes. */
export function eatKeyword<Keyword extends string>(
  reader: Reader,
  keywords: readonly Keyword[],
): Keyword | undefined {
  const start = reader.position;
  const text = reader.match(shortWord)?.replaceAll("\\\n", "");
  const keyword = keywords.find((candidate) => candidate === text);
  if (keyword === undefined) reader.position = start;
  return keyword;
}

export function seesKeyword(reader: Reader, keywords: readonly string[]): boolean {
  const start = reader.position;
  const keyword = eatKeyword(reader, keywords);
  reader.position = start;
  return keyword !== undefined;
}

/** A word in a place where bash expands braces. */
export function toArgument(
  parts: readonly WordPart[],
  range: Range,
  tildes: "word" | "value" = "word",
): Word {
  return makeWord(markTildes(markBraces(parts, range), tildes), range);
}

export function readArgument(reader: Reader, expectation: string): Word {
  const start = reader.position;
  return toArgument(requireParts(reader, expectation), reader.since(start));
}

/** A word in a place where braces are ordinary text. */
export function readValue(reader: Reader, expectation: string, context?: Context): Word {
  const start = reader.position;
  return makeWord(markTildes(requireParts(reader, expectation, context), "value"), reader.since(start));
}

/** A word that bash never expands, as written: the name of a function or of a loop's variable. */
export function readRawWord(reader: Reader, expectation: string): string {
  const start = reader.position;
  requireParts(reader, expectation);
  return reader.text.slice(start, reader.position).replaceAll("\\\n", "");
}
