/** Reads text, quotes and expansions into word parts. Literals are left unmerged, so their ranges stay exact. */
import type { WordPart } from "../ast.js";
import { literal } from "../words.js";
import { resolveEscapes } from "./ansi-c.js";
import { readBackticks, readDollar, readProcessSubstitution } from "./expansions.js";
import type { Reader } from "./reader.js";

/** How text is read in one place of the grammar. */
export interface Context {
  /** Characters that end the text, outside any `pair`. */
  readonly stops: string;
  /** Brackets that hide the stops between them. */
  readonly pair?: "()" | "[]";
  /** Only an extglob such as `@(` opens the outermost pair. */
  readonly extglob?: boolean;
  /** `<(` and `>(` are substitutions. */
  readonly processes?: boolean;
  readonly quoted?: boolean;
  /** The characters that a backslash escapes, where that is not all of them. */
  readonly escapable?: string;
  /** Quote characters are ordinary text. */
  readonly verbatim?: boolean;
  /** Single quotes are ordinary text, except within a subscript. */
  readonly arithmetic?: boolean;
}

export const contexts = {
  word: { stops: " \t\n;&|()<>", pair: "()", extglob: true, processes: true },
  regex: { stops: " \t\n;&)<>", pair: "()", processes: true },
  text: { stops: "" },
  doubleQuotes: { stops: '"', quoted: true, escapable: '$`"\\', verbatim: true },
  /** The inner quotes of `"${name:-"text"}"`. */
  innerDoubleQuotes: { stops: '"', quoted: true, verbatim: true },
  heredoc: { stops: "", quoted: true, escapable: "$`\\", verbatim: true },
  arithmetic: { stops: ")", pair: "()", arithmetic: true },
  oldArithmetic: { stops: "]", pair: "[]", arithmetic: true },
  subscript: { stops: "]", pair: "[]" },
  parameterSubscript: { stops: "]}", pair: "[]" },
  operand: { stops: "}", processes: true },
  quotedOperand: { stops: "}", quoted: true, escapable: '$`"\\}' },
  searchPattern: { stops: "/}" },
  slice: { stops: "}", arithmetic: true },
} as const satisfies Record<string, Context>;

interface State {
  /** Where the open brackets of the context's `pair` are. */
  readonly pairs: number[];
  subscripts: number;
  /** In arithmetic and in `"${name:-'text'}"`, single quotes stay in the text, yet hide what would end it. */
  inKeptQuotes: boolean;
  /** Where the plain text that is not yet a part starts. */
  textStart: number;
}

const ordinary = /[^ \t\n;&|()<>[\]/}\\'"$`]+/y;

export function readParts(reader: Reader, context: Context): WordPart[] {
  const parts: WordPart[] = [];
  const state: State = { pairs: [], subscripts: 0, inKeptQuotes: false, textStart: reader.position };
  const endText = (end: number): void => {
    const { textStart: start } = state;
    if (end > start)
      parts.push(literal(reader.text.slice(start, end), context.quoted ?? false, reader.range(start, end)));
  };
  for (;;) {
    if (reader.sees(ordinary)) reader.position = ordinary.lastIndex;
    const at = reader.position;
    const special = readSpecial(reader, context, state);
    if (special) {
      endText(at);
      for (const part of special) parts.push(part);
      state.textStart = reader.position;
    } else if (continuesText(reader, context, state)) reader.position++;
    else break;
  }
  endText(reader.position);
  const [unclosed] = state.pairs;
  if (unclosed === undefined || !context.pair) return parts;
  throw reader.unclosed(unclosed, context.pair.charAt(0), context.pair.charAt(1));
}

