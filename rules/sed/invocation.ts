/** Reads sed's options and its script. */
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle, knownText, single, type Single } from "../../src/engine/argument.js";
import { toStream } from "../../src/engine/flow.js";
import { isStandardInput } from "../../src/engine/operands.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import { hoistRegex, type Regex } from "../../src/engine/patterns/regex.js";
import { Recent } from "../../src/engine/recent.js";
import { Refusals } from "../../src/engine/refusals.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asText, literal, type Value } from "../../src/engine/value.js";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { allCommands, type Script, type Spliced } from "../../src/syntax/sed/ast.js";
import { SedSyntaxError } from "../../src/syntax/sed/cursor.js";
import { parseSed } from "../../src/syntax/sed/parse.js";
import { emptyRegexChecks } from "./empty-regex.js";
import { lower, type Settings } from "./lower.js";
import { isOneFile } from "./source.js";
import { hasStep, hasTest, type Step, usesPosition } from "./steps.js";

const OPTIONS = {
  quiet: "-n --quiet --silent",
  extended: "-E -r --regexp-extended",
  expression: "-e --expression=",
  file: "-f --file=",
  inPlace: "-i --in-place=?",
  separate: "-s --separate",
  nullData: "-z --null-data",
  unbuffered: "-u --unbuffered",
  binary: "-b --binary",
};
type SedOptions = Options<keyof typeof OPTIONS>;

const RETURN = /\r|\\(r|x0d|o0?15|d0?13|cM)|\[:cntrl:]/i;

export interface CommandLine {
  readonly files: readonly Argument[];
  readonly inPlace: { readonly backup: Value | undefined } | undefined;
  readonly nullData: boolean;
}

export interface Invocation extends CommandLine {
  readonly steps: readonly Step[];
  readonly before: Block;
  /** `before` can raise an error. */
  readonly mayReject: boolean;
  /** The script speaks of carriage returns, so they must reach it. */
  readonly mentionsReturn: boolean;
  /** The shell values in the script, which generated names must not hide. */
  readonly spliced: readonly Expr[];
}

/** BSD sed takes the suffix of `-i` as a word of its own. To GNU sed such a word would be a faulty script. */
function withGnuSuffix(args: readonly Argument[]): readonly Argument[] {
  const at = args.findIndex((argument) => /^-[nEr]*i$/.test(knownText(argument) ?? ""));
  const [option, suffix] = [knownText(args[at]), knownText(args[at + 1])];
  if (option === undefined || suffix === undefined) return args;
  const comesBeforeScript = at === 0 && args.length > 3;
  if (suffix !== "" && !(comesBeforeScript && /^\.(bak|orig|old|tmp|backup)$/.test(suffix))) return args;
  return args.toSpliced(at, 2, single(literal(option + suffix)));
}

/** A variable stays one where its text cannot shape the script. Otherwise its known text is parsed. */
function spliceOf(value: Value, keepsVariables: boolean): string | Value {
  if (value.known === undefined) return value;
  return keepsVariables && value.expr.kind !== "string" && /^\w[\w ]*$/.test(value.known)
    ? value
    : value.known;
}

function scriptFile(call: ToolCall, file: Single, { operands }: SedOptions): string | undefined {
  if (!isStandardInput(file)) return file.known === undefined ? undefined : call.readFile(file.known);
  if (operands.length === 0 || operands.some(isStandardInput)) return undefined;
  const script = toStream(call.input());
  // Whether sed honours `#n` here depends on how bash delivers the text.
  return script.kind === "string" && !script.value.startsWith("#n\n") ? script.value : undefined;
}

function scriptWords(call: ToolCall, options: SedOptions): (readonly Value[])[] | Declined {
  const words: (readonly Value[])[] = [];
  for (const { name, value } of options.given) {
    if (value && name === "expression") words.push(value.pieces);
    if (!value || name !== "file") continue;
    const text = scriptFile(call, value, options);
    if (text === undefined) return new Declined("its script file cannot be read ahead of time");
    words.push([literal(text.replace(/\n$/, ""))]);
  }
  if (words.length > 0) return words;
  const [script] = options.operands;
  if (!script) return new Declined("it has no script");
  return isSingle(script)
    ? [script.pieces]
    : new Declined("its script is unquoted and could be several words");
}

function parse(pieces: Spliced<Value>): Script<Value> | Declined {
  try {
    return parseSed(pieces);
  } catch (error) {
    if (!(error instanceof SedSyntaxError)) throw error;
    return new Declined(
      error.atHole
        ? "a variable decides what its script does"
        : `at character ${error.position} of its script, ${error.message}`,
    );
  }
}

