import { type Command, Option } from "commander";
import type { TranslateOptions } from "../../types.js";
import { keepOption, moduleOption, nuOption, structuredOption } from "./options.js";

export interface ConvertOptions extends TranslateOptions {
  readonly code?: string;
  readonly output?: string;
  readonly force?: boolean;
  readonly strict?: boolean;
  readonly check: boolean;
  readonly nu?: string;
  readonly format: "text" | "json";
}

export function defineConvert(program: Command): void {
  program
    .command("convert", { isDefault: true })
    .description("translate bash into Nushell (the default command)")
    .argument("[files...]", "bash scripts, or - for stdin")
    .option("-c, --code <bash>", "translate this code")
    .option("-o, --output <path>", "write the Nushell to a file")
    .option("--force", "overwrite an existing output file")
    .addOption(structuredOption())
    .addOption(moduleOption())
    .addOption(keepOption())
    .option("--strict", "exit 1 on a warning")
    .option("--no-check", "do not have Nushell parse the result")
    .addOption(nuOption())
    .addOption(new Option("--format <format>", "how to report").choices(["text", "json"]).default("text"))
    .action(async (files: string[], options: ConvertOptions) => {
      if (files.length === 0 && options.code === undefined && process.stdin.isTTY)
        program.help({ error: true });
      const { convert } = await import("../actions/convert.js");
      process.exitCode = await convert(files, options);
    });
}
