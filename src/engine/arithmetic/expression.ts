/** Bash's integer arithmetic, as a number, as a condition, or for its assignments alone. */
import { pointOf } from "../../analysis/arithmetic.js";
import { isNatural } from "../../analysis/sign.js";
import { Declined } from "../../declined.js";
import { isCalculation } from "../../model/calculation-text.js";
import { splicedOperators } from "../../model/spliced-operators.js";
import { subtracts } from "../../model/word-evidence.js";
import { Looks } from "../../model/word-shapes.js";
import { wraps } from "../../model/wrapping.js";
import type { BinaryOperator, Block, Expr } from "../../nu/ast.js";
import { after, and, binary, bool, call, concat, ifElse, int, list, not, or, str } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import type { Arithmetic, ArithmeticOperator, ArithmeticVariable, Word } from "../../syntax/bash/ast.js";
import { walk } from "../../syntax/bash/walk.js";
import { plainParameter } from "../../syntax/bash/words.js";
import { type Context, during, refuse, warn } from "../context.js";
import { assume, isIdiomatic } from "../style.js";
import { bind, isCheap, temporary } from "../temporaries.js";
import { asText, intValue, joinValues } from "../value.js";
import { assignElement, elementOf, keyOfSubscript } from "../variables/arrays.js";
import { orEmpty } from "../variables/read.js";
import { assignText } from "../variables/write.js";
import { looksOfPart, looksOfVariable } from "../words/assumed.js";
import { expandPieces, expandText } from "../words/expand.js";
import { numberOf, readNumber } from "./numbers.js";
import { wrappedConstant } from "./overflow.js";

const COMPARISONS: ReadonlySet<string> = new Set(["<", "<=", ">", ">=", "==", "!="]);
const BITS: Readonly<Record<string, BinaryOperator>> = {
  "&": "bit-and",
  "|": "bit-or",
  "^": "bit-xor",
  "<<": "bit-shl",
  ">>": "bit-shr",
};

const WRAPPING: Readonly<Record<string, string>> = {
  "+": "wrapping-add",
  "-": "wrapping-sub",
  "*": "wrapping-mul",
};

function isLogical(node: Arithmetic): boolean {
  if (node.kind === "unary") return node.operator === "!";
  return (
    node.kind === "binary" &&
    (COMPARISONS.has(node.operator) || node.operator === "&&" || node.operator === "||")
  );
}

/** Whether the expression is not zero. */
export function truthOf(node: Arithmetic, context: Context): Expr {
  if (node.kind === "number") return bool(node.value !== 0n);
  if (node.kind === "unary" && node.operator === "!") return not(truthOf(node.operand, context));
  if (node.kind !== "binary" || !isLogical(node)) return binary(integerOf(node, context), "!=", int(0));
  if (COMPARISONS.has(node.operator))
    return compare(
      integerOf(node.left, context),
      node.operator as BinaryOperator,
      integerOf(node.right, context),
    );
  const left = truthOf(node.left, context);
  const right = truthOf(node.right, context);
  return node.operator === "&&" ? and(left, right) : or(left, right);
}

/** A comparison of ints. A length against 0 reads better as a test for emptiness. */
export function compare(left: Expr, operator: BinaryOperator, right: Expr): Expr {
  if (left.kind === "int" && right.kind === "int" && (operator === "==" || operator === "!="))
    return bool((left.value === right.value) === (operator === "=="));
  const [counted, counting, ...more] = left.kind === "pipeline" ? left.stages : [];
  const against = right.kind === "int" ? `${operator}${right.value}` : "";
  if (
    counted?.kind === "variable" &&
    counting?.kind === "call" &&
    counting.name === "length" &&
    more.length === 0
  ) {
    if (["==0", "<1", "<=0"].includes(against)) return nu`${counted} | is-empty`;
    if (["!=0", ">0", ">=1"].includes(against)) return nu`${counted} | is-not-empty`;
  }
  return binary(left, operator, right);
}