/** Whether the next character belongs to the text. Keeps count of the brackets among those that do. */
function continuesText(reader: Reader, { pair, extglob, stops }: Context, state: State): boolean {
  const character = reader.peek();
  if (character === "" || state.inKeptQuotes) return character !== "";
  const isInside = state.pairs.length > 0;
  const followsGlobSign = reader.position > state.textStart && "?*+@!".includes(reader.peek(-1));
  if (character === pair?.[0] && (!extglob || isInside || followsGlobSign)) state.pairs.push(reader.position);
  else if (character === pair?.[1] && isInside) state.pairs.pop();
  else if (!isInside && stops.includes(character)) return false;
  if (character === "[" || character === "]") state.subscripts += character === "[" ? 1 : -1;
  return true;
}

/** Reads the escape, quotes or expansion that starts here, if one does. */
function readSpecial(reader: Reader, context: Context, state: State): WordPart[] | undefined {
  const { quoted = false } = context;
  const start = reader.position;
  switch (reader.peek()) {
    case "\\":
      return readEscape(reader, context);
    case "`":
      return [readBackticks(reader, quoted, context === contexts.doubleQuotes)];
    case "<":
    case ">":
      return context.processes ? readProcessSubstitution(reader) : undefined;
    case '"':
      if (state.inKeptQuotes && reader.eat('"')) return [];
      return context.verbatim ? undefined : readDoubleQuotes(reader, start, quoted);
    case "'":
      if (context.verbatim) return undefined;
      if (!quoted && (!context.arithmetic || state.subscripts > 0)) return [readSingleQuotes(reader)];
      state.inKeptQuotes = !state.inKeptQuotes;
      return undefined;
    case "$":
      if (context.verbatim || state.inKeptQuotes || (quoted && reader.scope.kind === "heredoc"))
        return readDollar(reader, quoted);
      if (reader.eat("$'")) return [readAnsiQuotes(reader, start)];
      if (!reader.eat('$"')) return readDollar(reader, quoted);
      reader.position--;
      return readDoubleQuotes(reader, start, quoted);
    default:
      return undefined;
  }
}

function readEscape(reader: Reader, { escapable }: Context): WordPart[] | undefined {
  const start = reader.position;
  if (reader.eat("\\\n")) return [];
  const codePoint = reader.text.codePointAt(start + 1);
  const escaped = codePoint === undefined ? "" : String.fromCodePoint(codePoint);
  reader.position += 1 + escaped.length;
  const keepsBackslash = escaped === "" || escapable?.includes(escaped) === false;
  return [literal(keepsBackslash ? `\\${escaped}` : escaped, true, reader.since(start))];
}

function readSingleQuotes(reader: Reader): WordPart {
  const start = reader.position;
  const end = reader.text.indexOf("'", start + 1);
  if (end < 0) throw reader.unclosed(start, "'", "'");
  reader.position = end + 1;
  return literal(reader.text.slice(start + 1, end), true, reader.since(start));
}

function readAnsiQuotes(reader: Reader, start: number): WordPart {
  const bodyStart = reader.position;
  while (!reader.eat("'")) {
    if (reader.peek() === "") throw reader.unclosed(start, "$'", "'");
    reader.position += reader.peek() === "\\" ? 2 : 1;
  }
  return literal(
    resolveEscapes(reader.text.slice(bodyStart, reader.position - 1)),
    true,
    reader.since(start),
  );
}

function readDoubleQuotes(reader: Reader, start: number, isInner: boolean): WordPart[] {
  reader.position++;
  const parts = readParts(reader, isInner ? contexts.innerDoubleQuotes : contexts.doubleQuotes);
  if (!reader.eat('"')) throw reader.unclosed(start, '"', '"');
  return parts.length > 0 ? parts : [literal("", true, reader.since(start))];
}

/** Reads a word's parts, or throws with `expectation` when no word starts here. */
export function requireParts(
  reader: Reader,
  expectation: string,
  context: Context = contexts.word,
): WordPart[] {
  const parts = reader.peek() === "#" ? [] : readParts(reader, context);
  if (parts.length === 0) throw reader.unexpected(expectation);
  return parts;
}
