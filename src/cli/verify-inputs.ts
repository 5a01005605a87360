/** Turns the options of `verify` into what the scripts are given. */
import { realpathSync } from "node:fs";
import { posix, relative, resolve, sep } from "node:path";
import { besideWorkingFolder, isBesideWorkingFolder } from "../verify/run.js";
import { type Entry, type Scenario, type Stub, type Tree, usualMode } from "../verify/scenario.js";
import { isStubName, parseStatus, silentStub } from "../verify/stubs.js";
import { readTree, TreeTooLarge } from "../verify/tree.js";
import { cannot, UserError } from "../user-error.js";
import type { VerifyOptions } from "./commands/verify.js";
import type { Conversion } from "./conversion.js";
import { readBytes } from "./sources.js";

export const everyProgram = "auto";

function parseStub(text: string): Stub {
  const [, name = "", statusText = "0", output] = /^([^:=]*)(?::([^=]*))?(?:=(.*))?$/s.exec(text) ?? [];
  const status = parseStatus(statusText);
  if (!isStubName(name) || name === everyProgram || status === undefined) {
    throw new UserError(
      `cannot stub ${text}: expected NAME[:STATUS][=OUTPUT], with a program's name and a status from 0 to 255`,
    );
  }
  return { ...silentStub(name), status, output: Buffer.from(output ? output.replace(/\n?$/, "\n") : "") };
}

function chosenStubs({ stub = [], stubStdin = [] }: VerifyOptions): Stub[] {
  const readers = stubStdin.map(parseStub);
  const stubs = [...readers, ...stub.filter((text) => text !== everyProgram).map(parseStub)];
  const lastOfEachName = new Map(stubs.map((found) => [found.name, found]));
  return [...lastOfEachName.values()].map((found) => ({
    ...found,
    readsStdin: readers.some(({ name }) => name === found.name),
  }));
}

/** `role` is what to call the folder in an error. */
export function readFolder(folder: string, role: string, includes?: (path: string) => boolean): Tree {
  try {
    return readTree(folder, { includes });
  } catch (error) {
    if (error instanceof TreeTooLarge) throw new UserError(`the ${role} ${folder} holds ${error.message}`);
    throw cannot(`read ${error instanceof Error && "path" in error ? String(error.path) : folder}`, error);
  }
}

export async function scenarioFor(args: readonly string[], options: VerifyOptions): Promise<Scenario> {
  return {
    args,
    environment: options.env ?? {},
    stubs: chosenStubs(options),
    files: options.fixture === undefined ? new Map() : readFolder(options.fixture, "fixture"),
    stdin: options.stdin === undefined ? undefined : await readBytes(options.stdin),
  };
}

export function asksItsName(source: string): boolean {
  return /\$\{?0|BASH_SOURCE/.test(source);
}

/** The script's name, after as many of its folders as the paths of its libraries climb out of. */
function nameAmong(path: string, libraries: Iterable<string>): string {
  const climbs = [...libraries].map((library) => library.split("/").filter((part) => part === "..").length);
  return resolve(path)
    .split(sep)
    .slice(-1 - Math.max(0, ...climbs))
    .join("/");
}

/**
 * A script in the fixture that asks where it is runs from its place in the copy, so that it finds its neighbours.
 * Any other stays outside, where it cannot show up in its own results, and takes its libraries along.
 */
export function placeScript(
  { source: { path, text }, translation: { libraries } }: Conversion,
  fixture: string | undefined,
  files: Tree,
): { path: string; files: Tree } {
  if (path === undefined) return { path: besideWorkingFolder("script.sh"), files };
  if (fixture !== undefined && asksItsName(text)) {
    const inside = relative(realpathSync(fixture), realpathSync(path)).replaceAll(sep, "/");
    if (files.has(inside)) return { path: inside, files };
  }
  const place = besideWorkingFolder(nameAmong(path, libraries.keys()));
  const beside = [...libraries].map(([name, code]): [string, Entry] => [
    posix.join(posix.dirname(place), name),
    { kind: "file", content: Buffer.from(code), mode: usualMode.file },
  ]);
  return {
    path: place,
    files: new Map([...files, ...beside.filter(([name]) => isBesideWorkingFolder(name))]),
  };
}
