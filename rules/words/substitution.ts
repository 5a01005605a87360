/** `$(...)` */
import { collect, type Collected } from "../../src/engine/commands/isolation.js";
import { storeStatus } from "../../src/engine/commands/status.js";
import { type Context, siteOf, underRule } from "../../src/engine/context.js";
import { traced } from "../../src/engine/dispatch.js";
import { answers, expectsFailure } from "../../src/engine/failure-policy.js";
import { type Flow, toValue } from "../../src/engine/flow.js";
import { lentStreams } from "../../src/engine/input.js";
import { asCode, codeStatus, isSuccess, type Status, SUCCESS, testStatus } from "../../src/engine/result.js";
import { guardedValue } from "../../src/engine/returned.js";
import { discard, exitIfEmpty, stored } from "../../src/engine/settle.js";
import type { Writing } from "../../src/engine/streams.js";
import { assume, isIdiomatic } from "../../src/engine/style.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import type { Value } from "../../src/engine/value.js";
import { substitutionRule } from "../../src/engine/words/rules.js";
import { type Segment, separators } from "../../src/engine/words/segments.js";
import { memoize } from "../../src/memoize.js";
import { type Fragment, sourceOf } from "../../src/model/outline.js";
import { May, may } from "../../src/model/traits.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { after, assign, declare, int } from "../../src/nu/build.js";
import type { Command, CommandSubstitution } from "../../src/syntax/bash/ast.js";
import { asCommand } from "../../src/syntax/bash/groups.js";
import { commandName, plainParameter } from "../../src/syntax/bash/words.js";
import { ownFolder } from "./own-folder.js";

/** `$(seq 3)` as words is a list of numbers. */
function asNumbers({ body, output, raises }: Collected, context: Context): Segment | undefined {
  const isPlain = context.setup.length + context.cleanup.length + body.length === 0 && !raises;
  if (
    !isPlain ||
    output.kind !== "lines" ||
    output.view?.shape !== "integers" ||
    !separators(context).known?.includes("\n")
  )
    return undefined;
  const words = {
    kind: "several",
    expr: output.expr,
    integers: output.view.expr,
    traits: May.beNegative,
  } as const;
  return { kind: "words", quoted: true, words };
}

/** Makes the status that of the assignment around the substitution, and gives what is left to run in place. */
function handOver(
  status: Status,
  body: Block,
  owner: NonNullable<Context["substitution"]>,
  outer: Context,
  isWhole: boolean,
): Block {
  if (isWhole) {
    owner.status = status;
    outer.setup.push(...body);
    return [];
  }
  // This expansion may never be evaluated, so its status is handed out in a variable.
  const code = temporary(outer, "code");
  outer.setup.push(declare("mut", code.name, int(0)));
  owner.status = codeStatus(code);
  return [...body, assign(code, asCode(status))];
}

function withCleanup(body: Block, value: Expr, context: Context): Expr {
  if (context.cleanup.length === 0) return after(body, value);
  const kept = temporary(context, "output");
  return after([...body, bind(kept, value), ...context.cleanup], kept);
}

/** `$(echo "$x")` does nothing but drop the final newlines of the value, so it must have some. */
function trimming(command: Command, result: Collected): Collected {
  const { output } = result;
  const [, word, more] = command.kind === "simple" && commandName(command) === "echo" ? command.words : [];
  const isQuotedValue = word !== undefined && !more && plainParameter(word)?.quoted === true;
  if (!isQuotedValue || output.kind !== "line" || !may(output.value, May.holdNewline)) return result;
  const value = { ...output.value, traits: output.value.traits | May.endInNewline };
  return { ...result, output: { ...output, value } };
}

