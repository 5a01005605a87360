/** What the directives `external`, `ignore` and `ignore-file` do, and the warnings for those that make no sense. */
import { type Directive, directivesOf } from "../model/directives.js";
import type { Context, Finding } from "./context.js";
import type { Program } from "./program.js";

export function isKeptExternal({ program, range }: Context): boolean {
  return program.sources.directivesAt(range).some(({ verb }) => verb === "external");
}

function faultOf({ verb, rules, scope }: Directive, ruleIds: ReadonlySet<string>): string | undefined {
  if (!["external", "exact", "idiomatic", "ignore", "ignore-file"].includes(verb))
    return "a directive is `external`, `exact`, `idiomatic`, `ignore RULE` or `ignore-file RULE`";
  if (!scope) return "no command follows this directive";
  if (!verb.startsWith("ignore"))
    return rules.length > 0 ? `\`${verb}\` takes no names; a reason goes after \` -- \`` : undefined;
  if (rules.length === 0) return `\`${verb}\` needs the rule that a diagnostic shows in brackets`;
  const unknown = rules.find((rule) => !ruleIds.has(rule) && !rule.startsWith("input/"));
  return unknown === undefined ? undefined : `there is no rule ${unknown}`;
}

/** Leaves out the warnings and notes that are silenced, and adds a warning for each directive that makes no sense. */
export function applyDirectives(
  program: Program,
  findings: readonly Finding[],
  ruleIds: ReadonlySet<string>,
): Finding[] {
  const isSilenced = ({ severity, rule, range }: Finding): boolean =>
    severity !== "error" &&
    program.sources
      .directivesAt(range)
      .some(({ verb, rules }) => verb.startsWith("ignore") && rules.includes(rule));
  const faults = [program.sources.script, ...program.sources.libraries.values()].flatMap((fragment) =>
    directivesOf(fragment).flatMap((directive): Finding[] => {
      const message = faultOf(directive, ruleIds);
      const range = program.sources.placeOf(fragment, directive.comment);
      return message && range ? [{ severity: "warning", rule: "input/directive", message, range }] : [];
    }),
  );
  return [...findings.filter((finding) => !isSilenced(finding)), ...faults];
}
