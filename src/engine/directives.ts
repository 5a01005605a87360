/** Comments that steer the translation: `# bash2nu: external`, `ignore RULE` and `ignore-file RULE`. */
import type { Fragment } from "../model/outline.js";
import type { Range } from "../range.js";
import type { Comment } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import type { Context, Finding } from "./context.js";
import type { Program } from "./program.js";

interface Directive {
  readonly verb: string;
  readonly rules: readonly string[];
  readonly comment: Range;
  /** The command that it applies to. */
  readonly scope: Range | undefined;
}

const DIRECTIVE = /^\s*bash2nu:(.*?)(?:\s--\s.*)?$/;
const known = new WeakMap<Fragment, readonly Directive[]>();

export function isDirective({ text }: Comment): boolean {
  return DIRECTIVE.test(text);
}

function readDirectives({ body }: Fragment): Directive[] {
  const found: Directive[] = [];
  const read = (comments: readonly Comment[], command?: Range): void => {
    for (const { text, range } of comments) {
      const words = DIRECTIVE.exec(text)?.[1];
      if (words === undefined) continue;
      const [verb = "", ...rules] = words.split(/[\s,]+/).filter(Boolean);
      const scope = verb === "ignore-file" ? { start: 0, end: Infinity } : command;
      found.push({ verb, rules, comment: range, scope });
    }
  };
  walk(body, {
    list({ items, closingComments }) {
      for (const { comments, trailingComment, command } of items)
        read(trailingComment ? [...comments, trailingComment] : comments, command.range);
      read(closingComments);
    },
    command(node) {
      if (node.kind === "case") for (const clause of node.clauses) read(clause.comments, clause.range);
    },
  });
  return found;
}

function directivesOf(fragment: Fragment): readonly Directive[] {
  const directives =
    known.get(fragment) ?? (fragment.text.includes("bash2nu:") ? readDirectives(fragment) : []);
  known.set(fragment, directives);
  return directives;
}

/** Those of the script, where one above `source` covers the whole file, and those of the sourced file. */
function directivesAt(program: Program, range: Range): Directive[] {
  const covering = (fragment: Fragment | undefined, { start, end }: Range): readonly Directive[] =>
    fragment
      ? directivesOf(fragment).filter(({ scope }) => scope && scope.start <= start && end <= scope.end)
      : [];
  const { within } = range;
  return [
    ...covering(program.sources.script, range),
    ...(within ? covering(program.sources.libraries.get(within.path), within) : []),
  ];
}

export function isKeptExternal({ program, range }: Context): boolean {
  return directivesAt(program, range).some(({ verb }) => verb === "external");
}

function faultOf({ verb, rules, scope }: Directive, ruleIds: ReadonlySet<string>): string | undefined {
  if (!["external", "ignore", "ignore-file"].includes(verb))
    return "a directive is `external`, `ignore RULE` or `ignore-file RULE`";
  if (!scope) return "no command follows this directive";
  if (verb === "external")
    return rules.length > 0 ? "`external` takes no names; a reason goes after ` -- `" : undefined;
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
    directivesAt(program, range).some(({ verb, rules }) => verb.startsWith("ignore") && rules.includes(rule));
  const faults = [program.sources.script, ...program.sources.libraries.values()].flatMap((fragment) =>
    directivesOf(fragment).flatMap((directive): Finding[] => {
      const message = faultOf(directive, ruleIds);
      const range = program.sources.placeOf(fragment, directive.comment);
      return message && range ? [{ severity: "warning", rule: "input/directive", message, range }] : [];
    }),
  );
  return [...findings.filter((finding) => !isSilenced(finding)), ...faults];
}
