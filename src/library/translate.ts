/** The whole translation: bash text in, Nushell text and diagnostics out. */
import { allRules, ruleSet } from "../../rules/index.js";
import { moduleRule } from "../../rules/module/module.js";
import { RETIRED_RULES } from "../../rules/retired.js";
import { copyingNotes, copyingRule } from "../../rules/script/copying.js";
import { printBeforeValue, returningTable } from "../../rules/script/final-value.js";
import { layOut } from "../../rules/script/layout.js";
import { translateProgram } from "../../rules/script/top-level.js";
import { byteWarnings } from "../../rules/words/bytes.js";
import type { Finding } from "../engine/context.js";
import { applyDirectives } from "../engine/directives.js";
import { toolRulesFor } from "../engine/dispatch.js";
import { link, type Linked } from "../engine/link.js";
import type { Program } from "../engine/program.js";
import { withQuickStart } from "../engine/start-up.js";
import { cleanSource } from "../input/clean.js";
import { isAssumptionRule } from "../model/assumptions.js";
import { parseScript } from "../model/own-text.js";
import { simplified } from "../model/simplify.js";
import { type ScriptOptions, Sources } from "../model/sources.js";
import type { Block, Origin } from "../nu/ast.js";
import { withBarePaths } from "../nu/bare-paths.js";
import { print } from "../nu/print.js";
import { type Elsewhere, type Plan, planScript } from "../plan/plan.js";
import type { Range } from "../range.js";
import { BashLimitError, BashSyntaxError } from "../syntax/bash/errors.js";
import { type BashParser, withParser } from "../syntax/bash/parse.js";
import type { Span, Translation } from "../types.js";
import { toDiagnostics } from "./diagnostics.js";
import { withHeader } from "./header.js";
import { spanFinder } from "./spans.js";

export interface TracedTranslation extends Translation {
  /** Which rule built each stretch of the output, and from what. Outer stretches come first. */
  readonly trace: readonly { rule: string; source: Span; output: Range }[];
  /** Every use of a rule, in no order and with repeats. Unlike `trace`, it has those that left no code. */
  readonly applied: readonly Origin[];
  /** What `code` was printed from, without the helpers. */
  readonly tree: Block;
  /** The input was not bash, and `code` is empty. */
  readonly invalid: boolean;
  /** The cleaned input, which spans point into. */
  readonly source: string;
  /** The text of each sourced file that was read, by its path from the script's folder. */
  readonly libraries: ReadonlyMap<string, string>;
}

/** A script whose commands are translated, but not yet laid out as a file. */
export interface Translated {
  readonly program: Program;
  /** What was wrong with the text itself. */
  readonly problems: readonly Finding[];
}

/** The translation of a script that cannot be read. */
export function refusal(source: string, findings: readonly Finding[]): TracedTranslation {
  const diagnostics = toDiagnostics(findings, source);
  return {
    code: "",
    diagnostics,
    trace: [],
    applied: [],
    tree: [],
    invalid: true,
    source,
    libraries: new Map(),
  };
}

export function translatePlan(plan: Plan): Program {
  return translateProgram(plan, ruleSet);
}

/** `elsewhere` is what other scripts do with the libraries that this one sources. */
export function planFor(sources: Sources, elsewhere?: Elsewhere): Plan {
  return planScript(
    sources,
    (name) => toolRulesFor(ruleSet, name, sources.options, sources.mayBeIdiomatic).length > 0,
    elsewhere,
  );
}

export function analyse(
  input: string,
  parser: BashParser,
  options: ScriptOptions,
): Translated | TracedTranslation {
  const { text, problems } = cleanSource(input, options.fileName);
  if (problems.some(({ severity }) => severity === "error")) return refusal(text, problems);
  try {
    const { body, shebang } = parseScript(text, parser);
    return {
      program: translatePlan(
        planFor(new Sources(simplified({ body, text }), parser, { ...options, shebang })),
      ),
      problems,
    };
  } catch (error) {
    return refusalFor(error, text, problems);
  }
}

/** Any error that is not the script's fault is thrown again. */
function refusalFor(error: unknown, text: string, problems: readonly Finding[]): TracedTranslation {
  // The parser's limits cannot see that each `exec >file` encloses the rest of its list, nor how deep calls go.
  const isTooDeep = error instanceof RangeError && error.message.includes("call stack");
  const cause = isTooDeep
    ? new BashLimitError("the script is nested too deeply to translate", { start: 0, end: 0 })
    : error;
  if (!(cause instanceof BashSyntaxError)) throw cause;
  return refusal(text, [
    ...problems,
    { severity: "error", rule: "input/syntax", message: cause.message, range: cause.range },
  ]);
}

/** The script as one file. */
export function assemble({ program, problems }: Translated, sharesHelpers = false): Translated & Linked {
  const linked = link(layOut(program), { ...program.options, sharesHelpers, sources: program.sources });
  const warnings = linked.renamed.map(({ from, to, origin }): Finding => {
    const message = `Nushell needs the name ${from} itself, or does not allow it, so this is exported as ${to}`;
    return { severity: "warning", rule: moduleRule.id, message, range: origin.range };
  });
  return {
    ...linked,
    program,
    problems: [
      ...problems,
      ...warnings,
      ...linked.findings,
      ...copyingNotes(linked.body),
      ...byteWarnings(linked.body),
    ],
  };
}

/** Prints `tree`, followed by the text of its helpers. */
export function render(
  { program, problems }: Translated,
  tree: Block,
  helpers: readonly string[] = [],
  endsInValue = false,
): TracedTranslation {
  const { script, options } = program.sources;

  const file = withQuickStart(withHeader(options.idiomatic ? withBarePaths(tree) : tree, options), options);
  const isWoven = endsInValue && helpers.length > 0;
  const printed = isWoven ? printBeforeValue(file, helpers) : print(file);
  const units = [...program.units.values()];
  const findings = [...problems, ...units.flatMap((unit) => unit.findings)];
  const libraries = new Map([...program.sources.libraries].map(([path, { text }]) => [path, text]));
  const ruleIds = new Set([...allRules.map(({ id }) => id), ...RETIRED_RULES.keys()]);
  const spanOf = spanFinder(script.text);
  let trace: TracedTranslation["trace"] | undefined;
  return {
    code: [printed.code, ...(isWoven ? [] : helpers)].filter((part) => part !== "").join("\n"),
    diagnostics: toDiagnostics(applyDirectives(program, findings, ruleIds), script.text, libraries),
    get trace() {
      trace ??= printed.trace.map(({ origin, output }) => ({
        rule: origin.rule,
        source: spanOf(origin.range),
        output,
      }));
      return trace;
    },
    applied: [
      ...units.flatMap((unit) => unit.applied),
      ...findings.filter(({ rule }) => rule === copyingRule.id || isAssumptionRule(rule)),
    ],
    tree,
    invalid: false,
    source: script.text,
    libraries,
  };
}

export async function translateTraced(
  input: string,
  options: ScriptOptions = {},
): Promise<TracedTranslation> {
  const analysis = await withParser((parser) => analyse(input, parser, options));
  if (!("program" in analysis)) return analysis;
  try {
    const whole = assemble(analysis);
    const tree = whole.program.options.structured ? returningTable(whole.body) : whole.body;
    return render(whole, tree, [...whole.helpers.values()], tree !== whole.body);
  } catch (error) {
    return refusalFor(error, analysis.program.sources.script.text, analysis.problems);
  }
}

/** The ids of the rules that took part in a translation. */
export function rulesUsed({ applied, trace }: TracedTranslation): Set<string> {
  return new Set([...applied, ...trace].map(({ rule }) => rule));
}
