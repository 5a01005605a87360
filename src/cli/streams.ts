/** Node's streams take longer to load than a one-liner takes to translate, so they are opened only when used. */
import { fstatSync, writeSync } from "node:fs";
import { neutralise } from "../verify/bytes.js";

const STDOUT = 1;

export function onStreamError(name: "stdout" | "stderr", listener: (error: Error) => void): void {
  const original = Object.getOwnPropertyDescriptor(process, name) as PropertyDescriptor;
  Object.defineProperty(process, name, {
    configurable: true,
    get: () => Object.defineProperty(process, name, original)[name].on("error", listener),
  });
}

/** How many bytes a file or pipe takes at once. */
function writeDirectly(bytes: Buffer): number {
  try {
    return fstatSync(STDOUT).isCharacterDevice() ? 0 : writeSync(STDOUT, bytes);
  } catch {
    return 0; // The stream waits for a full pipe, and reports any other failure.
  }
}

/** Prints the first output of a run. A terminal gets no control characters. */
export function printText(text: string): void {
  const bytes = Buffer.from(text);
  const rest = bytes.subarray(writeDirectly(bytes));
  if (rest.length > 0) process.stdout.write(process.stdout.isTTY ? neutralise(text) : rest);
}
