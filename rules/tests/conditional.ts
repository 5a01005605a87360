/** `[[ ... ]]` */
import type { Test, TestCommand, Word } from "../../src/bash/ast.js";
import type { Context } from "../../src/engine/context.js";
import type { CommandRule } from "../../src/engine/program.js";
import { testStatus } from "../../src/engine/result.js";
import { sharing } from "../../src/engine/temporaries.js";
import { ANY_TEXT, asText, joinValues, May, type Value } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { after, and, binary, not, or } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { compare } from "../arithmetic/expression.js";
import { numberOf } from "../arithmetic/numbers.js";
import { onlyIf } from "../commands/and-or.js";
import { bashRegexGroups, bashRegexTest, shellLiteral, shellTest } from "../patterns/shell.js";
import { assignList, elementsOf } from "../variables/arrays.js";
import { isOn } from "../variables/options.js";
import { orEmpty, readOptional } from "../variables/read.js";
import { expandPattern, expandText } from "../words/expand.js";
import { compareFiles, COMPARISONS, isEqual, unaryTest } from "./primaries.js";

function matchRegex(subject: Value, pattern: Word, context: Context): Expr {
  const pieces = expandPattern(pattern, context);
  const options = { ignoreCase: isOn(context, "nocasematch") };
  if (!context.unit.facts.has("rematch-read")) return bashRegexTest(subject, pieces, options);
  const groups = {
    kind: "several",
    expr: bashRegexGroups(subject, pieces, options),
    traits: (subject.traits & ANY_TEXT) | May.beEmpty | May.holdNonDigit,
  } as const;
  return after(
    assignList({ ...context, certain: false }, "BASH_REMATCH", [groups]),
    nu`${elementsOf(context, "BASH_REMATCH").expr} | is-not-empty`,
  );
}

function matchPattern(subject: Value, pattern: Word, context: Context): Expr {
  const pieces = expandPattern(pattern, context);
  const ignoreCase = isOn(context, "nocasematch");
  const text = ignoreCase ? undefined : shellLiteral(pieces);
  const joined = joinValues(pieces.map(({ value }) => value));
  if (text) return isEqual(subject, text.kind === "string" ? { ...joined, expr: text } : joined);
  return sharing(context, subject.expr, (expr) => shellTest({ ...subject, expr }, pieces, { ignoreCase }));
}

/** A plain variable is read as a number directly, so that it can stay one. */
function operandNumber(word: Word, context: Context): Expr {
  const [part, ...others] = word.parts.filter((each) => each.kind !== "literal" || each.text !== "");
  const isPlain =
    part?.kind === "parameter" &&
    others.length === 0 &&
    !part.operation &&
    !part.index &&
    !part.indirect &&
    !"@*".includes(part.name);
  return numberOf(
    context,
    isPlain
      ? orEmpty(context, readOptional(context, part.name, "number"), part.name)
      : expandText(word, context),
  );
}

function conditionOf(test: Test, context: Context): Expr {
  if (test.kind === "not") return not(conditionOf(test.operand, context));
  if (test.kind === "unary") return unaryTest(test.operator, expandText(test.operand, context), context);
  if (test.kind !== "binary") {
    const left = conditionOf(test.left, context);
    const right = onlyIf(context, test.kind === "and" ? left : not(left), () =>
      conditionOf(test.right, { ...context, certain: false }),
    );
    return (test.kind === "and" ? and : or)(left, right);
  }
  const { operator, right } = test;
  const comparison = COMPARISONS[operator];
  if (comparison)
    return compare(operandNumber(test.left, context), comparison, operandNumber(right, context));
  const left = expandText(test.left, context);
  if (operator === "=~") return matchRegex(left, right, context);
  if (operator === "<" || operator === ">")
    return binary(asText(left), operator, asText(expandText(right, context)));
  if (operator.startsWith("-")) return compareFiles(left, operator, expandText(right, context));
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
