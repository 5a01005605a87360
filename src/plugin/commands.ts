/** The plugin's commands. */
import {
  idiomaticOption,
  keepOption,
  moduleOption,
  nuOption,
  structuredOption,
} from "../cli/commands/options.js";
import { checkConversions, type Conversion } from "../cli/conversion.js";
import { printDiagnostics } from "../cli/report/conversions.js";
import { loadCatalogue } from "../explain/catalogue.js";
import { explainTranslation } from "../explain/explain.js";
import type { Explanation } from "../explain/explanation.js";
import { flagFor, flagTexts, type Invocation, isOn, type PluginCommand, type Shape } from "./command.js";
import { callerPath, errorFor, NUSHELL_TYPE, optionsOf, refuseInvalid, translateScript } from "./scripts.js";
import type { Plain } from "./values.js";

const TABLE = { Table: [] };
const SCRIPT_TYPES: readonly Shape[] = ["String", "Binary", { List: "String" }];

const translationFlags = [
  flagFor(idiomaticOption()),
  flagFor(structuredOption()),
  flagFor(moduleOption()),
  flagFor(keepOption(), { OneOf: [{ List: "String" }, "String"] }),
];

async function checked(conversion: Conversion, invocation: Invocation): Promise<Conversion> {
  if (isOn(invocation.call, "no-check")) return conversion;
  const [chosen] = flagTexts(invocation.call, "nu");
  const nu = chosen !== undefined && /[\\/]/.test(chosen) ? await callerPath(chosen, invocation) : chosen;
  const [result = conversion] = await checkConversions([conversion], { ...optionsOf(invocation), nu });
  return result;
}

function fullReport({ translation, diagnostics }: Conversion): Plain {
  return {
    code: translation.invalid ? null : translation.code,
    diagnostics: diagnostics.map(({ severity, rule, message, span: { start }, places }) => ({
      severity,
      line: start.line,
      column: start.column,
      rule,
      message,
      lines: [...new Set(places?.map(({ span }) => span.start.line) ?? [start.line])],
    })),
  };
}

const fromBash: PluginCommand = {
  name: "from bash",
  description: "Translate bash into Nushell source, without running it.",
  details:
    "Warnings and notes go to stderr. A construct that cannot be translated is an error, unless --full is given.",
  category: "Formats",
  optional: [],
  flags: [
    ...translationFlags,
    { long: "strict", desc: "fail on a warning" },
    { long: "no-check", desc: "do not have Nushell parse the result" },
    flagFor(nuOption(), "Filepath"),
    { long: "full", desc: "return a record of the code and its diagnostics, whatever they are" },
  ],
  types: SCRIPT_TYPES.map((input) => [input, "Any"]),
  examples: [
    { example: "'echo hello' | from bash", description: "Translate a command", result: 'print "hello"\n' },
    {
      example: "'cp -r src backup' | from bash --idiomatic",
      description: "Get what a Nushell user would write",
    },
    {
      example: "'sort names.txt | uniq -c' | from bash --structured",
      description: "Keep the data structured",
    },
    { example: "open --raw deploy.sh | from bash | save deploy.nu", description: "Translate a file" },
    {
      example: "open --raw deploy.sh | from bash --full | get diagnostics",
      description: "List what needs attention",
    },
  ],
  async run(invocation) {
    const translated = await translateScript(invocation);
    const conversion = await checked(translated.conversion, invocation);
    if (isOn(invocation.call, "full")) return { value: fullReport(conversion) };
    await refuseInvalid(translated, invocation);
    const failing = isOn(invocation.call, "strict") ? ["error", "warning"] : ["error"];
    const faults = conversion.diagnostics.filter(({ severity }) => failing.includes(severity));
    if (faults.length > 0) {
      const help = "--full returns the translation as it is, with its diagnostics.";
      const summary = { msg: "The translation is not faithful", code: "bash2nu::unfaithful", help };
      throw await errorFor(summary, faults, translated, invocation);
    }
    printDiagnostics([conversion]);
    return { value: conversion.translation.code, contentType: NUSHELL_TYPE };
  },
};

/** One row for each place where a note applies, so that a filter finds them all. */
function explanationTable({ notes }: Explanation): Plain {
  return notes
    .flatMap(({ kind, id, title, text, uses }) =>
      uses.map(({ line, bash, nushell }) => ({
        line,
        kind,
        id,
        bash,
        nushell,
        summary: title,
        explanation: text,
      })),
    )
    .sort((one, other) => one.line - other.line);
}

const explain: PluginCommand = {
  name: "bash2nu explain",
  description: "List each construct of a bash script with what it became, and why.",
  details:
    "The kind of a row is rule, idea, helper, note, warning or error. `^bash2nu explain` runs the program instead.",
  category: "Formats",
  optional: [{ name: "file", desc: "a bash script, instead of piped input", shape: "Filepath" }],
  flags: [{ long: "code", short: "c", desc: "explain this code", arg: "String" }, ...translationFlags],
  types: ["Nothing", ...SCRIPT_TYPES].map((input) => [input, TABLE]),
  examples: [
    {
      example: "'echo hello' | bash2nu explain | where kind == rule | select id nushell",
      description: "Find the rules that translate a command",
      result: [{ id: "printf/echo", nushell: 'print "hello"' }],
    },
    {
      example: "bash2nu explain deploy.sh | where kind == idea | uniq-by summary",
      description: "List what a script has to teach",
    },
  ],
  async run(invocation) {
    const translated = await translateScript(invocation);
    await refuseInvalid(translated, invocation);
    const { idiomatic } = optionsOf(invocation);
    return {
      value: explanationTable(await explainTranslation(translated.conversion.translation, { idiomatic })),
    };
  },
};

const rules: PluginCommand = {
  name: "bash2nu rules",
  description: "List the translation rules, each with an example.",
  details: "`^bash2nu rules` runs the program instead.",
  category: "Formats",
  optional: [],
  flags: [],
  types: [["Nothing", TABLE]],
  examples: [
    {
      example: "bash2nu rules | where id starts-with grep/ | select id summary",
      description: "List the rules for grep",
    },
  ],
  run() {
    const value = loadCatalogue().map(({ example, ...rule }) => ({
      ...rule,
      bash: example?.bash ?? null,
      nushell: example?.nushell ?? null,
    }));
    return Promise.resolve({ value });
  },
};

export const commands: readonly PluginCommand[] = [fromBash, explain, rules];
