/** What common programs print, without the final newlines. */
import { scanOptions, spelledOut } from "./getopt.js";
import { asFilterCall, type FilterCall, traitsOfOutput } from "./programs.js";
import {
  anyOf,
  type Field,
  From,
  joined,
  joinedWords,
  literalOf,
  number,
  SPACE,
  type Text,
  unknown,
} from "./text.js";
import { ANY_LINE, ANY_TEXT, GIVEN_PATH, isNumeral, May, may, traitsOfPart, traitsOfText } from "./traits.js";

const ANYTHING = unknown();
const ONE_LINE = unknown(ANY_LINE);
const PLAIN_WORD = unknown(May.holdNonDigit, From.runTime | From.nonNumber);
const A_PATH = unknown(ANY_LINE & ~May.beEmpty & ~May.startWithTilde, From.runTime | From.nonNumber);

/** `input` is what it reads on standard input, if that is known to be one text. */
type Describe = (args: readonly Field[], input: Text | undefined) => Text;

function echoed(args: readonly Field[]): Text {
  const count = args.findIndex(({ known }) => !/^-[neE]+$/.test(known ?? "")) >>> 0;
  const words = args.slice(count).map((word) => (word.count === "one" ? word : joinedWords(word, SPACE)));
  const text = joined(words.flatMap((word, index) => (index === 0 ? [word] : [SPACE, word])));
  const interprets = args.slice(0, count).some(({ known }) => known?.includes("e"));
  return interprets && may(text, May.holdBackslash) ? ANYTHING : text;
}

