/** sed's regexes as tests, and `s` and `y` as edits. */
import { Declined } from "../../src/declined.js";
import {
  printTree,
  readRegex,
  type Regex,
  regexFacts,
  type RegexFacts,
  regexTest,
} from "../../src/engine/patterns/regex.js";
import {
  assumedPlain,
  readReplacement,
  type Replacement,
  replaceStage,
} from "../../src/engine/patterns/replace.js";
import type { Refusals } from "../../src/engine/refusals.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asText, type Value, withoutConversion } from "../../src/engine/value.js";
import { may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { concat, NULL, pipe, record, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import {
  ANY,
  assertion,
  char,
  charItem,
  contains,
  descendants,
  isAssertion,
  itemsOf,
  type Node,
  repeat,
  rewrite,
  sequence,
  withLineAnchors,
} from "../../src/syntax/regex/ast.js";
import { onlyCharacter } from "../../src/syntax/regex/facts.js";
import type { Substitution, Regex as Written } from "../../src/syntax/sed/ast.js";
import { noteSplicing } from "../grep/patterns.js";
import type { Edit, LineTest } from "./steps.js";

export interface Dialect {
  readonly extended: boolean;
  /** The line may hold newlines by now. */
  readonly newlines: boolean;
  readonly nullData: boolean;
  /** Arranges for a regex that is converted at run time to be converted only once. */
  readonly hoist: (regex: Regex) => Regex;
  readonly refusals: Refusals;
  readonly call: ToolCall;
}

/** GNU's matcher loses track of a word boundary in a repeated group, so it finds other matches than Nushell. */
function hasRepeatedBoundary({ tree }: Regex): boolean {
  const isBoundary = (node: Node): boolean => node.kind === "assertion" && /word/i.test(node.at);
  return descendants(tree).some(
    (node) =>
      node.kind === "repeat" &&
      node.max > 1 &&
      (node.min > 0 || node.max < Infinity) &&
      descendants(node).some(isBoundary),
  );
}

function read({ source, ignoreCase, multiline }: Written<Value>, dialect: Dialect): Regex | Declined {
  if (multiline && dialect.nullData) return new Declined("the flag M together with -z is not translated");
  const { extended, newlines, call } = dialect;
  const regex = readRegex(source, {
    dialect: extended ? "sed-extended" : "sed-basic",
    ignoreCase,
    multiline,
    newlines,
    idiomatic: call.idiomatic,
  });
  if (regex instanceof Declined) return regex;
  if (regex.isSpliced) noteSplicing(call, !extended);
  return hasRepeatedBoundary(regex) ? new Declined("the pattern repeats a word boundary") : regex;
}

/** Equal for regexes that are written alike. */
function spellingOf(written: Written<Value>): string | undefined {
  return written.source.every((piece) => typeof piece === "string") ? JSON.stringify(written) : undefined;
}

export function matchTest(written: Written<Value>, dialect: Dialect): Extract<LineTest, { kind: "match" }> {
  const found = read(written, dialect);
  if (found instanceof Declined)
    return dialect.refusals.refuse(found.message, { kind: "match", holds: () => NULL });
  const regex = dialect.hoist(found);
  return {
    kind: "match",
    holds: (line) => regexTest(line, regex),
    source: spellingOf(written),
    dropFromText: () => (written.multiline ? undefined : droppingLines(regex)),
  };
}

/** Without the flag `s`, Nushell's dot stays within a line. */
function factsInText(regex: Regex): RegexFacts {
  return regexFacts({
    ...regex,
    tree: rewrite(regex.tree, (node) => (node.kind === "any" ? char(" ") : node)),
  });
}

function droppingLines(regex: Regex): Expr | undefined {
  const { canMatchNewline, canBacktrack } = factsInText(regex);
  if (canMatchNewline || canBacktrack || regex.options.newlines) return undefined;
  const items = itemsOf(regex.tree);
  const [first, last] = [items[0], items.at(-1)];
  const line = sequence([
    assertion("start"),
    ...(first && (isAssertion(first, "start") || isEverything(first)) ? [] : [repeat(ANY)]),
    regex.tree,
    ...(last && (isAssertion(last, "end") || isEverything(last)) ? [] : [repeat(ANY)]),
    repeat(char("\n"), 0, 1),
  ]);
  return nu`str replace --all --regex ${printTree(regex, withLineAnchors(line))} ""`;
}

export function addsNewline({ parts, live }: Replacement): boolean {
  const isWritten = parts.some((part) => part.kind === "text" && part.text.includes("\n"));
  return isWritten || [...live].some((value) => may(value, May.holdBackslash));
}

function isEverything(node: Node): boolean {
  return node.kind === "repeat" && node.body.kind === "any" && node.min === 0 && node.max === Infinity;
}

/** `s|^|a|`, `s|$|b|` and `s|.*|a&b|` only put text around the line. */
function wrapping(regex: Regex, { parts, holes, live }: Replacement): Edit["apply"] | undefined {
  const [atStart, atEnd] = [isAssertion(regex.tree, "start"), isAssertion(regex.tree, "end")];
  const inner = itemsOf(regex.tree).filter((item, at) => !isAssertion(item, at === 0 ? "start" : "end"));
  const isWhole = inner.length === 1 && inner.every(isEverything);
  const isPlain = parts.every((part) =>
    part.kind === "group" ? isWhole && part.index === 0 : part.kind !== "case",
  );
  const usesLineOnce = parts.filter(({ kind }) => kind === "group").length <= 1;
  if (regex.runTime || live.size > 0 || !isPlain || !usesLineOnce || !(atStart || atEnd || isWhole))
    return undefined;
  return (line) => {
    const texts = parts.map((part) => {
      if (part.kind === "text") return part.text;
      const value = part.kind === "hole" ? holes[part.index] : undefined;
      return value ? withoutConversion(asText(value)) : line;
    });
    return concat([atEnd ? line : "", ...texts, atStart ? line : ""]);
  };
}

/** Whether a line has room for only one match. */
function matchesOnce(tree: Node): boolean {
  const [first, ...rest] = itemsOf(tree);
  const last = rest.at(-1) ?? first;
  if (!first || !last) return false;
  const takesLastOf = isEverything(first) && rest.every((item) => onlyCharacter(item) !== undefined);
  return isAssertion(first, "start") || isAssertion(last, "end") || isEverything(last) || takesLastOf;
}

/** A regex for a whole text that finds in each line what `s` replaces there. */
function forWholeText(regex: Regex, command: Substitution<Value>): Regex | undefined {
  const { tree, options } = regex;
  const { canMatchEmpty, canMatchNewline, canBeAnchored, canBacktrack } = factsInText(regex);
  // An empty match would also be found after the final newline.
  const addsToEnd = canMatchEmpty && command.replacement.length > 0;
  if (addsToEnd || canMatchNewline || canBacktrack || command.occurrence > 1 || command.regex.multiline)
    return undefined;
  if (options.newlines && (canBeAnchored || contains(tree, "any"))) return undefined;
  if (!command.global && !matchesOnce(tree)) return undefined;
  if (!canBeAnchored) return regex;
  return { holes: regex.holes, options, tree: withLineAnchors(tree) };
}

function stagesEdit(stages: readonly Expr[]): Pick<Edit, "kind" | "apply" | "overList"> {
  return { kind: "edit", apply: (line) => pipe(line, ...stages), overList: stages };
}

export function substitution(command: Substitution<Value>, dialect: Dialect): Edit | Declined {
  const regex = read(command.regex, dialect);
  if (regex instanceof Declined) return regex;
  const replacement = readReplacement(assumedPlain(dialect.call, command.replacement), "sed");
  if (replacement instanceof Declined) return replacement;
  const { global: all, occurrence } = command;
  const apply = occurrence === 1 && !command.regex.multiline ? wrapping(regex, replacement) : undefined;
  if (apply) return { kind: "edit", apply, addsNewline: addsNewline(replacement) };
  const stage = replaceStage(regex, replacement, { all, occurrence });
  if (stage instanceof Declined) return stage;
  const whole = forWholeText(regex, command);
  const wholeStage = whole && replaceStage(whole, replacement, { all: true });
  if (wholeStage instanceof Declined) return wholeStage;
  const source = all ? undefined : spellingOf(command.regex);
  const once = (): Expr | undefined => {
    const anywhere = regexFacts(regex).canMatchEmpty
      ? undefined
      : forWholeText(regex, { ...command, global: true });
    const first = anywhere && replaceStage(anywhere, replacement);
    return first instanceof Declined ? undefined : first;
  };
  return {
    ...stagesEdit([stage]),
    onceInText: source === undefined ? undefined : { source, stage: once },
    overText: wholeStage && [wholeStage],
    addsNewline: addsNewline(replacement),
    needsNewline: !regex.runTime && itemsOf(regex.tree).some((item) => onlyCharacter(item) === "\n"),
    keepsEmpty: !regexFacts(regex).canMatchEmpty,
  };
}

type Pairs = readonly (readonly [string, string])[];

function mappingStages(pairs: Pairs): Expr[] {
  const feedsLater = pairs.some(([, to], at) => pairs.slice(at + 1).some(([from]) => from === to));
  if (pairs.length <= 3 && !feedsLater) return pairs.map(([from, to]) => nu`str replace --all ${from} ${to}`);
  const items = pairs.map(([from]) => charItem(from));
  const any = printTree(
    { holes: [], options: { dialect: "sed-basic" } },
    { kind: "set", negated: false, items },
  );
  const isAscii = pairs.every(([from]) => /[a-z]/i.test(from));
  if (isAscii && pairs.every(([from, to]) => from.toUpperCase() === to))
    return [nu`str replace --all --regex ${any} { str uppercase }`];
  if (isAscii && pairs.every(([from, to]) => from.toLowerCase() === to))
    return [nu`str replace --all --regex ${any} { str lowercase }`];
  const table = record(pairs.map(([from, to]) => [from, str(to)]));
  return [nu`str replace --all --regex ${any} { let found = $in; ${table} | get $found }`];
}

export function transliteration(written: Pairs): Edit | Declined {
  if (new Set(written.map(([from]) => from)).size < written.length)
    return new Declined("y names a character twice");
  const pairs = written.filter(([from, to]) => from !== to);
  const stages = mappingStages(pairs);
  return {
    ...stagesEdit(stages),
    overText: pairs.some(([from]) => from === "\n") ? undefined : stages,
    addsNewline: pairs.some(([, to]) => to === "\n"),
    keepsEmpty: true,
  };
}
