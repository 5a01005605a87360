/** Shows any bytes as text, reversibly. */
import { isUtf8 } from "node:buffer";

/** Control characters other than tab and newline, and the invisible ones that reorder or break lines. */
// eslint-disable-next-line no-control-regex
const hidden = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff]/g;
const multibyte = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function hex(bytes: Buffer): string {
  return bytes.toString("hex").replace(/../g, "\\x$&");
}

export function isPlainText(bytes: Buffer): boolean {
  return isUtf8(bytes) && bytes.toString().search(hidden) < 0;
}

/** Writes characters that a terminal would act on as `\xNN`. */
export function neutralise(text: string): string {
  return text.replace(hidden, (character) => hex(Buffer.from(character)));
}

export function escapeBytes(bytes: Buffer): string {
  const text = bytes
    .toString("latin1")
    .replaceAll("\\", "\\\\")
    .replace(multibyte, (sequence) => {
      const encoded = Buffer.from(sequence, "latin1");
      return isUtf8(encoded) ? encoded.toString() : hex(encoded);
    });
  return neutralise(text);
}

/** Undefined when a backslash starts neither `\\` nor `\xNN`. */
export function unescapeBytes(text: string): Buffer | undefined {
  let valid = true;
  const unescaped = Buffer.from(text)
    .toString("latin1")
    .replace(/\\(?:x([\da-fA-F]{2})|(\\))?/g, (_escape, code?: string, backslash?: string) => {
      if (code) return String.fromCharCode(parseInt(code, 16));
      valid &&= backslash !== undefined;
      return "\\";
    });
  return valid ? Buffer.from(unescaped, "latin1") : undefined;
}

export function showBytes(bytes: Buffer): string {
  return isPlainText(bytes) ? bytes.toString() : escapeBytes(bytes);
}
