/** The words of a command after expansion. */
import type { Field } from "../model/text.js";
import type { Expr } from "../nu/ast.js";
import { list, spread } from "../nu/build.js";
import type { Flow } from "./flow.js";
import { asText, knownPrefix, type Value } from "./value.js";

/** Exactly one word. */
export interface Single extends Value {
  readonly kind: "single";
  /** The pieces that were joined into it, as in `"s/$old/$new/"`, each with what is known of it. */
  readonly pieces: readonly Value[];
  /** A process substitution: the word names a temporary file. */
  readonly temporaryFile?: boolean;
  /** The output that such a file would hold. A rule that takes it, once, spares the file. */
  readonly content?: () => Flow;
  /** Takes back the statements that make and remove that file. */
  readonly spareFile?: () => void;
}

/** Any number of words: a glob, `"$@"`, an array or a value that is split. */
export interface Several {
  readonly kind: "several";
  /** A list of strings. */
  readonly expr: Expr;
  /** Bits of `May`, for each word. */
  readonly traits: number;
  /** The words, where they are known at translation time. */
  readonly known?: readonly string[] | undefined;
  /** Every text that a word can be, where there are only a few. */
  readonly choices?: readonly string[] | undefined;
  /** The same words as a list of ints, where they are a counted range. */
  readonly integers?: Expr | undefined;
  /** The value before it was split, for an unquoted expansion that is the whole word. */
  readonly unsplit?: Value | undefined;
  /** Splits another value in the same way, once `unsplit` has been put in a variable. */
  readonly resplit?: ((value: Value) => Argument[]) | undefined;
  /** At least one word, as from a glob without `nullglob`. */
  readonly nonEmpty?: boolean;
  /** The text of the pattern, where the word is one plain glob. */
  readonly pattern?: Expr | undefined;
}

export type Argument = Single | Several;

export function single(value: Value, pieces: readonly Value[] = [value]): Single {
  return { ...value, kind: "single", pieces };
}

export function isSingle(argument: Argument): argument is Single {
  return argument.kind === "single";
}

/** The text of an argument that is one known word. */
export function knownText(argument: Argument | undefined): string | undefined {
  return argument?.kind === "single" ? argument.known : undefined;
}

/** Arguments for a Nushell call or list: strings and spreads. */
export function asItems(args: readonly Argument[]): Expr[] {
  return args.map((argument) => (isSingle(argument) ? asText(argument) : spread(argument.expr)));
}

/** All the words as one list of strings. */
export function asList(args: readonly Argument[]): Expr {
  return list(asItems(args));
}

/** The argument as the model reads it. */
export function asField(argument: Argument): Field {
  const { traits, choices } = argument;
  if (isSingle(argument))
    return { traits, choices, origin: 0, count: "one", known: argument.known, prefix: knownPrefix(argument) };
  const unsplit = argument.unsplit && { traits: argument.unsplit.traits, origin: 0 };
  return {
    traits,
    choices,
    origin: 0,
    count: argument.nonEmpty ? "some" : "any",
    words: argument.known,
    unsplit,
  };
}
