/** Word splitting and pathname expansion, emitted only where a value could be affected. */
import { ANY_LINE, choicesOf, may, May, maySplit } from "../../model/traits.js";
import { DEFAULT_IFS } from "../../model/variables.js";
import { evidenceOf } from "../../model/word-evidence.js";
import type { Expr, Statement } from "../../nu/ast.js";
import { concat, ifElse, list, partsOf, stagesOf, str } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { blockValue } from "../../nu/template/holes.js";
import { contains } from "../../nu/walk.js";
import { type Argument, type Several, single } from "../argument.js";
import { type Context, orRefuse, warn } from "../context.js";
import { traced } from "../dispatch.js";
import { expandGlob, type GlobOptions, globWords, hasWildcard } from "../patterns/glob.js";
import type { GlobUse } from "../../model/glob-uses.js";
import { stderrOf } from "../streams.js";
import { listedPaths, patternOf } from "../patterns/own-glob.js";
import { patternText } from "../patterns/shell-pattern.js";
import type { Rule } from "../rule.js";
import { assume, isIdiomatic } from "../style.js";
import {
  asText,
  joinValues,
  knownPrefix,
  literal,
  textValue,
  type Value,
  withoutEmptyDefault,
} from "../value.js";
import { isOn } from "../variables/options.js";
import { globRule, splitRule } from "./rules.js";
import {
  asLines,
  joinWords,
  type Segment,
  segmentValue,
  separators,
  type TextSegment,
  untrimmed,
  type WordsSegment,
} from "./segments.js";

/** No bash string holds a NUL, so it can mark where a word is to be cut. */
const CUT = "\0";

function globOptions(context: Context): GlobOptions {
  return Object.fromEntries(
    ["nullglob", "dotglob", "globstar", "nocaseglob"].map((name) => [name, isOn(context, name)]),
  );
}

function isExpansion(segment: Segment): boolean {
  return !segment.quoted && (segment.kind === "words" || !segment.written);
}

function by(rule: Rule, expr: Expr, context: Context): Expr {
  return traced(expr, { ...context, rule: rule.id });
}

export function toArguments(segments: readonly Segment[], context: Context): Argument[] {
  const args = splitAndGlob(segments, context);
  if (!segments.every((segment) => segment.kind === "text" && isExpansion(segment))) return args;
  const resplit = (value: Value): Argument[] =>
    splitAndGlob([{ kind: "text", value, quoted: false }], context);
  return args.map((argument) => (argument.kind === "several" ? { ...argument, resplit } : argument));
}

function splitAndGlob(given: readonly Segment[], context: Context): Argument[] {
  const segments = given.map((segment): Segment =>
    segment.kind === "words" && segment.star && segment.quoted
      ? { kind: "text", value: segmentValue(segment, context), quoted: true }
      : segment,
  );
  const ifs = segments.some(isExpansion) ? separators(context) : literal("");
  const [only, ...others] = segments.filter(
    (segment) =>
      segment.kind === "words" ||
      !segment.written ||
      segment.value.known !== "" ||
      !segments.some(({ kind }) => kind === "words"),
  );
  if (!only) return [];
  if (only.kind === "words" && others.length === 0)
    return [only.quoted ? only.words : splitEach(only, ifs, context)];
  const texts = segments.filter((segment) => segment.kind === "text");
  if (texts.length < segments.length) return [splitMixed(segments, ifs, context)];
  if (!texts.some((segment) => isExpansion(segment) && maySplit(segment.value, ifs)))
    return unsplit(texts, context);
  const isSafe = (segment: TextSegment): boolean =>
    isExpansion(segment) ||
    (!maySplit(segment.value, ifs) &&
      !(segment.quoted && may(segment.value, May.holdWildcard | May.beEmpty)));
  return [texts.every(isSafe) ? splitWhole(texts, ifs, context) : splitMixed(segments, ifs, context)];
}

function mayGlob(segments: readonly TextSegment[], context: Context): boolean {
  const start = segments[0]?.value.known ?? "";
  const open = segments.filter(({ value }) => value.known !== undefined || may(value, May.bePattern));
  // No file is named like a URL, nor like an option with its value.
  const isName =
    !/^[a-z]+:\/\//.test(start) &&
    !(/^--[\w-]+=/.test(start) && !hasWildcard(open.filter(({ written }) => written)));
  return isName && hasWildcard(open) && !isOn(context, "noglob");
}

/** An error for a glob with no match would be swallowed with the command's own, and leave its other operands out. */
function globUse(context: Context): GlobUse {
  const { program, fragment, range, site, unit } = context;
  if (!program.sources.mayBeIdiomatic) return {};
  const use = evidenceOf(program.sources, fragment).globUseOf(range);
  const goesOn =
    !site.isChecked ||
    unit.plan.isTolerated ||
    stderrOf(context).kind === "null" ||
    context.shell.parent !== undefined;
  return { ...use, hasOthers: use.hasOthers === true && goesOn };
}

