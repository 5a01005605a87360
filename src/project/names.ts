/** What a translated file is called. */
import { posix } from "node:path";

export const HELPERS_FILE = "bash2nu-helpers.nu";

export function nushellName(path: string): string {
  return `${path.replace(/(?<=[^/\\])\.(ba)?sh$/, "")}.nu`;
}

/** Gives each path its output. Where `build` and `build.sh` would both be `build.nu`, the later keeps its extension. */
export function outputNamer(
  first: readonly string[],
  keepsName: (path: string) => boolean = () => false,
): (path: string) => string {
  const outputs = new Map<string, string>();
  // Some file systems ignore case.
  const taken = new Set([HELPERS_FILE]);
  const outputOf = (path: string): string => {
    let output = outputs.get(path);
    if (output !== undefined) return output;
    output = keepsName(path) ? path : nushellName(path);
    for (let count = 1; taken.has(output.toLowerCase()); count++)
      output = `${path}${count > 1 ? `-${count}` : ""}.nu`;
    taken.add(output.toLowerCase());
    outputs.set(path, output);
    return output;
  };
  for (const path of first) outputOf(path);
  return outputOf;
}

/** The way from one file of the project to another. */
export function pathBetween(from: string, to: string): string {
  return posix.relative(`/${posix.dirname(from)}`, `/${to}`);
}

/** The project's path of a file that `from` names. */
export function pathVia(from: string, path: string): string {
  return posix.join(posix.dirname(from), path);
}
