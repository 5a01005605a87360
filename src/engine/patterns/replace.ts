/**
 * Substitution, as one `str replace` stage:
 *
 *     const replacement = readReplacement(word.pieces, "sed");
 *     if (replacement instanceof Declined) return replacement;
 *     return replaceStage(regex, replacement, { all: true });
 */
import { Declined } from "../../declined.js";
import type { Expr } from "../../nu/ast.js";
import { bare, call, closure, pipe, variable } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { mentions } from "../../nu/walk.js";
import {
  ANY,
  assertion,
  choice,
  contains,
  type Node,
  repeat,
  sequence,
  withoutGroups,
} from "../../syntax/regex/ast.js";
import type { SourcePiece } from "../../syntax/regex/read/scanner.js";
import {
  parseReplacement,
  printReplacement,
  type ReplacementDialect,
  type ReplacementPart,
} from "../../syntax/regex/replacement.js";
import type { ToolCall } from "../tool.js";
import { asText, type Value } from "../value.js";
import {
  fillHoles,
  isFreeOf,
  isWrittenOut,
  joinText,
  orDeclined,
  type PatternPiece,
  piped,
} from "./holes.js";
import {
  orderedTree,
  printTree,
  type Regex,
  regexExpr,
  regexFacts,
  regexLiteral,
  type RegexPiece,
  toPiece,
} from "./regex.js";

export interface Replacement {
  readonly parts: readonly ReplacementPart[];
  readonly holes: readonly Value[];
  /** The holes whose `&` and `\1` must be read at run time, and the helper that does it. */
  readonly live: ReadonlySet<Value>;
  readonly converter: string;
}

export interface ReplaceOptions {
  readonly all?: boolean | undefined;
  /** Start at this match, counting from 1. */
  readonly occurrence?: number | undefined;
}

/** A script that writes `\\&` or `\\/` escapes its values for a replacement. */
const ESCAPING = /\\\\[&/\\]|\\&/;

type Style = Pick<ToolCall, "idiomatic" | "assume" | "scriptHolds">;

/** Whether a value may be taken to hold no `&` or backslash that sed or awk is meant to read. */
export function isPlainText(call: Style): boolean {
  return call.idiomatic && !call.scriptHolds(ESCAPING) && call.assume("well-formed-data");
}

/** The pieces of a replacement, with its values as plain text where the style allows that. */
export function assumedPlain(call: Style, written: readonly RegexPiece[]): readonly RegexPiece[] {
  const pieces = written.map((piece) => toPiece(piece, false));
  const isLive = ({ value }: PatternPiece): boolean => value.known === undefined && !isFreeOf(value, /[\\&]/);
  if (!pieces.some(isLive) || !isPlainText(call)) return written;
  return pieces.map((piece) => (isLive(piece) ? { ...piece, quoted: true } : piece));
}

/** In bash, `&` in a value that is unknown stays text, as it did before version 5.2. */
export function readReplacement(
  written: readonly RegexPiece[],
  dialect: ReplacementDialect,
): Replacement | Declined {
  const pieces = written.map((piece) => toPiece(piece, false));
  const live = new Set<Value>();
  const source = pieces.map(({ value, quoted }, hole): SourcePiece => {
    const isPlain = quoted || isFreeOf(value, /[\\&]/);
    if (value.known !== undefined && (isWrittenOut(value) || !isPlain))
      return quoted ? { quoted: value.known } : value.known;
    if (!isPlain && dialect !== "bash") live.add(value);
    return { hole };
  });
  const parts = orDeclined(() => parseReplacement(source, dialect));
  if (parts instanceof Declined) return parts;
  const converter = dialect === "awk" ? "awk-replacement" : "sed-replacement";
  return { parts, holes: pieces.map(({ value }) => value), live, converter };
}

/** The text, if it does not depend on the match. */
export function replacementLiteral({ parts, holes, live }: Replacement): Expr | undefined {
  const texts = parts.map((part) => {
    if (part.kind === "text") return part.text;
    return part.kind === "hole" ? part.index : undefined;
  });
  const isPlain = live.size === 0 && texts.every((text) => text !== undefined);
  return isPlain ? joinText(fillHoles(texts, holes, asText)) : undefined;
}

function highestGroup({ parts }: Replacement): number {
  return Math.max(0, ...parts.map((part) => (part.kind === "group" ? part.index : 0)));
}

function changeCase(text: string | Expr, letter: string): string | Expr {
  const isUpper = letter.toUpperCase() === "U";
  const change = call(isUpper ? "str uppercase" : "str lowercase");
  const isWhole = letter === letter.toUpperCase();
  if (typeof text !== "string")
    return pipe(text, isWhole ? change : nu`str replace --regex '^.' { ${change} }`);
  return text.replace(isWhole ? /.+/su : /./su, (part) =>
    isUpper ? part.toUpperCase() : part.toLowerCase(),
  );
}