function unsplit(segments: readonly TextSegment[], context: Context): Argument[] {
  const pieces = segments.map(({ value }) => value);
  const value = joinValues(pieces);
  const mayVanish = may(value, May.beEmpty) && segments.every(isExpansion);
  if (mayGlob(segments, context) && !mayVanish) {
    const options = globOptions(context);
    const { traits } = value;
    const isWritten = segments.some((segment) => segment.written && hasWildcard([segment]));
    const use = globUse(context);
    const plain = isIdiomatic(context) ? listedPaths(segments, options, use) : undefined;
    const listed = plain && assume(context, "ordinary-names") ? plain : undefined;
    const expr = by(globRule, listed ?? orRefuse(context, expandGlob(segments, options), list([])), context);
    return [
      {
        kind: "several",
        expr,
        traits: (traits | ANY_LINE) & ~May.beEmpty,
        nonEmpty: !options.nullglob && !(listed && use.mayBeNone),
        pattern: patternOf(segments, options, use),
        unsplit: isWritten ? undefined : value,
      },
    ];
  }
  if (!mayVanish) return [single(value, pieces)];
  if (value.known === "") return [];
  const words = optionalWord(asText(value));
  return [
    wordsOf(mayGlob(segments, context) ? globWords(words, globOptions(context)) : words, value, context),
  ];
}

/** The text as a list of one word, or of none if it is empty. */
function optionalWord(text: Expr): Expr {
  const [word, other] =
    text.kind === "if" ? [text.then, text.otherwise].map((body) => body && blockValue(body)) : [];
  const isFilled =
    word !== undefined && partsOf(word).some((part) => typeof part === "string" && part !== "");
  return text.kind === "if" && isFilled && other?.kind === "string" && other.value === ""
    ? ifElse(text.condition, [list([word])], [list([])])
    : nu`[${withoutEmptyDefault(text)}] | compact --empty`;
}

function wordsOf(expr: Expr, value: Value, context: Context): Several {
  const choices = may(value, May.holdWildcard)
    ? undefined
    : choicesOf(value)?.filter((choice) => choice !== "");
  return {
    kind: "several",
    expr: by(splitRule, expr, context),
    traits: value.traits & ~May.beEmpty,
    unsplit: value,
    choices,
  };
}

/** An IFS of one character that is no blank, so that each occurrence ends a field. */
export function isOneSeparator({ known }: Value): boolean {
  return /^[^ \t\n]$/.test(known ?? "");
}

export function splitText(text: Expr, ifs: Value): Expr {
  if (ifs.known === DEFAULT_IFS) return nu`${text} | split-words`;
  if (ifs.known === "\n") return nu`${text} | split row "\n" | compact --empty`;
  return nu`${text} | ${isOneSeparator(ifs) ? nu`split-terminated ${ifs.expr}` : nu`split-fields ${ifs.expr}`}`;
}

/** An edit can leave a line empty, and that makes no word. */
function filledLines(value: Value): Expr {
  const lines = asLines(asText(value));
  const isTemporary = value.expr.kind === "variable" && !value.source;
  const edits = (stage: Statement): boolean =>
    stage.kind === "call" && /^(split column|str (replace|substring)|each)$/.test(stage.name);
  return isTemporary || contains(lines, edits) ? nu`${lines} | compact --empty` : lines;
}

/** The same as `splitText` without a helper, where the idiomatic style has a form for these separators. */
function splitPlainly(value: Value, ifs: Value, context: Context): Expr {
  const text = asText(value);
  if (ifs.known === DEFAULT_IFS && !isIdiomatic(context) && !may(value, May.holdBlank))
    return splitText(text, literal("\n"));
  if (!isIdiomatic(context) || ifs.known === undefined) return splitText(text, ifs);
  const isBlank = /^[ \t\n]+$/.test(ifs.known);
  if (isBlank && ifs.known.includes("\n") && !may(value, May.holdBlank)) return filledLines(value);
  if (ifs.known === DEFAULT_IFS) return nu`${untrimmed(text)} | split row --regex '\s+' | compact --empty`;
  if (ifs.known === "\n") return nu`${asLines(text)} | compact --empty`;
  if (!isBlank) return splitText(text, ifs);
  const blanks = `[${JSON.stringify(ifs.known).slice(1, -1)}]`;
  return nu`${text} | split row --regex ${{ kind: "string", value: blanks, style: "regex" }} | compact --empty`;
}

/** Splitting and globbing together have a helper of their own, since they nearly always go together. */
function globbed(words: Expr, context: Context): Expr {
  const stages = stagesOf(globWords(words, globOptions(context)));
  const names = stages
    .slice(-2)
    .map((stage) => stage.kind === "call" && stage.args.length === 0 && stage.name);
  return names.join() === "split-words,expand-globs"
    ? nu`${stages.slice(0, -2)} | expand-words`
    : nu`${stages.slice(0, -1)} | ${stages.slice(-1)}`;
}

function traitsLostBySplitting({ known }: Value): number {
  if (known === DEFAULT_IFS) return May.holdBlank | May.holdNewline;
  return known?.includes("\n") ? May.holdNewline : 0;
}

