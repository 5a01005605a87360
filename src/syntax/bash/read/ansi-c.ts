/** The escapes of `$'...'`. */
import { isUtf8 } from "node:buffer";

const named: Readonly<Record<string, number>> = {
  a: 7,
  b: 8,
  e: 27,
  E: 27,
  f: 12,
  n: 10,
  r: 13,
  t: 9,
  v: 11,
};
const piece =
  /\\(?:([0-7]{1,3})|x([\dA-Fa-f]{1,2})|(u[\dA-Fa-f]{1,4}|U[\dA-Fa-f]{1,8})|c(\\\\|[^])|([abeEfnrtv\\'"?]))|\\|[^\\]+/g;

export function resolveEscapes(body: string): string {
  const bytes = Buffer.concat(Array.from(body.matchAll(piece), toBytes));
  const end = bytes.indexOf(0);
  return decode(end < 0 ? bytes : bytes.subarray(0, end));
}

function toBytes([text, octal, hex, unicode, control, letter]: RegExpMatchArray): Uint8Array {
  if (octal) return Uint8Array.of(parseInt(octal, 8));
  if (hex) return Uint8Array.of(parseInt(hex, 16));
  if (unicode) return encodeCodePoint(parseInt(unicode.slice(1), 16));
  if (control) return Uint8Array.of(control === "?" ? 127 : control.charCodeAt(0) & 31);
  if (letter) return Uint8Array.of(named[letter] ?? letter.charCodeAt(0));
  return Buffer.from(text);
}

/** Bash also encodes surrogates and values past U+10FFFF, in UTF-8's original scheme of up to six bytes. */
function encodeCodePoint(codePoint: number): Uint8Array {
  if (codePoint < 0x80) return Uint8Array.of(codePoint);
  if (codePoint >= 2 ** 31) return Uint8Array.of();
  const tail: number[] = [];
  let rest = codePoint;
  for (; rest >= 0x40 >> tail.length; rest >>= 6) tail.unshift(0x80 | (rest & 0x3f));
  return Uint8Array.of((0xff80 >> tail.length) | rest, ...tail);
}

function decode(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let text = "";
  for (let at = 0; at < bytes.length;) {
    const length = [1, 2, 3, 4].find((count) => isUtf8(bytes.subarray(at, at + count)));
    text += length
      ? bytes.toString("utf8", at, at + length)
      : String.fromCharCode(0xdc00 + bytes.readUint8(at));
    at += length ?? 1;
  }
  return text;
}
