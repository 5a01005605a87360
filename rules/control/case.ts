/** `case` */
import { wantOf } from "../../src/engine/commands/branches.js";
import { commentsOf, runList } from "../../src/engine/commands/list.js";
import { type Context, nested, orRefuse } from "../../src/engine/context.js";
import { shellLiteral, shellTest } from "../../src/engine/patterns/shell.js";
import type { CommandRule } from "../../src/engine/program.js";
import { asCode, codeStatus, type Outcome, succeeds } from "../../src/engine/result.js";
import { blockOf, outcomeOf } from "../../src/engine/settle.js";
import { bind, hoist, isCheap, temporary } from "../../src/engine/temporaries.js";
import { asText, literal, type Value, withoutEmptyDefault } from "../../src/engine/value.js";
import { expandShellPattern, expandText } from "../../src/engine/words/expand.js";
import { isNumeral } from "../../src/model/traits.js";
import type { Block, Expr, MatchArm } from "../../src/nu/ast.js";
import { assign, binary, bool, declare, ifElse, int, isCode, not, or, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Case, CaseClause, Word } from "../../src/syntax/bash/ast.js";
import { literalText } from "../../src/syntax/bash/words.js";
import { isSystemType, systemsOf } from "../tests/system.js";
import { patternOptions } from "../words/operations.js";

interface Selector {
  /** Set where every pattern is a literal. */
  readonly literals: readonly string[] | undefined;
  readonly condition: Expr;
}

/** `*.jpg|*.png|*.gif` reads better as one regex than as three tests. */
function withEndingsJoined(tests: readonly Expr[]): readonly Expr[] {
  const endings = tests.flatMap((test) =>
    test.kind === "binary" &&
    test.operator === "ends-with" &&
    test.right.kind === "string" &&
    /^[\w.-]+$/.test(test.right.value)
      ? [{ test: test as Expr, subject: test.left, text: test.right.value }]
      : [],
  );
  const [first] = endings;
  if (!first || endings.length < 3) return tests;
  const dot = endings.every(({ text }) => text.startsWith(".")) ? "." : "";
  const value = `${dot}(${endings.map(({ text }) => text.slice(dot.length)).join("|")})$`.replaceAll(
    ".",
    "\\.",
  );
  const others = tests.filter((test) => !endings.some((ending) => ending.test === test));
  return [binary(first.subject, "=~", { kind: "string", value, style: "regex" }), ...others];
}

function selectorOf({ patterns }: CaseClause, subject: Value, context: Context): Selector {
  const options = patternOptions(context);
  const expanded = patterns.map((word) => expandShellPattern(word, context));
  const isAny = expanded.some(
    ([only, ...others]) => only?.value.known === "*" && !only.quoted && others.length === 0,
  );
  if (isAny) return { literals: [], condition: bool(true) };
  const texts = expanded
    .map((pattern) => (options.ignoreCase ? undefined : shellLiteral(pattern)))
    .map((text) => (text?.kind === "string" ? text.value : undefined));
  const literals = texts.every((text) => text !== undefined) ? texts : undefined;
  if (literals && literals.length > 1)
    return { literals, condition: nu`${asText(subject)} in [${literals.map(str)}]` };
  const tests = expanded.map((pattern) =>
    orRefuse(context, shellTest(subject, pattern, options), bool(false)),
  );
  return { literals, condition: or(...withEndingsJoined(tests)) };
}

function translatePlain(node: Case, subject: Value, context: Context): Outcome {
  const selectors = node.clauses.map((clause) => selectorOf(clause, subject, context));
  const end = selectors.findIndex(({ literals }) => literals?.length === 0);
  const clauses = node.clauses.slice(0, end < 0 ? undefined : end + 1).map((clause, index) => {
    const selector = selectors[index] as Selector;
    return { ...selector, clause, outcome: runList(clause.body, context) };
  });
  const want = wantOf(
    clauses.map(({ outcome }) => outcome),
    context,
  );
  const unmatched = end < 0 ? blockOf(succeeds(), want) : [];
  const isNumeric = subject.type === "int" && clauses.every(({ literals }) => literals?.every(isNumeral));
  if (clauses.filter(({ literals }) => literals?.length).length < 2 && clauses.length < 4) {
    const chain = clauses.reduceRight((otherwise: Block, { condition, clause, outcome }) => {
      const body = [...commentsOf(clause.comments), ...blockOf(outcome, want)];
      if (condition.kind === "bool" && condition.value) return body;
      const isEmpty = !body.some(isCode) && otherwise.length > 0;
      return isEmpty ? [...body, ifElse(not(condition), otherwise)] : [ifElse(condition, body, otherwise)];
    }, unmatched);
    return want === "ignore" || want === "exit"
      ? succeeds(chain)
      : outcomeOf({ kind: "subexpression", body: chain }, want);
  }
  const arms = clauses.map(({ literals, condition, clause, outcome }): MatchArm => ({
    patterns: (literals ?? []).map((text) => (isNumeric ? int(BigInt(text)) : str(text))),
    guard: literals ? undefined : condition,
    body: blockOf(outcome, want),
    comments: clause.comments.map(({ text }) => text),
  }));
  const all = unmatched.length > 0 ? [...arms, { patterns: [], body: unmatched }] : arms;
  return outcomeOf({ kind: "match", subject: isNumeric ? subject.expr : asText(subject), arms: all }, want);
}

