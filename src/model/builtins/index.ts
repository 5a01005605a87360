/** The meaning of each builtin whose words are expanded as a program's are. */
import { Declined } from "../../declined.js";
import type { Word } from "../../syntax/bash/ast.js";
import { literalText, withExpansionsKept } from "../../syntax/bash/words.js";
import { type Effect, type Meaning, type Unknown, UNKNOWN_NAME } from "../effects.js";
import { scanOptions, spelledOut } from "../getopt.js";
import { outputOf } from "../output.js";
import { Fails } from "../status.js";
import { type Field, From, unknown } from "../text.js";
import { ANY_LINE, choicesOf, may, May } from "../traits.js";
import { jobs, kill, wait } from "./jobs.js";
import { jump, leave, trap } from "./jumps.js";
import { set, shift, shopt } from "./options.js";
import { getopts, mapfile, read } from "./read.js";
import type { Surroundings } from "./surroundings.js";

type Builtin = (args: readonly Field[], surroundings: Surroundings) => Meaning | Unknown | Declined;

const NOTHING: Meaning = { effects: [], fails: Fails.never };
const PRINTS: Effect = { kind: "print", text: unknown() };
const COMPLAINS: Effect = { kind: "complain" };

function test(given: readonly Field[]): Meaning {
  const args = spelledOut(given).map((field) => field.unsplit ?? field);
  const effects = args.flatMap(({ known }, index): Effect[] => {
    const [before, after] = [args[index - 1], args[index + 1]];
    if (known === "-v" && after) return [{ kind: "testVariable", name: after }];
    if (!/^-(eq|ne|lt|le|gt|ge)$/.test(known ?? "") || !before || !after) return [];
    return [before, after].map((value) => ({ kind: "useAsNumber", value }));
  });
  return { effects, fails: Fails.withOne };
}

/** `printf` fails on a conversion that it does not know, and on text where it needs a number. */
function failuresOfFormat([format, ...args]: readonly Field[]): number {
  const isNumber = (field: Field): boolean =>
    !(field.origin & From.nonNumber) || !may(field, May.holdNonDigit);
  const conversions = format?.known?.match(/%[^a-zA-Z%]*[a-zA-Z%]?/g)?.filter((each) => each !== "%%");
  if (!conversions || /^-./.test(format?.known ?? "")) return Fails.withAnyCode;
  const needsNumber = (conversion = ""): boolean => !/^[^*]*[sbqc]$/.test(conversion);
  if (!conversions.some(needsNumber)) return Fails.never;
  const areAligned =
    args.every(({ count }) => count === "one") && !conversions.some((each) => each.includes("*"));
  const isSafe = (field: Field, index: number): boolean =>
    isNumber(field) || (areAligned && !needsNumber(conversions[index % conversions.length]));
  return conversions.every((each) => /[sbqcdiuoxXeEfFgG]$/.test(each)) && args.every(isSafe)
    ? Fails.never
    : Fails.withOne;
}

function printf(args: readonly Field[]): Meaning | Unknown {
  const [flag, target, ...rest] = args;
  if (flag?.known !== "-v" || !target)
    return {
      effects: [{ kind: "print", text: outputOf("printf", args, undefined) }],
      fails: failuresOfFormat(args),
    };
  if (target.known === undefined) return { needs: [target], reason: UNKNOWN_NAME };
  const { traits } = outputOf("printf", rest, undefined);
  const endsLine = !/[^\\\n]n$|[^n\n]$/.test(rest[0]?.known ?? "") || may({ traits }, May.holdNewline);
  const value = unknown(traits | (endsLine ? May.holdBlank | May.holdNewline | May.endInNewline : 0));
  return { effects: [{ kind: "assign", target: target.known, value }], fails: failuresOfFormat(rest) };
}

function changeFolder(args: readonly Field[], isShown: boolean): Meaning {
  return {
    effects: [{ kind: "changeFolder", folder: args.at(-1) }, COMPLAINS, ...(isShown ? [PRINTS] : [])],
    fails: Fails.byRaising,
  };
}

/** `command -v`, `type` and `hash` */
export function lookUp(args: readonly Field[]): Meaning {
  const { operands } = scanOptions(args, "", true);
  const names = operands.flatMap((name) => choicesOf(name.unsplit ?? name) ?? []);
  const isOneName = operands.length === 1 && operands[0]?.count === "one" && args.length === 1;
  const prints = isOneName ? ({ kind: "print", text: unknown(ANY_LINE) } as const) : PRINTS;
  return {
    effects: [{ kind: "lookUp", names }, prints],
    fails: operands.length > 0 ? Fails.withOne : Fails.never,
  };
}

