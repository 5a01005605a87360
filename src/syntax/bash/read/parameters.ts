/** Reads `${...}`. */
import type { Parameter, ParameterOperation, Word, WordPart } from "../ast.js";
import { literal, makeWord } from "../words.js";
import { toArithmetic, toSubscript } from "./arithmetic.js";
import { Flat } from "./flat.js";
import { type Context, contexts, readParts } from "./parts.js";
import type { Reader } from "./reader.js";
import { markTildes } from "./tildes.js";

type Reference = Pick<Parameter, "name" | "index" | "indirect" | "operation">;

export function readName(reader: Reader): string | undefined {
  let name = reader.match(/[A-Za-z_]\w*/y);
  while (name !== undefined && reader.match(/\\\n(?=\w)/y)) name += reader.match(/\w+/y) ?? "";
  return name;
}

/** Starts after the `${`. */
export function readBracedParameter(reader: Reader, start: number, quoted: boolean): WordPart {
  const reference = readReference(reader, quoted);
  if (typeof reference !== "string" && reader.eat("}")) {
    return { kind: "parameter", ...reference, quoted, range: reader.since(start) };
  }
  readParts(reader, contexts.operand);
  if (!reader.eat("}")) throw reader.unclosed(start, "${", "}");
  const reason =
    typeof reference === "string" ? reference : "bash has no such operator after a name in `${...}`";
  return { kind: "badSubstitution", reason, quoted, range: reader.since(start) };
}

/** A string is the reason why bash will refuse the expansion. */
function readReference(reader: Reader, quoted: boolean): Reference | string {
  reader.skipContinuations();
  const prefix = reader.match(/#(?=\w|[@*#?$!-]\})|!(?=[\w@*#?])/y);
  const variable = readName(reader);
  const name = variable ?? reader.match(/\d+|[@*#?!-]|\$(?![({])/y)?.replace(/^0+(?=\d)/, "");
  if (name === undefined) return "`${` is not followed by a parameter's name";
  reader.skipContinuations();
  const wildcard = prefix === "!" && variable ? reader.match(/[@*](?=\})/y) : undefined;
  if (wildcard)
    return { name, index: wildcard === "@" ? "@" : "*", indirect: false, operation: { kind: "names" } };
  const hasIndex = variable !== undefined && reader.eat("[");
  const index = hasIndex ? readIndex(reader) : undefined;
  if (hasIndex && !index) return "the subscript is empty or lacks its `]`";
  if (prefix === "#") return { name, index, indirect: false, operation: { kind: "length" } };
  if (prefix === "!" && typeof index === "string" && reader.peek() === "}") {
    return { name, index, indirect: false, operation: { kind: "keys" } };
  }
  return { name, index, indirect: prefix === "!", operation: readOperation(reader, quoted) };
}

function readIndex(reader: Reader): Parameter["index"] {
  if (reader.eat("@]")) return "@";
  if (reader.eat("*]")) return "*";
  const start = reader.position;
  const parts = readParts(reader, contexts.parameterSubscript);
  const range = reader.since(start);
  return reader.eat("]") && parts.length > 0 ? toSubscript(parts, range, reader.session.depth) : undefined;
}

const caseChanges = { "^": "upper", ",": "lower", "~": "toggle" } as const;

function readOperation(reader: Reader, quoted: boolean): ParameterOperation | undefined {
  if (reader.peek() === "}") return undefined;
  const colon = reader.match(/:(?!\})/y) !== undefined;
  const operator = reader.eatOneOf(["-", "=", "?", "+"]);
  if (operator) {
    const word = readOperand(reader, quoted ? contexts.quotedOperand : contexts.operand);
    return { kind: "fallback", operator, colon, word };
  }
  if (colon) return readSlice(reader);
  if (reader.eat("/")) return readReplacement(reader);
  const trim = reader.eatOneOf(["#", "%"]);
  if (trim) {
    const longest = reader.eat(trim);
    return { kind: "trim", side: trim === "#" ? "start" : "end", longest, pattern: readOperand(reader) };
  }
  const change = reader.eatOneOf(["^", ",", "~"]);
  if (change) {
    const all = reader.eat(change);
    return {
      kind: "case",
      to: caseChanges[change],
      all,
      pattern: reader.peek() === "}" ? undefined : readOperand(reader),
    };
  }
  const letter = reader.match(/@[QEPAKakUuL]/y)?.slice(1);
  return letter ? { kind: "transform", letter } : undefined;
}

function readOperand(reader: Reader, context: Context = contexts.operand): Word {
  const start = reader.position;
  return makeWord(markTildes(readParts(reader, context), "value"), reader.since(start));
}

function readAnchor(reader: Reader): "all" | "start" | "end" | "first" {
  if (reader.eat("/")) return "all";
  if (reader.eat("#")) return "start";
  return reader.eat("%") ? "end" : "first";
}

function readReplacement(reader: Reader): ParameterOperation {
  const where = readAnchor(reader);
  const start = reader.position;
  // After `//`, a slash cannot end an empty pattern: it starts the pattern.
  const slash = where === "all" && reader.eat("/") ? [literal("/", false, reader.since(start))] : [];
  const parts = [...slash, ...readParts(reader, contexts.searchPattern)];
  const pattern = makeWord(markTildes(parts, "value"), reader.since(start));
  reader.eat("/");
  return { kind: "replace", where, pattern, replacement: readOperand(reader) };
}

function readSlice(reader: Reader): ParameterOperation {
  const start = reader.position;
  const flat = new Flat(readParts(reader, contexts.slice), reader.since(start));
  const colon = separatingColon(flat.text);
  const { depth } = reader.session;
  return {
    kind: "slice",
    offset: toArithmetic(flat.slice(0, colon), flat.range(0, colon), depth),
    length:
      colon === undefined ? undefined : toArithmetic(flat.slice(colon + 1), flat.range(colon + 1), depth),
  };
}

/** The first colon that belongs to no `?`. */
function separatingColon(text: string): number | undefined {
  let conditionals = 0;
  for (const { 0: character, index } of text.matchAll(/[?:]/g)) {
    if (character === "?") conditionals++;
    else if (conditionals-- === 0) return index;
  }
  return undefined;
}