export function commandSubstitution(part: CommandSubstitution, outer: Context, split: boolean): Segment {
  const { quoted } = part;
  const folder = ownFolder(part, underRule(outer, substitutionRule.id));
  if (folder) return { kind: "text", quoted, value: folder };
  const owner = outer.substitution?.part === part ? outer.substitution : undefined;
  // A `$?` later in the same command, as in `echo "$(date): $?"`, is the status of this substitution.
  const isRead = siteOf(outer, part).memory.statusRead !== "no";
  const ownWant = owner ? outer.want : "ignore";
  const want = isRead ? "code" : ownWant;
  const context: Context = {
    ...outer,
    rule: substitutionRule.id,
    want,
    streams: lentStreams(outer),
    setup: [],
    cleanup: [],
  };
  const command = asCommand(part.body);
  const result = trimming(command, collect(command, context, "capture", want === "test" || want === "code"));
  const numbers = split && !quoted && !isRead ? asNumbers(result, context) : undefined;
  if (numbers) return numbers;
  const { before, value, status } =
    want === "ignore"
      ? ignoringStatus(result, guardOf(part, result, context))
      : keepingStatus(result, context);
  // A `$?` inside it is still the status from before it.
  const early = isRead && /\$\{?\?/.test(sourceOf(outer, part)) ? temporary(context, "value") : undefined;
  const steps = [
    ...context.setup,
    ...before,
    ...(early ? [bind(early, value.expr)] : []),
    ...(isRead ? storeStatus(outer, asCode(status)) : []),
  ];
  if (owner && want === "exit" && result.raises) owner.raises = result.raises;
  const body =
    owner && !isSuccess(status)
      ? handOver(status, steps, owner, outer, owner.direct && context.cleanup.length === 0)
      : steps;
  const expr = traced(withCleanup(body, early ?? value.expr, context), context);
  // `eval` counts on knowing no less than the analysis did.
  const known = (body.length === 0 ? value.known : undefined) ?? siteOf(outer, command).shell?.printed?.known;
  return { kind: "text", quoted, value: { ...value, expr, known, integer: undefined } };
}

interface Captured {
  readonly before: Block;
  readonly value: Value;
  readonly status: Status;
}

const EMPTINESS_TEST =
  /-[zn] +"?\$\{?(\w+)|\$\{(\w+):?[-=?+]|\$\{?(\w+)\}?"? +[!=]=? +(?:""|'')|\[ +(?:! +)?"?\$\{?(\w+)\}?"? +\]|[xX]"?\$\{?(\w+)\}?"? +[!=]=? +"?[xX]"?[\s;]/g;

const testedNames = memoize(
  ({ text }: Fragment) => new Set([...text.matchAll(EMPTINESS_TEST)].flatMap((found) => found.slice(1))),
);

/** Whether the script asks if the output is empty, which is how it learns of a failure. */
function isTestedForEmptiness({ range }: CommandSubstitution, { fragment }: Context): boolean {
  const before = fragment.text.slice(Math.max(0, range.start - 80), range.start);
  const after = fragment.text.slice(range.end, range.end + 10);
  if (/(-[zn]|\[( +!)?|\btest) +"?$/.test(before) && !/^"? +(-[^ao]|[!=]=? +[^"']|[!=]=? +"[^"])/.test(after))
    return true;
  const name = /(\w+)="?$/.exec(before)?.[1];
  return name !== undefined && testedNames(fragment).has(name);
}

/** How a failure is kept from ending the script, if it must be. */
function guardOf(
  part: CommandSubstitution,
  { output, raises }: Collected,
  context: Context,
): Writing["guard"] {
  if (!raises) return undefined;
  if (!isIdiomatic(context)) return raises.messages.kind === "null" ? "quiet" : "loud";
  const isExpected =
    expectsFailure(raises, context) ||
    (context.substitution?.part === part && !context.site.isChecked) ||
    (output.kind !== "line" && answers(output.expr)) ||
    isTestedForEmptiness(part, context);
  return isExpected || !assume(context, "stop-on-failure") ? "plain" : undefined;
}

function ignoringStatus({ body, output, status }: Collected, guard: Writing["guard"]): Captured {
  if (!guard)
    return {
      before: [...body, ...(status.kind === "found" ? [] : discard(status))],
      value: toValue(output),
      status: SUCCESS,
    };
  const whole: Flow =
    output.kind === "line"
      ? { ...output, value: { ...output.value, expr: after(body, output.value.expr) } }
      : { ...output, expr: after(body, output.expr) };
  const value = guardedValue(whole, guard);
  // The guard is the substitution's own, and not its last stage's.
  return { before: [], value: { ...value, expr: { ...value.expr, origin: undefined } }, status: SUCCESS };
}

function keepingStatus({ body, output, status }: Collected, context: Context): Captured {
  if (status.kind !== "found") return { before: body, value: toValue(output), status };
  if (context.want === "exit" && output.kind === "lines")
    return {
      before: body,
      value: toValue({ ...output, expr: exitIfEmpty(output.expr, context) }),
      status: SUCCESS,
    };
  const kept = stored(output, context);
  return { before: [...body, ...kept.body], value: toValue(kept.flow), status: testStatus(kept.found) };
}
