/** The catalogue of rules, for the terminal and as Markdown. */
import type { CatalogueEntry, Example } from "../catalogue.js";
import { grouped } from "../grouped.js";
import { codeSpan, listOf } from "../prose.js";
import { fence, markdownProse } from "./markdown.js";
import { paragraph, type Screen, styled, visible } from "./screen.js";

interface Part {
  readonly label: string;
  readonly language: string;
  readonly text: string;
}

function partsOf({ bash, nushell, helpers, details, options }: Example): Part[] {
  const flags = [
    options.idiomatic && "--idiomatic",
    options.structured && "--structured",
    options.module && "--module",
    options.keep && `--keep ${options.keep.join(",")}`,
  ].flatMap((flag) => (flag ? codeSpan(flag) : []));
  const remarks = [
    flags.length > 0 ? `, with ${listOf(flags)}` : "",
    helpers.length > 0
      ? ` (and the ${helpers.length > 1 ? "helpers" : "helper"} ${listOf(helpers.map(codeSpan))})`
      : "",
  ];
  return [
    { label: "Bash", language: "bash", text: bash },
    { label: `Nushell${remarks.join("")}`, language: "nu", text: nushell },
    ...details.map((detail) => ({ ...detail, language: "text" })),
  ];
}

function indented(text: string, indent: number): string[] {
  return visible(text)
    .replace(/\n$/, "")
    .split("\n")
    .map((line) => (" ".repeat(indent) + line).trimEnd());
}

export function ruleAsText({ id, summary, explanation, example }: CatalogueEntry, screen: Screen): string {
  const { bold, dim, green } = screen.palette;
  const heading = (text: string): string[] => paragraph(bold(styled(text, screen)), 0, screen);
  const blocks = [
    paragraph(`${green(`${id}:`)} ${bold(styled(summary, screen))}`, 0, screen),
    paragraph(styled(explanation, screen), 0, screen),
    ...(example ? [[...heading(example.question), dim(`(from corpus/${example.file})`)]] : []),
    ...(example ? partsOf(example) : []).map(({ label, text }) => [
      ...paragraph(`${styled(label, screen)}:`, 2, screen),
      ...indented(text, 4),
    ]),
  ];
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

/** Each rule with its summary, and the two sides of its example. */
export function catalogueAsText(entries: readonly CatalogueEntry[], screen: Screen): string {
  const { bold, dim, green } = screen.palette;
  const side = (name: string, code: string): string[] =>
    indented(code, 0).map((line, index) =>
      `  ${dim((index === 0 ? name : "").padEnd(4))} ${dim("│")} ${line}`.trimEnd(),
    );
  const blocks = entries.map(({ id, summary, example }) => [
    ...paragraph(`${green(`${id}:`)} ${bold(styled(summary, screen))}`, 0, screen),
    ...(example ? [...side("bash", example.bash), ...side("nu", example.nushell)] : []),
  ]);
  const footer = styled(
    "`bash2nu explain RULE_ID` says why, and shows the example's input and output.",
    screen,
  );
  return `${[...blocks, paragraph(footer, 0, screen)].map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function ruleBlocks({ id, summary, explanation, example }: CatalogueEntry, level: number): string[] {
  const blocks = [`${"#".repeat(level)} ${id}`, `${markdownProse(summary)}.`, markdownProse(explanation)];
  if (!example) return blocks;
  return [
    ...blocks,
    `**${markdownProse(example.question)}** (${codeSpan(`corpus/${example.file}`)})`,
    ...partsOf(example).flatMap(({ label, language, text }) => [
      `${markdownProse(label)}:`,
      fence(text, language),
    ]),
  ];
}

export function ruleAsMarkdown(entry: CatalogueEntry): string {
  return `${ruleBlocks(entry, 1).join("\n\n")}\n`;
}

export function catalogueAsMarkdown(entries: readonly CatalogueEntry[]): string {
  const topics = [...grouped(entries, ({ id }) => id.slice(0, id.indexOf("/")))];
  const link = ({ id }: CatalogueEntry): string =>
    `[${id.slice(id.indexOf("/") + 1)}](#${id.replace("/", "")})`;
  const blocks = [
    "# Rules",
    "<!-- `npm run generate` writes this page from the rules and the corpus. -->",
    "Diagnostics and explanations name these rules by id. Each example is a case of the bundled corpus, which runs the translation and compares it with what bash did. `bash2nu explain RULE_ID` shows one rule in the terminal.",
    [
      "| Topic | Rules |",
      "| --- | --- |",
      ...topics.map(([topic, rules]) => `| ${topic} | ${rules.map(link).join(", ")} |`),
    ].join("\n"),
    ...topics.flatMap(([topic, rules]) => [`## ${topic}`, ...rules.flatMap((rule) => ruleBlocks(rule, 3))]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
