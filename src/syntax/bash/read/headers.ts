/** Reads the parts of compound commands that hold words and not commands. */
import type { Arithmetic, ArithmeticFor, Case, For, Word, WordPart } from "../ast.js";
import { BashSyntaxError } from "../errors.js";
import { toArithmetic } from "./arithmetic.js";
import { readDoubleParentheses } from "./expansions.js";
import { Flat } from "./flat.js";
import type { Reader } from "./reader.js";
import {
  compoundOpeners,
  dividingKeywords,
  eatKeyword,
  readArgument,
  readRawWord,
  readValue,
  seesKeyword,
  seesWord,
} from "./word.js";

export type LoopHeader =
  Pick<For, "kind" | "name" | "words"> | Pick<ArithmeticFor, "kind" | "initial" | "condition" | "step">;
export type CaseHeader = Pick<Case, "kind" | "subject">;

/** What may stand before any command of a pipeline. */
export type Wrapper =
  | { readonly kind: "function"; readonly name: string }
  | { readonly kind: "coproc"; readonly name: string | undefined };

const startNoCommand = [...dividingKeywords, "in", "]]", "!"];
const plainName = /[^ \t\n;&|()<>'"\\$`]+(?=[ \t\n(])/y;
const functionHeader = /[^ \t\n;&|()<>'"\\$`=]+(?:[ \t]|\\\n){0,999}\([ \t]*\)/y;
const emptyParentheses = /\([ \t]*\)/y;

/** Starts after the keyword, and stops before the `do`. */
export function readLoopHeader(reader: Reader, kind: "for" | "select"): LoopHeader {
  reader.skipBlanks();
  const start = reader.position;
  const parts = kind === "for" ? readDoubleParentheses(reader) : undefined;
  const header = parts ? arithmeticHeader(reader, parts, start) : readWordsHeader(reader, kind);
  reader.skipBlanks();
  reader.match(/;(?![;&])/y);
  reader.skipLines();
  return header;
}

function arithmeticHeader(reader: Reader, parts: readonly WordPart[], start: number): LoopHeader {
  const flat = new Flat(parts, reader.since(start));
  const sections = flat.text.split(";");
  if (sections.length !== 3) {
    throw new BashSyntaxError("`for ((...))` needs three expressions, separated by `;`", reader.since(start));
  }
  let next = 0;
  const [initial, condition, step] = sections.map((text): Arithmetic | undefined => {
    const [from, to] = [next, next + text.length];
    next = to + 1;
    return text.trim() === ""
      ? undefined
      : toArithmetic(flat.slice(from, to), flat.range(from, to), reader.session.depth);
  });
  return { kind: "arithmeticFor", initial, condition, step };
}

function readWordsHeader(reader: Reader, kind: "for" | "select"): LoopHeader {
  const name = readRawWord(reader, `expected a variable's name after \`${kind}\``);
  const newlines = reader.skipLines();
  if (!eatKeyword(reader, ["in"])) {
    if (newlines > 0 ? reader.peek() === ";" : seesKeyword(reader, ["{"]))
      throw reader.unexpected("expected `in` or `do`");
    return { kind, name, words: undefined };
  }
  const words: Word[] = [];
  for (reader.skipBlanks(); seesWord(reader); reader.skipBlanks())
    words.push(readArgument(reader, "expected a word"));
  return { kind, name, words };
}

/** Starts after the `case`, and consumes the `in`. */
export function readCaseHeader(reader: Reader): CaseHeader {
  reader.skipBlanks();
  const subject = readValue(reader, "expected a word after `case`");
  reader.skipLines();
  if (!eatKeyword(reader, ["in"])) throw reader.unexpected("expected `in` after the word of `case`");
  return { kind: "case", subject };
}

export function readPatterns(reader: Reader): Word[] {
  const patterns: Word[] = [];
  reader.eat("(");
  do {
    reader.skipBlanks();
    patterns.push(readValue(reader, "expected a pattern or `esac`"));
    reader.skipBlanks();
  } while (reader.eat("|"));
  if (!reader.eat(")")) throw reader.unexpected("expected `|` or `)` after a pattern of `case`");
  return patterns;
}

/** Reads `name()`, `function name` or `coproc name`, up to the command that follows. */
export function readWrapper(reader: Reader): Wrapper | undefined {
  const keyword = eatKeyword(reader, ["function", "coproc"]);
  reader.skipBlanks();
  if (keyword === "coproc") return { kind: "coproc", name: readCoprocessName(reader) };
  if (!keyword && (seesKeyword(reader, compoundOpeners) || !reader.sees(functionHeader))) return undefined;
  const name = reader.match(plainName) ?? readRawWord(reader, "expected a function's name");
  reader.skipBlanks();
  reader.match(emptyParentheses);
  reader.skipLines();
  if (!seesCompound(reader)) throw reader.unexpected("expected the function's body, such as `{ ...; }`");
  return { kind: "function", name };
}

/** A first word is a name only when a compound command follows it. */
function readCoprocessName(reader: Reader): string | undefined {
  expectCoprocess(reader);
  if (seesCompound(reader)) return undefined;
  const start = reader.position;
  const name = reader.match(/\w+(?=\()|[^ \t\n;&|()<>'"\\`=]+(?=[ \t])/y);
  reader.skipBlanks();
  if (name !== undefined && !reader.sees(/[;&|)\n#]|$/y)) expectCoprocess(reader);
  if (seesCompound(reader)) return name;
  reader.position = start;
  return undefined;
}

function expectCoprocess(reader: Reader): void {
  expectCommand(reader, "coproc");
  if (seesKeyword(reader, ["coproc", "function"]))
    throw reader.unexpected("expected a command after `coproc`");
}

/** Throws unless a command can start here. `after` is the token that calls for one. */
export function expectCommand(reader: Reader, after: string | undefined): void {
  if (!seesKeyword(reader, startNoCommand) && !reader.sees(/[;|)\n#]|&(?!>)|$/y)) return;
  throw reader.unexpected(after ? `expected a command after \`${after}\`` : "expected a command");
}

function seesCompound(reader: Reader): boolean {
  return reader.peek() === "(" || seesKeyword(reader, compoundOpeners);
}