function splitWhole(segments: readonly TextSegment[], ifs: Value, context: Context): Several {
  const value = joinValues(segments.map((segment) => segment.value));
  const globs = mayGlob(segments, context);
  const isSpaced =
    ifs.known === DEFAULT_IFS &&
    segments.every(
      (segment) => segment.isSpaced ?? !/[\t\n]/.test(choicesOf(segment.value)?.join("") ?? "\n"),
    );
  const split =
    isSpaced && isIdiomatic(context)
      ? nu`${asText(value)} | split row " " | compact --empty`
      : splitPlainly(value, ifs, context);
  const words = wordsOf(globs ? globbed(split, context) : split, value, context);
  const isBlank = /^[ \t\n]*$/.test(ifs.known ?? "?");
  const cut = (text: string): string[] =>
    text.split(new RegExp(`[${ifs.known ?? ""}]+`)).filter((word) => word !== "");
  const plain = isBlank && !globs;
  const dropped = globs ? 0 : traitsLostBySplitting(ifs);
  return {
    ...words,
    traits: (words.traits & ~dropped & ~May.endInNewline) | (isBlank ? 0 : May.beEmpty),
    known: plain && value.known !== undefined ? cut(value.known) : undefined,
    choices: plain ? choicesOf(value)?.flatMap(cut) : undefined,
    nonEmpty:
      isBlank &&
      !(globs && isOn(context, "nullglob")) &&
      segments.some((segment) => /\S/.test(knownPrefix(segment.value))),
    unsplit: segments.some((segment) => segment.written && hasWildcard([segment])) ? undefined : value,
  };
}

/** `$@` and `${array[@]}` without quotes. */
function splitEach({ words }: WordsSegment, ifs: Value, context: Context): Several {
  const splits = maySplit({ traits: words.traits, choices: words.choices }, ifs);
  const globs = may(words, May.bePattern) && !isOn(context, "noglob");
  if (!splits && !globs && !may(words, May.beEmpty)) return words;
  const separator = ifs.known === DEFAULT_IFS ? literal(" ") : undefined;
  const each = (): Expr =>
    separator
      ? splitPlainly(joinWords(words, separator), ifs, context)
      : nu`${words.expr} | each { ${splitText(nu`$in`, ifs)} } | flatten`;
  const split = splits ? each() : nu`${words.expr} | compact --empty`;
  const expr = by(splitRule, globs ? globbed(split, context) : split, context);
  return {
    kind: "several",
    expr,
    traits: words.traits & ~(ifs.known === DEFAULT_IFS ? May.beEmpty : 0),
    unsplit: joinWords(words, literal(" ")),
  };
}

/** A word with a quoted piece never vanishes. */
function withoutEmptyWords(words: Expr, segments: readonly Segment[]): Expr {
  return segments.some((segment) => segment.quoted && segment.kind === "text")
    ? nu`${words} | compact --empty | default --empty ${list([str("")])}`
    : nu`${words} | compact --empty`;
}

/** A word in which only some pieces are split: marks the cuts, joins the pieces, and cuts. */
function splitMixed(segments: readonly Segment[], ifs: Value, context: Context): Several {
  const pieces = segments.map((segment): TextSegment => {
    const value = segment.kind === "words" ? joinWords(segment.words, literal(CUT)) : segment.value;
    if (!isExpansion(segment) || !maySplit(value, ifs)) return { ...segment, kind: "text", value };
    return {
      kind: "text",
      quoted: false,
      value: textValue(nu`${asText(value)} | mark-cuts ${ifs.expr}`, value.traits),
    };
  });
  const globs = mayGlob(pieces, context);
  if (
    segments.some((segment) => segment.kind === "text" && segment.written && segment.value.known === "") &&
    segments.some(isExpansion)
  ) {
    warn(
      { ...context, rule: splitRule.id },
      "an empty pair of quotes beside a value that is split makes no empty word here, where bash can make one; pass the empty word by itself",
    );
  }
  const joined = globs ? patternText(pieces) : concat(pieces.map(({ value }) => asText(value)));
  const cut = nu`${joined} | split row (char nul)`;
  const emptyEdge = (segment: Segment | undefined): boolean => segment !== undefined && isExpansion(segment);
  const keepsEmpty =
    !segments.some(isExpansion) || (/[^ \t\n]/.test(ifs.known ?? "") && !emptyEdge(segments.at(-1)));
  const words = keepsEmpty ? cut : withoutEmptyWords(cut, segments);
  const options = globs ? globOptions(context) : {};
  const found = Object.values(options).includes(true)
    ? globWords(words, options)
    : nu`${words} | each {|pattern| expand-glob $pattern } | flatten`;
  const traits = pieces.reduce<number>((all, { value }) => all | value.traits, 0);
  const unsplitValue = segments.every(
    (segment) => segment.kind === "text" && !(segment.written && hasWildcard([segment])),
  )
    ? joinValues(segments.map((segment) => segmentValue(segment, context)))
    : undefined;
  return {
    kind: "several",
    expr: by(splitRule, globs ? found : words, context),
    traits,
    unsplit: unsplitValue,
  };
}
