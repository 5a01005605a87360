/** Writes files so that a reader sees the old content or the new, never a part. */
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { cleanUpLater } from "../verify/cleanup.js";
import { attempt, errorCode, UserError } from "../user-error.js";

interface WriteOptions {
  readonly overwrite: boolean;
  /** Applies to a new file: an existing one keeps its mode. */
  readonly mode?: number | undefined;
}

function inspect(path: string): fs.Stats | undefined {
  return attempt(`write ${path}`, () => fs.statSync(path, { throwIfNoEntry: false }));
}

/** Refuses a destination that would lose something, before any work is done. */
export function checkDestination(path: string, inputs: readonly string[], overwrite: boolean): void {
  const existing = inspect(path);
  if (existing?.isDirectory()) throw new UserError(`cannot write ${path}: it is a folder`);
  if (!existing?.isFile()) return;
  if (inputs.map(inspect).some((input) => input?.dev === existing.dev && input.ino === existing.ino)) {
    throw new UserError(`${path} is an input, so it is never overwritten`);
  }
  if (!overwrite) throw new UserError(`${path} already exists: --force overwrites it`);
}

/** Unlike a rename, a link fails if the target has appeared in the meantime. */
function moveWithoutOverwriting(from: string, to: string): void {
  try {
    fs.linkSync(from, to);
  } catch (error) {
    if (errorCode(error) === "EEXIST") throw error;
    fs.copyFileSync(from, to, fs.constants.COPYFILE_EXCL); // The file system has no hard links.
  }
}

export function writeAtomically(
  path: string,
  content: string,
  { overwrite, mode = 0o666 }: WriteOptions,
): void {
  const existing = inspect(path);
  attempt(`write ${path}`, () => {
    // A device or named pipe, such as /dev/null, is written to and not replaced.
    if (existing && !existing.isFile()) return fs.writeFileSync(path, content);
    const target = existing ? fs.realpathSync(path) : path;
    const temporary = join(dirname(target), `.bash2nu-${process.pid}-${Date.now()}.tmp`);
    const remove = cleanUpLater(() => fs.existsSync(temporary) && fs.rmSync(temporary));
    try {
      fs.writeFileSync(temporary, content, { flag: "wx", mode });
      if (existing) fs.chmodSync(temporary, existing.mode);
      if (overwrite) fs.renameSync(temporary, target);
      else moveWithoutOverwriting(temporary, target);
    } finally {
      remove();
    }
  });
}
