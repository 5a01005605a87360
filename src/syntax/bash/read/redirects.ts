/** Reads redirects and the bodies of heredocs. */
import type { Redirect, Word, WordPart } from "../ast.js";
import { literal, makeWord } from "../words.js";
import { resolveEscapes } from "./ansi-c.js";
import { contexts, readParts } from "./parts.js";
import { deferredReason, type Reader } from "./reader.js";
import { readArgument, readRawWord, readValue } from "./word.js";

const redirectStart = /(?:\d{1,9}|\{[A-Za-z_]\w*(?:\[[^\s\]]{1,99}\])?\})?(?=(?:\\\n)?[<>](?!\())|(?=&>)/y;
const operators = ["<<<", "<<-", "<<", "<>", "<&", "<", ">>", ">|", ">&", ">", "&>>", "&>"] as const;
const quoting = /\\([^])|\$'((?:[^'\\]|\\[^])*)'|'([^']*)'|\$?"((?:[^"\\]|\\[^])*)"/g;

interface Heredoc {
  readonly delimiter: string;
  readonly expands: boolean;
  readonly stripsTabs: boolean;
}

function descriptorOf(prefix: string): Redirect["descriptor"] {
  if (prefix === "") return undefined;
  return prefix.startsWith("{") ? prefix.slice(1, -1) : Number(prefix);
}

export function readRedirect(reader: Reader): Redirect | undefined {
  const start = reader.position;
  const prefix = reader.match(redirectStart);
  if (prefix === undefined) return undefined;
  reader.skipContinuations();
  const operator = reader.eatOneOf(operators) ?? ">";
  const descriptor = descriptorOf(prefix);
  reader.skipBlanks();
  const expectation = `expected a word after \`${operator}\``;
  if (!operator.endsWith("&") && reader.sees(redirectStart)) throw reader.unexpected(expectation);
  if (operator !== "<<" && operator !== "<<-") {
    const target = operator === "<<<" ? readValue(reader, expectation) : readArgument(reader, expectation);
    return { operator, descriptor, target, range: reader.since(start) };
  }
  const written = readRawWord(reader, expectation);
  const heredoc = {
    delimiter: removeQuotes(written),
    expands: !/['"\\]/.test(written),
    stripsTabs: operator === "<<-",
  };
  const range = reader.since(start);
  const redirect = { operator: "<<" as const, descriptor, target: makeWord([], range), range };
  reader.scope.heredocs.push(() => (redirect.target = readHeredoc(reader, heredoc)));
  return redirect;
}

function removeQuotes(written: string): string {
  return written.replace(quoting, (_, escaped?: string, ansi?: string, single?: string, double?: string) => {
    if (ansi !== undefined) return resolveEscapes(ansi);
    return escaped ?? single ?? double?.replace(/\\([$`"\\])/g, "$1") ?? "";
  });
}

function readHeredoc(reader: Reader, heredoc: Heredoc): Word {
  const start = reader.position;
  const { end, omitted } = skipBody(reader, heredoc);
  const range = reader.range(start, end);
  const body = reader.derive(start, end, omitted);
  const parts = heredoc.expands ? expandBody(reader, body) : [literal(body.text, true, range)];
  // The end of the script also ends a heredoc, and bash completes its last line.
  const ending = body.text === "" || body.text.endsWith("\n") ? "" : "\n";
  const needsEnding = ending !== "" || parts.length === 0;
  return makeWord(needsEnding ? [...parts, literal(ending, true, reader.range(end, end))] : parts, range);
}

/** Bash reads a body's expansions only when it runs the command. */
function expandBody(reader: Reader, body: Reader): WordPart[] {
  body.scope = { ...body.scope, kind: "heredoc" };
  try {
    return reader.nested(reader.position, () => readParts(body, contexts.heredoc));
  } catch (error) {
    return [
      {
        kind: "badSubstitution",
        reason: deferredReason(error),
        quoted: true,
        range: body.range(0, body.text.length),
      },
    ];
  }
}

/** Moves past the delimiter. Gives the body's end, and the positions of its stripped tabs and line continuations. */
function skipBody(reader: Reader, heredoc: Heredoc): { end: number; omitted: number[] } {
  const { delimiter } = heredoc;
  const omitted: number[] = [];
  while (reader.peek() !== "") {
    const [end, omittedBefore] = [reader.position, omitted.length];
    while (heredoc.stripsTabs && reader.peek() === "\t") omitted.push(reader.position++);
    const textStart = reader.position;
    const line = readLine(reader, heredoc.expands, omitted);
    // In a substitution, bash lets the closing parenthesis share the delimiter's line.
    const endsEarly =
      reader.scope.kind === "substitution" &&
      line.startsWith(delimiter) &&
      line.includes(")", delimiter.length);
    if (endsEarly) reader.position = textStart + delimiter.length;
    if (endsEarly || line === delimiter) return { end, omitted: omitted.slice(0, omittedBefore) };
  }
  return { end: reader.position, omitted };
}

function readLine(reader: Reader, joinsLines: boolean, omitted: number[]): string {
  for (let line = ""; ;) {
    const text = reader.match(/[^\n]*/y) ?? "";
    let backslashes = 0;
    while (text[text.length - 1 - backslashes] === "\\") backslashes++;
    if (!reader.eat("\n") || !joinsLines || backslashes % 2 === 0) return line + text;
    omitted.push(reader.position - 2, reader.position - 1);
    line += text.slice(0, -1);
  }
}
