/** Recorders that stand in for programs. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { showBytes } from "./bytes.js";
import type { Call, Stub } from "./scenario.js";

export function isStubName(name: string): boolean {
  return /^\w[\w.+-]*$/.test(name);
}

export function parseStatus(text: string): number | undefined {
  return /^\d+$/.test(text) && Number(text) < 256 ? Number(text) : undefined;
}

export function silentStub(name: string): Stub {
  return { name, output: Buffer.alloc(0), status: 0, readsStdin: false };
}

function quoteForShell(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/**
 * Logs one record in one write: whether stdin is a pipe from another command (descriptor 9 is the
 * script's own stdin), what was read from it, the name, the number of arguments, and each argument.
 */
function recorder({ name, output, status, readsStdin }: Stub, log: string): string {
  const octal = [...output].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return [
    "#!/bin/sh",
    "piped= input=",
    "[ -p /dev/stdin ] && ! [ /dev/stdin -ef /dev/fd/9 ] && piped=1",
    readsStdin ? "input=$(command -p od -An -v -tx1)" : "",
    // Nushell itself asks tput for the terminal's size, so those questions are not the script's calls.
    name === "tput" ? `[ "$*" = cols ] || [ "$*" = lines ] ||` : "",
    `printf '%s\\0' "$piped" "$input" ${quoteForShell(name)} "$#" "$@" >> ${quoteForShell(log)}`,
    // Without the trap, a reader that has already finished would make the status a matter of timing.
    `trap '' PIPE; printf '${octal}' 2> /dev/null`,
    `exit ${status}\n`,
  ].join("\n");
}

export function writeStubs(stubs: readonly Stub[], folder: string, log: string): void {
  mkdirSync(folder, { recursive: true });
  for (const stub of stubs) writeFileSync(join(folder, stub.name), recorder(stub, log), { mode: 0o755 });
}

export function showWord(word: string): string {
  return /^[\w@%+=:,./^-]+$/.test(word) ? word : JSON.stringify(word);
}

export function readCalls(log: Buffer, rewrite: (bytes: Buffer) => Buffer): Call[] {
  const fields = log.toString("latin1").split("\0");
  const show = (bytes: Buffer): string => showWord(showBytes(rewrite(bytes)));
  const calls: Call[] = [];
  for (let at = 0; at + 4 < fields.length;) {
    const [piped, input, name, count] = fields.slice(at, at + 4);
    const end = at + 4 + Math.max(0, Number(count) || 0);
    const words = [name, ...fields.slice(at + 4, end).map((field) => show(Buffer.from(field, "latin1")))];
    if (input) words.push("<", show(Buffer.from(input.replace(/\s/g, ""), "hex")));
    calls.push({ text: words.join(" "), piped: piped === "1" });
    at = end;
  }
  return calls;
}
