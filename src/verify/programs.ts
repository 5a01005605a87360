/** Finds the programs that run scripts. */
import { accessSync, constants, realpathSync, statSync } from "node:fs";

import { basename, delimiter, isAbsolute, join } from "node:path";
import { UserError } from "../user-error.js";

export const onWindows = process.platform === "win32";
export const programSuffix = onWindows ? ".exe" : "";

/** The absolute folders on PATH: a relative one would mean something else in a temporary folder. */
export function searchPath(): string[] {
  return (process.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function programsOnPath(name: string): string[] {
  const paths = searchPath().map((folder) => join(folder, name + programSuffix));
  return paths.filter(isProgram).map((path) => realpathSync(path));
}

/** Resolves a path, or looks a bare name up on PATH. */
export function findProgram(name: string): string | undefined {
  if (basename(name) === name && searchPath().length > 0) return programsOnPath(name)[0];
  return isProgram(name) ? realpathSync(name) : undefined;
}

export function findBash(): string {
  const found = findProgram("bash");
  if (found) return found;
  throw new UserError("cannot find bash on PATH, and it is needed to run the original script");
}