function formatted([format, ...args]: readonly Field[]): Text {
  const text = format?.known?.replace(/(\\n|\n)+$/, "");
  if (text === undefined) return ANYTHING;
  const pieces = text.split(/(%[-+ #0-9.]*[^-+ #0-9.])/);
  const conversions = pieces.filter((piece, index) => index % 2 === 1 && piece !== "%%");
  const isOnce = args.length <= conversions.length && args.every(({ count }) => count === "one");
  if (!isOnce || /\\[^t]|%[^a-z%]*[bq(*]/.test(text)) return ANYTHING;
  if (text.includes("\\") || conversions.some((piece) => piece !== "%s") || text.includes("%%")) {
    const traits = anyOf([literalOf(text.replace(/%[^a-z%]*[a-z]/g, "")), ...args]).traits;
    const padding = /%[^a-z%]*[ 1-9]|\\t/.test(text.replace(/%0\d+|\.\d+/g, "")) ? May.holdBlank : 0;
    return unknown(traits | padding | May.holdNonDigit | May.beEmpty);
  }
  return joined(
    pieces.map((piece, index) => (index % 2 === 0 ? literalOf(piece) : (args[index >> 1] ?? literalOf("")))),
  );
}

function partOfPath(args: readonly Field[], mayBeEmpty: boolean): Text {
  const { options, operands } = scanOptions(args, "", true);
  const [path, ...others] = operands;
  if (!path || options.size > 0 || others.length > Number(mayBeEmpty)) return ANYTHING;
  const whole = path.count === "one" ? path : path.unsplit;
  if (!whole) return ANYTHING;
  const lines = path.count !== "one" && !mayBeEmpty && may(whole, May.holdBlank) ? May.holdNewline : 0;
  const traits = (traitsOfPart(whole, !mayBeEmpty) & (ANY_TEXT | May.holdDots)) | lines;
  return unknown(mayBeEmpty ? traits : traits & ~May.beEmpty);
}

/** The traits of what a format of `date` gives. */
export function traitsOfDate(format: string): number {
  if (/^%(-[a-zA-Z]|[YGuw])$/.test(format)) return 0;
  const sample = format.replace(/%[-_0^#]*\d*:*[a-zA-Z%]/g, (code) => {
    if (code === "%n") return "\n";
    if (code === "%%") return "%";
    return /_|[eklrtcX]$/.test(code) ? " " : "x";
  });
  return (traitsOfText(sample) | May.holdNonDigit) & ~May.beOption;
}

function dated(args: readonly Field[]): Text {
  const { options, operands } = scanOptions(args, "dr", false);
  const format = operands.length === 1 ? operands[0]?.known : undefined;
  if (!format?.startsWith("+")) return operands.length === 0 ? ONE_LINE : ANYTHING;
  const isDay = /^(19[7-9]|2\d\d)\d-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])$/.test(options.get("d")?.known ?? "");
  const mayFail = [...options.keys()].some((name) => name !== "u" && !(name === "d" && isDay));
  if (format === "+%s") return mayFail ? unknown(May.beEmpty | May.beNegative) : number();
  return unknown(traitsOfDate(format.slice(1)) | (mayFail ? May.beEmpty : 0));
}

function sequence(args: readonly Field[]): Text {
  return args.some(({ known }) => /^-\D/.test(known ?? ""))
    ? ANYTHING
    : unknown(May.beEmpty | May.holdBlank | May.holdNewline | May.holdNonDigit);
}

function translated(args: readonly Field[], input: Text | undefined): Text {
  const { options, operands } = scanOptions(args, "", true);
  const [from = "", to = ""] = operands.map(({ known }) => known ?? "\\?");
  const deletes = options.has("d");
  if (options.has("c") || options.has("C"))
    return deletes && !/\\|space|cntrl/.test(from) ? ONE_LINE : ANYTHING;
  const loses = /\\n|\n|\[:space:\]/.test(from) && !/\\|\n|space|cntrl/.test(to) && (deletes || to !== "");
  if (input && input.form === "number" && deletes && !/[-\d]|digit|alnum|graph|print/.test(from))
    return input;
  const gained = /[\\[]|.-./.test(to.replace(/\[:(low|upp)er:\]|a-z|A-Z|0-9/g, ""))
    ? ANY_TEXT
    : traitsOfText(to);
  const traits =
    traitsOfPart(input ?? ANYTHING) | (gained & ~May.beOption) | (loses && !deletes ? ANY_LINE : 0);
  return unknown(loses ? traits & ~May.holdNewline & ~May.endInNewline : traits);
}

function counted(program: string, { options, files }: FilterCall): boolean {
  if (files.length > 0) return false;
  if (program === "wc") return options.size === 1 && /^[lwcm]$/.test([...options.keys()].join());
  return (
    program.endsWith("grep") &&
    options.has("c") &&
    !["r", "R", "H", "l", "q"].some((name) => options.has(name))
  );
}

/** Whether the filter makes at most one line of each line. */
function keepsLines(program: string, { options, script }: FilterCall): boolean {
  if (/^(cut|rev|sort|uniq|head|tail|cat)$/.test(program)) return !options.has("--output-delimiter");
  if (program.endsWith("grep")) return !options.has("o");
  const text = script?.known ?? "";
  if (program === "sed")
    return /^(s([^\w\s\\])((?!\2)[^\\\n]|\\[^n\ndoxc])*\2((?!\2)[^\\\n]|\\[^n\ndoxc])*\2[gI\d]*;? *)+$/.test(
      text,
    );
  return (
    program.endsWith("awk") &&
    options.size <= Number(options.has("F")) &&
    /^\s*\{\s*print [$\w\s,()+-]*;?\s*\}\s*$/.test(text)
  );
}

/** `s|pattern||` */
const DELETION = /^s([^\w\s\\])((?!\1)[^\\\n]|\\.)*\1\1g?$/;

function onlyDeletes(args: readonly Field[]): boolean {
  const [script, ...others] = args.filter(({ known }) => !/^-[Ere]$/.test(known ?? ""));
  return others.length === 0 && typeof script?.known === "string" && DELETION.test(script.known);
}

/** Whether the filter prints only parts of its input's lines. */
function addsNothing(program: string, { options, files }: FilterCall): boolean {
  const letters = [...options.keys()].join("");
  if (files.length > 0 || letters.includes("-")) return false;
  if (program === "cut") return !letters.includes("z");

  if (program.endsWith("grep")) return /^[EFeivwxm]*$/.test(letters);
  return /^(sort|uniq|head|tail|tac)$/.test(program) && !/[czvD]/.test(letters);
}

function filtered(program: string, call: FilterCall, input: Text | undefined): Text {
  const { options, files } = call;
  if (counted(program, call)) return number();
  const count = options.get("n")?.known ?? [...options.keys()].join("");
  const picked = input && addsNothing(program, call) ? traitsOfPart(input) & ANY_TEXT : undefined;
  if (/^(head|tail)$/.test(program) && count === "1" && files.length < 2 && files[0]?.count !== "any")
    return picked === undefined ? ONE_LINE : unknown(picked & ANY_LINE);
  if (picked !== undefined) return unknown(picked);
  if (/sum$|^wc$/.test(program) && files.length === 0) return ONE_LINE;
  const isOneLine = files.length === 0 && input !== undefined && !may(input, May.holdNewline);
  if (
    !isOneLine ||
    !keepsLines(program, call) ||
    (program === "sed" && [...options.keys()].some((name) => !/^[Er]$/.test(name)))
  )
    return ANYTHING;
  return program === "cut" ? unknown(traitsOfPart(input) & ANY_LINE) : ONE_LINE;
}

function calculated(args: readonly Field[]): Text {
  const [operands, signs] = [0, 1].map((side) => args.filter((_, at) => at % 2 === side)) as [
    Field[],
    Field[],
  ];
  if (args.length < 3 || !signs.every(({ known }) => /^[-+*/%]$/.test(known ?? ""))) return ANYTHING;
  const isNumber = (operand: Field): boolean =>
    operand.count === "one" && !may(operand, (May.beEmpty | May.holdNonDigit) & ~May.beNegative);
  const mayFail =
    operands.length === signs.length ||
    !operands.every(isNumber) ||
    signs.some(({ known = "" }, at) => /[/%]/.test(known) && !/^[1-9]/.test(operands[at + 1]?.known ?? ""));
  if (mayFail) return unknown(May.beEmpty | May.beNegative, From.runTime | From.nonNumber);
  const isNatural =
    signs.every(({ known }) => known !== "-") && !operands.some((each) => may(each, May.beNegative));
  return number(isNatural, "calculation");
}

const OUTPUTS: Readonly<Record<string, Describe>> = {
  echo: echoed,
  printf: formatted,
  basename: (args) => partOfPath(args, true),
  dirname: (args) => partOfPath(args, false),
  date: dated,
  seq: sequence,
  tr: translated,
  pwd: () => unknown(GIVEN_PATH, From.runTime | From.nonNumber),
  realpath: (args) =>
    args.filter(({ known }) => !known?.startsWith("-")).length === 1
      ? { ...A_PATH, traits: A_PATH.traits | May.beEmpty }
      : ANYTHING,
  readlink: (args) =>
    args.filter(({ known }) => !known?.startsWith("-")).length === 1
      ? { ...A_PATH, traits: A_PATH.traits | May.beEmpty }
      : ANYTHING,
  mktemp: (args) => ({
    ...A_PATH,
    traits: (anyOf(args).traits & ANY_TEXT & ~May.beEmpty) | May.holdNonDigit,
  }),
  whoami: () => PLAIN_WORD,
  uname: (args) =>
    args.every(({ known }) => /^-[snrm]$/.test(known ?? "")) && args.length < 2 ? PLAIN_WORD : ONE_LINE,
  expr: calculated,
};

export function outputOf(program: string, given: readonly Field[], input: Text | undefined): Text {
  const args = program === "echo" ? given : spelledOut(given);
  if (Object.hasOwn(OUTPUTS, program)) return OUTPUTS[program]?.(args, input) ?? ANYTHING;
  if (program === "sed" && input && onlyDeletes(args)) return unknown(traitsOfPart(input) & ANY_TEXT);
  const filter = asFilterCall(program, args);
  if (filter) return filtered(program, filter, input);
  return unknown(traitsOfOutput([program, ...args.map(({ known }) => known)]));
}

/** Whether `seq` with these words prints plain whole numbers. A word that is not known is taken to be one. */
export function countsWholeNumbers(args: readonly Field[]): boolean {
  const isWhole = ({ known, count, unsplit }: Field): boolean =>
    known === undefined ? count === "one" || unsplit !== undefined : isNumeral(known);
  return args.length > 0 && args.length <= 3 && args.every(isWhole);
}