function keyOf(pieces: Spliced<Value>): unknown[] {
  return pieces.flatMap((piece) =>
    typeof piece === "string" ? [piece] : [piece.expr, piece.known, piece.traits],
  );
}

const parsed = new Recent<Script<Value> | Declined>();
const lowered = new Recent<Lowered>();

/** The steps, and what lowering them told the user, which each rule that takes them must tell again. */
interface Lowered {
  readonly steps: readonly Step[] | Declined;
  readonly reports: readonly ((call: ToolCall) => void)[];
}

/** The rules share a script's steps, unless those hold this call's input or variables that it declared. */
function stepsOf(pieces: Spliced<Value>, given: Settings): readonly Step[] | Declined {
  const script = parsed.recall(keyOf(pieces), () => parse(pieces));
  if (script instanceof Declined) return script;
  const { call, files } = given;
  const namesFile = allCommands(script.commands).some(({ name }) => /[FrR]/.test(name));
  const key = [
    script,
    given.quiet,
    given.nullData,
    given.extended,
    call.idiomatic,
    ...(namesFile ? files.map(({ expr }) => expr) : []),
  ];
  const known = lowered.find(key);
  if (known) return (known.reports.forEach((report) => report(call)), known.steps);
  const reports: ((call: ToolCall) => void)[] = [];
  let readsInput = false;
  const watched: ToolCall = {
    ...call,
    input: () => ((readsInput = true), call.input()),
    assume: (assumption) => (reports.push((later) => void later.assume(assumption)), call.assume(assumption)),
    note: (message) => (reports.push((later) => later.note(message)), call.note(message)),
  };
  const steps = lower(script.commands, { ...given, call: watched, quiet: given.quiet || script.quiet });
  const usesCall = (): boolean => readsInput || given.before.length > 0;
  return usesCall() ? steps : lowered.keep(key, { steps, reports }).steps;
}

function countsLines(steps: readonly Step[]): boolean {
  return usesPosition(steps) || hasTest(steps, "range") || hasStep(steps, "hold");
}

/** The script is read only for a rule that `fits` the command line. */
export function readInvocation(call: ToolCall, fits: (line: CommandLine) => boolean): Invocation | Declined {
  const options = parseOptions(withGnuSuffix(call.args), OPTIONS);
  if (options instanceof Declined) return options;
  const files = options.operands.slice(options.has("expression", "file") ? 0 : 1);
  const inPlace = options.has("inPlace") ? { backup: options.value("inPlace") } : undefined;
  const nullData = options.has("nullData");
  if (!fits({ files, inPlace, nullData })) return new Declined("");
  const words = scriptWords(call, options);
  if (words instanceof Declined) return words;

  const read = (keepsVariables: boolean): Invocation | Declined => {
    const pieces = words.flatMap((word, at) => [
      at > 0 ? "\n" : "",
      ...word.map((value) => spliceOf(value, keepsVariables)),
    ]);
    const before: Statement[] = [];
    const hoist = (regex: Regex): Regex => {
      const hoisted = hoistRegex(regex, call);
      before.push(...hoisted.before);
      return hoisted.regex;
    };
    const [quiet, extended] = [options.has("quiet"), options.has("extended")];
    const steps = stepsOf(pieces, {
      call,
      files,
      before,
      quiet,
      nullData,
      extended,
      hoist,
      refusals: new Refusals(),
    });
    if (steps instanceof Declined) return steps;
    const script = parsed.recall(keyOf(pieces), () => parse(pieces));
    const checks =
      (inPlace || call.storesOutput) && !(script instanceof Declined) ? emptyRegexChecks(script) : [];
    return {
      steps,
      before: [...checks, ...before],
      mayReject: checks.length > 0,
      files,
      inPlace,
      nullData,
      mentionsReturn: pieces.some((piece) => typeof piece === "string" && RETURN.test(piece)),
      spliced: pieces.flatMap((piece) => (typeof piece === "string" ? [] : [asText(piece)])),
    };
  };
  const withVariables = read(true);
  const invocation = withVariables instanceof Declined ? read(false) : withVariables;
  if (invocation instanceof Declined) return invocation;
  if (options.has("separate") && !inPlace && !isOneFile(files) && countsLines(invocation.steps))
    return new Declined("-s with a script that counts lines is not translated");
  return invocation;
}
