import { type Command, InvalidArgumentError } from "commander";
import { verify } from "../actions/verify.js";
import { idiomaticOption, keepOption, nuOption, sourcePathOption, timeoutOption } from "./options.js";
import { jobsOption, reporterOption } from "./run-options.js";

export interface VerifyOptions {
  readonly against?: string;
  readonly stdin?: string;
  readonly fixture?: string;
  readonly env?: Readonly<Record<string, string>>;
  readonly stub?: readonly string[];
  readonly stubStdin?: readonly string[];
  readonly save?: string;
  readonly idiomatic?: boolean;
  readonly sourcePath?: readonly string[];
  readonly keep?: readonly string[];
  readonly reporter: "text" | "json" | "junit";
  readonly quiet?: boolean;
  readonly jobs?: number;
  readonly timeout: number;
  readonly sandbox: boolean;
  readonly nu?: string;
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function collectVariable(text: string, earlier?: Record<string, string>): Record<string, string> {
  const [, name, value = ""] = /^(\w+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Expected NAME=VALUE.");
  return { ...earlier, [name]: value };
}

export function defineVerify(program: Command): void {
  program
    .command("verify")
    .description("run scripts and their translations in a sandbox, and compare what they do")
    .usage("[options] <path> [-- args...]")
    .argument("<path>", "a bash script, a folder of them, or - for stdin")
    .argument("[args...]", "arguments for the script, after --")
    .option("--against <file>", "check this Nushell script instead of the translation")
    .option("--stdin <file>", "feed this file to both scripts; - passes on our own stdin")
    .option("--fixture <folder>", "run each script in a copy of this folder")
    .option("--env <NAME=VALUE>", "set an environment variable (repeatable)", collectVariable)
    .option(
      "--stub <NAME[:STATUS][=OUTPUT]>",
      "replace a program with a recorder (repeatable); `auto` replaces all but the standard tools",
      collect,
    )
    .option("--stub-stdin <name>", "stub this program and compare its input too (repeatable)", collect)
    .option("--save <file>", "add the run to this corpus file")
    .addOption(idiomaticOption())
    .addOption(keepOption().conflicts("against"))
    .addOption(sourcePathOption())
    .option("-q, --quiet", "leave out the translation's warnings and notes")
    .addOption(reporterOption())
    .addOption(jobsOption("scripts of a folder"))
    .addOption(timeoutOption("time limit for each run"))
    .option("--no-sandbox", "run with your own rights and network")
    .addOption(nuOption())
    .action(async (file: string, args: string[], options: VerifyOptions) => {
      process.exitCode = await verify(file, args, options);
    });
}
