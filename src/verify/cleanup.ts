import { chmodSync, mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { attempt } from "../user-error.js";

const pending = new Set<() => void>();
let listening = false;

function cleanEverything(): void {
  // Newest first, so that a process is gone before its folder is removed.
  for (const clean of [...pending].reverse()) clean();
  pending.clear();
}

/** Not done at start-up: while a listener exists, Ctrl-C has to wait for synchronous work. */
function listenForTheEnd(): void {
  if (listening) return;
  listening = true;
  process.on("exit", cleanEverything);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => {
      cleanEverything();
      process.kill(process.pid, signal);
    });
  }
}

/** Runs `clean` once: when the returned function is called, or else when the program ends or is interrupted. */
export function cleanUpLater(clean: () => void): () => void {
  listenForTheEnd();
  pending.add(clean);
  return () => {
    if (pending.delete(clean)) clean();
  };
}

function unlockFolders(folder: string): void {
  chmodSync(folder, 0o700);
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) unlockFolders(join(folder, entry.name));
  }
}

function removeFolder(folder: string): void {
  const options = { recursive: true, force: true, maxRetries: 3 };
  try {
    rmSync(folder, options);
  } catch {
    unlockFolders(folder);
    rmSync(folder, options);
  }
}

export async function withTemporaryFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  listenForTheEnd();
  const folder = attempt(`create a temporary folder in ${tmpdir()}`, () =>
    realpathSync(mkdtempSync(join(tmpdir(), "bash2nu-"))),
  );
  const remove = cleanUpLater(() => removeFolder(folder));
  try {
    return await use(folder);
  } finally {
    remove();
  }
}
