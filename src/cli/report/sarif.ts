/** Diagnostics as a SARIF 2.1.0 log. */
import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { allRules } from "../../../rules/index.js";
import { readManifest } from "../../package.js";
import type { Span } from "../../types.js";
import { byFile, type Conversion } from "../conversion.js";

function uriOf(name: string): string {
  return isAbsolute(name) ? pathToFileURL(name).href : name.split(sep).map(encodeURIComponent).join("/");
}

function locationOf(name: string, { start, end }: Span): object {
  const region = {
    startLine: start.line,
    startColumn: start.column,
    endLine: end.line,
    endColumn: end.column,
  };
  return { physicalLocation: { artifactLocation: { uri: uriOf(name) }, region } };
}

function describeRule(id: string): object {
  const rule = allRules.find((each) => each.id === id);
  if (!rule) return { id };
  const { summary, explanation } = rule;
  return { id, shortDescription: { text: summary }, help: { text: explanation, markdown: explanation } };
}

export function conversionsAsSarif(conversions: readonly Conversion[]): string {
  const { version } = readManifest();
  const found = conversions
    .flatMap(byFile)
    .flatMap(({ name, diagnostics }) => diagnostics.map((each) => ({ name, ...each })));
  const ruleIds = [...new Set(found.map(({ rule }) => rule))].sort();
  const results = found.map(({ name, severity, rule, message, span, places }) => ({
    ruleId: rule,
    ruleIndex: ruleIds.indexOf(rule),
    level: severity,
    // Braces mark placeholders in a SARIF message.
    message: { text: message.replace(/[{}]/g, "$&$&") },
    locations: [locationOf(name, span)],
    relatedLocations: places?.slice(1).map((place) => locationOf(name, place.span)),
  }));
  const driver = { name: "bash2nu", version, rules: ruleIds.map(describeRule) };
  const log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, columnKind: "utf16CodeUnits", results }],
  };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}
