/**
 * Regular expressions for rules. `readRegex` takes a pattern's pieces, such as `Single.pieces`, and the
 * other functions give Nushell for it. Those that can be wrong about a pattern return `Declined` for it.
 *
 *     const regex = readRegex(word.pieces, { dialect: "sed-basic", ignoreCase });
 *     if (regex instanceof Declined) return regex;
 *     regexTest(variable("it"), regex)         // $it starts-with "a"
 *
 * See `replace.ts` for substitution, `matches.ts` for extracting matches and `where.ts` for filters.
 */
import { Declined } from "../../declined.js";
import { may, May } from "../../model/traits.js";
import type { Block, Expr } from "../../nu/ast.js";
import { binary, bool, call, declare, list, pipe, variable } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { descendants, isAssertion, itemsOf, type Node, reject, sequence } from "../../syntax/regex/ast.js";
import { matchesCharacter } from "../../syntax/regex/characters.js";
import { withExtent } from "../../syntax/regex/extent.js";
import { groupCount, lengthOf, optionalGroups, type PlainText, plainText } from "../../syntax/regex/facts.js";
import { type Dialect, parsePattern } from "../../syntax/regex/parse.js";
import { needsRespelling, type PrintOptions, printRegex } from "../../syntax/regex/print.js";
import { expandSedEscapes } from "../../syntax/regex/read/escapes.js";
import type { ToolCall } from "../tool.js";
import { asText, literal, type Value } from "../value.js";
import {
  escapedForRegex,
  fillHoles,
  isFreeOf,
  isWrittenOut,
  joinRegex,
  joinText,
  orDeclined,
  parsePieces,
  type PatternPiece,
  REGEX_SPECIAL,
  unlessRejected,
} from "./holes.js";
import { readsRow } from "./where.js";

/** The text of a string or a `Value` is regex syntax. */
export type RegexPiece = string | Value | PatternPiece;

/** Set `newlines` if the subject may hold any. */
export interface RegexOptions extends PrintOptions {
  readonly dialect: Exclude<Dialect, "shell">;
  /** sed's `M` flag. */
  readonly multiline?: boolean | undefined;
  /** A value that is unknown is taken to mean the same in Nushell's syntax, and tests are operators. */
  readonly idiomatic?: boolean | undefined;
}

export interface Regex {
  readonly tree: Node;
  readonly holes: readonly Value[];
  readonly options: PrintOptions & Pick<RegexOptions, "idiomatic"> & { readonly dialect: Dialect };
  /** The regex, where its syntax is known only at run time. `tree` then shows only what is written around that. */
  readonly runTime?: Expr;
  /** `runTime` holds such a value as it is, and costs nothing to repeat. */
  readonly isSpliced?: boolean;
  /** A list of the only subjects that it matches, where that is known only at run time. */
  readonly texts?: Expr;
  /** The pattern as the script has it, which keeps its variables if Nushell reads it alike. */
  readonly original?: { readonly text: string; readonly parts: readonly Expr[] };
}

/** What the caller relies on, besides whether there is a match: where it ends, or also the groups' numbers. */
export type Need = "extent" | "groups";

const CONVERTERS: Readonly<Partial<Record<Dialect, string>>> = {
  basic: "basic-regex",
  "sed-basic": "basic-regex",
  extended: "extended-regex",
  "sed-extended": "extended-regex",
  bash: "extended-regex",
  awk: "awk-regex",
};

export function toPiece(piece: RegexPiece, quoted: boolean): PatternPiece {
  if (typeof piece === "string") return { value: literal(piece), quoted };
  return "quoted" in piece ? piece : { value: piece, quoted };
}

/** What is written out in Nushell's syntax, around the values as they are. */
function spliced(pieces: readonly PatternPiece[], options: RegexOptions): Expr | undefined {
  const tree = unlessRejected(() =>
    parsePieces(
      pieces,
      (value) => value.known === undefined || isFreeOf(value, REGEX_SPECIAL),
      (source) => parsePattern(source, options.dialect, options.multiline),
    ),
  );
  if (!tree || pieces.some(({ quoted }) => quoted)) return undefined;
  const holes = pieces.map(({ value }) => value);
  return joinRegex(fillHoles(printRegex(tree, options), holes, asText));
}

