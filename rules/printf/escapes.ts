/** Backslash escapes: resolved now in literal text, and by a helper where a variable may hold one. */
import { isUtf8 } from "node:buffer";
import { Declined, mapOrDecline } from "../../src/declined.js";
import { asText, joinValues, literal, textValue, type Value } from "../../src/engine/value.js";
import { ANY_TEXT, choicesOf, may, May } from "../../src/model/traits.js";
import type { Statement } from "../../src/nu/ast.js";
import { call, pipe } from "../../src/nu/build.js";
import { contains } from "../../src/nu/walk.js";

/** `argument` is printf's `%b`. */
export type Dialect = "echo" | "argument" | "format";

export interface Expanded {
  readonly value: Value;
  /** It holds `\c`, which ends all output. */
  readonly stops: "yes" | "no" | "maybe";
}

const SHARED = String.raw`x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|U[\da-fA-F]{1,8}|[abeEfnrtv\\]`;
const PIECES: Readonly<Record<Dialect, RegExp>> = {
  echo: new RegExp(String.raw`\\(0[0-7]{0,3}|c|${SHARED})|[^][^\\]*`, "g"),
  argument: new RegExp(String.raw`\\(0?[0-7]{1,3}|c|${SHARED})|[^][^\\]*`, "g"),
  format: new RegExp(String.raw`\\([0-7]{1,3}|["'?]|${SHARED})|[^][^\\]*`, "g"),
};
const HELPERS = { echo: "unescape", argument: "unescape-argument", format: "unescape-format" } as const;
const NAMED: Readonly<Record<string, number>> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
  E: 27,
};
/** An escape that the text after it could complete. */
const OPEN_END = /(?<!\\)(\\\\)*\\([0-7]{1,2}|0[0-7]{2}|x\w?|u\w{0,3}|U\w{0,7})?$/;

export function resolveEscapes(text: string, dialect: Dialect): { text: string; stops: boolean } | Declined {
  const pieces = Array.from(text.matchAll(PIECES[dialect]));
  const stop = pieces.findIndex(([, code]) => code === "c");
  const kept = stop < 0 ? pieces : pieces.slice(0, stop);
  const bytes = Buffer.concat(kept.map(([piece, code]) => (code ? bytesOf(code) : Buffer.from(piece))));
  if (!isUtf8(bytes)) return new Declined("it writes bytes that are not UTF-8 text");
  return { text: bytes.toString(), stops: stop >= 0 };
}

function bytesOf(code: string): Uint8Array {
  if (/^\d/.test(code)) return Uint8Array.of(parseInt(code, 8));
  if (code.length === 1) return Uint8Array.of(NAMED[code] ?? code.charCodeAt(0));
  const number = parseInt(code.slice(1), 16);
  if (code.startsWith("x")) return Uint8Array.of(number);
  const isCharacter = number < 0xd800 || (number > 0xdfff && number <= 0x10ffff);
  return isCharacter ? Buffer.from(String.fromCodePoint(number)) : Uint8Array.of(0xff);
}

function isLiteral(piece: Value): boolean {
  return piece.expr.kind === "string";
}

/** Declines where escapes that are completed at run time can spell any byte, as in `printf "\\x$hex"`. */
export function checkBytes(pieces: readonly Value[], dialect: Dialect): Declined | undefined {
  const choices = choicesOf(joinValues(pieces));
  const isSpelled = (node: Statement): boolean => node.kind === "string" && node.value.endsWith("\\x");
  const spellsBytes = mergeLiterals(pieces).some((piece, index, all) =>
    isLiteral(piece)
      ? index < all.length - 1 && OPEN_END.test(piece.known ?? "")
      : contains(piece.expr, isSpelled),
  );
  if (spellsBytes && !choices) return new Declined("its escapes can spell bytes that are not UTF-8 text");
  const computed = (choices ? [joinValues(pieces)] : pieces).filter((piece) => !isLiteral(piece));
  for (const text of computed.flatMap((piece) => choicesOf(piece) ?? [])) {
    const resolved = resolveEscapes(text, dialect);
    if (resolved instanceof Declined) return resolved;
    if (resolved.text.startsWith("\uFEFF")) return new Declined("it writes a byte-order mark");
  }
  return undefined;
}

