/** `read`, `mapfile` and `getopts`: the builtins that fill variables from input. */
import { Declined } from "../../declined.js";
import { type Effect, type Meaning, type Unknown, UNKNOWN_NAME } from "../effects.js";
import { scanOptions, spelledOut } from "../getopt.js";
import { Fails } from "../status.js";
import { EMPTY, type Field, number, type Text, unknown } from "../text.js";
import { ANY_LINE, ANY_TEXT, type Description, FROM_CALLER, May, may } from "../traits.js";
import { DEFAULT_IFS, isName, LETTERS_READ } from "../variables.js";
import type { Surroundings } from "./surroundings.js";

/** The traits of a field that `read` cuts from a line. The last one takes all that is left. */
export function traitsOfField(
  line: Description,
  ifs: Description,
  isLast: boolean,
  escapes: boolean,
): number {
  const traits = (line.traits & ~May.endInNewline) | May.beEmpty | May.holdNonDigit;
  return isLast || escapes || ifs.known !== DEFAULT_IFS ? traits : traits & ~May.holdBlank & ~May.holdNewline;
}

export const OPTION_LETTER = May.holdNonDigit | May.holdWildcard;

function consuming(descriptor: Field | undefined, how: "certain" | "piecewise"): Effect {
  return { kind: "consume", descriptor: Number(descriptor?.known ?? 0), how };
}

function notAnArray(text = ""): Declined {
  return new Declined(`"${text}" is not the name of an array`);
}

function numbersIn(...values: readonly (Text | undefined)[]): Effect[] {
  return values.flatMap((value) => (value ? [{ kind: "useAsNumber", value } as const] : []));
}

/**
 * The position of a list that holds options, as in `read "${options[@]}" answer`, or -1. Each word is its text as
 * far as that is known, or undefined if it may be several.
 */
export function listedOptions(words: readonly (string | undefined)[]): number {
  const index = words.indexOf(undefined);
  const isValue = /^-[res]*[adpnNtui]$/.test(words[index - 1] ?? "");
  return index >= 0 && !isValue && isName(words.at(-1) ?? "") ? index : -1;
}

export function read(
  args: readonly Field[],
  { input, separators }: Surroundings,
): Meaning | Unknown | Declined {
  const words = spelledOut(args);
  const listed = listedOptions(
    words.map(({ known, count }) => (count === "one" ? (known ?? "") : undefined)),
  );
  const { options, operands } = scanOptions(
    words.filter((_, index) => index !== listed),
    "adpnNtui",
    true,
  );
  const array = options.get("a");
  const needs = [...operands, ...(array ? [array] : [])].filter(({ known }) => known === undefined);
  if (needs.length > 0) return { needs, reason: UNKNOWN_NAME };
  if (array && !isName(array.known ?? "")) return notAnArray(array.known);
  const isLine = listed < 0 && !["d", "n", "N"].some((letter) => options.has(letter));
  const given = isLine && !options.has("u") ? input : undefined;
  const line = given && !may(given, May.holdNewline) ? given : unknown(isLine ? ANY_LINE : ANY_TEXT);
  const ifs = options.has("N") ? EMPTY : separators();
  const escapes = !options.has("r") && may(line, May.holdBackslash);
  const field = (isLast: boolean): Text => unknown(traitsOfField(line, ifs, isLast, escapes));
  const names = operands.length > 0 ? operands.map(({ known = "" }) => known) : ["REPLY"];
  const assignments = array
    ? [{ kind: "fillArray", name: array.known ?? "", item: field(false) } as const]
    : names.flatMap((target, index): Effect[] =>
        target === "_" && names.length > 1
          ? []
          : [{ kind: "assign", target, value: field(index === names.length - 1) }],
      );
  return {
    effects: [
      consuming(options.get("u"), "piecewise"),
      ...numbersIn(options.get("n"), options.get("N")),
      ...assignments,
    ],
    fails: Fails.withOne,
  };
}

/** The traits of an element that `mapfile` makes. */
export function traitsOfRecord(delimiter: string, isTrimmed: boolean): number {
  if (!isTrimmed) return ANY_TEXT | May.endInNewline;
  return delimiter === "\n" ? ANY_LINE : ANY_TEXT;
}

export function mapfile(args: readonly Field[]): Meaning | Unknown | Declined {
  const { options, operands } = scanOptions(args, "nsduOCc", false);
  const name = operands[0] ? operands[0].known : "MAPFILE";
  if (name === undefined)
    return { needs: operands, reason: "the name of the array is known only at run time" };
  if (!isName(name)) return notAnArray(name);
  const delimiter = options.get("d")?.known ?? "\n";
  const isTrimmed = options.has("t") || delimiter === "";

  return {
    effects: [
      consuming(options.get("u"), "certain"),
      ...numbersIn(options.get("s")),
      { kind: "fillArray", name, item: unknown(traitsOfRecord(delimiter, isTrimmed)) },
    ],
    fails: Fails.never,
  };
}

/** What each round of `getopts` leaves in its variable and in OPTARG. */
export function optionEffects(target: string): Effect[] {
  return [
    { kind: "assign", target: "OPTIND", value: number() },
    { kind: "assign", target, value: unknown(OPTION_LETTER) },
    { kind: "assign", target: "OPTARG", value: unknown(FROM_CALLER) },
  ];
}

export function getopts([, target, ...given]: readonly Field[]): Meaning | Unknown {
  if (target?.known === undefined) return { needs: [], reason: UNKNOWN_NAME };
  return {
    effects: [
      ...(given.length === 0 ? [{ kind: "readArguments" } as const] : []),
      { kind: "read", name: "OPTIND", as: "number" },
      { kind: "read", name: LETTERS_READ, as: "number" },
      { kind: "assign", target: LETTERS_READ, value: number() },
      ...optionEffects(target.known),
    ],
    fails: Fails.withOne,
  };
}
