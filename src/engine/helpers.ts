/** The helper commands under `rules/helpers/`, added to a translation that calls them. */
import { readdirSync, readFileSync } from "node:fs";
import { inPackage } from "../package.js";

let paths: Map<string, string> | undefined;
const sources = new Map<string, string>();

function helperPaths(): ReadonlyMap<string, string> {
  if (!paths) {
    const folder = inPackage("rules", "helpers");
    paths = new Map();
    for (const topic of readdirSync(folder)) {
      for (const file of readdirSync(`${folder}/${topic}`))
        paths.set(file.slice(0, -".nu".length), `${folder}/${topic}/${file}`);
    }
  }
  return paths;
}

export function isHelper(name: string): boolean {
  return helperPaths().has(name);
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
