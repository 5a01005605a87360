/** Offers a program to the rules that can replace it, and otherwise keeps it external. */
import { decline, Declined } from "../../src/declined.js";
import { type Argument, isSingle, knownText, single, type Single } from "../../src/engine/argument.js";
import { type Context, nested, report } from "../../src/engine/context.js";
import { isKeptExternal } from "../../src/engine/directives.js";
import { byRule, drafted, toolRulesFor } from "../../src/engine/dispatch.js";
import { translateExactly } from "../../src/engine/encoding/stored.js";
import { takeInput } from "../../src/engine/input.js";
import { sealed } from "../../src/engine/polish/guards.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import {
  asCondition,
  codeStatus,
  type Outcome,
  type Result,
  SUCCESS,
  testStatus,
} from "../../src/engine/result.js";
import { settle } from "../../src/engine/settle.js";
import { newSink, stderrOf, stdoutOf, withInput, write } from "../../src/engine/streams.js";
import { hoist, isCheap, temporary } from "../../src/engine/temporaries.js";
import type { InnerInput, ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, joinValues, literal } from "../../src/engine/value.js";
import { beforeClosure, beforeRedirection } from "../../src/engine/words/early.js";
import { ALIAS_SUFFIX } from "../../src/model/aliases.js";
import { may, May } from "../../src/model/traits.js";
import { str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import { runExternal, savesErrors } from "./external.js";
import type { Environment } from "./simple.js";

/** These are builtins of bash, and only print their words. */
const PRINTERS = ["echo", "printf"];

/** Scripts often hand these their own arguments. */
const TAKES_OPERANDS = ["cat", "cd", "grep", "jq"];

/** Makes each argument safe to repeat, and spells out the words of an unquoted value where they are known. */
function prepared(args: readonly Argument[], outer: Context): Argument[] {
  // Where one word assigns, as `$((i++))` does, the others must be read in their order too.
  const hoistsAll = args.some(({ expr }) => contains(expr, ({ kind }) => kind === "assign", true));
  const context = hoistsAll ? { ...outer, hoistsAll } : outer;
  return args.flatMap((argument): Argument[] => {
    if (!isSingle(argument)) {
      if (argument.known && may(argument, May.beOption))
        return argument.known.map((text) => single(literal(text)));
      const { unsplit } = argument;
      if (unsplit && (hoistsAll || !isCheap(unsplit.expr))) {
        if (argument.resplit)
          return argument.resplit({
            ...unsplit,
            expr: hoist(context, unsplit.expr, "value"),
            integer: undefined,
          });
        return [{ ...argument, expr: hoist(context, argument.expr, "words"), unsplit: undefined }];
      }
      return [unsplit ? argument : { ...argument, expr: hoist(context, argument.expr, "words") }];
    }
    if (argument.pieces.length === 1) {
      const expr = hoist(context, argument.expr, "value");
      return [
        expr === argument.expr
          ? argument
          : { ...argument, expr, integer: undefined, pieces: [{ ...argument, expr, integer: undefined }] },
      ];
    }
    const pieces = argument.pieces.map((piece) => ({ ...piece, expr: hoist(context, piece.expr, "value") }));
    return [{ ...argument, expr: joinValues(pieces).expr, pieces }];
  });
}

function destinationOf(context: Context): ToolCall["destination"] {
  const sink = stdoutOf(context);
  if (sink.kind === "routed") return sink.into ?? "pipe";
  return sink.kind === "file" ? "file" : sink.kind === "null" ? "nowhere" : "terminal";
}

function runInner(
  words: readonly Argument[],
  context: Context,
  want: Context["want"],
  input?: InnerInput,
): Outcome {
  const [head, ...args] = words;
  // The command may run many times, so it must not be the one that empties an output file.
  stdoutOf(context).uses++;
  stderrOf(context).uses++;
  const inner: Context = {
    ...nested(context, want),
    setup: [],
    cleanup: [],

    streams: withInput(context.streams, 0, { kind: input === "empty" ? "null" : "stdin" }),
  };
  // It may run many times, so it must not be the one to empty a file.
  for (const sink of context.streams.outputs.values()) if (sink.kind === "file") sink.uses++;
  const name = knownText(head);
  if (!head || !isSingle(head)) decline("the command that it runs is known only at run time");
  const result =
    name === undefined
      ? runExternal(asText(head), args, new Map(), inner)
      : runProgram(name, args, new Map(), inner);
  const fails = result.status.kind !== "known" || result.status.code !== 0;
  const { body, status } = settle(result, want === "exit" && fails ? { ...inner, want: "test" } : inner);
  const raising =
    want === "exit" && fails
      ? [
          nu`if not ${asCondition({ body, status })} { error make --unspanned ${`${name ?? "the command"} failed`} }`,
        ]
      : body;
  return { body: [...inner.setup, ...raising], status: want === "exit" ? SUCCESS : status };
}

function toolCall(
  name: string,
  args: readonly Argument[],
  environment: Environment,
  read: Set<string>,
  context: Context,
): ToolCall {
  const { program } = context;
  return {
    name,
    args,
    environment(key) {
      const value = environment.get(key);
      read.add(key);
      return value && asText(value);
    },
    scriptSets: (key) => program.plan.sets(key),

    quiet: stderrOf(context).kind === "null",
    input: () => takeInput(context),
    destination: destinationOf(context),
    statusObserved: context.want !== "ignore",
    structured: program.options.structured ?? false,
    write: (flow, stream) => write(flow, stream === "stderr" ? stderrOf(context) : stdoutOf(context)),
    freshName: (hint) => temporary(context, hint).name,
    define(hint, build) {
      const own = `${OWN_COMMAND}${hint}${OWN_COMMAND}${context.unit.plan.id}@${context.program.needs.definitions++}`;
      context.log.push(...build(own));
      return own;
    },
    run: (words, input) => sealed(runInner(words, context, "exit", input).body),
    attempt: (words, input) => runInner(words, context, "ignore", input).body,
    succeeds: (words, input) => asCondition(runInner(words, context, "test", input)),
    readFile: (path) => program.options.readFile?.(path),
    warn: (message) => report(context, "warning", message),
    note: (message) => report(context, "note", message),
  };
}

function asResult(
  { before = [], output, raises, errorStatus, quiet, status }: ToolResult,
  context: Context,
): Result {
  const shown =
    context.program.options.structured &&
    destinationOf(context) === "terminal" &&
    output !== undefined &&
    (output.kind === "lines" || output.kind === "table");
  const raising = raises
    ? { messages: quiet ? newSink("null") : stderrOf(context), status: errorStatus }
    : undefined;
  if (shown)
    return {
      body: before,
      output: { kind: "table", expr: output.expr },
      raises: raising,
      status: context.want === "test" || context.want === "code" ? statusOf(status, context) : SUCCESS,
    };
  // A status that nobody asked for may repeat the output's own pipeline, with the programs in it.
  const isDropped = output !== undefined && context.want === "ignore";
  return { body: before, output, raises: raising, status: isDropped ? SUCCESS : statusOf(status, context) };
}

function statusOf(status: ToolResult["status"], context: Context): Result["status"] {
  if (status === undefined) return SUCCESS;
  if (status === "found") return { kind: "found" };
  if ("code" in status) return codeStatus(status.code);
  return status.exactCode && context.want !== "test" ? codeStatus(status.exactCode) : testStatus(status.test);
}

/** Nushell's own commands always work as in the C locale. */
function isNeutral(key: string, environment: Environment): boolean {
  return /^(LC_\w+|LANG)$/.test(key) && /^C\.UTF-?8$/i.test(environment.get(key)?.known ?? "");
}

/** A tool takes the value of an option as it is, even if it starts with a dash. */
function isOptionValue(name: string, args: readonly Argument[], index: number): boolean {
  if (name === "jq") return /^--(arg|argjson|rawfile|slurpfile)$/.test(String(args[index - 2]?.known));
  return name === "grep" && /^-[EFGPcilnoqsvwx]*[efmABC]$/.test(String(args[index - 1]?.known));
}

/** A script that never looks at its arguments hands `--help` or `-v` straight on to the tool, as an option. */
export function warnOfOptions(name: string, args: readonly Argument[], context: Context): void {
  const end = args.findIndex((argument) => argument.known === "--") >>> 0;
  const isExposed = args
    .slice(0, end)
    .some(
      (argument, index) =>
        isSingle(argument) && may(argument, May.beFirstArgument) && !isOptionValue(name, args, index),
    );
  if (isExposed && TAKES_OPERANDS.includes(name) && !context.program.outline.inspectsOptions) {
    report(
      context,
      "warning",
      `an argument that starts with a dash is plain text here, where ${name} would take it as an option; write \`--\` before it`,
    );
  }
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

interface Offer {
  readonly name: string;
  readonly given: readonly Argument[];
  readonly environment: Environment;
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
  const translated = translateExactly(rule, toolCall(name, args, environment, read, context), context);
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
  }
  return declined;
}

export function runProgram(
  written: string,
  given: readonly Argument[],
  environment: Environment,
  context: Context,
): Result {
  const name = written.replace(/^(\/usr)?\/bin\//, "");
  const isKept = !PRINTERS.includes(name) && (isKeptExternal(context) || getsAliasArguments(context, given));
  const rules = isKept ? [] : toolRulesFor(context.program.rules, name, context.program.options);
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