export function integerOf(node: Arithmetic, context: Context): Expr {
  if (isLogical(node)) return nu`${truthOf(node, context)} | into int`;
  switch (node.kind) {
    case "number":
      return int(BigInt.asIntN(64, node.value));
    case "variable":
      return placeOf(node, context).read(during(context, node));
    case "expanded":
      return byOperator(node.word, context) ?? expandedNumber(node.word, context);
    case "unary": {
      const operand = integerOf(node.operand, context);
      if (node.operator === "+") return operand;
      if (node.operator === "~") return binary(int(-1), "-", operand);
      return operand.kind === "int" ? int(-operand.value) : binary(int(0), "-", operand);
    }
    case "binary":
      if (node.operator === ",") return after(effectsOf(node.left, context), integerOf(node.right, context));
      return operate(
        node.operator,
        integerOf(node.left, context),
        integerOf(node.right, context),
        context,
        node,
        node,
      );
    case "conditional": {
      return ifElse(
        truthOf(node.condition, context),
        [integerOf(node.then, context)],
        [integerOf(node.otherwise, context)],
      );
    }
    case "assign":
    case "step": {
      const { body, place } = update(node, context);
      const result = place.read(during(context, node));
      return after(
        body,
        node.kind === "step" && !node.prefix ? binary(result, node.by > 0 ? "-" : "+", int(1)) : result,
      );
    }
    case "unparsed": {
      const chosen = byOperator(node.word, context);
      if (chosen) return chosen;
      const { known } = expandText(node.word, context);
      const parsed = known === undefined ? undefined : context.program.sources.arithmeticOf(known);
      if (parsed instanceof Declined) return refuse(context, parsed.message, int(0));
      return parsed && parsed.kind !== "unparsed"
        ? integerOf(parsed, context)
        : refuse(context, `its calculation cannot be read before it runs (${node.reason})`, int(0));
    }
  }
}

/** `$a $op $b` is a `match` on the operator. */
function byOperator(word: Word, context: Context): Expr | undefined {
  const { site, fragment, program } = context;
  const found = splicedOperators(word, fragment.text, (name) => site.before.valuesOf(name), program.sources);
  if (!found) return undefined;
  const { holes, calculations, isOpen } = found;
  const together = (items: readonly Expr[]): Expr => (items.length === 1 ? (items[0] as Expr) : list(items));
  const subject = together(holes.map((hole) => asText(expandText({ ...word, parts: [hole] }, context))));
  const arms = calculations.map(({ operators, text, tree }) => ({
    patterns: [together(operators.map(str))],
    body: [integerOf(tree, { ...context, fragment: { body: fragment.body, text } })],
  }));
  if (!isOpen) return arms.length === 1 ? arms[0]?.body[0] : { kind: "match", subject, arms };
  const known = [...new Set(calculations.flatMap(({ operators }) => operators))].join(" ");
  warn(
    context,
    `an operator is known only at run time, and any but ${known} is an error in the translation; choose the calculation with \`case\``,
  );
  const failure = nu`error make --unspanned ${concat(["unknown operator ", subject])}`;
  return { kind: "match", subject, arms: [...arms, { patterns: [], body: [failure] }] };
}

/** The statements of a calculation whose result is not used. */
export function effectsOf(node: Arithmetic, context: Context): Block {
  if (node.kind === "assign" || node.kind === "step") return update(node, context).body;
  if (node.kind === "binary" && node.operator === ",")
    return [...effectsOf(node.left, context), ...effectsOf(node.right, context)];
  const expr = integerOf(node, context);
  return isCheap(expr) ? [] : [nu`${expr} | ignore`];
}

function operate(
  operator: ArithmeticOperator,
  left: Expr,
  right: Expr,
  context: Context,
  operands: { left: Arithmetic; right: Arithmetic },
  node: Arithmetic,
): Expr {
  const isSpliced = (operand: Arithmetic, expr: Expr): boolean =>
    operand.kind === "expanded" && expr.kind === "binary" && operand.word.parts[0]?.kind === "parameter";
  if (isSpliced(operands.left, left) || isSpliced(operands.right, right)) {
    warn(
      context,
      "a variable holds a calculation, which is taken as a whole where bash splices in its text; leave out the `$`",
    );
  }
  const wrapped = wrappedConstant(operator, left, right);
  if (wrapped) return wrapped;
  const helper = WRAPPING[operator];
  if (helper && wraps(node, context.fragment)) return call(helper, left, right);
  if (operator === "+" || operator === "-" || operator === "*") return binary(left, operator, right);
  if (operator === "**")
    return right.kind === "int" && right.value < 0n
      ? refuse(context, "its exponent is negative", int(0))
      : binary(left, operator, right);
  if (operator !== "/" && operator !== "%") {
    const bitwise = BITS[operator];
    if (!bitwise) return refuse(context, `${operator} is no operator here`, int(0));
    const shifts = (operator === "<<" || operator === ">>") && right.kind === "int";
    return binary(left, bitwise, shifts ? int(right.value & 63n) : right);
  }
  if (isZero(operands.right, context))
    warn(
      context,
      "a division by zero ends the script, where bash gives up only this command; test the divisor first",
    );
  // Nushell rounds down where bash rounds toward zero, which is the same unless an operand is negative.
  if (isNatural(operands.left, pointOf(context)) && isNatural(operands.right, pointOf(context)))
    return binary(left, operator === "/" ? "//" : "mod", right);
  if (
    isIdiomatic(context) &&
    ![operands.left, operands.right].some((operand) => looksNegative(operand, context))
  ) {
    assume(context, "well-formed-data");
    return binary(left, operator === "/" ? "//" : "mod", right);
  }
  if (operator === "/" && isIdiomatic(context)) return nu`${binary(left, "/", right)} | into int`;
  return operator === "/" ? nu`div ${left} ${right}` : nu`rem ${left} ${right}`;
}

