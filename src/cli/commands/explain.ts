import { type Command, Option } from "commander";
import type { TranslateOptions } from "../../types.js";
import { explain } from "../actions/explain.js";
import { rules } from "../actions/rules.js";
import { idiomaticOption, keepOption, moduleOption, sourcePathOption, structuredOption } from "./options.js";

const explainFormats = ["text", "markdown", "json", "html"] as const;
const rulesFormats = ["text", "markdown", "json"] as const;

export type RulesFormat = (typeof rulesFormats)[number];

export interface ExplainOptions extends TranslateOptions {
  readonly code?: string;
  readonly sourcePath?: readonly string[];
  readonly verbose?: boolean;
  readonly format: (typeof explainFormats)[number];
}

function formatOption(formats: readonly string[]): Option {
  return new Option("--format <format>", "what to write").choices(formats).default("text");
}

export function defineExplain(program: Command): void {
  program
    .command("explain")
    .description("show each bash construct beside what it became, and why")
    .argument("[file-or-rule]", "a bash script, - for stdin, or the id of a rule")
    .option("-c, --code <bash>", "explain this code")
    .addOption(idiomaticOption())
    .addOption(structuredOption())
    .addOption(moduleOption())
    .addOption(keepOption())
    .addOption(sourcePathOption())
    .option("--verbose", "give the whole text of each rule and idea")
    .addOption(formatOption(explainFormats))
    .action(async (subject: string | undefined, options: ExplainOptions, command: Command) => {
      if (subject === undefined && options.code === undefined && process.stdin.isTTY)
        command.help({ error: true });
      process.exitCode = await explain(subject, options);
    });
}

export function defineRules(program: Command): void {
  program
    .command("rules")
    .description("list the translation rules, each with an example, or show one in full")
    .argument("[id]", "a rule, as a diagnostic names it in brackets, or a topic such as awk")
    .addOption(formatOption(rulesFormats))
    .action(async (id: string | undefined, { format }: { format: RulesFormat }) => {
      rules(id, format);
    });
}
