/** Reads a script's bytes, and stops early on a huge file or an endless stream. */
import { closeSync, openSync, readSync } from "node:fs";
import { InputError } from "./decode.js";

/** Any text of more bytes is also past the parser's limit on characters. */
const MOST_MEGABYTES = 16;
const CHUNK_BYTES = 2 ** 16;

function checkSize(bytes: number): void {
  if (bytes > MOST_MEGABYTES * 2 ** 20)
    throw new InputError(`this is too large for a script; the limit is ${MOST_MEGABYTES} MB`);
}

export function readScriptFile(path: string): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const chunks: Buffer[] = [];
    for (let total = 0; ;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const count = readSync(descriptor, chunk);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, count)));
      checkSize((total += count));
    }
  } finally {
    closeSync(descriptor);
  }
}

export async function readScriptStream(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let total = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    checkSize((total += chunk.length));
  }
  return Buffer.concat(chunks);
}