const BUILTINS: Readonly<Record<string, Builtin>> = {
  "[": test,
  test,
  set,
  shopt,
  shift,
  read,
  mapfile,
  readarray: mapfile,
  getopts,
  printf,
  trap,
  kill: (args) => kill(args, COMPLAINS),
  type: lookUp,
  hash: lookUp,
  cd: (args) =>
    changeFolder(
      args,
      args.some(({ known }) => known === "-"),
    ),
  pushd: (args) => changeFolder(args, true),
  popd: (args) => changeFolder(args, true),
  exit: (args) => leave("exit", args),
  return: (args) => leave("return", args),
  break: (args) => jump("break", args),
  continue: (args) => jump("continue", args),
  wait,
  jobs,
  umask: ([mask]) => ({
    effects: mask ? [{ kind: "changeMask" }] : [{ kind: "print", text: unknown(May.holdNonDigit) }],
    fails: mask && mask.known === undefined ? Fails.byRaising : Fails.never,
  }),
  ...Object.fromEntries(
    ["disown", "complete", "compopt", "bind", "history", "alias", "unalias"].map((name) => [
      name,
      () => NOTHING,
    ]),
  ),
};

/** These take their words in ways of their own, or run other commands. */
const SPECIAL =
  /^(true|false|:|local|declare|typeset|export|readonly|unset|let|eval|source|\.|exec|command|builtin)$/;

export function isBuiltin(name: string): boolean {
  return Object.hasOwn(BUILTINS, name) || SPECIAL.test(name);
}

export function builtinMeaning(
  name: string,
  args: readonly Field[],
  surroundings: Surroundings,
): ReturnType<Builtin> {
  return BUILTINS[name]?.(args, surroundings) ?? NOTHING;
}

/** They look inside bash itself, and no program stands in for them. */
const BASH_ONLY = /^(bg|fg|caller|compgen|dirs|enable|fc|help|logout|suspend|times|ulimit)$/;

/** These builtins read the assignments before them by themselves, and the others are not affected by these. */
const OWN_PREFIX = /^(read|mapfile|readarray|exec|command|builtin|type|hash)$/;
const WITHOUT_EFFECT = /^(LC_\w+|LANG|CDPATH|IFS)$/;

/** Why a command of this name cannot be translated, with these variables set for it alone. */
export function objectionTo(name: string, variables: readonly string[]): Declined | undefined {
  if (BASH_ONLY.test(name)) return new Declined(`${name} is a builtin of bash`);
  const isAffected = variables.some((variable) => name === "eval" || !WITHOUT_EFFECT.test(variable));
  return isAffected && isBuiltin(name) && !OWN_PREFIX.test(name)
    ? new Declined(`variables are set for the builtin ${name} alone`)
    : undefined;
}

/** Builtins that no program of the same name can stand in for, when a variable names them. */
export const SHELL_ONLY: readonly string[] = ["cd", "pushd", "popd", "exit", "umask", ":", "command", "type"];

/** The options of `command` and `builtin`, and the words that follow. */
export function parseCommandBuiltin(words: readonly Word[]): { flags: string; rest: readonly Word[] } {
  const count = words.findIndex((word) => !/^-[pvV-]+$/.test(literalText(word) ?? "")) >>> 0;
  return { flags: words.slice(0, count).map(literalText).join(""), rest: words.slice(count) };
}

/** The command that `exec` runs. */
export function execWords(words: readonly Word[]): readonly Word[] {
  const rest = words[0] && literalText(words[0]) === "-a" && words.length > 2 ? words.slice(2) : words;
  return rest.filter((word, index) => index > 0 || literalText(word) !== "--");
}

/** The words of `let` as one calculation. `source` is the text that they stand in. */
export function letText(words: readonly Word[], source: string): string {
  return words.map((word) => withExpansionsKept(word, source)).join(",");
}

/** An operand of `unset` such as `a[$i]`, whose subscript is left to be expanded with it. */
export function writtenElement(word: Word, source: string): string | undefined {
  const written = withExpansionsKept(word, source);
  return /^\w+\[.*\]$/s.test(written) ? written : undefined;
}
