/** What commands do with data that may not be UTF-8. */
import { names } from "../../model/programs.js";
import { PACKERS, UNPACKERS } from "../../model/stored.js";
import type { NodeOf } from "../../nu/ast.js";

/** Programs that print the content of a file or of their input, whatever its encoding. */
export const CONTENT_PRINTERS = names(`
  ${PACKERS} ${UNPACKERS} cat tac head tail grep egrep fgrep zgrep sed awk gawk cut sort uniq tr paste join comm
  nl rev shuf fold fmt expand column tee dd base64 xxd curl wget ssh mysqldump pg_dump
`);

const BINARY_PRINTERS = names(PACKERS);
const HIGH_BYTE = /\\(0?[23][0-7]{2}|x[89a-f][\da-f])/i;

/** A program's name without its folder, and its arguments: "" for those known only at run time. */
export function wordsOf({ command, args }: NodeOf<"external">): string[] {
  const words = [command, ...args].map((word) => (word.kind === "string" ? word.value : ""));
  const [program = "", ...rest] = words.slice(words.findIndex((word) => !/^(sudo|env)$|=/.test(word)));
  return [program.replace(/.*\//, ""), ...rest];
}

/** Whether a program's output is expected not to be UTF-8. */
export function printsBinary([program = "", ...args]: readonly string[]): boolean {
  if (program === "printf" || program === "echo") return args.some((word) => HIGH_BYTE.test(word));
  if (program === "iconv") return /(-t|--to-code=?) ?(?!utf-?8|ascii)\w/i.test(args.join(" "));
  return BINARY_PRINTERS.has(program) && !args.some((word) => /^(-\w*[dltV]\w*|--[dlv].*)$/.test(word));
}

/** Nushell commands and helpers that fail on a binary, or take it for a list of numbers. */
export function needsText(name: string): boolean {
  return /^(str|split) /.test(name) || TEXT_READERS.has(name);
}

const TEXT_READERS = names(`
  parse raw-lines exact-lines map-lines edit-lines translate number-filled longest-line
  paragraphs awk-records records split-terminated split-after
`);

/** Those that make text of bytes by themselves, with U+FFFD for what is not UTF-8. */
export const DECODERS = names("lines chomp as-text count-words");

/** Helpers that also fetch those bytes, and lose none of them under `--exact`. */
export const READERS = names("read-line read-continued read-until read-lines output-of output-or");

/** Those that give what they are given, or what their closure gives. */
export const RELAYS = names(
  "do with-env with-variables feed stream-of emit-program collect complete default",
);

/** Those that only hand their input, unchanged, to their closure. */
export const PASSING_INPUT = names(`
  tee attempt succeeds status-of holds interruptible capture redirect subshell subshell-result output-of text-of
  result-of outcome-of or-failure count-of lines-of output-or
`);

/** Relays that give one value where there was a stream. */
export const COLLECTORS = names("collect complete subshell-result result-of outcome-of or-failure");

/** Those whose result holds nothing of the text that went in. */
export function dropsContent(name: string): boolean {
  return (
    /^(math |is-|count-|json-|path exists$|str length$|into (int|float|bool)$)/.test(name) ||
    MEASURES.has(name)
  );
}

const MEASURES = names("length any all as-int as-number parse-int mktemp succeeds holds status-of");

/** Those that store their input, or look at its bytes. */
export function readsBytes(name: string): boolean {
  return /^(save|edit-in-place|into binary|show-control)$|^(hash|encode) /.test(name);
}
