import { allRules } from "../../../rules/index.js";
import { RETIRED_RULES } from "../../../rules/retired.js";
import { type CatalogueEntry, loadCatalogue } from "../../explain/catalogue.js";
import {
  catalogueAsMarkdown,
  catalogueAsText,
  ruleAsMarkdown,
  ruleAsText,
} from "../../explain/format/rules.js";
import { UserError } from "../../user-error.js";
import type { ExplainOptions, RulesFormat } from "../commands/explain.js";
import { asJson, screen } from "../report/document.js";
import { ruleHint } from "../suggest.js";

export function printRule(rule: CatalogueEntry, format: RulesFormat): void {
  const formats = {
    text: () => ruleAsText(rule, screen()),
    markdown: () => ruleAsMarkdown(rule),
    json: () => asJson({ rules: [rule] }),
  };
  process.stdout.write(formats[format]());
}

export function printRetired(id: string, format: ExplainOptions["format"]): void {
  const notice = `${id} is retired: no translation uses it any more. Directives and --ignore still accept the name.\n`;
  process.stdout.write(format === "json" ? asJson({ rules: [], retired: [id] }) : notice);
}

function unknownRule(name: string): UserError {
  if (name.startsWith("input/") || name === "check")
    return new UserError(`${name} is not a translation rule, so its diagnostic says all that there is`);
  const ids = allRules.map(({ id }) => id);
  return new UserError(`there is no rule named ${name}: ${ruleHint(name, ids)}`);
}

/** `name` is the id of a rule, or the topic before its slash. */
export function rules(name: string | undefined, format: RulesFormat): void {
  if (name !== undefined && RETIRED_RULES.has(name)) return printRetired(name, format);
  const entries = loadCatalogue((id) => name === undefined || id === name || id.startsWith(`${name}/`));
  const [first] = entries;
  if (!first) throw unknownRule(name ?? "");
  if (first.id === name) return printRule(first, format);
  const formats = {
    text: () => catalogueAsText(entries, screen()),
    markdown: () => catalogueAsMarkdown(entries),
    json: () => asJson({ rules: entries }),
  };
  process.stdout.write(formats[format]());
}
