/** Reads text as a number, as bash's arithmetic does. */
import { Declined } from "../../declined.js";
import { memoize } from "../../memoize.js";
import { holdsCalculation, isCalculation } from "../../model/calculation-text.js";
import type { Fragment } from "../../model/outline.js";
import { choicesOf, isNumeral, may, May } from "../../model/traits.js";
import { DEEPEST_CALCULATION, isName, isNumberText, isPosition } from "../../model/variables.js";
import type { Expr } from "../../nu/ast.js";
import { bare, int, partsOf } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import type { Arithmetic } from "../../syntax/bash/ast.js";
import { type Context, refuse, warn } from "../context.js";
import { assume } from "../style.js";
import { asCertainInt, asText, type Value, withoutEmptyDefault } from "../value.js";
import { orEmpty, readOptional } from "../variables/read.js";
import { looksEmpty } from "../words/assumed.js";
import { expandText } from "../words/expand.js";
import { integerOf } from "./expression.js";

let depth = 0;

/** Bash evaluates text that is no number as a calculation of its own. */
function evaluateText(context: Context, text: string): Expr {
  // After a refusal, `a=a+a` would still be followed down every branch.
  if (context.verdict.refusal) return int(0);
  if (depth > DEEPEST_CALCULATION) return refuse(context, "a calculation refers to itself", int(0));
  const parsed = context.program.sources.arithmeticOf(text);
  if (parsed instanceof Declined) return refuse(context, parsed.message, int(0));
  depth++;
  try {
    return integerOf(parsed, {
      ...context,
      fragment: { body: context.fragment.body, text },
    });
  } finally {
    depth--;
  }
}

/** A word that names none of the script's variables counts as 0, in bash and in `as-int` alike. */
function isUnusedName(context: Context, text: string): boolean {
  return /^[a-z_]\w*$/.test(text) && !context.program.plan.assignedNames().includes(text);
}

/** Whether a value such as `2#101`, `0XFF` or one beyond 63 bits stands outside any calculation. */
const showsRareForm = memoize(({ text }: Fragment): boolean =>
  /\b\d+#[\w$]|\b0X|-0x|%#X|=["']?(\d{19}|0x[89a-fA-F]\w{15}\b)/.test(text.replace(/\(\(.*?\)\)/g, "")),
);

/** `isJoined`: the script shows that the text may be numbers with operators between them. */
export function numberOf(context: Context, value: Value, isJoined = false): Expr {
  const certain = value.integer ?? asCertainInt(value);
  if (certain) return certain;
  if (value.known !== undefined && (value.expr.kind === "string" || !isNumberText(value.known)))
    return value.known === "" ? int(0) : evaluateText(context, value.known);
  const choices = choicesOf(value);
  if (isJoined && !choices) return nu`${asText(value)} | calculate`;
  const hasOperator = partsOf(value.expr).some(
    (part, index) => typeof part === "string" && /[-+*/%<>=]/.test(index === 0 ? part.slice(1) : part),
  );
  if (hasOperator || choices?.some((choice) => !isNumberText(choice) && !isUnusedName(context, choice)))
    warn(
      context,
      "this may be a name or a calculation at run time, which bash would evaluate, where the translation takes a name for 0 and fails on a calculation; work it out with `$((...))` where it is assigned",
    );
  if (choices?.every(isNumeral) || !may(value, May.beEmpty | May.holdNonDigit))
    return nu`${asText(value)} | into int`;
  const isDecimal = choices?.every((choice) => choice === "" || isNumeral(choice));
  if (!isDecimal && (choices || !assume(context, "well-formed-data")))
    return nu`${asText(value)} | as-int ${showsRareForm(context.fragment) && bare("--any-form")}`;
  return isDecimal || looksEmpty(value, context)
    ? nu`${withoutEmptyDefault(asText(value))} | default --empty 0 | into int`
    : nu`${asText(value)} | into int`;
}

export function readNumber(context: Context, name: string): Expr {
  const value = orEmpty(context, readOptional(context, name, "number"), name);
  return numberOf(context, value, may(value, May.holdOperator) && holdsCalculation(name, context.fragment));
}

/** `$(($1))` by itself is there to work out a calculation that the user gives. */
export function givenCalculation(node: Arithmetic, context: Context): Expr | undefined {
  const [part, ...others] = node.kind === "expanded" ? node.word.parts : [];
  const expanded = part?.kind === "parameter" && !part.operation && others.length === 0 ? part.name : "";
  const name = node.kind === "variable" && !node.index ? node.name : expanded;
  if (!/^[\w@*]+$/.test(name)) return undefined;
  const { point, fragment } = context;
  const known = isPosition(name)
    ? point.position(Number(name)).knowledge
    : point.knowledgeOf(name === "*" ? "@" : name);
  const isBuilt =
    node.kind === "expanded" ? isCalculation(node.word, fragment) : holdsCalculation(name, fragment);
  if (known.values || !may(known, May.holdOperator) || isBuilt) return undefined;
  const isRead = isName(name) && new RegExp(`\\bread\\b.* ${name}\\b`).test(fragment.text);
  if (!may(known, May.comeFromCaller) && !isRead) return undefined;
  warn(
    context,
    "only numbers, parentheses and + - * / % can be given here, where bash also takes names and other operators; pipe it to `bc`",
  );
  const value =
    node.kind === "expanded"
      ? expandText(node.word, context)
      : orEmpty(context, readOptional(context, name, "number"), name);
  return numberOf(context, value, true);
}
