/** Reads the files that a script names. */
import { readdirSync, statSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { decodeSource } from "../input/decode.js";
import { readScriptFile } from "../input/read.js";

/**
 * Gives the text of a file by its path from `folder`. An absolute path belongs to the machine, and is never read.
 * A file that cannot be read is left to the run, with the warning that any unknown file gets.
 */
export function readerIn(folder: string): (path: string) => string | undefined {
  const texts = new Map<string, string | undefined>();
  const read = (path: string): string | undefined => {
    try {
      return statSync(path).isFile() ? decodeSource(readScriptFile(path)) : undefined;
    } catch {
      return undefined;
    }
  };
  return (path) => {
    if (!texts.has(path)) texts.set(path, isAbsolute(path) ? undefined : read(join(folder, path)));
    return texts.get(path);
  };
}

/** Gives the names in a folder, by its path from `folder`. */
export function listerIn(folder: string): (path: string) => readonly string[] {
  return (path) => {
    try {
      return readdirSync(join(folder, path));
    } catch {
      return [];
    }
  };
}

/** The folders of `--source-path` as seen from a script's, which ShellCheck calls `SCRIPTDIR`. */
export function sourcePathsFrom(folder: string, paths: readonly string[] = []): string[] {
  return paths.map((path) =>
    relative(folder, /^SCRIPTDIR\b/.test(path) ? join(folder, path.replace("SCRIPTDIR", ".")) : resolve(path))
      .split(sep)
      .join("/"),
  );
}