function looksNegative(root: Arithmetic, context: Context): boolean {
  let looks = subtracts(root) ? Looks.negative : 0;
  walk(root, {
    arithmetic: (node) => {
      if (wraps(node, context.fragment)) looks |= Looks.negative;
      if (node.kind === "variable") looks |= looksOfVariable(node.name, context);
    },
    part: (part) => void (looks |= looksOfPart(part, context)),
  });
  return (looks & Looks.negative) !== 0;
}

/** `10#$n` and `0x$n` give the base in which an expansion is read. */
function expandedNumber(word: Word, context: Context): Expr {
  const plain = plainParameter(word);
  if (plain) return readNumber(during(context, plain), plain.name);
  const pieces = expandPieces(word, context);
  const [first, ...rest] = pieces;
  const base =
    first?.expr.kind === "string" && rest.length > 0 ? /^(?:(\d+)#|0[xX])$/.exec(first.expr.value) : null;
  const radix = Number(base?.[1] ?? 16);
  if (!base || radix > 36)
    return numberOf(context, joinValues(pieces), isCalculation(word, context.fragment));
  const digits = joinValues(rest);
  return radix === 10 && digits.type === "int"
    ? digits.expr
    : nu`${asText(digits)} | str trim | into int --radix ${radix}`;
}

interface Place {
  readonly setup: Block;
  read(context: Context): Expr;
  write(value: Expr, natural: boolean): Block;
}

function placeOf({ name, index }: ArithmeticVariable, context: Context, reused = false): Place {
  if (!index)
    return {
      setup: [],
      read: (moment) => readNumber(moment, name),
      write: (expr, natural) => assignText(context, name, intValue(expr, natural)),
    };

  const computed = keyOfSubscript(context, name, index);
  const key = reused && !isCheap(computed) ? temporary(context, "index") : computed;
  return {
    setup: key.kind === "variable" && key !== computed ? [bind(key, computed)] : [],
    read: (moment) => numberOf(moment, orEmpty(moment, elementOf(moment, name, key), name)),
    write: (expr, natural) => assignElement(context, name, key, intValue(expr, natural)),
  };
}

function update(
  node: Extract<Arithmetic, { kind: "assign" | "step" }>,
  context: Context,
): { body: Block; place: Place } {
  warnOfEarlyRead(node, context);
  const before = during(context, node.target);
  const place = placeOf(node.target, before, true);
  const natural = isNatural(node, pointOf(context));
  if (node.kind === "step")
    return {
      place,
      body: [
        ...place.setup,
        ...place.write(binary(place.read(before), node.by > 0 ? "+" : "-", int(1)), natural),
      ],
    };
  const old = node.operator ? place.read(before) : undefined;
  const given = integerOf(node.value, context);
  const value =
    node.operator && old
      ? operate(node.operator, old, given, context, { left: node.target, right: node.value }, node)
      : given;
  return { place, body: [...place.setup, ...place.write(value, natural)] };
}

/** Bash expands every `$n` before the calculation starts, so none of them sees what it assigns. */
function warnOfEarlyRead(
  { target, range }: Extract<Arithmetic, { kind: "assign" | "step" }>,
  context: Context,
): void {
  const rest = /^((?!\(\()[^;\n])*?\)\)/.exec(context.fragment.text.slice(range.end, range.end + 200))?.[0];
  if (rest?.includes("$") && new RegExp(`\\$\\{?${target.name}\\b`).test(rest))
    warn(
      context,
      `bash reads $${target.name} before this calculation changes it, and the translation afterwards; keep the old value in another variable`,
    );
}

function isZero(node: Arithmetic, context: Context): boolean {
  if (node.kind === "number") return node.value === 0n;
  const [part] = node.kind === "expanded" ? node.word.parts : [];
  const expanded = part?.kind === "parameter" && !part.operation ? part.name : "";
  const name = node.kind === "variable" ? node.name : expanded;
  return (
    /^[A-Za-z_]/.test(name) &&
    pointOf(context)
      .at(part?.range ?? node.range)
      .knowledgeOf(name)
      .values?.join() === "0"
  );
}
