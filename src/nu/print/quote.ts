/** Turns texts into Nushell's literals, with the simplest quoting that is safe. */
import type { NodeOf } from "../ast.js";

type Style = NodeOf<"string">["style"];
export type Quote = '"' | "'";

/** The tree holds something that Nushell's source text cannot express. */
export class UnprintableError extends Error {
  override readonly name = "UnprintableError";
}

/** Control characters, and the invisible ones that change how the code around them is shown. */
// eslint-disable-next-line no-control-regex
export const INVISIBLE = /[\0-\x1f\x7f-\x9f\u200b\u2028-\u202e\u2066-\u2069\ufeff]/g;
const PRINTABLE_ASCII = /^[ -~]*$/;
/** Printable ASCII with no quote, parenthesis or backslash. */
const PLAIN = /^[ !#-&*-[\]-_a-~]*$/;
const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\t": "\\t",
  "\r": "\\r",
  "\x1b": "\\e",
  "\x07": "\\a",
};

/** What Nushell would take for the end of the code, when it looks for it through two levels of strings. */
const DELIMITERS = /[()"'`]|\\$/g;

/** In a string with the same quote as its interpolation, Nushell 0.114 would act on these. */
const WORD_ENDS = /[ ;|#{}[\]()"'`]/g;

/** Two levels that prefer neither quote: inside them, no string shows a delimiter. */
export const FRAGILE = "  ";

/** A string with this many backslashes and quotes to escape reads better raw. */
const ESCAPES_FOR_RAW = 3;

function codePointEscape(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

function isKept(character: string, style: Style): boolean {
  return style === "lines" && (character === "\n" || character === "\t");
}

function hasInvisible(text: string, style: Style): boolean {
  return text.match(INVISIBLE)?.some((character) => !isKept(character, style)) ?? false;
}

export function fitsSingleQuotes(text: string, style: Style): boolean {
  if (PRINTABLE_ASCII.test(text)) return !text.includes("'");
  if (/\p{Cs}/u.test(text))
    throw new UnprintableError("A string holds half of a surrogate pair, which is not text");
  return !text.includes("'") && !hasInvisible(text, style);
}

/** `outer` lists the quotes of the interpolations around the text. */
export function chooseQuote(text: string, style: Style, outer: string): Quote {
  if (!fitsSingleQuotes(text, style)) return '"';
  if (outer.length > 1 && text.search(DELIMITERS) >= 0) return '"';
  if (outer.includes('"') && text.includes('"')) return '"';
  if (outer.includes("'") && text.search(WORD_ENDS) >= 0) return '"';
  if (/["\\]/.test(text)) return "'";
  return outer.endsWith('"') || (outer === "" && style === "regex") ? "'" : '"';
}

/** Whether the interpolations around a double-quoted string must not see this character. */
function isHidden(character: string, outer: string): boolean {
  if (outer === "") return false;
  if (outer.length > 1 && character.search(DELIMITERS) >= 0) return true;
  return outer.includes(character);
}

/** The text as it stands between double quotes. */
export function escapeText(text: string, style: Style, outer: string): string {
  if (PLAIN.test(text)) return text;
  const escaped = text.replace(/[()"'`\\]/g, (character) => {
    if (isHidden(character, outer)) return codePointEscape(character);
    return character === '"' || character === "\\" ? `\\${character}` : character;
  });
  return escaped.replace(INVISIBLE, (character) =>
    isKept(character, style) ? character : (ESCAPES[character] ?? codePointEscape(character)),
  );
}

/** A literal between single or double quotes. */
export function quote(text: string, style?: Style, outer = ""): string {
  return chooseQuote(text, style, outer) === "'" ? `'${text}'` : `"${escapeText(text, style, outer)}"`;
}

/** Like `quote`, for the places that also take a raw string. */
export function quoteOrRaw(text: string, style: Style, outer: string): string {
  const quoted = quote(text, style, outer);
  if (quoted.length === text.length + 2) return quoted;
  const escapes = text.match(/["\\]/g)?.length ?? 0;
  const readsBetterRaw = quoted.startsWith('"') && escapes >= (style === "regex" ? 1 : ESCAPES_FOR_RAW);
  if (!readsBetterRaw || outer !== "" || text.startsWith("#") || hasInvisible(text, style)) return quoted;
  let hashes = "#";
  while (text.includes(`'${hashes}`)) hashes += "#";
  return `r${hashes}'${text}'${hashes}`;
}

const LITERAL_WORD = /^[-+]?(true|false|null|nan|inf|infinity)$/i;

/** True when the text can be a record's key or a cell path's member without quotes. */
export function isBareKey(text: string): boolean {
  return /^_*[A-Za-z][\w-]*$/.test(text) && !LITERAL_WORD.test(text);
}

/** True when an external command, as its name or its argument, gets the text unchanged without quotes. */
export function isBareWord(text: string): boolean {
  if (/^\d/.test(text)) return /^(0|[1-9]\d{0,14})$/.test(text);
  return (
    /^[\w./@%+-][\w./@%+=:,-]*$/.test(text) && !/\.\.\.|^\+\+?=|^[-/]=/.test(text) && !LITERAL_WORD.test(text)
  );
}
