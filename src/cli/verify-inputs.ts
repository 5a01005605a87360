/** Turns the options of `verify` into what the scripts are given. */
import { realpathSync } from "node:fs";
import { basename, relative, sep } from "node:path";
import { besideWorkingFolder } from "../verify/run.js";
import type { Scenario, Stub, Tree } from "../verify/scenario.js";
import { isStubName, parseStatus, silentStub } from "../verify/stubs.js";
import { readTree, TreeTooLarge } from "../verify/tree.js";
import { cannot, UserError } from "../user-error.js";
import type { VerifyOptions } from "./commands/verify.js";
import { readBytes, type Source } from "./sources.js";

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

/**
 * A script in the fixture that asks where it is runs from its place in the copy, so that it finds
 * its neighbours. Any other stays outside, where it cannot show up in its own results.
 */
export function placeOf({ path, text }: Source, fixture: string | undefined, files: Tree): string {
  if (path !== undefined && fixture !== undefined && asksItsName(text)) {
    const inside = relative(realpathSync(fixture), realpathSync(path)).replaceAll(sep, "/");
    if (files.has(inside)) return inside;
  }
  return besideWorkingFolder(path === undefined ? "script.sh" : basename(path));
}
