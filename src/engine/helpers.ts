/** The helper commands under `rules/helpers/`, added to a translation that calls them. */
import { readdirSync, readFileSync } from "node:fs";
import type { Block } from "../nu/ast.js";
import { callsIn, contains, visit } from "../nu/walk.js";
import { inPackage } from "../package.js";
import { flagsOf, withoutCase, withoutFlag } from "./helper-flags.js";
import { isSlowProgram } from "./interrupts/programs.js";

let paths: Map<string, string> | undefined;
let allCalls: string[] | undefined;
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

function sourceOf(name: string): string | undefined {
  const path = helperPaths().get(name);
  if (path === undefined) return undefined;
  const source = sources.get(name) ?? readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  sources.set(name, source);
  return source;
}

/** The whole source of each helper that these commands need, by name, callers first. */
export function helpersFor(commands: Iterable<string>): Map<string, string> {
  const needed = new Map<string, string>();
  const pending = [...commands];
  for (const name of pending) {
    const source = needed.has(name) ? undefined : sourceOf(name);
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

/** Takes out of a helper what it does for cases that this code cannot meet. */
function fitterFor(body: Block, isModule: boolean): (source: string) => string {
  const called = callsIn(body);
  const impossible = [
    ...(isModule ? [] : ["$nu.is-interactive"]),
    ...(trapsInterrupt(body) ? [] : ["$env.on_interrupt?"]),
    ...(called.has("open-terminal") ? [] : ["$from == -1", "$in == -1"]),
  ];
  const plainer = new Map<string, string>();
  if (!called.has("exit-status")) plainer.set("exit-with", "exit");
  if (!contains(body, isSlowProgram)) plainer.set("uninterrupted", "do");
  return (source) =>
    impossible
      .reduce(withoutCase, source)
      .replace(/(?<=[{;] |^ +)[a-z-]+(?= )/gm, (command) => plainer.get(command) ?? command);
}

export function trapsInterrupt(body: Block): boolean {
  return contains(body, (node) => node.kind === "member" && node.path[0]?.key === "on_interrupt");
}

/** The helpers that this code needs, each with only the flags that it is given. */
export function helpersIn(body: Block, isModule = false): Map<string, string> {
  const fitted = fitterFor(body, isModule);
  const passed = new Map<string, Set<string>>();
  const pending: string[] = [];
  const note = (name: string, text: string): void => {
    if (!isHelper(name)) return;
    const known = passed.get(name);
    const flags = new Set([...(known ?? []), ...(text.match(/(?<=--)[\w-]+/g) ?? [])]);
    if (flags.size !== known?.size) pending.push(name);
    passed.set(name, flags);
  };
  visit(body, (node) => {
    if (node.kind === "call") note(node.name, node.args.map((arg) => arg.kind === "bare" && arg.text).join());
    if (node.kind === "external" && node.via) note(node.via, "");
    return true;
  });
  const needed = new Map<string, string>();
  for (const name of pending) {
    const whole = fitted(sourceOf(name) ?? "");
    const unused = flagsOf(whole).filter((flag) => !passed.get(name)?.has(flag));
    const source = unused.reduce(withoutFlag, whole);
    needed.set(name, source);
    for (const line of source.split("\n"))
      for (const word of commandWords(`${line}\n`)) note(word, line.slice(line.indexOf(word)));
  }
  return withoutOneLiners(needed, callsIn(body));
}

/** Where a helper's line can stand for its call. `$in` is the input of a closure or `def` only at its start. */
function callPattern(name: string, line: string): RegExp {
  const start = line.includes("$in")
    ? String.raw`(?<=catch \{ )(?:\$in \| )?|(?<=\] \{\n {4})\$in \| `
    : String.raw`(?<=\| |return \()`;
  return new RegExp(`(?:${start})${name}(?=[\\s;)])`);
}

/** A one-line helper that only helpers call is written out there, if it is called once or is no longer than its name. */
function withoutOneLiners(helpers: Map<string, string>, called: ReadonlySet<string>): Map<string, string> {
  for (const [name, source] of helpers) {
    const line = /^#.*\ndef [\w-]+ \[\] \{\n +(.*)\n\}\n$/.exec(source)?.[1];
    if (line === undefined || called.has(name)) continue;
    const callers = [...helpers].filter(([, each]) => commandWords(each).includes(name));
    const isShort = line.length <= name.length && !line.includes("$in");
    const pattern = isShort ? new RegExp(`(?<= )${name}(?=[\\s;)])`) : callPattern(name, line);
    const split = callers.map(([caller, text]) => ({ caller, pieces: text.split(pattern) }));
    const calls = split.reduce((sum, { pieces }) => sum + pieces.length - 1, 0);
    const isLeft = split.some(({ pieces }) => commandWords(pieces.join("")).includes(name));
    if (isLeft || calls === 0 || (calls > 1 && !isShort)) continue;
    for (const { caller, pieces } of split) helpers.set(caller, pieces.join(line));
    helpers.delete(name);
  }
  return helpers;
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
