/** Finds the programs that run scripts. */
import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, delimiter, dirname, isAbsolute, join } from "node:path";
import { UserError } from "../user-error.js";

export const onWindows = process.platform === "win32";
const programSuffix = onWindows ? ".exe" : "";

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

/** Resolves a path, or looks a bare name up on PATH. */
export function findProgram(name: string): string | undefined {
  const onPath = basename(name) === name ? searchPath().map((to) => join(to, name + programSuffix)) : [];
  const found = [...onPath, ...(onPath.length > 0 ? [] : [name])].find(isProgram);
  return found && realpathSync(found);
}

function bundledNushell(): string | undefined {
  const name = `@nushell/${onWindows ? "windows" : process.platform}-${process.arch}`;
  try {
    const manifest = createRequire(import.meta.url).resolve(`${name}/package.json`);
    return findProgram(join(dirname(manifest), "bin", `nu${programSuffix}`));
  } catch {
    return undefined;
  }
}

/** The Nushell that `--nu` chose, or else the bundled one. */
export function findNushell(chosen?: string): string {
  const found = chosen === undefined ? bundledNushell() : findProgram(chosen);
  if (found) return found;
  throw new UserError(
    chosen === undefined
      ? `the bundled Nushell for ${process.platform}-${process.arch} is not installed: reinstall bash2nu with its optional dependencies, or pass --nu PATH`
      : `cannot run Nushell at ${chosen}: no such program`,
  );
}

export function findBash(): string {
  const found = findProgram("bash");
  if (found) return found;
  throw new UserError("cannot find bash on PATH, and it is needed to run the original script");
}
