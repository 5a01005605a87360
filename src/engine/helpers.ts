/** The helper commands under `rules/helpers/`, added to a translation that calls them. */
import { indexOf } from "./command-index.js";
import { readdirSync, readFileSync } from "node:fs";
import type { Block } from "../nu/ast.js";

import { inPackage } from "../package.js";
import { flagsOf, withCases, withoutFlag } from "./helper-flags.js";

let paths: Map<string, string> | undefined;
let allCalls: string[] | undefined;
const sources = new Map<string, string>();
const wholeSources = new Map<string, string>();
const wordsBySource = new Map<string, readonly string[]>();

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
export function commandWords(source: string): readonly string[] {
  const known = wordsBySource.get(source);
  if (known) return known;
  const code = source.replace(/^\s*#.*$/gm, "");
  const words = [...code.matchAll(/(?:^|[|({;=]|=>)\s*([a-z][\w-]*)(?=[\s)}|;])/gm)].map(
    ([, word = ""]) => word,
  );
  wordsBySource.set(source, words);
  return words;
}

function sourceOf(name: string): string | undefined {
  const path = helperPaths().get(name);
  if (path === undefined) return undefined;
  const source = sources.get(name) ?? readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  sources.set(name, source);
  return source;
}

function wholeSourceOf(name: string): string | undefined {
  const source = wholeSources.get(name) ?? sourceOf(name);
  if (source !== undefined && !wholeSources.has(name))
    wholeSources.set(
      name,
      withCases(source, () => true),
    );
  return wholeSources.get(name);
}

/** The whole source of each helper that these commands need, by name, callers first. */
export function helpersFor(commands: Iterable<string>): Map<string, string> {
  const needed = new Map<string, string>();
  const pending = [...commands];
  for (const name of pending) {
    const source = needed.has(name) ? undefined : wholeSourceOf(name);
    if (source === undefined) continue;
    needed.set(name, source);
    pending.push(...commandWords(source));
  }
  return needed;
}

/** Every command that some helper calls. */
export function calledByHelpers(): string[] {
  return (allCalls ??= [...new Set([...helpersFor(helperPaths().keys()).values()].flatMap(commandWords))]);
}

export function trapsInterrupt(body: Block): boolean {
  return indexOf(body).trapsInterrupt;
}

/** Takes out of a helper what it does for cases that the code cannot meet. */
export type Fitter = (name: string, source: string) => string;

/** The helpers that this code needs, each with only the flags that it is given. */
export function helpersIn(body: Block, fitted: Fitter): Map<string, string> {
  const passed = new Map<string, Set<string>>();
  const pending: string[] = [];
  const note = (name: string, text: string): void => {
    if (!isHelper(name)) return;
    const known = passed.get(name);
    const flags = new Set([...(known ?? []), ...(text.match(/(?<=--)[\w-]+/g) ?? [])]);
    if (flags.size !== known?.size) pending.push(name);
    passed.set(name, flags);
  };
  for (const node of indexOf(body).commands) {
    if (node.kind === "call" && isHelper(node.name))
      note(node.name, node.args.map((arg) => arg.kind === "bare" && arg.text).join());
    if (node.kind === "external" && node.via) note(node.via, "");
  }
  const needed = new Map<string, string>();
  for (const name of pending) {
    const whole = fitted(name, sourceOf(name) ?? "");
    const unused = flagsOf(whole).filter((flag) => !passed.get(name)?.has(flag));
    const source = unused.reduce(withoutFlag, whole);
    needed.set(name, source);
    for (const line of source.split("\n"))
      for (const word of commandWords(`${line}\n`)) note(word, line.slice(line.indexOf(word)));
  }
  return needed;
}

/** The helpers that a translation's text defines, by name. */
export function helpersDefinedIn(code: string): Map<string, string> {
  const definitions = [...code.matchAll(/^(?=((# .*\n)def (?:--\w+ )*([a-z][\w-]*) [^]*?^\}\n))/gm)];
  return new Map(
    definitions.flatMap(([, source = "", comment = "", name = ""]) =>
      sourceOf(name)?.startsWith(comment) ? [[name, source] as const] : [],
    ),
  );
}
