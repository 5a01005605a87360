/** `[[ ... ]]` */
import { hasNothingToKeep } from "../../src/analysis/conditions.js";
import { compare } from "../../src/engine/arithmetic/expression.js";
import { numberOf, readNumber } from "../../src/engine/arithmetic/numbers.js";
import { type Context, during, orRefuse } from "../../src/engine/context.js";
import { bashRegexGroups, bashRegexTest, shellLiteral, shellTest } from "../../src/engine/patterns/shell.js";
import type { CommandRule } from "../../src/engine/program.js";
import { testStatus } from "../../src/engine/result.js";
import { sharing } from "../../src/engine/temporaries.js";
import { asText, joinValues, type Value } from "../../src/engine/value.js";
import { assignList } from "../../src/engine/variables/arrays.js";
import { isOn } from "../../src/engine/variables/options.js";
import { lookUp } from "../../src/engine/variables/storage.js";
import { expandPattern, expandShellPattern, expandText } from "../../src/engine/words/expand.js";
import { ANY_TEXT, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { after, and, binary, bool, list, not, or } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Test, TestCommand, Word } from "../../src/syntax/bash/ast.js";
import { plainParameter } from "../../src/syntax/bash/words.js";
import { compareFiles } from "./files.js";
import { COMPARISONS, isEqual, unaryTest } from "./primaries.js";
import { isSystem } from "./system.js";

function matchRegex(subject: Value, pattern: Word, context: Context): Expr {
  const pieces = expandPattern(pattern, context);
  const options = { ignoreCase: isOn(context, "nocasematch") };
  if (
    !context.program.plan.has("readsRematch") ||
    hasNothingToKeep(pattern, context.program.sources, context.range)
  )
    return orRefuse(context, bashRegexTest(subject, pieces, options), bool(false));
  const groups = {
    kind: "several",
    expr: orRefuse(context, bashRegexGroups(subject, pieces, options), list([])),
    traits: (subject.traits & ANY_TEXT) | May.beEmpty | May.holdNonDigit,
  } as const;
  return after(
    assignList(context, "BASH_REMATCH", [groups]),
    nu`${lookUp(context, "BASH_REMATCH").target} | is-not-empty`,
  );
}

function matchPattern(subject: Value, pattern: Word, context: Context): Expr {
  const pieces = expandShellPattern(pattern, context);
  const ignoreCase = isOn(context, "nocasematch");
  const system = ignoreCase ? undefined : isSystem(subject, pieces);
  if (system) return system;
  const text = ignoreCase ? undefined : shellLiteral(pieces);
  const joined = joinValues(pieces.map(({ value }) => value));
  if (text) return isEqual(subject, text.kind === "string" ? { ...joined, expr: text } : joined);
  return sharing(context, subject.expr, (expr) =>
    orRefuse(context, shellTest({ ...subject, expr }, pieces, { ignoreCase }), bool(false)),
  );
}

/** A plain variable is read as a number directly, so that it can stay one. */
function operandNumber(word: Word, context: Context): Expr {
  const plain = plainParameter(word);
  return plain
    ? readNumber(during(context, plain), plain.name)
    : numberOf(context, expandText(word, context));
}

function conditionOf(test: Test, context: Context): Expr {
  if (test.kind === "not") return not(conditionOf(test.operand, context));
  if (test.kind === "unary") return unaryTest(test.operator, expandText(test.operand, context), context);
  if (test.kind !== "binary") {
    return (test.kind === "and" ? and : or)(
      conditionOf(test.left, context),
      conditionOf(test.right, context),
    );
  }
  const { operator, right } = test;
  const comparison = COMPARISONS[operator];
  if (comparison)
    return compare(operandNumber(test.left, context), comparison, operandNumber(right, context));
  const left = expandText(test.left, context);
  if (operator === "=~") return matchRegex(left, right, context);
  if (operator === "<" || operator === ">")
    return binary(asText(left), operator, asText(expandText(right, context)));
  if (operator.startsWith("-")) return compareFiles(left, operator, expandText(right, context), context);
  return operator === "!=" ? not(matchPattern(left, right, context)) : matchPattern(left, right, context);
}

export const conditionalRule: CommandRule<TestCommand> = {
  id: "test/conditional",
  summary: "`[[ ... ]]` becomes a bool expression",
  explanation:
    "`==` compares whole strings and has no wildcards, so a pattern becomes `starts-with`, `ends-with`, `str contains` or a regex with `=~`. A match leaves no groups behind: where the script reads `BASH_REMATCH`, `parse --regex` provides them.",
  kinds: ["test"],
  translate(node, context) {
    const condition = conditionOf(node.expression, context);
    const result = condition.kind === "subexpression" ? condition.body.at(-1) : undefined;
    return condition.kind === "subexpression" && result
      ? { body: condition.body.slice(0, -1), status: testStatus(result as Expr) }
      : { body: [], status: testStatus(condition) };
  },
};