/** With `;&` or `;;&`, a variable says whether the next clause is to be tested, run or skipped. */
function translateFallingThrough(node: Case, subject: Value, context: Context): Outcome {
  const next = temporary(context, "next");
  const code = context.want === "ignore" ? undefined : temporary(context, "code");
  const inner: Context = nested(context, code ? "code" : "ignore");
  const steps = node.clauses.map((clause) => {
    const { condition } = selectorOf(clause, subject, context);
    const { body, status } = runList(clause.body, inner);
    const then = { ";;": "skip", ";&": "run", ";;&": "test" }[clause.terminator];
    const chosen = [
      ...commentsOf(clause.comments),
      ...body,
      ...(code ? [assign(code, asCode(status))] : []),
      assign(next, str(then)),
    ];
    return ifElse(nu`${next} == "run" or (${next} == "test" and ${condition})`, chosen);
  });
  const start = [
    declare("mut", next.name, str("test")),
    ...(code ? [declare("mut", code.name, int(0))] : []),
  ];
  return { body: [...start, ...steps], status: codeStatus(code ?? int(0)) };
}

/** A `case` on `$OSTYPE` with Nushell's names of the systems, where each pattern has one. */
function bySystem(node: Case, subject: Value): [Case, Value] {
  if (!isSystemType(subject)) return [node, subject];
  const renamed = (word: Word): Word[] | undefined => {
    if (literalText(word) === "*") return [word];
    const pieces = word.parts.map((part) => ({
      value: literal(part.kind === "literal" ? part.text : "?"),
      quoted: "quoted" in part && part.quoted,
    }));
    return systemsOf(pieces)?.map((text) => ({
      ...word,
      parts: [{ kind: "literal", text, quoted: true, range: word.range }],
    }));
  };
  if (!node.clauses.every(({ patterns }) => patterns.every(renamed))) return [node, subject];
  const clauses = node.clauses.map((clause) => ({
    ...clause,
    patterns: clause.patterns.flatMap((word) => renamed(word) ?? []),
  }));
  return [
    { ...node, clauses },
    { ...subject, expr: nu`$nu.os-info.name` },
  ];
}

/** A subject that is only compared with words needs no name, and an unset one matches none of them as it is. */
function directSubject({ clauses }: Case, { expr }: Value, context: Context): Expr | undefined {
  const isWord = (pattern: Word): boolean => /^([^*?[(\\]+|\*)$/.test(literalText(pattern) ?? "");
  const isPlain =
    clauses.every(({ patterns }) => patterns.every(isWord)) && !patternOptions(context).ignoreCase;
  if (!isPlain || !isCheap(expr)) return undefined;
  const direct = withoutEmptyDefault(expr);
  const isMatched = clauses
    .slice(0, 2)
    .filter(({ patterns }) => patterns.every((word) => literalText(word) !== "*"));
  return direct.kind !== "pipeline" || isMatched.length > 1 ? direct : undefined;
}

export const caseRule: CommandRule<Case> = {
  id: "control/case",
  summary: "`case` becomes `match`, or `if` for patterns with wildcards",
  explanation:
    "`match` compares with literal values, and `_` is the default. It has no wildcards, so a pattern such as `*.txt` becomes a condition, with `ends-with` or a regex. Like `if`, `match` has a value.",
  kinds: ["case"],
  translate(written, context) {
    const [node, value] = bySystem(written, expandText(written.subject, context));
    const fallsThrough = node.clauses.slice(0, -1).some(({ terminator }) => terminator !== ";;");
    const direct = fallsThrough ? undefined : directSubject(node, value, context);
    if (direct) return translatePlain(node, { ...value, expr: direct, known: undefined }, context);
    const kept = fallsThrough || value.expr.kind === "pipeline" ? temporary(context, "subject") : undefined;
    if (kept) context.setup.push(bind(kept, value.expr));
    const subject = { ...value, expr: kept ?? hoist(context, value.expr, "subject"), known: undefined };
    return (fallsThrough ? translateFallingThrough : translatePlain)(node, subject, context);
  },
};
