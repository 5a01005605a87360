/** The helper commands under `rules/helpers/`, added to a translation that calls them. */
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";

let paths: ReadonlyMap<string, string> | undefined;
const sources = new Map<string, string>();

function helperPaths(): ReadonlyMap<string, string> {
  if (!paths) {
    const folder = join(
      dirname(createRequire(import.meta.url).resolve("bash2nu/package.json")),
      "rules",
      "helpers",
    );
    const files = readdirSync(folder).flatMap((topic) =>
      readdirSync(join(folder, topic)).map((file) => join(folder, topic, file)),
    );
    paths = new Map(files.map((file) => [basename(file, ".nu"), file]));
  }
  return paths;
}

/** The words that stand where a command can, outside comments. */
export function commandWords(source: string): string[] {
  const code = source.replace(/^\s*#.*$/gm, "");
  return [...code.matchAll(/(?:^|[|({;=]|=>)\s*([a-z][\w-]*)(?=[\s)}|;])/gm)].map(([, word = ""]) => word);
}

/** The source of each helper that these commands need, by name, callers first. */
export function helpersFor(commands: Iterable<string>): Map<string, string> {
  const needed = new Map<string, string>();
  const pending = [...commands];
  for (const name of pending) {
    const path = needed.has(name) ? undefined : helperPaths().get(name);
    if (path === undefined) continue;
    const source = sources.get(name) ?? readFileSync(path, "utf8").replaceAll("\r\n", "\n");
    sources.set(name, source);
    needed.set(name, source);
    pending.push(...commandWords(source));
  }
  return needed;
}
