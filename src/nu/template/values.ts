/** A template's values and operators. */
import type { Expr, Parameter, PathMember } from "../ast.js";
import { NULL, bare, binary, bool, int, list, member, spread, str, variable } from "../build.js";
import { isBinaryOperator, precedence } from "../operators.js";
import { type Build, blockValue, buildAll } from "./holes.js";
import type { Scanner } from "./scanner.js";
import { parseStatements } from "./statements.js";
import { parseString } from "./strings.js";

const WORD = /[^\s|;,()[\]{}"'\0]+/y;
const NUMBER = /-?\d+(\.\d+)?(?=$|\.\.|[\s|;,)\]}])/y;
const LONE_HOLE = /\0(?!\.)/y;
const CONSTANTS: ReadonlyMap<string, Expr> = new Map([
  ["true", bool(true)],
  ["false", bool(false)],
  ["null", NULL],
]);

export const RECORD_START = /\{\s*(\.\.\.|([\w-]+|\0|"[^"]*"|'[^']*'|\$[\w.]+|\([^()]*\)):)/y;

export function parseOperators(scanner: Scanner, loosest = 0): Build<Expr> {
  let result = parseOperand(scanner);
  for (;;) {
    const operator = scanner.peek(/\s+\S+(?=\s)/y)?.trim() ?? "";
    if (!isBinaryOperator(operator) || precedence(operator) < loosest) return result;
    scanner.take(/\s+\S+\s+/y);
    const left = result;
    const right = parseOperators(scanner, precedence(operator) + (operator === "**" ? 0 : 1));
    result = (filling) => binary(left(filling), operator, right(filling));
  }
}

function parseOperand(scanner: Scanner): Build<Expr> {
  scanner.skipSpaces();
  if (!scanner.take(/not\s+/y)) return parseValue(scanner);
  const operand = parseOperand(scanner);
  return (filling) => ({ kind: "not", operand: operand(filling) });
}

/** An argument or list item: a hole there stands for any number of values. */
export function parseItems(scanner: Scanner): Build<Expr[]> {
  const hole = scanner.sees(LONE_HOLE) ? scanner.hole() : undefined;
  if (hole !== undefined) return (filling) => filling.values(hole);
  const isSpread = scanner.take(/\.\.\.(?=[$([{\0])/y);
  const value = parseValue(scanner);
  return (filling) => [isSpread ? spread(value(filling)) : value(filling)];
}

export function parseValue(scanner: Scanner): Build<Expr> {
  const from = scanner.sees(/\.\.<?[-\d$(\0]/y) ? undefined : parsePath(scanner);
  if (from && !scanner.sees("..")) return from;
  let dots = scanner.take(/\.\.<?/y);
  let next: Build<Expr | undefined> | undefined;
  let to = parseBound(scanner);
  if (scanner.sees("..")) [next, dots, to] = [to, scanner.take(/\.\.<?/y), parseBound(scanner)];
  return (filling) => ({
    kind: "range",
    from: from?.(filling),
    ...(next && { next: next(filling) }),
    to: to?.(filling),
    exclusive: dots === "..<",
  });
}

function parseBound(scanner: Scanner): Build<Expr> | undefined {
  return scanner.sees(/[-\d$(\0]/y) ? parsePath(scanner) : undefined;
}

export function parsePath(scanner: Scanner): Build<Expr> {
  let result = parsePrimary(scanner);
  while (scanner.take(/\.(?!\.)/y)) {
    const target = result;
    const key = parseKey(scanner);
    const optional = scanner.take("?") !== undefined;
    result = (filling) => member(target(filling), key(filling), optional);
  }
  return result;
}

function parseKey(scanner: Scanner): Build<PathMember["key"]> {
  const word = scanner.take(/[\w-]+/y);
  if (word !== undefined) return () => (/^\d+$/.test(word) ? Number(word) : word);
  const key = parsePrimary(scanner);
  return (filling) => {
    const node = key(filling);
    if (node.kind === "int") return Number(node.value);
    return node.kind === "string" ? node.value : filling.fail("a cell path takes only literal members");
  };
}

function parsePrimary(scanner: Scanner): Build<Expr> {
  const hole = scanner.hole();
  if (hole !== undefined) return (filling) => filling.value(hole);
  const string = parseString(scanner, () => parseParentheses(scanner));
  if (string) return string;
  if (scanner.take("$")) {
    const name = scanner.nameHole() ?? scanner.resolve(scanner.expect(/\w+/y, "a variable's name"));
    return (filling) => variable(name(filling));
  }
  if (scanner.sees("(")) return parseParentheses(scanner);
  if (scanner.take("[")) return parseList(scanner);
  if (scanner.sees(RECORD_START) || scanner.sees(/\{\s*\}/y)) return parseRecord(scanner);
  if (scanner.sees("{")) return parseClosure(scanner);
  const literal = parseLiteral(scanner);
  return () => literal;
}

function parseLiteral(scanner: Scanner): Expr {
  const number = scanner.take(NUMBER);
  if (number) return number.includes(".") ? { kind: "float", value: Number(number) } : int(BigInt(number));
  const word = scanner.take(/0[xob]\[[\da-f ]*\]/iy) ?? scanner.expect(WORD, "a value");
  if (scanner.sees(/[\0"'(]/y)) scanner.fail("a space after a bare word");
  return CONSTANTS.get(word) ?? bare(word);
}

function parseParentheses(scanner: Scanner): Build<Expr> {
  scanner.take("(");
  const body = parseStatements(scanner);
  scanner.expect(")", "`)`");
  return (filling) => blockValue(body(filling));
}

/** Reads entries, separated by blanks or commas, up to a closing bracket. */
export function parseUntil<Entry>(scanner: Scanner, closing: string, parseEntry: () => Entry): Entry[] {
  const entries: Entry[] = [];
  for (;;) {
    scanner.take(/[\s,]*/y);
    if (scanner.take(closing)) return entries;
    entries.push(parseEntry());
  }
}

function parseList(scanner: Scanner): Build<Expr> {
  const items = parseUntil(scanner, "]", () => parseItems(scanner));
  return (filling) => list(buildAll(items, filling));
}

function parseRecord(scanner: Scanner): Build<Expr> {
  scanner.take("{");
  const entries = parseUntil(scanner, "}", () => {
    const key = scanner.take("...") ? undefined : parseRecordKey(scanner);
    return { key, value: parseValue(scanner) };
  });
  return (filling) => ({
    kind: "record",
    entries: entries.map(({ key, value }) => ({ key: key?.(filling), value: value(filling) })),
  });
}

function parseRecordKey(scanner: Scanner): Build<Expr> {
  const word = scanner.take(/[\w-]+/y);
  const key = word === undefined ? parsePath(scanner) : () => str(word);
  scanner.expect(/:\s*/y, "`:`");
  return key;
}

export function parseClosure(scanner: Scanner): Build<Expr> {
  return scanner.scoped(() => {
    scanner.expect(/\{\s*/y, "`{`");
    const parameters = scanner.take("|") ? parseUntil(scanner, "|", () => parseParameter(scanner)) : [];
    const body = parseStatements(scanner);
    scanner.expect("}", "`}`");
    return (filling) => ({
      kind: "closure",
      parameters: parameters.map((each) => each(filling)),
      body: body(filling),
    });
  });
}

function parseParameter(scanner: Scanner): Build<Parameter> {
  const isRest = scanner.take("...");
  const name = scanner.binder()();
  const form = isRest ? "rest" : parseOptionality(scanner);
  const type = parseType(scanner);
  return (filling) => ({ name: name(filling), form, ...type });
}

function parseOptionality(scanner: Scanner): Parameter["form"] {
  return scanner.take("?") ? "optional" : "required";
}

export function parseType(scanner: Scanner): { type?: string } {
  return scanner.take(/:\s*/y) ? { type: scanner.expect(/[\w-]+(<[^=|]*>)?/y, "a type") } : {};
}
