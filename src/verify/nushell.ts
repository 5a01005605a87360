/** Chooses the Nushell that checks and runs translations, and knows which releases will do. */
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { isOlder, OLDEST_NUSHELL } from "../nu/version.js";
import { readManifest } from "../package.js";
import { UserError } from "../user-error.js";
import { findProgram, onWindows, programSuffix, programsOnPath } from "./programs.js";

export interface Nushell {
  readonly path: string;
  /** Absent for the bundled one, which is not asked, and for a program that gives none. */
  readonly version?: string | undefined;
}

const PACKAGE = `@nushell/${onWindows ? "windows" : process.platform}-${process.arch}`;

function bundledPath(): string | undefined {
  try {
    const manifest = createRequire(import.meta.url).resolve(`${PACKAGE}/package.json`);
    return findProgram(join(dirname(manifest), "bin", `nu${programSuffix}`));
  } catch {
    return undefined;
  }
}

function nushellAt(path: string): Nushell {
  const { stdout } = spawnSync(path, ["--version"], { encoding: "utf8", input: "", timeout: 10_000 });
  // Where the program cannot start, there is no output at all.
  return { path, version: /^\d+\.\d+\.\d+/.exec(String(stdout))?.[0] };
}

export function isTooOld({ version }: Nushell): boolean {
  return version !== undefined && isOlder(version, OLDEST_NUSHELL);
}

export function describeTooOld({ path, version }: Nushell): string {
  return `${path} is Nushell ${version}, and translations need ${OLDEST_NUSHELL} or later`;
}

/** Why this release may reject a sound translation. */
export function versionDoubt(nushell: Nushell): string | undefined {
  if (isTooOld(nushell)) return `translations need Nushell ${OLDEST_NUSHELL} or later`;
  const [newest = ""] = Object.values(readManifest().optionalDependencies);
  const isNewer = nushell.version !== undefined && isOlder(newest, nushell.version);
  return isNewer ? `this bash2nu knows Nushell only up to ${newest}` : undefined;
}

function nushellOnPath(otherWay: string): Nushell {
  const found = programsOnPath("nu").map(nushellAt);
  const suitable = found.find((each) => each.version !== undefined && !isTooOld(each));
  if (suitable) return suitable;
  const old = found.find(isTooOld);
  throw new UserError(
    [
      `the bundled Nushell (${PACKAGE}) is not installed, and ${old ? describeTooOld(old) : "there is no `nu` on PATH"}`,
      `  Reinstall bash2nu with its optional dependencies, put Nushell ${OLDEST_NUSHELL} or later on PATH, or pass --nu PATH.${otherWay}`,
    ].join("\n"),
  );
}

/** The one that `--nu` chose, else the bundled one, else one on PATH. `otherWay` says how to do without any. */
export function chooseNushell(chosen?: string, otherWay?: string): Nushell {
  if (chosen === undefined) {
    const path = bundledPath();
    return path === undefined ? nushellOnPath(otherWay ? `\n  ${otherWay}` : "") : { path };
  }
  const path = findProgram(chosen);
  if (path === undefined) throw new UserError(`cannot run Nushell at ${chosen}: no such program`);
  return nushellAt(path);
}