/** A closure, for a replacement that changes case or holds text that may have a `$`. */
function computedReplacement(regex: Regex, replacement: Replacement): Expr {
  const { parts, holes } = replacement;
  const names = Array.from({ length: highestGroup(replacement) }, (_, at) => {
    let name = `group${at + 1}`;
    while (holes.some(({ expr }) => mentions([expr], name))) name += "_";
    return name;
  });
  const { optionalGroups } = regexFacts(regex);
  const textOf = (part: Exclude<ReplacementPart, { kind: "case" }>): string | Expr => {
    if (part.kind === "text") return part.text;
    if (part.kind === "hole") return joinText(fillHoles([part.index], holes, asText));
    const group = variable(names[part.index - 1] ?? "in");
    return regex.runTime || optionalGroups.includes(part.index) ? nu`${group} | default ""` : group;
  };
  const pieces: (string | Expr)[] = [];
  let [lasting, once] = ["", ""];
  for (const part of parts) {
    if (part.kind !== "case") {
      pieces.push([lasting, once].filter(Boolean).reduce(changeCase, textOf(part)));
      once = "";
    } else if (/[ul]/.test(part.letter)) once = part.letter;
    else [lasting, once] = [part.letter === "E" ? "" : part.letter, ""];
  }
  return closure(names, [joinText(pieces)]);
}

function replacementExpr(regex: Regex, replacement: Replacement): Expr | Declined {
  const { parts, holes, live, converter } = replacement;
  const changesCase = parts.some(({ kind }) => kind === "case");
  const mayHoldDollar = parts.some((part) => {
    const value = part.kind === "hole" ? holes[part.index] : undefined;
    return value !== undefined && !isFreeOf(value, /\$/);
  });
  if (live.size === 0 && (changesCase || mayHoldDollar)) return computedReplacement(regex, replacement);
  const fill = (value: Value): Expr => {
    if (live.has(value)) return piped(value, converter);
    return isFreeOf(value, /\$/) ? asText(value) : nu`${asText(value)} | str replace --all '$' '$$'`;
  };
  const printed = orDeclined(() => printReplacement(parts));
  return printed instanceof Declined ? printed : joinText(fillHoles(printed, holes, fill), "regex");
}

/** The matches of `[^,]*` are the fields between commas, empty ones included. */
function fieldAndSeparator(tree: Node): Node | undefined {
  if (tree.kind !== "repeat" || tree.min > 0 || tree.max < Infinity) return undefined;
  return tree.body.kind === "set"
    ? sequence([tree, { ...tree.body, negated: !tree.body.negated }])
    : undefined;
}

function times(node: Node, count: number): Node {
  return count === 1 ? node : repeat(node, count, count);
}

/** Passes over the earlier matches, and `\K` then leaves them out of what is replaced. */
function laterMatches(regex: Regex, skipped: number, all: boolean): Expr | Declined {
  const field = regex.runTime || all ? undefined : fieldAndSeparator(withoutGroups(regex.tree));
  if (field)
    return printTree(
      regex,
      sequence([assertion("start"), times(field, skipped), assertion("keep"), regex.tree]),
    );
  if (regexFacts(regex).canMatchEmpty || contains(regex.tree, "backreference"))
    return new Declined("it counts the matches of a pattern that may be empty or has a back-reference");
  const tree = orderedTree(regex, "groups");
  if (tree instanceof Declined) return tree;
  const gap: Node = { ...repeat(ANY), mode: "lazy" };
  const one: Node = { kind: "special", opener: ">", body: sequence([gap, withoutGroups(tree)]) };
  const first = sequence([assertion("start"), times(one, skipped)]);
  const notStart: Node = { kind: "special", opener: "!", body: assertion("start") };
  const start = all ? choice([first, sequence([assertion("previousEnd"), notStart])]) : first;
  return printTree(regex, sequence([start, gap, assertion("keep"), tree]));
}

export function replaceStage(
  regex: Regex,
  replacement: Replacement,
  options: ReplaceOptions = {},
): Expr | Declined {
  const { all = false, occurrence = 1 } = options;
  const facts = regexFacts(regex);
  const highest = highestGroup(replacement);
  if (highest > facts.groupCount && !regex.runTime)
    return new Declined(`the replacement uses group ${highest}, which is not there`);
  const flags = all ? [bare("--all")] : [];
  const [text, plain] = [regexLiteral(regex), replacementLiteral(replacement)];
  if (text && plain && occurrence === 1) return call("str replace", ...flags, text, plain);
  const need = highest > 0 || replacement.live.size > 0 ? "groups" : "extent";
  const pattern = occurrence === 1 ? regexExpr(regex, need) : laterMatches(regex, occurrence - 1, all);
  if (pattern instanceof Declined) return pattern;
  const substitute = replacementExpr(regex, replacement);
  if (substitute instanceof Declined) return substitute;
  return call("str replace", ...flags, bare("--regex"), pattern, substitute);
}
