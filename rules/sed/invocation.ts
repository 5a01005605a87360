/** Reads sed's options and its script. */
import { type Argument, isSingle, knownText, single, type Single } from "../../src/engine/argument.js";
import { toStream } from "../../src/engine/flow.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asText, literal, type Value } from "../../src/engine/value.js";
import { accepted, decline, unlessDeclined } from "../../src/declined.js";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import type { Script, Spliced } from "../../src/syntax/sed/ast.js";
import { SedSyntaxError } from "../../src/syntax/sed/cursor.js";
import { parseSed } from "../../src/syntax/sed/parse.js";
import { hoistRegex, type Regex } from "../../src/engine/patterns/regex.js";
import { isStandardInput } from "../../src/engine/operands.js";
import { lower } from "./lower.js";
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

export interface Invocation {
  readonly steps: readonly Step[];
  readonly before: Block;
  readonly files: readonly Argument[];
  readonly inPlace: { readonly backup: Value | undefined } | undefined;
  readonly nullData: boolean;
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

function scriptWords(call: ToolCall, options: SedOptions): (readonly Value[])[] {
  const words = options.given.flatMap(({ name, value }) => {
    if (!value || name === "inPlace") return [];
    if (name === "expression") return [value.pieces];
    const text = scriptFile(call, value, options) ?? decline("its script file cannot be read ahead of time");
    return [[literal(text.replace(/\n$/, ""))]];
  });
  if (words.length > 0) return words;
  const script = options.operands[0] ?? decline("it has no script");
  return [isSingle(script) ? script.pieces : decline("its script is unquoted and could be several words")];
}

function parse(pieces: Spliced<Value>): Script<Value> {
  try {
    return parseSed(pieces);
  } catch (error) {
    if (!(error instanceof SedSyntaxError)) throw error;
    return decline(
      error.atHole
        ? "a variable decides what its script does"
        : `at character ${error.position} of its script, ${error.message}`,
    );
  }
}

function checkSeparate(steps: readonly Step[]): void {
  if (usesPosition(steps) || hasTest(steps, "range") || hasStep(steps, "hold"))
    decline("-s with a script that counts lines is not translated");
}

export function readInvocation(call: ToolCall): Invocation {
  const options = accepted(parseOptions(withGnuSuffix(call.args), OPTIONS));
  const words = scriptWords(call, options);
  const files = options.operands.slice(options.has("expression", "file") ? 0 : 1);
  const nullData = options.has("nullData");

  const read = (keepsVariables: boolean): Invocation => {
    const pieces = words.flatMap((word, at) => [
      at > 0 ? "\n" : "",
      ...word.map((value) => spliceOf(value, keepsVariables)),
    ]);
    const script = parse(pieces);
    const quiet = script.quiet || options.has("quiet");
    const before: Statement[] = [];
    const hoist = (regex: Regex): Regex => {
      const hoisted = hoistRegex(regex, call);
      before.push(...hoisted.before);
      return hoisted.regex;
    };
    return {
      steps: lower(script.commands, {
        call,
        files,
        before,
        quiet,
        nullData,
        extended: options.has("extended"),
        hoist,
      }),
      before,
      files,
      inPlace: options.has("inPlace") ? { backup: options.value("inPlace") } : undefined,
      nullData,
      mentionsReturn: pieces.some((piece) => typeof piece === "string" && RETURN.test(piece)),
      spliced: pieces.flatMap((piece) => (typeof piece === "string" ? [] : [asText(piece)])),
    };
  };
  const invocation = unlessDeclined(() => read(true)) ?? read(false);
  if (options.has("separate") && !invocation.inPlace && !isOneFile(files)) checkSeparate(invocation.steps);
  return invocation;
}
