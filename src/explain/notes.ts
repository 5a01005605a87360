/** The notes on a translation's diagnostics, rules and helpers. */
import { delegateRule } from "../../rules/commands/delegate.js";
import { externalRule } from "../../rules/commands/external.js";
import { groupRule } from "../../rules/commands/groups.js";
import { pipelineRule } from "../../rules/commands/pipeline.js";
import { commandRule } from "../../rules/commands/simple.js";
import { allRules } from "../../rules/index.js";
import { redirectRule } from "../../rules/streams/redirects.js";
import { eachPlace } from "../library/places.js";
import { spanFinder } from "../library/spans.js";
import type { Origin } from "../nu/ast.js";
import type { Range } from "../range.js";
import type { Command } from "../syntax/bash/ast.js";
import { literalText } from "../syntax/bash/words.js";
import type { Diagnostic } from "../types.js";
import { type Evidence, placeKey } from "./evidence.js";
import type { Note } from "./explanation.js";
import { grouped } from "./grouped.js";
import { inIdiomaticStyle } from "./idiomatic.js";
import { codeSpan, headline } from "./prose.js";
import { NO_STATEMENT } from "./statements.js";

export function diagnosticNotes(evidence: Evidence): Note[] {
  const titleOf = ({ file, span, message }: Diagnostic): string =>
    file === undefined ? message : `${codeSpan(`${file}:${span.start.line}`)}: ${message}`;
  const originOf = ({ file, rule, span }: Diagnostic): Origin =>
    file === undefined ? { rule, range: { start: span.start.offset, end: span.end.offset } } : NO_STATEMENT;
  const repeats = grouped(
    eachPlace(evidence.translation.diagnostics),
    (each) => `${each.severity} ${each.rule} ${titleOf(each)}`,
  );
  return [...repeats.values()].flatMap((same) =>
    same.slice(0, 1).map((first) => ({
      kind: first.severity,
      id: first.rule,
      title: titleOf(first),
      text: "",
      uses: same.map((each) => evidence.useAt(originOf(each))),
    })),
  );
}

/** Tells the uses of a rule that would teach nothing, such as the braces of a function or `2>&1`. */
function triviaTest({ bash, applied }: Evidence): (use: Origin) => boolean {
  const places = (nodes: readonly { range: Range }[]): Set<string> =>
    new Set(nodes.map(({ range }) => placeKey(range)));
  const bodies = new Set<Command>(
    bash.command.flatMap((node) => (node.kind === "function" ? node.body : [])),
  );
  const delegated = places(applied.filter(({ rule }) => rule === delegateRule.id));
  const onlyAt = new Map([
    [commandRule.id, places([])],
    [groupRule.id, places(bash.command.filter((node) => node.kind === "group" && !bodies.has(node)))],
    [
      pipelineRule.id,
      places(bash.command.filter((node) => node.kind === "pipeline" && node.stages.length > 1)),
    ],
    [
      redirectRule.id,
      places(
        bash.redirect.filter(
          ({ operator, target }) => !operator.endsWith("&") && literalText(target) !== "/dev/null",
        ),
      ),
    ],
  ]);
  return ({ rule, range }) =>
    rule === externalRule.id
      ? delegated.has(placeKey(range))
      : onlyAt.get(rule)?.has(placeKey(range)) === false;
}

export function ruleNotes(evidence: Evidence): Note[] {
  const isTrivial = triviaTest(evidence);
  const telling = evidence.applied.filter((use) => !isTrivial(use));
  const rules = new Map(allRules.map((rule) => [rule.id, rule]));
  return [...grouped(telling, ({ rule }) => rules.get(rule))].flatMap(([rule, origins]) => {
    if (!rule) return [];
    const uses = origins.map((origin) => evidence.useAt(origin));
    const note: Note = { kind: "rule", id: rule.id, title: headline(rule), text: rule.explanation, uses };
    return evidence.isIdiomatic ? inIdiomaticStyle(note, evidence.helpers) : note;
  });
}

export function helperNotes(evidence: Evidence): Note[] {
  const { code } = evidence.translation;
  const spanOf = spanFinder(code);
  const calls = grouped(evidence.nushell, ({ node }) => {
    if (node.kind === "external") return node.via;
    return node.kind === "call" ? node.name : "";
  });
  return [...evidence.helpers].flatMap(([name, source]) => {
    const uses = (calls.get(name) ?? []).map(({ origin }) => evidence.useAt(origin));
    if (uses.length === 0) return [];
    const start = code.lastIndexOf(source);
    const span = spanOf({ start, end: start + source.trimEnd().length });
    const definition = { first: span.start.line, last: span.end.line };
    const title = /^# (.*?)\.?$/m.exec(source)?.[1] ?? "";
    return { kind: "helper", id: name, title, text: "", uses, definition };
  });
}
