/** Turns statements and rules into steps. */
import { type Block, type Expr, type Rule, type Statement, type StatementOf, unsupported } from "../ast.js";
import {
  argumentsOf,
  call,
  compare,
  concat,
  joined,
  logical,
  number,
  opposite,
  RECORD,
  variable,
} from "../build.js";
import { alwaysJumps, replaceJump } from "../jumps.js";
import { assign, EXIT_STATUS, isJump, jump, type Step, type Steps, when } from "../steps.js";
import type { Effects } from "./effects.js";
import { simplifyDo, simplifyFor, simplifyForIn } from "./loops.js";

export function simplifyBlock(effects: Effects, block: Block): Steps {
  const [steps] = effects.apart(() =>
    block.forEach((statement) => effects.emit(...simplify(effects, statement))),
  );
  const end = steps.findIndex((step) => alwaysJumps([step]));
  return end < 0 ? steps : steps.slice(0, end + 1);
}

export function simplifyRule(effects: Effects, { pattern, until, body }: Rule): Steps {
  const action = simplifyBlock(effects, body);
  if (!pattern) return action;
  if (!until) return branch(effects, pattern, action, []);
  const inside = variable(effects.setting.freshName("inside"));
  const closing = branch(effects, until, [assign(inside, number(0))], []);
  return [
    ...branch(effects, logical(opposite(inside), "&&", pattern), [assign(inside, number(1))], []),
    when(inside, [...closing, ...action]),
  ];
}

/** A test of `sub` or `gsub` asks whether its pattern matches. */
function replacesIf(test: Expr): Expr | undefined {
  const [pattern, , subject = RECORD] = [...argumentsOf(test, "sub"), ...argumentsOf(test, "gsub")];
  return pattern && { kind: "matches", subject, pattern };
}

function branch(effects: Effects, written: Expr, then: Steps, otherwise: Steps): Steps {
  const [steps, test] = effects.apart(() => effects.pure(written, "test"));
  if (steps.length > 0 && written.kind === "logical" && written.operator === "&&" && otherwise.length === 0)
    return branch(effects, written.left, branch(effects, written.right, then, []), []);
  const precondition = replacesIf(written);
  if (
    precondition &&
    effects.apart(() => effects.operands(written.kind === "call" ? written.args : []))[0].length === 0
  )
    return branch(
      effects,
      precondition,
      [...effects.apart(() => effects.run(written))[0], ...then],
      otherwise,
    );
  if (test.kind === "number") return [...steps, ...(test.value === 0 ? otherwise : then)];
  return [...steps, when(test, then, otherwise)];
}

function simplify(effects: Effects, statement: Statement): Steps {
  const inner = (block: Block): Steps => simplifyBlock(effects, block);
  switch (statement.kind) {
    case "expression":
      effects.run(statement.expr);
      return [];
    case "print":
      return [output(effects, statement)];
    case "if":
      return branch(effects, statement.test, inner(statement.then), inner(statement.otherwise));
    case "for":
      return simplifyFor(effects, statement, inner(statement.body));
    case "do":
      return [simplifyDo(effects, statement.test, inner(statement.body))];
    case "forIn":
      return [simplifyForIn(effects, statement, inner(statement.body))];
    case "switch":
      return choice(effects, statement);
    case "delete":
      return [
        {
          ...statement,
          array: effects.rename(statement.array),
          index: statement.index && effects.pure(statement.index),
        },
      ];
    case "jump": {
      const value = statement.value && effects.pure(statement.value);
      return statement.to === "exit" && value
        ? [assign(EXIT_STATUS, call("int", value)), jump("exit")]
        : [{ ...statement, value }];
    }
  }
}

function output(effects: Effects, { args, formatted, redirect }: StatementOf<"print">): Step {
  const values = effects.operands([...args, ...(redirect ? [redirect.target] : [])]);
  const target = redirect && values.pop();
  const shown = effects.setting.mentions("OFMT")
    ? values.map((value) => call("print-text", value, variable("OFMT")))
    : values;
  const line = concat([args.length > 0 ? joined(shown, variable("OFS")) : RECORD, variable("ORS")]);
  const text = formatted ? call("sprintf", ...values) : line;
  return { kind: "output", text, redirect: redirect && target && { ...redirect, target } };
}

/** A `switch` in which no case with code runs on into the next one is a chain of `if`s. */
function choice(effects: Effects, { subject, cases }: StatementOf<"switch">): Steps {
  const value = effects.pure(subject);
  const arms: [Expr | undefined, Steps][] = [];
  let labels: (Expr | undefined)[] = [];
  cases.forEach(({ label, body }, at) => {
    labels.push(
      label &&
        (label.kind === "regex"
          ? { kind: "matches", subject: value, pattern: label }
          : compare(value, "==", label)),
    );
    const isLast = at === cases.length - 1;
    if (body.length === 0 && !isLast) return;
    const steps = simplifyBlock(effects, body);
    const arm = isJump(steps.at(-1), "break") ? steps.slice(0, -1) : steps;
    const breaksEarly = JSON.stringify(replaceJump(arm, "break", [])) !== JSON.stringify(arm);
    if (breaksEarly || !(isLast || alwaysJumps(steps)) || (!isLast && labels.includes(undefined)))
      unsupported("a case of its switch does not simply end with break");
    arms.push([labels.reduce((all, next) => all && next && logical(all, "||", next)), arm]);
    labels = [];
  });
  return arms.reduceRight<Steps>((otherwise, [test, arm]) => (test ? [when(test, arm, otherwise)] : arm), []);
}
