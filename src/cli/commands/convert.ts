import { type Command, Option } from "commander";
import type { TranslateOptions } from "../../types.js";
import { convert } from "../actions/convert.js";
import {
  collectList,
  idiomaticOption,
  keepOption,
  moduleOption,
  nuOption,
  sourcePathOption,
  structuredOption,
} from "./options.js";

export interface ConvertOptions extends TranslateOptions {
  readonly code?: string;
  readonly output?: string;
  readonly sourcePath?: readonly string[];
  readonly write?: boolean;
  readonly force?: boolean;
  readonly strict?: boolean;
  readonly ignore?: readonly string[];
  readonly quiet?: boolean;
  readonly verbose?: boolean;
  readonly check: boolean;
  readonly nu?: string;
  readonly format: "text" | "json" | "sarif";
}

export function defineConvert(program: Command): void {
  program
    .command("convert", { isDefault: true })
    .description("translate bash into Nushell (the default command)")
    .argument("[files...]", "bash scripts, one folder of them, or - for stdin")
    .option("-c, --code <bash>", "translate this code")
    .option("-o, --output <path>", "write the Nushell to a file, or a folder's to a folder")
    .addOption(new Option("--write", "write a .nu file beside each script").conflicts("output"))
    .option("--force", "overwrite existing output files")
    .addOption(idiomaticOption())
    .addOption(structuredOption())
    .addOption(moduleOption())
    .addOption(keepOption())
    .addOption(sourcePathOption())
    .option("--strict", "exit 1 on a warning")
    .option("--ignore <rules>", "drop the warnings and notes of these rules", collectList)
    .option("-q, --quiet", "report only what makes the run fail")
    .addOption(new Option("--verbose", "show every diagnostic with its line").conflicts("quiet"))
    .option("--no-check", "do not have Nushell parse the result")
    .addOption(nuOption())
    .addOption(
      new Option("--format <format>", "how to report").choices(["text", "json", "sarif"]).default("text"),
    )
    .action(async (files: string[], options: ConvertOptions) => {
      if (files.length === 0 && options.code === undefined && process.stdin.isTTY)
        program.help({ error: true });
      process.exitCode = await convert(files, options);
    });
}
