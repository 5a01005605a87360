/** Chooses the programs that `--stub auto` replaces. */
import { readdirSync } from "node:fs";
import { loadParser } from "../syntax/bash/parse.js";
import { forEachCommand } from "../syntax/bash/walk.js";
import { literalText } from "../syntax/bash/words.js";
import { searchPath } from "./programs.js";
import type { Outcome, Stub } from "./scenario.js";
import { standardTools } from "./standard-tools.js";
import { isStubName, silentStub } from "./stubs.js";

/** Bash has these built in, so only a translation would ever call their stubs. */
const builtIn = ["kill", "time"];
const maxTrials = 20;

function installedPrograms(): string[] {
  return searchPath().flatMap((folder) => {
    try {
      return readdirSync(folder);
    } catch {
      return []; // PATH often names folders that do not exist.
    }
  });
}

async function commandNames(source: string): Promise<string[]> {
  const names: string[] = [];
  forEachCommand((await loadParser()).parse(source), (command) => {
    const name = command.kind === "simple" && command.words[0] && literalText(command.words[0]);
    if (name) names.push(name);
  });
  return names;
}

/** The programs that bash, or a tool that runs others, reported as missing. */
export function missingPrograms({ stderr }: Outcome): string[] {
  const complaint =
    /: ([^\s:]+): (?:command )?not found$|^(?:env|timeout|xargs): (?:.* )?[‘']?([^\s:‘’']+)[’']?: No such file/gm;
  const names = [...stderr.toString().matchAll(complaint)].map(
    ([, direct, indirect]) => direct ?? indirect ?? "",
  );
  return [...new Set(names)].filter(isStubName);
}

/**
 * Adds to `chosen` every program that is installed or that the script names. Trial runs find
 * the rest: those that are not installed and whose names the script computes.
 */
export async function withAutoStubs(
  source: string,
  chosen: readonly Stub[],
  tryInBash: (stubs: readonly Stub[]) => Promise<Outcome>,
): Promise<Stub[]> {
  const stubs = new Map(chosen.map((stub) => [stub.name, stub]));
  const isNew = (name: string): boolean =>
    isStubName(name) && !stubs.has(name) && !standardTools.has(name) && !builtIn.includes(name);
  let names = [...installedPrograms(), ...(await commandNames(source))].filter(isNew);
  for (let trial = 0; trial < maxTrials; trial++) {
    for (const name of names) stubs.set(name, silentStub(name));
    names = missingPrograms(await tryInBash([...stubs.values()])).filter(isNew);
    if (names.length === 0) break;
  }
  return [...stubs.values()];
}
