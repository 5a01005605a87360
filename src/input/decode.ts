/** Turns a file's bytes into text. */
import { isUtf8 } from "node:buffer";

/** A file that is not text in an encoding we can be sure of. The message names the line, the cause and the fix. */
export class InputError extends Error {
  override readonly name = "InputError";
}

type ByteOrder = "little" | "big";

const MARKED_ORDER: Readonly<Record<string, ByteOrder>> = { fffe: "little", feff: "big" };

/** Reads UTF-8, and UTF-16 in either byte order. A byte-order mark is optional and is left out of the result. */
export function decodeSource(input: Uint8Array): string {
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.byteLength);
  const mark = bytes.toString("hex", 0, 4);
  if (mark === "fffe0000" || mark === "0000feff") {
    throw new InputError("line 1: the file is UTF-32; save it as UTF-8, as `iconv -f UTF-32 -t UTF-8` does");
  }
  const order = MARKED_ORDER[mark.slice(0, 4)] ?? guessByteOrder(bytes);
  const text = order ? decodeUtf16(bytes, order) : bytes.toString();
  refuseBinary(text);
  if (!order && !isUtf8(bytes)) throw legacyEncoding(bytes);
  return text.replace(/^\uFEFF/, "");
}

/** Shell syntax is ASCII, so UTF-16 has many zero bytes, and nearly all on the same side of each pair. */
function guessByteOrder(bytes: Buffer): ByteOrder | undefined {
  const sample = bytes.subarray(0, 4096);
  const zerosAt = (side: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) * 8 <= sample.length || Math.min(even, odd) * 4 > Math.max(even, odd))
    return undefined;
  return odd > even ? "little" : "big";
}

function decodeUtf16(bytes: Buffer, order: ByteOrder): string {
  const pairs = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  const text = (order === "big" ? pairs.swap16() : pairs).toString("utf16le");
  const damage = bytes.length % 2 === 1 ? text.length : text.search(/\p{Surrogate}/u);
  if (damage < 0) return text;
  throw new InputError(
    `line ${lineAt(text, damage)}: the file looks like UTF-16 but a character is cut short; save it again as UTF-8`,
  );
}

function refuseBinary(text: string): void {
  const zero = text.indexOf("\0");
  if (zero < 0) return;
  const advice = text.startsWith("#!")
    ? "remove the byte, or move any binary data in the script to a file of its own"
    : "give a bash script saved as text";
  throw new InputError(`line ${lineAt(text, zero)}: a NUL byte shows that this is a binary file; ${advice}`);
}

/** Code pages cannot be told apart by their bytes, so none is guessed. */
function legacyEncoding(bytes: Buffer): InputError {
  // Up to the first invalid byte, decoding and encoding again changes nothing.
  const repaired = Buffer.from(bytes.toString());
  let offset = bytes.findIndex((byte, index) => byte !== repaired[index]);
  if (offset < 0) offset = bytes.length;
  while (!isUtf8(bytes.subarray(0, offset)) || offset === bytes.length) offset--;
  const line = lineAt(bytes.toString("latin1", 0, offset), offset);
  return new InputError(
    `line ${line}: byte 0x${bytes.toString("hex", offset, offset + 1).toUpperCase()} is not UTF-8, so the file ` +
      "is probably in a legacy code page; save it as UTF-8, as `iconv -f WINDOWS-1252 -t UTF-8` does for Western text",
  );
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}
