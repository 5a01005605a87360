/** What is known of a bash string before the script runs. */

/** What a value may be like. A clear bit is a guarantee, which lets rules emit plainer code. */
export const May = {
  beEmpty: 1,
  holdBlank: 2,
  /** Includes the bit of `bePattern`. */
  holdWildcard: 4 | 16384,
  /** Its wildcards could match other paths. Those in the name of the home or current folder are taken not to. */
  bePattern: 16384,
  holdNewline: 8,
  /** Only where the script itself shows it: other values are taken to end without one. */
  endInNewline: 16,
  /** The script itself gives it a value that starts with `-`. */
  beOption: 32,
  /** It comes from the script's caller, as an argument or an environment variable. */
  comeFromCaller: 64,
  /** Includes the bits of `holdOperator` and `beNegative`, so that only text which was seen can be free of those. */
  holdNonDigit: 128 | 1024 | (1 << 24),
  holdBackslash: 256,
  holdPercent: 512,
  /** A character that means something in a regex or its replacement. */
  holdOperator: 1024,
  /** A number that can be below zero. */
  beNegative: 1 << 24,
  /** It is `$!`, which is a job's number in Nushell and no process id. */
  beJob: 2048,
  /** It is what a finished loop left in its variable. Only the analysis sees this bit. */
  beLeftByLoop: 4096,
  /** It is an argument of the script, so it can be the name of any of its functions. */
  beScriptArgument: 8192 | 32768,
  /** It can be the script's first argument, where callers put `--help` and other options. */
  beFirstArgument: 32768,
  startWithTilde: 65536,
  /** The script itself shows a part of a path that is `..` or more dots, or a final `/.`. */
  holdDots: 131072,
  /** The script itself gives it the value `-` or `/dev/stdin`. */
  nameInput: 1 << 26,
} as const;

/** The traits of one line of unknown text. */
export const ANY_LINE =
  May.beEmpty |
  May.holdBlank |
  May.holdWildcard |
  May.holdNonDigit |
  May.holdBackslash |
  May.holdPercent |
  May.startWithTilde;
/** The traits of a path that the system gives, such as the current folder. */
export const GIVEN_PATH = ANY_LINE & ~May.beEmpty & ~May.bePattern & ~May.startWithTilde;

/** The traits of text about which nothing is known. */
export const ANY_TEXT = ANY_LINE | May.holdNewline;

/** The traits of an argument or an environment variable. */
export const FROM_CALLER = ANY_TEXT | May.comeFromCaller;

/** Beyond this many, the texts that a value can have are not followed one by one. */
export const MOST_CHOICES = 24;

export interface Description {
  /** Bits of `May`. */
  readonly traits: number;
  /** The text, where it is known at translation time. */
  readonly known?: string | undefined;
  /** Every text that it can be, where there are only a few. */
  readonly choices?: readonly string[] | undefined;
}

/** A word whose text may be known. One that stands for several words has a list there, or nothing. */
export interface Known {
  readonly known?: string | readonly string[] | undefined;
}

/** The traits of a plain word. */
const LETTERS = May.holdNonDigit & ~May.holdOperator & ~May.beNegative;

const TRAIT_TESTS: readonly (readonly [RegExp, number])[] = [
  [/^$/, May.beEmpty],
  [/[ \t\n]/, May.holdBlank],
  [/[*?[]|[+@!]\(/, May.holdWildcard],
  [/\n/, May.holdNewline],
  [/\n$/, May.endInNewline],
  [/^[ \t]*-./, May.beOption],
  [/\D|^0.|\d{19}/, LETTERS],
  [/^-/, May.beNegative],
  [/[\\^$.|?*+()[\]{}&]/, May.holdOperator],
  [/\\/, May.holdBackslash],
  [/%/, May.holdPercent],
  [/^~/, May.startWithTilde],
  [/^(-|\/dev\/stdin)$/, May.nameInput],
  [/(^|\/)\.{2,}(\/|$)|\/\.$/, May.holdDots],
];

export function traitsOfText(text: string): number {
  if (/^[A-Za-z_][\w/=:,-]*$/.test(text)) return LETTERS;
  let traits = 0;
  for (const test of TRAIT_TESTS) if (test[0].test(text)) traits |= test[1];
  return traits;
}

export function may(value: { readonly traits: number }, traits: number): boolean {
  return (value.traits & traits) !== 0;
}

/** Whether Nushell prints the int that `text` spells as that same text. */
export function isNumeral(text: string): boolean {
  return /^(0|-?[1-9]\d{0,17})$/.test(text);
}

export function choicesOf(value: Omit<Description, "traits">): readonly string[] | undefined {
  return value.known === undefined ? value.choices : [value.known];
}

/** The traits that depend on how a text starts. */
const AT_START = May.beOption | May.comeFromCaller | May.beScriptArgument;

/** What is known of two or more texts in a row. */
export function concatenated(parts: readonly Description[]): Description {
  if (parts.every((part) => part.known !== undefined)) {
    const known = parts.map((part) => part.known).join("");
    return { traits: traitsOfText(known), known };
  }
  const [first, last] = [parts[0], parts.at(-1)];
  const positional = May.beEmpty | May.endInNewline | AT_START | May.startWithTilde | May.nameInput;
  const leading = parts.slice(0, parts.findIndex((part) => !may(part, May.beEmpty)) + 1 || undefined);
  const traits =
    parts.reduce<number>((all, part) => all | (part.traits & ~positional), May.holdNonDigit) |
    (parts.every((part) => may(part, May.beEmpty)) ? May.beEmpty : 0) |
    ((first?.traits ?? 0) & AT_START) |
    (leading.some((part) => may(part, May.startWithTilde)) ? May.startWithTilde : 0) |
    (first?.known === "-" ? May.beOption : 0) |
    ((last?.traits ?? 0) & May.endInNewline);
  return { traits, choices: concatenatedChoices(parts) };
}

function concatenatedChoices(parts: readonly Description[]): readonly string[] | undefined {
  let joined = [""];
  for (const choices of parts.map(choicesOf)) {
    if (!choices || choices.length * joined.length > MOST_CHOICES) return undefined;
    joined = joined.flatMap((start) => choices.map((choice) => start + choice));
  }
  return joined;
}

/** The traits of a part of the value. A part of a number may start with 0. */
export function traitsOfPart({ traits }: Description, keepsStart = false): number {
  const start = keepsStart || !(traits & May.bePattern) ? 0 : May.startWithTilde;
  return traits | start | May.beEmpty | May.holdNonDigit;
}

/** The traits of several words with a separator between them. */
export function traitsOfJoined(words: Description, separator: Description): number {
  const between =
    separator.known === undefined
      ? May.holdBlank | May.holdNewline
      : traitsOfText(separator.known) & ~May.endInNewline;
  return words.traits | between | May.beEmpty | May.holdNonDigit;
}

function traitOfCharacter(character: string): number {
  if (character === "\n") return May.holdNewline;
  return /\s/.test(character) ? May.holdBlank : May.holdNonDigit;
}

/** Whether the text can hold one of the characters of IFS. */
export function maySplit(value: Description, { known }: Description): boolean {
  if (known === undefined) return true;
  const choices = choicesOf(value);
  if (choices) return choices.some((choice) => [...known].some((character) => choice.includes(character)));
  return [...known].some((character) => /[\d-]/.test(character) || may(value, traitOfCharacter(character)));
}
