/** Reads simple commands: assignments, words and redirects. */
import type { Range } from "../../../range.js";
import type {
  ArrayElement,
  ArrayLiteral,
  Assignment,
  Redirect,
  SimpleCommand,
  Word,
  WordPart,
} from "../ast.js";
import { BashSyntaxError } from "../errors.js";
import { literal, literalText, makeWord } from "../words.js";
import { toSubscript } from "./arithmetic.js";
import { Flat } from "./flat.js";
import { contexts, readParts } from "./parts.js";
import type { Reader } from "./reader.js";
import { readRedirect } from "./redirects.js";
import { holdsUnquoted, markTildes } from "./tildes.js";
import { readArgument, seesWord, toArgument } from "./word.js";

const declarations = new Set(["declare", "typeset", "local", "export", "readonly"]);
/** Bash also lets these have `name=(...)` as an argument. */
const takeArrays = new Set(["alias", "eval", "let"]);

/** A word, with its reading as an assignment where it has one. */
interface Candidate {
  readonly parts: readonly WordPart[];
  readonly range: Range;
  readonly assignment: Assignment | undefined;
}

interface CommandWord {
  readonly name: string;
  readonly range: Range;
}

export function readSimpleCommand(reader: Reader): SimpleCommand {
  const start = reader.position;
  const assignments: Assignment[] = [];
  const words: Word[] = [];
  const redirects: Redirect[] = [];
  let commandWord: CommandWord | undefined;
  let end = start;
  for (; ; end = reader.position, reader.skipBlanks()) {
    const redirect = readRedirect(reader);
    if (redirect) redirects.push(redirect);
    else if (!seesWord(reader)) break;
    else if (commandWord) words.push(readCommandArgument(reader, commandWord, redirects.at(-1)));
    else {
      const { parts, range, assignment } = readCandidate(reader, /[A-Za-z_]\w*\[/y);
      if (assignment) assignments.push(assignment);
      else {
        const word = toArgument(parts, range);
        commandWord = { name: literalText(word) ?? "", range };
        words.push(word);
      }
    }
  }
  if (end === start) throw reader.unexpected("expected a command");
  reader.position = end;
  return { kind: "simple", assignments, words, redirects, range: reader.since(start) };
}

function readCommandArgument(reader: Reader, commandWord: CommandWord, redirect: Redirect | undefined): Word {
  const { name } = commandWord;
  if (!declarations.has(name) && !takeArrays.has(name)) return readArgument(reader, "expected a word");
  const { parts, range, assignment } = readCandidate(reader, undefined);
  if (assignment?.value.kind === "array") {
    if (redirect && redirect.range.start > commandWord.range.start) {
      throw new BashSyntaxError(
        `an array cannot follow a redirect among the arguments of \`${name}\``,
        range,
      );
    }
    return declarations.has(name) ? { ...makeWord(parts, range), assignment } : makeWord(parts, range);
  }
  const word = toArgument(parts, range);
  // Braces make several arguments of `name={a,b}`, so it is not one assignment.
  const expands = word.parts.some((part) => part.kind === "braceList" || part.kind === "braceRange");
  return assignment && declarations.has(name) && !expands ? { ...word, assignment } : word;
}

/** Reads a word. Where it starts with `subscripted`, which ends in `[`, spaces up to the `]` are part of it. */
function readSubscriptedParts(reader: Reader, subscripted: RegExp | undefined): WordPart[] {
  const start = reader.position;
  const opening = subscripted && reader.match(subscripted);
  if (!opening) return readParts(reader, contexts.word);
  const open = literal(opening, false, reader.since(start));
  const inside = readParts(reader, contexts.subscript);
  if (reader.peek() !== "]") throw reader.unclosed(start + opening.length - 1, "[", "]");
  return [open, ...inside, ...readParts(reader, contexts.word)];
}

function readCandidate(reader: Reader, subscripted: RegExp | undefined): Candidate {
  const start = reader.position;
  let parts = readSubscriptedParts(reader, subscripted);
  let target = splitAssignment(reader, parts, reader.since(start));
  if (target?.name && target.value.parts.length === 0 && reader.peek() === "(") {
    const array = readArray(reader);
    const rest = seesWord(reader) ? readParts(reader, contexts.word) : [];
    parts = [...parts, ...array.parts, ...rest];
    // Text after the closing parenthesis makes the whole value a string.
    target = rest.length > 0 ? splitAssignment(reader, parts, reader.since(start)) : target;
    const range = reader.since(start);
    if (target && rest.length === 0)
      return { parts, range, assignment: { ...target, value: array.value, range } };
  }
  const range = reader.since(start);
  return { parts, range, assignment: target?.name ? { ...target, range } : undefined };
}

/** Splits `name[index]+=value`. The name is empty in an array's element. */
function splitAssignment(
  reader: Reader,
  parts: readonly WordPart[],
  range: Range,
): (ArrayElement & { name: string }) | undefined {
  if (!holdsUnquoted(parts, "=")) return undefined;
  const flat = new Flat(parts, range);
  const name = /^[A-Za-z_]\w*/.exec(flat.text)?.[0] ?? "";
  const close = flat.text[name.length] === "[" ? flat.closingBracket(name.length) : -1;
  const targetEnd = Math.max(name.length, close + 1);
  const append = flat.text.startsWith("+=", targetEnd);
  if (targetEnd === 0 || (!append && flat.text[targetEnd] !== "=")) return undefined;
  const keyStart = name.length + 1;
  const index =
    close < 0
      ? undefined
      : toSubscript(flat.slice(keyStart, close), flat.range(keyStart, close), reader.session.depth);
  const valueStart = targetEnd + (append ? 2 : 1);
  const valueRange = { start: flat.range(valueStart - 1, valueStart).end, end: range.end };
  return {
    name,
    index,
    append,
    value: makeWord(markTildes(flat.slice(valueStart), "assignment"), valueRange),
  };
}

/** Reads `(...)` as an array, and also as the text that `eval` and `let` would receive. */
function readArray(reader: Reader): { value: ArrayLiteral; parts: WordPart[] } {
  const start = reader.position++;
  const elements: ArrayElement[] = [];
  const text: WordPart[][] = [[literal("(", true, reader.since(start))]];
  for (reader.skipLines(); !reader.eat(")"); reader.skipLines()) {
    if (reader.peek() === "") throw reader.unclosed(start, "(", ")");
    if (!seesWord(reader)) throw reader.unexpected("expected an array element or `)`");
    const elementStart = reader.position;
    if (elements.length > 0) text.push([literal(" ", true, reader.since(elementStart))]);
    const parts = readSubscriptedParts(reader, /\[/y);
    const range = reader.since(elementStart);
    const keyed = reader.text[elementStart] === "[" ? splitAssignment(reader, parts, range) : undefined;
    const value = keyed?.value ?? toArgument(parts, range, "value");
    elements.push({ index: keyed?.index, append: keyed?.append ?? false, value });
    text.push(parts);
  }
  text.push([literal(")", true, reader.since(reader.position - 1))]);
  return { value: { kind: "array", elements, range: reader.since(start) }, parts: text.flat() };
}
