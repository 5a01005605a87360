import type { Command } from "commander";
import { corpus } from "../actions/corpus.js";
import { nuOption, timeoutOption } from "./options.js";
import { jobsOption, reporterOption } from "./run-options.js";

export interface CorpusOptions {
  readonly filter?: string;
  readonly reporter: "text" | "json" | "junit";
  readonly update?: boolean;
  readonly jobs?: number;
  readonly timeout: number;
  readonly sandbox: boolean;
  readonly nu?: string;
}

export function defineCorpus(program: Command): void {
  program
    .command("corpus")
    .description("run recorded cases in Nushell and compare with what bash did")
    .argument("[paths...]", "corpus files or folders (default: the bundled corpus)")
    .option("--filter <text>", "only cases whose file name or question contains this")
    .addOption(reporterOption())
    .option("--update", "record the results from bash, and the translations, in the files")
    .addOption(jobsOption("cases"))
    .addOption(timeoutOption("time limit for each run of a case"))
    .option("--no-sandbox", "do not use bubblewrap, even where it works")
    .addOption(nuOption())
    .action(async (paths: string[], options: CorpusOptions) => {
      process.exitCode = await corpus(paths, options);
    });
}
