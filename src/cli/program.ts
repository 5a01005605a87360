import { Command } from "commander";
import { readManifest } from "../package.js";
import { defineConvert } from "./commands/convert.js";
import { defineCorpus } from "./commands/corpus.js";
import { defineExplain, defineRules } from "./commands/explain.js";
import { definePlayground } from "./commands/playground.js";
import { defineVerify } from "./commands/verify.js";

/** Defines every command and runs none. Each loads its action only when it is called. */
export function createProgram(): Command {
  const manifest = readManifest();
  const program = new Command("bash2nu")
    .description(manifest.description)
    .version(manifest.version)
    .enablePositionalOptions()
    .showHelpAfterError("(--help shows the usage)")
    .exitOverride();
  for (const define of [
    defineConvert,
    defineExplain,
    defineVerify,
    defineCorpus,
    defineRules,
    definePlayground,
  ])
    define(program);
  return program;
}