/** Expands the escapes in the text that `pieces` make up. */
export function expandEscapes(pieces: readonly Value[], dialect: Dialect): Expanded | Declined {
  const declined = checkBytes(pieces, dialect);
  if (declined) return declined;
  const whole = joinValues(pieces);
  const now = whole.known === undefined ? undefined : resolveEscapes(whole.known, dialect);
  if (now instanceof Declined) return now;
  if (now && (now.stops || isLiteral(whole)))
    return { value: literal(now.text), stops: now.stops ? "yes" : "no" };
  const merged = mergeLiterals(pieces);
  const isOpen = merged.slice(0, -1).some((piece) => OPEN_END.test(piece.known ?? ""));
  if (!isOpen && merged.every((piece) => isLiteral(piece) || !may(piece, May.holdBackslash)))
    return resolveLiterals(merged, dialect);
  const mayStop = merged.some(
    (piece) =>
      may(piece, May.holdBackslash) && (choicesOf(piece)?.some((text) => text.includes("\\c")) ?? true),
  );
  const simplified = isOpen ? merged : simplifyLiterals(merged, dialect);
  if (simplified instanceof Declined) return simplified;
  const source = joinValues(simplified);
  const helper = helperFor(source, dialect);
  if (helper instanceof Declined) return helper;
  const expr = pipe(asText(source), call(helper));
  return {
    value: now ? { ...literal(now.text), expr } : textValue(expr, ANY_TEXT | May.endInNewline),
    stops: mayStop && dialect !== "format" ? "maybe" : "no",
  };
}

/** The plainest helper that is right, so that a script with colour codes needs only one. */
function helperFor(value: Value, dialect: Dialect): string | Declined {
  const choices = choicesOf(value);
  if (!choices) return HELPERS[dialect];
  for (const text of choices) {
    const plain = resolveEscapes(text, "echo");
    if (plain instanceof Declined) return plain;
    const own = resolveEscapes(text, dialect);
    if (own instanceof Declined) return own;
    if (plain.text !== own.text) return HELPERS[dialect];
  }
  return HELPERS.echo;
}

export function mergeLiterals(pieces: readonly Value[]): Value[] {
  const merged: Value[] = [];
  for (const piece of pieces) {
    const last = merged.at(-1);
    if (last && isLiteral(last) && isLiteral(piece)) merged[merged.length - 1] = joinValues([last, piece]);
    else merged.push(piece);
  }
  return merged;
}

function resolveLiterals(pieces: readonly Value[], dialect: Dialect): Expanded | Declined {
  const resolved: Value[] = [];
  for (const piece of pieces) {
    const now = isLiteral(piece) ? resolveEscapes(piece.known ?? "", dialect) : undefined;
    if (now instanceof Declined) return now;
    resolved.push(now && now.text !== piece.known ? literal(now.text) : piece);
    if (now?.stops) return { value: joinValues(resolved), stops: "yes" };
  }
  return { value: joinValues(resolved), stops: "no" };
}

/** Resolves the literal pieces that the helper will then leave alone, as `"\n"` reads better than `"\\n"`. */
function simplifyLiterals(pieces: readonly Value[], dialect: Dialect): Value[] | Declined {
  return mapOrDecline(pieces, (piece, index) => {
    if (!isLiteral(piece) || piece.known === undefined) return piece;
    const before = pieces[index - 1];
    const mayContinue = before && before.known === undefined && may(before, May.holdBackslash);
    if (mayContinue && piece.known.startsWith("\\")) return piece;
    const now = resolveEscapes(piece.known, dialect);
    if (now instanceof Declined) return now;
    return now.stops || now.text.includes("\\") ? piece : literal(now.text);
  });
}
