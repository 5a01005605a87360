/** Offers a program to the rules that can replace it, and otherwise keeps it external. */
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle, type Single } from "../../src/engine/argument.js";
import { type Context, report } from "../../src/engine/context.js";
import { isKeptExternal } from "../../src/engine/directives.js";
import { byRule, drafted, toolRulesFor } from "../../src/engine/dispatch.js";
import { translateExactly } from "../../src/engine/encoding/stored.js";
import type { Flow } from "../../src/engine/flow.js";
import type { Result } from "../../src/engine/result.js";
import { stdinOf } from "../../src/engine/streams.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { FinalDecline, type ToolCall, type ToolResult, type ToolRule } from "../../src/engine/tool.js";
import { beforeClosure, beforeRedirection } from "../../src/engine/words/early.js";
import { ALIAS_SUFFIX } from "../../src/model/aliases.js";
import { asFilterCall, programName } from "../../src/model/programs.js";
import { may, May } from "../../src/model/traits.js";
import { str } from "../../src/nu/build.js";
import { isDownloader } from "../../src/plan/wrappers.js";
import { runExternal, savesErrors } from "./external.js";
import type { Environment } from "./simple.js";
import { prepared } from "./tool-arguments.js";
import { toolCall } from "./tool-call.js";
import { warnOfOptions } from "./tool-options.js";
import { needsHelper, NO_SHORT_FORM, withPlainForms } from "./tool-plain.js";
import { asResult } from "./tool-result.js";

/** These are builtins of bash, and only print their words. */
const PRINTERS = ["echo", "printf"];

/** The rules whose helpers are, in the idiomatic style, worse than the program. */
const PLAIN_TOPICS = /^(text|files|data)\//;

/** Nushell's own commands always work as in the C locale. */
function isNeutral(key: string, environment: Environment): boolean {
  return /^(LC_\w+|LANG)$/.test(key) && /^C\.UTF-?8$/i.test(environment.get(key)?.known ?? "");
}

/** What is typed after an alias may be options, so the program that gets it is not replaced. */
function getsAliasArguments({ unit }: Context, args: readonly Argument[]): boolean {
  const last = args.at(-1);
  return (
    unit.plan.variant?.definition.node.name.endsWith(ALIAS_SUFFIX) === true &&
    last !== undefined &&
    !isSingle(last)
  );
}

/** As in `cat "${1:-/dev/stdin}"` in a pipeline, where Nushell's `open` would read the script's own input. */
function mayNamePipe(name: string, args: readonly Argument[], context: Context): boolean {
  const last = args.at(-1);
  const isUndecided = last !== undefined && last.known === undefined && may(last, May.nameInput);
  return isUndecided && asFilterCall(name, []) !== undefined && stdinOf(context).kind !== "stdin";
}

interface Offer {
  readonly name: string;
  readonly given: readonly Argument[];
  readonly environment: Environment;
}

function inStyle(rule: ToolRule, call: ToolCall, context: Context): ToolResult | Declined {
  if (!call.idiomatic) return translateExactly(rule, call, context);
  let input: Flow | undefined;
  const exact = translateExactly(rule, { ...call, input: () => (input = call.input()) }, context);
  if (exact instanceof Declined) return exact;
  const result = withPlainForms(exact, call);
  const keepsHelpers = !PLAIN_TOPICS.test(rule.id);
  return !keepsHelpers && needsHelper(result, call, input) ? NO_SHORT_FORM : result;
}

function translateTool(
  rule: ToolRule,
  { name, given, environment }: Offer,
  context: Context,
): Result | Declined {
  const read = new Set<string>();
  const spared: Single[] = [];
  const args = prepared(given, context).map((argument) => {
    const { content } = isSingle(argument) ? argument : {};
    return content && isSingle(argument)
      ? { ...argument, content: () => (spared.push(argument), content()) }
      : argument;
  });
  const translated = inStyle(rule, toolCall(name, args, environment, read, context), context);
  if (translated instanceof Declined) return translated;
  const unread = [...environment.keys()].find((key) => !read.has(key) && !isNeutral(key, environment));
  if (unread !== undefined && !PRINTERS.includes(name)) return new Declined(`${unread} is set for it`);
  if (translated.raises && savesErrors(context))
    return new Declined("its error messages are saved to a file, and their wording would differ");
  for (const argument of spared) argument.spareFile?.();
  warnOfOptions(name, given, context);
  return asResult(translated, context);
}

/** The result of the first rule that does not decline, or the last reason given. */
function offer(rules: readonly ToolRule[], call: Offer, context: Context): Result | Declined {
  const { temporaries } = context.unit;
  let declined = new Declined("");
  for (const rule of rules) {
    const unit = { ...context.unit, temporaries: [...temporaries] };
    const result = drafted({ ...context, unit }, (draft) =>
      byRule(rule, draft, (inner) => translateTool(rule, call, inner)),
    );
    if (!(result instanceof Declined))
      return (temporaries.push(...unit.temporaries.slice(temporaries.length)), result);
    if (result.message) declined = result;
    if (result instanceof FinalDecline) break;
  }
  return declined;
}

export function runProgram(
  written: string,
  given: readonly Argument[],
  environment: Environment,
  context: Context,
): Result {
  const name = programName(written);
  const isKept =
    !PRINTERS.includes(name) &&
    (isKeptExternal(context) ||
      context.site.leavesFolder ||
      getsAliasArguments(context, given) ||
      mayNamePipe(name, given, context));
  const isWrapped = context.unit.plan.isWrapper && isDownloader(name);
  const rules =
    isKept || isWrapped
      ? []
      : toolRulesFor(context.program.rules, name, context.program.options, isIdiomatic(context));
  const result = offer(rules, { name, given, environment }, context);
  if (!(result instanceof Declined)) return result;
  if (result.message)
    report(
      { ...context, rule: rules.at(-1)?.id ?? context.rule },
      "note",
      `${name} stays external: ${result.message}`,
    );
  const args = beforeRedirection(environment.size > 0 ? beforeClosure(given, context) : given, context);
  return runExternal(str(written), args, environment, context);
}
