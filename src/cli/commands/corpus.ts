import { type Command, InvalidArgumentError, Option } from "commander";
import { nuOption, timeoutOption } from "./options.js";

export interface CorpusOptions {
  readonly filter?: string;
  readonly reporter: "text" | "json" | "junit";
  readonly update?: boolean;
  readonly jobs?: number;
  readonly timeout: number;
  readonly sandbox: boolean;
  readonly nu?: string;
}

function parseJobs(text: string): number {
  if (/^[1-9]\d{0,2}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a whole number from 1 to 999.");
}

export function defineCorpus(program: Command): void {
  program
    .command("corpus")
    .description("run recorded cases in Nushell and compare with what bash did")
    .argument("[paths...]", "corpus files or folders (default: the bundled corpus)")
    .option("--filter <text>", "only cases whose file name or question contains this")
    .addOption(
      new Option("--reporter <name>", "how to report").choices(["text", "json", "junit"]).default("text"),
    )
    .option("--update", "record the results from bash, and the translations, in the files")
    .option("--jobs <count>", "cases to run at once (default: one per core)", parseJobs)
    .addOption(timeoutOption("time limit for each run of a case"))
    .option("--no-sandbox", "do not use bubblewrap, even where it works")
    .addOption(nuOption())
    .action(async (paths: string[], options: CorpusOptions) => {
      const { corpus } = await import("../actions/corpus.js");
      process.exitCode = await corpus(paths, options);
    });
}
