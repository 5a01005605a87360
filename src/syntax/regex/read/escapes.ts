/** Escapes that stand for one character, such as `\t` and `\x41`. */
import { reject } from "../ast.js";
import type { Scanner } from "./scanner.js";

const CONTROLS: Readonly<Record<string, string>> = { a: "\x07", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

export function controlCharacter(letter: string): string | undefined {
  return CONTROLS[letter];
}

/** The tools read such an escape as one byte, which is a character only in ASCII. */
function asciiCharacter(digits: string, radix: number): string {
  const code = parseInt(digits, radix);
  return code < 0x80 ? String.fromCharCode(code) : reject("names a byte that is not a character");
}

export const SED_ESCAPE = /\\(?:d\d{1,3}|o[0-7]{1,3}|x[\da-fA-F]{1,2}|c[^\\]|[^])/g;

/** The character for one match of `SED_ESCAPE`, if it stands for one. */
export function sedCharacter(escape: string): string | undefined {
  const [letter, rest] = [escape.charAt(1), escape.slice(2)];
  if (rest === "") return controlCharacter(letter);
  if (letter === "c") return asciiCharacter(String(rest.toUpperCase().charCodeAt(0) ^ 0x40), 10);
  if (letter === "d") return asciiCharacter(rest, 10);
  return asciiCharacter(rest, letter === "o" ? 8 : 16);
}

/** sed replaces these before it reads the regex, so they work in brackets and `\x2e` is a wildcard. */
export function expandSedEscapes(text: string): string {
  return text.replace(SED_ESCAPE, (escape) => sedCharacter(escape) ?? escape);
}

/** Reads what follows a backslash in awk, if it stands for a character. */
export function readAwkEscape(scanner: Scanner): string | undefined {
  const letter = scanner.take(/[abfnrtv]/y)?.[0];
  if (letter) return controlCharacter(letter) ?? "\b";
  const [, octal, hexadecimal = ""] = scanner.take(/([0-7]{1,3})|x([\da-fA-F]{1,2})/y) ?? [];
  if (!octal && !hexadecimal) return undefined;
  const character = octal ? asciiCharacter(octal, 8) : asciiCharacter(hexadecimal, 16);
  return /[\\^$.[\]|()*+?{}]/.test(character)
    ? reject("spells an operator by its code, on which awks disagree")
    : character;
}
