/** The whole translation: bash text in, Nushell text and diagnostics out. */
import { ruleSet } from "../../rules/index.js";
import { layOut } from "../../rules/script/layout.js";
import { translateProgram } from "../../rules/script/top-level.js";
import { BashSyntaxError } from "../bash/errors.js";
import { type BashParser, loadParser } from "../bash/parse.js";
import type { Finding } from "../engine/context.js";
import { link } from "../engine/link.js";
import { type EngineOptions, Program } from "../engine/program.js";
import { cleanSource } from "../input/clean.js";
import type { Block, Origin } from "../nu/ast.js";
import { comment } from "../nu/build.js";
import { print } from "../nu/print.js";
import type { Range } from "../range.js";
import type { Diagnostic, Span, Translation } from "../types.js";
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
}

function toDiagnostics(findings: readonly Finding[], spanOf: (range: Range) => Span): Diagnostic[] {
  // An option that is uncertain from one line on is reported once, and not for every command after it.
  const keyOf = ({ rule, message, range }: Finding): string =>
    rule === "builtin/set" ? message : `${range.start} ${message}`;
  const distinct = new Map(
    findings
      .toSorted((one, other) => other.range.start - one.range.start)
      .map((finding) => [keyOf(finding), finding]),
  );
  return [...distinct.values()]
    .sort((one, other) => one.range.start - other.range.start)
    .map(({ severity, rule, message, range }) => ({ severity, rule, message, span: spanOf(range) }));
}

function translateClean(
  text: string,
  parser: BashParser,
  options: EngineOptions,
): ReturnType<typeof print> & { findings: Finding[]; applied: Origin[]; tree: Block } {
  const script = parser.parse(text);
  const program = new Program({ body: script.body, text }, parser, ruleSet, {
    ...options,
    shebang: script.shebang,
  });
  translateProgram(program);
  const { body, helpers } = link(layOut(program));
  const { code, trace } = print(
    script.shebang === undefined || options.module ? body : [comment("!/usr/bin/env nu"), ...body],
  );
  const findings = [...program.units.values()].flatMap(({ unit }) => unit.findings);
  const applied = [...program.units.values()].flatMap(({ unit }) => unit.applied);
  const whole = [code, ...helpers.values()].filter((part) => part !== "").join("\n");
  return { code: whole, findings, trace, applied, tree: body };
}

export async function translateTraced(
  input: string,
  options: EngineOptions = {},
): Promise<TracedTranslation> {
  const { text: source, problems } = cleanSource(input);
  const spanOf = spanFinder(source);
  const refuse = (findings: readonly Finding[]): TracedTranslation => ({
    code: "",
    diagnostics: toDiagnostics(findings, spanOf),
    trace: [],
    applied: [],
    tree: [],
    invalid: true,
    source,
  });
  if (problems.some(({ severity }) => severity === "error")) return refuse(problems);
  const parser = await loadParser();
  try {
    const { code, findings, trace, applied, tree } = translateClean(source, parser, options);
    const traced = trace.map(({ origin, output }) => ({
      rule: origin.rule,
      source: spanOf(origin.range),
      output,
    }));
    return {
      code,
      diagnostics: toDiagnostics([...problems, ...findings], spanOf),
      trace: traced,
      applied,
      tree,
      invalid: false,
      source,
    };
  } catch (error) {
    if (!(error instanceof BashSyntaxError)) throw error;
    return refuse([
      ...problems,
      { severity: "error", rule: "input/syntax", message: error.message, range: error.range },
    ]);
  }
}

/** The ids of the rules that took part in a translation. */
export function rulesUsed({ applied, trace }: TracedTranslation): Set<string> {
  return new Set([...applied, ...trace].map(({ rule }) => rule));
}
