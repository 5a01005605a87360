/** The entry to the bash parser. docs/parser.md describes how it works. */
import type { Arithmetic, Script, Word } from "./ast.js";
import { BashSyntaxError } from "./errors.js";
import { checkChains, checkLength } from "./limits.js";
import { toArithmetic } from "./read/arithmetic.js";
import { type GrammarFor, loadGrammar } from "./read/grammar.js";
import { contexts, readParts } from "./read/parts.js";
import { Reader } from "./read/reader.js";
import { readList } from "./read/statements.js";
import { markTildes } from "./read/tildes.js";
import type { Node } from "./walk.js";
import { makeWord } from "./words.js";

/** Each method throws `BashSyntaxError` for invalid bash, and gives ranges within the text passed to it. */
export interface BashParser {
  parse(source: string): Script;
  /** Malformed arithmetic fails only when bash reaches it, so it is an `unparsed` node and not an error. */
  parseArithmetic(text: string): Arithmetic;
  /** Reads all the text as one word: quotes and expansions count, while spaces, operators and braces are text. */
  parseWord(text: string): Word;
}

let loading: Promise<BashParser> | undefined;

export function loadParser(): Promise<BashParser> {
  return (loading ??= loadGrammar().then((grammar) => parserWith(() => grammar)));
}

class GrammarNeeded extends Error {}

/** A skeleton of this length has some dozens of commands. */
const LONG_SKELETON = 400;

/**
 * Loading the grammar takes longer than translating a short script, whose blocks the scanner can follow alone. So
 * `use` starts without it, and starts again at the first long list of nested blocks.
 */
export async function withParser<Result>(use: (parser: BashParser) => Result): Promise<Result> {
  const unloaded: GrammarFor = (skeleton) => {
    if (skeleton.length >= LONG_SKELETON) throw new GrammarNeeded();
    return undefined;
  };
  try {
    if (!loading) return use(parserWith(unloaded));
  } catch (error) {
    if (!(error instanceof GrammarNeeded)) throw error;
  }
  return use(await loadParser());
}

export function parserWith(grammar: GrammarFor): BashParser {
  const method =
    <Result extends Node>(read: (reader: Reader) => Result) =>
    (text: string): Result => {
      checkLength(text);
      refuseNul(text);
      const result = read(Reader.of(text, grammar));
      checkChains(result);
      return result;
    };
  return {
    parse: method(readScript),
    parseArithmetic: method((reader) => toArithmetic(readParts(reader, contexts.text), reader.since(0), 0)),
    parseWord: method((reader) =>
      makeWord(markTildes(readParts(reader, contexts.text), "value"), reader.since(0)),
    ),
  };
}

function readScript(reader: Reader): Script {
  const shebang = reader.match(/#![^\n]*/y);
  return { shebang, body: readList(reader), range: reader.since(0) };
}

function refuseNul(text: string): void {
  const start = text.indexOf("\0");
  if (start >= 0) throw new BashSyntaxError("a script cannot hold a NUL byte", { start, end: start + 1 });
}
