/** A program that Nushell runs with `^`. */
import { type Argument, asField, isSingle, knownText, single } from "../../src/engine/argument.js";
import { type Context, underRule, warn } from "../../src/engine/context.js";
import { isKeptExternal } from "../../src/engine/directives.js";
import { byRule, hasRule, noteRule } from "../../src/engine/dispatch.js";
import { exitIsCaught } from "../../src/engine/exits.js";
import { type Bytes, toStream } from "../../src/engine/flow.js";
import { inputForProgram } from "../../src/engine/input.js";
import { programGlob } from "../../src/engine/patterns/own-glob.js";
import { type Result, SUCCESS } from "../../src/engine/result.js";
import type { Rule } from "../../src/engine/rule.js";
import {
  claimsTruncation,
  newSink,
  NULL_DEVICE,
  pipesErrors,
  redirect,
  type Sink,
  stderrOf,
  stdoutOf,
} from "../../src/engine/streams.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { asText, textValue, withoutConversion } from "../../src/engine/value.js";
import { isScriptPath } from "../../src/engine/variables/special.js";
import { pathList } from "../../src/engine/variables/write.js";
import { printsNothing } from "../../src/model/answers.js";
import {
  type InputUse,
  inputUseOf,
  isWellKnown,
  programName,
  traitsOfOutput,
} from "../../src/model/programs.js";
import type { Expr, Redirection } from "../../src/nu/ast.js";
import { closure, concat, external, partsOf, pipe, spread, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { keptRules } from "../files/kept.js";
import { globRemoval } from "../files/rm-glob.js";
import { lockingResult, warnOfDescriptor } from "../streams/locks.js";
import type { Environment } from "./simple.js";

export const externalRule: Rule = {
  id: "command/external",
  summary: "A program runs with `^`",
  explanation:
    "`^git` is always the program, even where Nushell has a command of that name. Each variable is one argument, and a list is spread with `...`. A failing program raises an error, which ends the script as `set -e` would; `attempt { ... }` carries on instead.",
};

/** A program in another language, such as jq's, stays on its lines. */
function keepingLines(expr: Expr): Expr {
  if (expr.kind !== "string" && expr.kind !== "interpolation") return expr;
  const text = partsOf(expr)
    .filter((part) => typeof part === "string")
    .join("");
  return text.split("\n").length > 2 ? { ...expr, style: "lines" } : expr;
}

function asArguments(args: readonly Argument[], context: Context): Expr[] {
  return args.map((argument) => {
    if (isSingle(argument)) return keepingLines(withoutConversion(argument.expr));
    return (
      (argument.pattern && isIdiomatic(context) && programGlob(argument.pattern)) || spread(argument.expr)
    );
  });
}

function into(operator: "o" | "e", sink: Sink): Redirection {
  if (sink.kind !== "file")
    return { operator: `${operator}>`, target: sink.kind === "null" ? NULL_DEVICE : str("/dev/stderr") };
  const truncates = claimsTruncation(sink);
  sink.uses++;
  return { operator: truncates ? `${operator}>` : `${operator}>>`, target: sink.path };
}

/** Sends the program's errors where they belong. Gives the sink of the stream that is left to pipe. */
function routeErrors(
  command: Expr,
  stdout: Sink,
  stderr: Sink,
  isFed: boolean,
): { command: Expr; sink: Sink } {
  const isDefault = stderr.kind === "stderr" || (stderr.kind === "routed" && stderr.stream === "stderr");
  // The callers of this function must then say where its errors go.
  if (isDefault && stderr.kind === "routed") stderr.uses++;
  if (isDefault) return { command, sink: stdout };
  if (stderr === stdout || (stderr.kind === "null" && stdout.kind === "null"))
    return { command: { ...redirect(command), pipe: "o+e>|" } as Expr, sink: stdout };
  if (stderr.kind === "file" || stderr.kind === "null")
    return { command: redirect(command, into("e", stderr)), sink: stdout };
  // `e>|` does not reach into the closure of `feed`.
  if (stdout.kind === "routed" || stdout.kind === "stdout" || isFed) {
    // As in `{ a | b; } 2>&1`: the output of `a` is spoken for, and its errors join that of the group.
    stderr.uses++;
    stderr.isWrittenByName = stderr.kind === "routed";
    const target = stderr.kind === "routed" ? nu`output-file` : str("/dev/stdout");
    return { command: redirect(command, { operator: "e>>", target }), sink: stdout };
  }
  const output =
    stdout.kind === "file" || stdout.kind === "null"
      ? into("o", stdout)
      : ({ operator: "o>>", target: str("/dev/stderr") } as const);
  return { command: { ...redirect(command, output), pipe: "e>|" } as Expr, sink: stderr };
}

/** The pipe that carries the program's errors must follow `feed`, since it would end with the closure. */
function fed(command: Expr): Expr {
  const call = nu`feed ${closure([], [command])}`;
  const errors = pipesErrors(command);
  return errors ? ({ ...redirect(call), pipe: errors } as Expr) : call;
}

export function environmentEntries(environment: Environment): Expr {
  const entries = [...environment].map(([name, value]) => ({
    key: str(name),
    value: name === "PATH" ? pathList(nu`$env.PATH`, asText(value)) : asText(value),
  }));
  return { kind: "record", entries };
}

function warnOfProgram(name: Expr, args: readonly Argument[], context: Context): void {
  const program = name.kind === "string" ? name.value : undefined;
  if ((program === "env" || program === "printenv") && args.length === 0)
    warn(
      context,
      "the list has Nushell's own variables in place of bash's; read the variables that you need by name",
    );
}

/** Records whether the program could be missing, and whether that would end the script. */
function noteProgram(name: Expr, context: Context): void {
  const program = name.kind === "string" ? name.value : undefined;
  const { needs } = context.program;
  if (context.want !== "exit" || exitIsCaught(context)) needs.guardedProgram = true;
  else if (program !== undefined && !isWellKnown(program)) needs.unknownProgram = true;
}

/** Whether the command's own redirection gives its errors a file to themselves. */
export function savesErrors(context: Context): boolean {
  const errors = stderrOf(context);
  return (
    errors.kind === "file" &&
    errors !== stdoutOf(context) &&
    context.wordStreams !== undefined &&
    errors !== context.wordStreams.outputs.get(2)
  );
}

export function runExternal(
  name: Expr,
  args: readonly Argument[],
  environment: Environment,
  outer: Context,
): Result {
  if (isScriptPath(name))
    return runExternal(nu`$nu.current-exe`, [single(textValue(name)), ...args], environment, outer);
  return byRule(externalRule, outer, (context) => {
    const [stdout, stderr] = [stdoutOf(context), stderrOf(context)];
    const program = name.kind === "string" ? name.value : undefined;
    const locking = program === "flock" ? lockingResult(args, context) : undefined;
    if (locking) return locking;
    warnOfDescriptor(program ?? "", args, context);
    warnOfProgram(name, args, context);
    noteProgram(name, context);
    const tool = programName(program ?? "");
    const kept = keptRules.get(tool);
    if (kept) noteRule(underRule(context, kept.id));
    if (context.site.leavesFolder) context.cleanup.push(nu`leave-removed`);
    // A redirection belongs to the program itself, so it cannot follow `with-env`.
    const isRedirected = stderr.kind !== "stderr" || stdout.kind === "file" || stdout.kind === "null";
    const settings = [...environment].map(([key, value]) =>
      concat([`${key}=`, withoutConversion(value.expr)]),
    );
    // Nushell would name the program by its whole path, which shows in the messages that are saved.
    const viaEnv =
      (settings.length > 0 && isRedirected) ||
      (savesErrors(context) &&
        !isIdiomatic(context) &&
        (kept !== undefined || hasRule(context, program ?? "")));
    const first = name.kind === "variable" && args.length === 0 ? spread(nu`[${name}] | flatten`) : name;
    const plain = viaEnv
      ? external(str("env"), [...settings, first, ...asArguments(args, context)])
      : external(name, asArguments(args, context));
    const isAsWritten = viaEnv || isKeptExternal(context) || context.program.options.keep?.includes(tool);
    const removal = tool === "rm" && !isAsWritten ? globRemoval(args) : undefined;
    const started = context.point.isCertainlyOn("xtrace") ? { ...plain, via: "trace" } : (removal ?? plain);
    const configure = (command: Expr): Expr =>
      settings.length > 0 && !viaEnv
        ? nu`with-env ${environmentEntries(environment)} ${closure([], [command])}`
        : command;
    const result = connect(started, inputUseOf(tool || undefined, args.map(asField)), context, configure);
    const traits = pipesErrors(result.output.expr)
      ? undefined
      : traitsOfOutput([program, ...args.map(knownText)]);
    // With nothing to write, it does not keep its function from returning a value.
    const isSilent =
      result.sink?.kind === "routed" &&
      result.sink.into === "capture" &&
      !context.shell.parent &&
      !pipesErrors(result.output.expr) &&
      printsNothing([tool, ...args.map((each) => knownText(each) ?? "")]);
    return {
      ...result,
      sink: isSilent ? newSink("stdout") : result.sink,
      output: { ...result.output, traits },
    };
  });
}

/** Gives a program, or a `def` that ends in one, the streams of its place. */
export function connect(
  started: Expr,
  use: InputUse,
  context: Context,
  configure = (command: Expr): Expr => command,
): Result & { readonly output: Bytes } {
  const stderr = stderrOf(context);
  const input = inputForProgram(context, use);
  const { command, sink } = routeErrors(started, stdoutOf(context), stderr, input === "feed");
  const configured = configure(command);
  const piped = typeof input === "object" ? pipe(toStream(input), configured) : configured;
  const expr = input === "feed" ? fed(piped) : piped;
  return {
    body: [],
    output: { kind: "bytes", expr, external: "counted" },
    sink,
    raises: { messages: stderr },
    status: SUCCESS,
    ignoresUpstream: typeof input === "object" && input.kind === "bytes" && input.external === "ignored",
  };
}
