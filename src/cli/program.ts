import { Command, CommanderError } from "commander";
import { readManifest } from "../package.js";
import { defineConvert } from "./commands/convert.js";
import { defineCorpus } from "./commands/corpus.js";
import { defineExplain, defineRules } from "./commands/explain.js";
import { definePlayground } from "./commands/playground.js";
import { defineVerify } from "./commands/verify.js";
import { exitCode } from "./exit-code.js";
import { refuseMistypedCommand } from "./suggest.js";

const COMMANDS = [defineConvert, defineExplain, defineVerify, defineCorpus, defineRules, definePlayground];

/** Defines every command and runs none. */
export function createProgram(): Command {
  const manifest = readManifest();
  const program = new Command("bash2nu")
    .description(manifest.description)
    .version(manifest.version)
    .enablePositionalOptions()
    .showHelpAfterError("(--help shows the usage)")
    .exitOverride();
  for (const define of COMMANDS) define(program);
  return program;
}

export async function runProgram(): Promise<void> {
  const program = createProgram();
  refuseMistypedCommand(program, process.argv[2]);
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? exitCode.done : exitCode.unusable;
  }
}
