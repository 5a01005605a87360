/** Reads what starts with `$`, a backtick, `<(` or `>(`. */
import type { List, WordPart } from "../ast.js";
import { toArithmetic } from "./arithmetic.js";
import { readBracedParameter, readName } from "./parameters.js";
import { contexts, readParts } from "./parts.js";
import { deferredReason, type Reader } from "./reader.js";
import { readList } from "./statements.js";

/** Gives undefined, and consumes nothing, where the `$` is ordinary text. */
export function readDollar(reader: Reader, quoted: boolean): WordPart[] | undefined {
  const start = reader.position++;
  reader.skipContinuations();
  const name = reader.match(/[\d@*#?$!-]/y) ?? readName(reader);
  if (name !== undefined) {
    const range = reader.since(start);
    return [
      { kind: "parameter", name, index: undefined, indirect: false, operation: undefined, quoted, range },
    ];
  }
  if (reader.sees(/[{([]/y)) return [reader.nested(start, () => readBracketed(reader, start, quoted))];
  reader.position = start;
  return undefined;
}

function readBracketed(reader: Reader, start: number, quoted: boolean): WordPart {
  if (reader.eat("{")) return readBracedParameter(reader, start, quoted);
  const parts = reader.eat("[") ? readOldArithmetic(reader, start) : readDoubleParentheses(reader);
  if (parts) {
    const range = reader.since(start);
    return {
      kind: "arithmeticExpansion",
      expression: toArithmetic(parts, range, reader.session.depth),
      quoted,
      range,
    };
  }
  reader.position++;
  const body = readSubstitutionBody(reader, start, "$(");
  return { kind: "commandSubstitution", body, quoted, range: reader.since(start) };
}

function readOldArithmetic(reader: Reader, start: number): WordPart[] {
  const parts = readParts(reader, contexts.oldArithmetic);
  if (!reader.eat("]")) throw reader.unclosed(start, "$[", "]");
  return parts;
}

/** The inside of `(( ... ))`. Consumes nothing where `((` is absent or opens two subshells, as in `((a); b)`. */
export function readDoubleParentheses(reader: Reader): WordPart[] | undefined {
  const start = reader.position;
  if (reader.notArithmetic.has(start) || !reader.eat("((")) return undefined;
  const parts = readParts(reader, contexts.arithmetic);
  if (reader.eat("))")) return parts;
  if (reader.peek() === "") throw reader.unclosed(start, "((", "))");
  reader.chargeRereading(start, reader.position);
  reader.notArithmetic.add(start);
  reader.position = start;
  return undefined;
}

export function readProcessSubstitution(reader: Reader): WordPart[] | undefined {
  const start = reader.position;
  const opener = reader.eatOneOf(["<(", ">("]);
  if (!opener) return undefined;
  const body = reader.nested(start, () => readSubstitutionBody(reader, start, opener));
  return [
    { kind: "processSubstitution", direction: opener === "<(" ? "<" : ">", body, range: reader.since(start) },
  ];
}

function readSubstitutionBody(reader: Reader, start: number, opener: string): List {
  const outer = reader.scope;
  reader.scope = { comments: [], heredocs: [], kind: "substitution" };
  const body = readList(reader);
  if (!reader.eat(")")) throw reader.unclosed(start, opener, ")");
  for (const heredoc of reader.scope.heredocs) outer.heredocs.push(heredoc);
  reader.scope = outer;
  return body;
}

/** Bash parses the inside of backticks only when it runs them, after taking out one level of backslashes. */
export function readBackticks(reader: Reader, quoted: boolean, inDoubleQuotes: boolean): WordPart {
  const start = reader.position++;
  const escapable = inDoubleQuotes ? /\\[$`\\"]/y : /\\[$`\\]/y;
  const omitted: number[] = [];
  while (!reader.eat("`")) {
    if (reader.peek() === "") throw reader.unclosed(start, "`", "`");
    if (reader.sees(escapable)) omitted.push(reader.position);
    else if (reader.sees(/\\\n/y)) omitted.push(reader.position, reader.position + 1);
    reader.position += reader.peek() === "\\" ? 2 : 1;
  }
  const range = reader.since(start);
  const inside = reader.derive(start + 1, reader.position - 1, omitted);
  try {
    return { kind: "commandSubstitution", body: reader.nested(start, () => readList(inside)), quoted, range };
  } catch (error) {
    return { kind: "badSubstitution", reason: deferredReason(error), quoted, range };
  }
}