function runTimeRegex(pieces: readonly PatternPiece[], options: RegexOptions): Regex {
  const { dialect, multiline, ignoreCase, newlines } = options;
  const converter = CONVERTERS[dialect];
  if (!converter && dialect !== "perl") reject("is known only at run time");
  const sample = pieces.map(({ value, quoted }) =>
    quoted ? { quoted: value.known ?? "1" } : (value.known ?? "1"),
  );
  const tree = parsePattern(sample, dialect, multiline);
  if (needsRespelling(tree)) reject("has both a variable and repeats that Nushell misreads");
  const plain = options.idiomatic ? spliced(pieces, options) : undefined;
  if (plain) return { tree, holes: [], options, runTime: plain, isSpliced: true };
  const text = joinRegex(
    pieces.map(({ value, quoted }) => {
      if (quoted) return escapedForRegex(value);
      return isWrittenOut(value) && dialect.startsWith("sed-")
        ? expandSedEscapes(value.known)
        : asText(value);
    }),
  );
  const flags = (ignoreCase ? "i" : "") + (multiline ? "m" : "") + (newlines && !multiline ? "s" : "");
  const runTime = joinRegex([flags && `(?${flags})`, converter ? pipe(text, call(converter)) : text]);
  return { tree, holes: [], options, runTime };
}

export function readRegex(written: readonly RegexPiece[], options: RegexOptions): Regex | Declined {
  const pieces = written.map((piece) => toPiece(piece, options.dialect === "fixed"));
  const holes = pieces.map(({ value }) => value);
  const isKnown = holes.every(({ known }) => known !== undefined);
  return orDeclined(() => {
    const tree = parsePieces(
      pieces,
      (value) => isFreeOf(value, REGEX_SPECIAL),
      (source) => parsePattern(source, options.dialect, options.multiline),
    );
    if (!tree) return runTimeRegex(pieces, options);
    const regex = { tree, holes, options };
    if (!isKnown || holes.every(isWrittenOut)) return regex;
    return {
      ...regex,
      original: { text: holes.map(({ known }) => known).join(""), parts: holes.map(asText) },
    };
  });
}

/** The tree, in an order in which Nushell finds the match that the original finds. */
export function orderedTree(regex: Regex, need: Need): Node | Declined {
  const { tree, options } = regex;
  if (options.dialect === "perl") return tree;
  return orDeclined(() => {
    const ordered = withExtent("longest", tree, { ...options, keepGroups: need === "groups" });
    return regex.runTime && ordered !== tree
      ? reject("has both a variable and overlapping alternatives")
      : ordered;
  });
}

/** Prints `tree`, which is the regex's own or built from it. */
export function printTree(regex: Pick<Regex, "holes" | "options">, tree: Node): Expr {
  return joinRegex(fillHoles(printRegex(tree, regex.options), regex.holes, escapedForRegex));
}

/** The regex in Nushell's syntax, as a string. */
export function regexExpr(regex: Regex, need: Need): Expr | Declined {
  const tree = orderedTree(regex, need);
  return tree instanceof Declined ? tree : sourceOf(regex, tree);
}

/** The same, where it only matters whether there is a match. */
export function regexForTest(regex: Regex): Expr {
  return sourceOf(regex, regex.tree);
}

function sourceOf(regex: Regex, tree: Node): Expr {
  if (regex.runTime) return regex.runTime;
  const printed = printTree(regex, tree);
  const [, flags = "", text] =
    (printed.kind === "string" && /^(\(\?[ims]+\))?(.*)$/s.exec(printed.value)) || [];
  return regex.original && text === regex.original.text
    ? joinRegex([flags, ...regex.original.parts])
    : printed;
}

function plainOf(regex: Regex, tree = regex.tree): (PlainText & { text: Expr }) | undefined {
  const plain = regex.runTime ? undefined : plainText(tree);
  if (!plain) return undefined;
  const hasCase = plain.parts.some(
    (part) => typeof part !== "string" || part.toLowerCase() !== part.toUpperCase(),
  );
  if (regex.options.ignoreCase && hasCase) return undefined;
  return { ...plain, text: joinText(fillHoles(plain.parts, regex.holes, asText)) };
}

