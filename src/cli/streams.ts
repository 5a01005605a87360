/** Node's streams take longer to load than a one-liner takes to translate, so they are opened only when used. */
import { fstatSync, statSync, writeSync } from "node:fs";
import { neutralise } from "../verify/bytes.js";

const STDOUT = 1;
const STDERR = 2;

export function onStreamError(name: "stdout" | "stderr", listener: (error: Error) => void): void {
  const original = Object.getOwnPropertyDescriptor(process, name) as PropertyDescriptor;
  Object.defineProperty(process, name, {
    configurable: true,
    get: () => Object.defineProperty(process, name, original)[name].on("error", listener),
  });
}

function mayBeTerminal(descriptor: number): boolean {
  const found = fstatSync(descriptor);
  return (
    found.isCharacterDevice() &&
    (process.platform === "win32" || found.rdev !== statSync("/dev/null", { throwIfNoEntry: false })?.rdev)
  );
}

/** How many bytes a file or pipe takes at once. */
function writeDirectly(descriptor: number, bytes: Buffer): number {
  try {
    return mayBeTerminal(descriptor) ? 0 : writeSync(descriptor, bytes);
  } catch {
    return 0; // The stream waits for a full pipe, and reports any other failure.
  }
}

/** Prints the first output of a run. A terminal gets no control characters. */
export function printText(text: string): void {
  const bytes = Buffer.from(text);
  const rest = bytes.subarray(writeDirectly(STDOUT, bytes));
  if (rest.length > 0) process.stdout.write(process.stdout.isTTY ? neutralise(text) : rest);
}

/** Stands for `process.stderr` in a report that is written at once. */
export const stderr = {
  get isTTY(): boolean {
    return mayBeTerminal(STDERR) && process.stderr.isTTY;
  },
  write(text: string): void {
    const bytes = Buffer.from(text);
    const rest = bytes.subarray(writeDirectly(STDERR, bytes));
    if (rest.length > 0) process.stderr.write(rest);
  },
};
