import { Command } from "commander";
import { readManifest } from "../package.js";
import { defineConvert } from "./commands/convert.js";
import { defineCorpus } from "./commands/corpus.js";
import { defineExplain, defineRules } from "./commands/explain.js";
import { definePlayground } from "./commands/playground.js";
import { defineVerify } from "./commands/verify.js";

const COMMANDS = [defineConvert, defineExplain, defineVerify, defineCorpus, defineRules, definePlayground];

/** Whether the words go to the default command, and nothing will list the others. */
function convertsCode(words: readonly string[]): boolean {
  const asksForHelp = words.includes("-h") || words.includes("--help");
  return words[0]?.startsWith("-") === true && words.includes("-c") && !asksForHelp;
}

/** Defines the commands that these words can need, and runs none. */
export function createProgram(words: readonly string[] = []): Command {
  const manifest = readManifest();
  const program = new Command("bash2nu")
    .description(manifest.description)
    .version(manifest.version)
    .enablePositionalOptions()
    .showHelpAfterError("(--help shows the usage)")
    .exitOverride();
  for (const define of convertsCode(words) ? [defineConvert] : COMMANDS) define(program);
  return program;
}
