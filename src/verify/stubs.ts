/** Recorders that stand in for programs. */
import { linkSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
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

export function quoteForShell(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/**
 * Logs one record in one write: whether stdin is a pipe from another command (descriptor 9 is the
 * script's own stdin), what was read from it, the folder, the environment, the name, the number of
 * arguments, and each argument.
 */
function recorder({ name, output, status, readsStdin }: Stub, log: string): string {
  const octal = [...output].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return [
    "#!/bin/sh",
    "bash2nu_piped= bash2nu_input=",
    "[ -p /dev/stdin ] && ! [ /dev/stdin -ef /dev/fd/9 ] && bash2nu_piped=1",
    readsStdin ? "bash2nu_input=$(command -p od -An -v -tx1)" : "",
    // Nushell itself asks tput for the terminal's size, so those questions are not the script's calls.
    name === "tput" ? `[ "$*" = cols ] || [ "$*" = lines ] ||` : "",
    `printf '%s\\0' "$bash2nu_piped" "$bash2nu_input" "$PWD" "$(export -p)" "\${0##*/}" "$#" "$@" >> ${quoteForShell(log)}`,
    // Without the trap, a reader that has already finished would make the status a matter of timing.
    `trap '' PIPE; printf '${octal}' 2> /dev/null`,
    `exit ${status}\n`,
  ].join("\n");
}

function linkTo(original: string | undefined, path: string): boolean {
  try {
    if (original !== undefined) linkSync(original, path);
    return original !== undefined;
  } catch {
    return false; // Not every file system has hard links.
  }
}

export function writeStubs(stubs: readonly Stub[], folder: string, log: string): void {
  mkdirSync(folder, { recursive: true });
  // `--stub auto` makes thousands that are alike, and a link is much cheaper than a file.
  const written = new Map<string, string>();
  for (const stub of new Map(stubs.map((each) => [each.name, each])).values()) {
    const [path, code] = [join(folder, stub.name), recorder(stub, log)];
    if (linkTo(written.get(code), path)) continue;
    // Where letter case is ignored, the path may be a link already.
    rmSync(path, { force: true });
    writeFileSync(path, code, { mode: 0o755 });
    written.set(code, path);
  }
}

export function showWord(word: string): string {
  return /^[\w@%+=:,./^-]+$/.test(word) ? word : JSON.stringify(word);
}

/** Reads what `export -p` printed. The values keep their quotes, and are only ever compared and shown. */
function readExports(text: string): Map<string, string> {
  const entries = text.matchAll(/^export (\w+)=((?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\n])*)/gms);
  return new Map([...entries].map(([, name = "", value = ""]) => [name, value]));
}

export function readCalls(log: Buffer, rewrite: (bytes: Buffer) => Buffer): Call[] {
  const fields = log.toString("latin1").split("\0");
  const text = (field = "", encoding: BufferEncoding = "latin1"): string =>
    showBytes(rewrite(Buffer.from(field, encoding)));
  const calls: Call[] = [];
  for (let at = 0; at + 6 < fields.length;) {
    const [piped, input, folder, exports, name, count] = fields.slice(at, at + 6);
    const end = at + 6 + Math.max(0, Number(count) || 0);
    const words = [name, ...fields.slice(at + 6, end).map((field) => showWord(text(field)))];
    if (input) words.push("<", showWord(text(input.replace(/\s/g, ""), "hex")));
    const environment = readExports(text(exports));
    calls.push({ text: words.join(" "), piped: piped === "1", folder: text(folder), environment });
    at = end;
  }
  return calls;
}
