import { existsSync } from "node:fs";
import { allRules } from "../../../rules/index.js";
import { RETIRED_RULES } from "../../../rules/retired.js";
import { type CatalogueEntry, loadCatalogue } from "../../explain/catalogue.js";
import { explainTranslation } from "../../explain/explain.js";
import { explanationAsHtml } from "../../explain/format/html.js";
import { explanationAsMarkdown } from "../../explain/format/markdown.js";
import { explanationAsText } from "../../explain/format/terminal.js";
import { UserError } from "../../user-error.js";
import type { ExplainOptions } from "../commands/explain.js";
import { exitCodeOf, translateSource } from "../conversion.js";
import { type ExitCode, exitCode } from "../exit-code.js";
import { printDiagnostics } from "../report/conversions.js";
import { asJson, screen } from "../report/document.js";
import { readSources, type Source } from "../sources.js";
import { ruleHint } from "../suggest.js";
import { printRetired, printRule } from "./rules.js";

async function explainSource(source: Source, options: ExplainOptions): Promise<ExitCode> {
  const conversion = await translateSource(source, options);
  if (conversion.translation.invalid) {
    printDiagnostics([conversion]);
    return exitCode.unusable;
  }
  const brief = !options.verbose && options.format !== "json";
  const explanation = await explainTranslation(conversion.translation, {
    brief,
    idiomatic: options.idiomatic,
  });
  const formats = {
    text: () => explanationAsText(explanation, source.name, screen()),
    markdown: () => explanationAsMarkdown(explanation, source.name),
    html: () => explanationAsHtml(explanation, source.name),
    json: () => asJson({ path: source.name, ...explanation }),
  };
  process.stdout.write(formats[options.format]());
  return exitCodeOf([conversion]);
}

async function explainRule(rule: CatalogueEntry, { format }: ExplainOptions): Promise<void> {
  if (format === "html") {
    if (!rule.example) throw new UserError(`the rule ${rule.id} has no example to show as a page`);
    await explainSource(
      { name: rule.id, text: rule.example.bash },
      { ...rule.example.options, format, verbose: true },
    );
  } else printRule(rule, format);
}

/** A name stands for a rule only where no file has it. */
function namesRule(name: string): boolean {
  return /^[a-z][a-z\d/-]*$/.test(name) && !existsSync(name);
}

function findRule(name: string): CatalogueEntry {
  const [rule] = loadCatalogue((id) => id === name);
  if (rule) return rule;
  const hint = ruleHint(
    name,
    allRules.map(({ id }) => id),
  );
  throw new UserError(`there is no file and no rule named ${name}: ${hint}`);
}

export async function explain(subject: string | undefined, options: ExplainOptions): Promise<ExitCode> {
  if (subject !== undefined && options.code === undefined && namesRule(subject)) {
    if (RETIRED_RULES.has(subject)) printRetired(subject, options.format);
    else await explainRule(findRule(subject), options);
    return exitCode.done;
  }
  const [source] = await readSources(subject === undefined ? [] : [subject], options.code);
  return source ? explainSource(source, options) : exitCode.unusable;
}