/** The text, if the pattern matches just one, anywhere. It may be empty. */
export function regexLiteral(regex: Regex): Expr | undefined {
  const plain = plainOf(regex);
  return plain && !plain.atStart && !plain.atEnd ? plain.text : undefined;
}

/** The texts of `^(?:a|b)$`. */
function wholeTexts(regex: Regex): Expr | undefined {
  const [start, middle, end, more] = itemsOf(regex.tree);
  if (!start || !end || more || middle?.kind !== "choice") return undefined;
  if (!isAssertion(start, "start") || !isAssertion(end, "end")) return undefined;
  const texts = middle.options.map((option) => plainOf(regex, sequence([start, option, end]))?.text);
  return texts.every((text) => text !== undefined) ? list(texts) : undefined;
}

/** Whether the string `subject` has a match: `==`, `in`, `starts-with`, `ends-with`, `str contains` or `=~`. */
export function regexTest(subject: Expr, regex: Regex): Expr {
  const texts = regex.texts ?? wholeTexts(regex);
  if (texts) return binary(subject, "in", texts);
  const plain = plainOf(regex);
  if (!plain) return binary(subject, "=~", regexForTest(regex));
  const { atStart, atEnd, text } = plain;
  if (atStart && atEnd) return binary(subject, "==", text);
  if (plain.parts.length === 0) return bool(true);
  if (atStart || atEnd) return binary(subject, atStart ? "starts-with" : "ends-with", text);
  const isWord = text.kind === "string" && !REGEX_SPECIAL.test(text.value);
  if (regex.options.idiomatic) return binary(subject, isWord ? "=~" : "has", text);
  // In a row condition, a command would need parentheses and take three times as long.
  return readsRow(subject) ? binary(subject, "has", text) : nu`${subject} | str contains ${text}`;
}

/** Each `can` is false only where that is certain. */
export interface RegexFacts {
  /** Those that are written out. A variable may add more. */
  readonly groupCount: number;
  /** The groups that take no part in some matches, for which Nushell gives null. */
  readonly optionalGroups: readonly number[];
  readonly canMatchEmpty: boolean;
  readonly canMatchNewline: boolean;
  /** It may have `^` or `$`. Word boundaries do not count. */
  readonly canBeAnchored: boolean;
  /** Nushell backtracks for word boundaries and back-references, and gives up on a subject of a megabyte. */
  readonly canBacktrack: boolean;
}

export function regexFacts({ tree, holes, runTime }: Regex): RegexFacts {
  const nodes = descendants(tree);
  const can = (test: (node: Node) => boolean): boolean => runTime !== undefined || nodes.some(test);
  return {
    groupCount: groupCount(tree),
    optionalGroups: optionalGroups(tree),
    canMatchEmpty: runTime !== undefined || lengthOf(tree, (index) => !mayBeEmpty(holes[index])).min === 0,
    canMatchNewline: can((node) =>
      node.kind === "hole" ? mayHoldNewline(holes[node.index]) : matchesCharacter(node, "\n"),
    ),
    canBeAnchored: can((node) => node.kind === "assertion" && !/word/i.test(node.at)),
    canBacktrack: can((node) =>
      node.kind === "assertion"
        ? /word/i.test(node.at)
        : node.kind === "backreference" || node.kind === "special",
    ),
  };
}

function mayBeEmpty(value: Value | undefined): boolean {
  return !value || may(value, May.beEmpty);
}

function mayHoldNewline(value: Value | undefined): boolean {
  return !value || may(value, May.holdNewline);
}

/** Converts a run-time regex once, in `before`, and not for each line. Other regexes need nothing. */
export function hoistRegex(
  regex: Regex,
  names: Pick<ToolCall, "freshName">,
): { before: Block; regex: Regex } {
  if (!regex.runTime || regex.isSpliced || regex.runTime.kind === "variable") return { before: [], regex };
  const name = names.freshName("regex");
  return { before: [declare("let", name, regex.runTime)], regex: { ...regex, runTime: variable(name) } };
}
