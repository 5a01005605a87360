/** A bash string as the analysis sees it: what it may be like, and where it comes from. */
import {
  ANY_TEXT,
  choicesOf,
  concatenated,
  type Description,
  isNumeral,
  May,
  traitsOfJoined,
  traitsOfText,
} from "./traits.js";
import type { VariableUse } from "./variables.js";

/** What a text may be made from, as bits. The lowest sixteen stand for the present function's arguments. */
export const From = {
  arguments: 0xffff,
  /** Something that would stay unknown even if the arguments were known. */
  runTime: 1 << 16,
  /** Text that a program printed or an operator cut, which could be any word that the script has as data. */
  otherText: 1 << 23,
  /** The name of a function, as the script writes it. */
  functionName: 1 << 17,
  /** The name of a builtin that no program can stand in for, as the script writes it. */
  builtinName: 1 << 24,
  /** An argument of the script, which may be the name of any function. */
  scriptArgument: 1 << 20,
  /** The same, after a loop has shifted others away, as the value of an option is. */
  laterArgument: 1 << 21,
  /** A setting from the environment or from a file that is read at run time, which knows no functions. */
  environment: 1 << 22,
  /** Anything but a whole number in its plain spelling. */
  nonNumber: 1 << 18,
  /** For output: anything but one `echo` with its newline. */
  nonEcho: 1 << 19,
} as const;

/** The bits that say which functions a text can name. */
export const NAMING =
  From.functionName | From.builtinName | From.otherText | From.scriptArgument | From.laterArgument;

export const FROM_ANYWHERE = From.runTime | From.otherText | From.nonNumber;

export interface Text extends Description {
  /** Bits of `From`. */
  readonly origin: number;
  /** `literal` is written out in the script, and a `calculation` is a `number` with an operator in it. */
  readonly form?: "literal" | "number" | "calculation" | "truth" | undefined;
  /** The variable that it merely reads. */
  readonly source?: VariableUse | undefined;
  /** Set if it is made of nothing but literals and these variables. */
  readonly constantIf?: readonly VariableUse[] | undefined;
  /** The literal text that it starts with, where the rest is not known. */
  readonly prefix?: string | undefined;
}

/** A word of a command after expansion. Where it stands for several, the description is of each. */
export interface Field extends Text {
  readonly count: "one" | "some" | "any";
  /** The pieces that were joined into one word. */
  readonly pieces?: readonly Text[] | undefined;
  /** The several words, where they are known. */
  readonly words?: readonly string[] | undefined;
  /** The value before it was split, for an unquoted expansion that is the whole word. */
  readonly unsplit?: Text | undefined;
}

const NO_VARIABLES: readonly VariableUse[] = [];

export function literalOf(known: string, origin = 0): Text {
  return {
    traits: traitsOfText(known),
    known,
    origin: origin | (isNumeral(known) ? 0 : From.nonNumber),
    form: "literal",
    constantIf: NO_VARIABLES,
  };
}

export const EMPTY = literalOf("");
export const SPACE = literalOf(" ");

/** Text that is known only at run time. */
export function unknown(traits: number = ANY_TEXT, origin: number = FROM_ANYWHERE): Text {
  return { traits, origin };
}

export function number(natural = true, form: "number" | "calculation" = "number"): Text {
  return { traits: natural ? 0 : May.beNegative, origin: From.runTime, form };
}

export function one(text: Text, pieces?: readonly Text[]): Field {
  const { traits, origin, known, choices, form, source, constantIf, prefix } = text;
  return { traits, origin, known, choices, form, source, constantIf, prefix, count: "one", pieces };
}

export function several({ traits, origin, choices }: Text, count: "some" | "any" = "any"): Field {
  return { traits, origin: origin | From.runTime, choices, count };
}

export function prefixOf(text: Text): string {
  return text.known ?? text.prefix ?? "";
}

export function joined(texts: readonly Text[]): Text {
  const parts =
    texts.length < 2 ? texts : texts.filter((text) => text.form !== "literal" || text.known !== "");
  const [first = EMPTY] = parts;
  if (parts.length < 2) return first;
  const { traits, known, choices } = concatenated(parts);
  // Only what can come first can name a function, and a path cannot.
  const isPath = parts.some(
    ({ known }, index) =>
      known?.includes("/") && parts.slice(0, index + 1).every((part) => !/\s/.test(part.known ?? "")),
  );
  const leading = isPath ? -1 : parts.findIndex(({ traits }) => (traits & May.beEmpty) === 0) >>> 0;
  const origin = parts.reduce<number>(
    (all, part, index) => all | (index > leading ? part.origin & ~NAMING : part.origin),
    From.nonNumber,
  );
  return {
    traits,
    origin,
    known,
    choices,
    form: parts.every(({ form }) => form === "literal") ? "literal" : undefined,
    constantIf: parts.every((part) => part.constantIf)
      ? parts.flatMap((part) => part.constantIf ?? [])
      : undefined,
    prefix: first.form === "literal" ? first.known : first.prefix,
  };
}

/** Several words as one text. */
export function joinedWords(words: Text, separator: Description): Text {
  return unknown(traitsOfJoined(words, separator), words.origin | From.runTime | From.nonNumber);
}

/** A text that is any one of these. */
export function anyOf(texts: readonly (Text & { readonly words?: readonly string[] | undefined })[]): Text {
  const each = texts.map((text) => text.words ?? choicesOf(text));
  return {
    traits: texts.reduce((all, text) => all | text.traits, 0),
    origin: texts.reduce<number>((all, text) => all | text.origin, From.runTime),
    choices: each.every((some) => some !== undefined) ? each.flat() : undefined,
  };
}

/** The field as one text, with spaces between its words. */
export function wholeOf(field: Field): Text {
  if (field.count === "one") return field;
  return field.words ? literalOf(field.words.join(" ")) : (field.unsplit ?? joinedWords(field, SPACE));
}
