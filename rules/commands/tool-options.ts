/** A replaced program takes an argument of the script for an operand, where the program might see an option. */
import { type Argument, isSingle } from "../../src/engine/argument.js";
import { type Context, report } from "../../src/engine/context.js";
import { assume } from "../../src/engine/style.js";
import { knownPrefix } from "../../src/engine/value.js";
import { sourceOf } from "../../src/model/outline.js";
import { may, May } from "../../src/model/traits.js";

/** For these, a word that starts with a dash is text, or an error just as it is in the translation. */
const WITHOUT_OPTIONS = /^(echo|printf|expr|seq|sleep|basename|dirname|which)$/;

/** Takes every word that starts with a dash for one of the script's own options. */
const OPTION_FILTER = /\bgetopts?\b|(?:^|[\s|(])(?:-|\\-|"-")\*\s*[|)]|[=!]=\s*-\*|=~\s*\^-/m;
const FILE_TEST = /\s-[defrs]\s+"?\$\{?(\w+)/g;

interface Guards {
  /** Where the script first sorts out its options. */
  readonly filter: number;
  /** Where it first checks that each variable names a file. */
  readonly files: ReadonlyMap<string, number>;
}

const found = new WeakMap<object, Guards>();

function guardsOf({ fragment }: Context): Guards {
  const known = found.get(fragment);
  if (known) return known;
  const code = fragment.text.replace(/^\s*#.*/gm, (comment) => " ".repeat(comment.length));
  const tests = [...code.matchAll(FILE_TEST)].map((test) => [test[1] ?? "", test.index] as const);
  const guards = { filter: OPTION_FILTER.exec(code)?.index ?? Infinity, files: new Map(tests.toReversed()) };
  found.set(fragment, guards);
  return guards;
}

/** Whether the script has dealt with such a word before it gets here. A function may be called from anywhere. */
function isGuarded(context: Context): boolean {
  const { filter, files } = guardsOf(context);
  const { start } = context.range;
  if (filter < (context.unit.plan.variant ? Infinity : start)) return true;
  const names = [...sourceOf(context, context).matchAll(/\$\{?(\w+)/g)];
  return names.some(([, name = ""]) => (files.get(name) ?? Infinity) < start);
}

/** A tool takes the value of an option as it is, even if it starts with a dash. */
function isOptionValue(name: string, args: readonly Argument[], index: number): boolean {
  if (name === "jq") return /^--(arg|argjson|rawfile|slurpfile)$/.test(String(args[index - 2]?.known));
  const before = String(args[index - 1]?.known);
  if (name.endsWith("grep")) return /^-[EFGPcilnoqsvwx]*[efmABC]$/.test(before);
  const letters = VALUE_LETTERS.get(name.replace(/^[gmn](?=awk$|sed$)/, ""));
  return name === "find"
    ? index > 0 && before.startsWith("-")
    : letters !== undefined && new RegExp(`^-\\w*[${letters}]$`).test(before);
}

const VALUE_LETTERS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    head: "nc",
    tail: "nc",
    cut: "bcdf",
    sort: "kot",
    sed: "ef",
    awk: "Ffv",
    date: "dr",
    shuf: "in",
    paste: "d",
  }),
);

export function warnOfOptions(name: string, args: readonly Argument[], context: Context): void {
  // awk takes no options after its program.
  const isProgram = (word: Argument, index: number): boolean =>
    name.endsWith("awk") &&
    isSingle(word) &&
    /^[^-]/.test(knownPrefix(word)) &&
    !isOptionValue(name, args, index);
  const end = args.findIndex((word, index) => word.known === "--" || isProgram(word, index)) >>> 0;
  const isExposed = args
    .slice(0, end)
    .some(
      (word, index) => isSingle(word) && may(word, May.beScriptArgument) && !isOptionValue(name, args, index),
    );
  if (!isExposed || WITHOUT_OPTIONS.test(name) || isGuarded(context) || assume(context, "ordinary-names"))
    return;
  report(
    context,
    "warning",
    `an argument that starts with a dash is plain text here, where ${name} would take it as an option; write \`--\` before it`,
  );
}
