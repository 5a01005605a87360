/** Joins grep's patterns, with `-i`, `-w` and `-x`, into one regex. */
import { Declined } from "../../src/declined.js";
import type { Single } from "../../src/engine/argument.js";
import { toLines } from "../../src/engine/flow.js";
import { readOperand } from "../../src/engine/operands.js";
import { joinRegex } from "../../src/engine/patterns/holes.js";
import { readRegex, type Regex, regexForTest } from "../../src/engine/patterns/regex.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asText, joinValues, literal, type Value } from "../../src/engine/value.js";
import { may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { call as command, list, pipe, spread } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import {
  assertion,
  choice,
  descendants,
  EMPTY,
  type Node,
  rewrite,
  sequence,
} from "../../src/syntax/regex/ast.js";
import { edgeIsWord } from "../../src/syntax/regex/characters.js";
import { groupCount } from "../../src/syntax/regex/facts.js";
import type { GrepOptions, Settings } from "./settings.js";

type GrepDialect = "basic" | "extended" | "fixed" | "perl";

const CONVERTERS = { basic: "basic-regex", extended: "extended-regex", fixed: "str escape-regex" } as const;

const IMPLIED_DIALECTS: ReadonlyMap<string, GrepDialect> = new Map([
  ["egrep", "extended"],
  ["fgrep", "fixed"],
]);

function dialectOf(call: ToolCall, options: GrepOptions): GrepDialect | Declined {
  const implied = IMPLIED_DIALECTS.get(call.name);
  const named = (["basic", "extended", "fixed", "perl"] as const).filter(
    (name) => options.has(name) || name === implied,
  );
  return named.length > 1 ? new Declined("it names two kinds of pattern") : (named[0] ?? "basic");
}

/** Each line of a pattern is a pattern. */
function linesOf(pattern: Single): Value[][] {
  const lines: Value[][] = [[]];
  for (const piece of pattern.pieces) {
    const [first = piece, ...others] = piece.known?.includes("\n")
      ? piece.known.split("\n").map(literal)
      : [];
    lines.at(-1)?.push(first);
    lines.push(...others.map((other) => [other]));
  }
  return lines;
}

/** One tree for several, with their groups and holes numbered on. */
function merged(regexes: readonly Regex[]): Pick<Regex, "tree" | "holes"> {
  let groups = 0;
  const holes: Value[] = [];
  const trees = regexes.map((regex) => {
    const tree = rewrite(regex.tree, (node) => {
      if (node.kind === "hole") return { ...node, index: node.index + holes.length };
      return node.kind === "group" || node.kind === "backreference"
        ? { ...node, index: node.index + groups }
        : node;
    });
    groups += groupCount(tree);
    holes.push(...regex.holes);
    return tree;
  });
  return { tree: trees.length > 0 ? choice(trees) : EMPTY, holes };
}

function bounded(tree: Node, options: GrepOptions): Node {
  if (options.has("line")) return sequence([assertion("start"), tree, assertion("end")]);
  if (!options.has("word")) return tree;
  const before = assertion(edgeIsWord(tree, "first") ? "wordBoundary" : "noWordBefore");
  return sequence([before, tree, assertion(edgeIsWord(tree, "last") ? "wordBoundary" : "noWordAfter")]);
}

function converted(texts: Expr, dialect: GrepDialect, needsExtent: boolean): Expr {
  if (dialect === "perl") return texts;
  if (dialect !== "fixed") return nu`${texts} | each { ${command(CONVERTERS[dialect])} }`;
  // Among texts that start at one place, the reverse order tries the longer first.
  return nu`${needsExtent ? nu`${texts} | sort --reverse --ignore-case` : texts} | str escape-regex`;
}

/** The patterns that `-f` names, and the others, as one list of strings. */
function listedPatterns(call: ToolCall, { options, patterns }: Settings): Expr {
  const written = patterns.map((pattern) =>
    may(pattern, May.holdNewline) ? spread(nu`${asText(pattern)} | split row "\n"`) : asText(pattern),
  );
  const read = options.values("patternFile").map((file) => spread(toLines(readOperand(call, file).flow)));
  return list([...written, ...read]);
}

/** What `-x` and `-w` put around a regex. */
function boundsOf(options: GrepOptions): [string, string] {
  if (options.has("line")) return ["^", "$"];
  return options.has("word") ? ["(?<!\\w)", "(?!\\w)"] : ["", ""];
}

/** `isEnclosed`: alternatives in `source` do not reach beyond it. */
function atRunTime(regex: Regex, source: Expr, isEnclosed: boolean, options: GrepOptions): Regex {
  const { ignoreCase, newlines, dialect } = regex.options;
  const flags = (ignoreCase ? "i" : "") + (newlines && dialect !== "perl" ? "s" : "");
  const [before, after] = boundsOf(options);
  const body = isEnclosed || before === "" ? [source] : ["(?:", source, ")"];
  return { ...regex, runTime: joinRegex([flags && `(?${flags})`, before, ...body, after]) };
}

/** grep matches bytes in the C locale, which is the same only for ASCII patterns with no notion of a character. */
function checkLocale(call: ToolCall, regex: Regex): Declined | undefined {
  const locales = ["LC_ALL", "LC_CTYPE", "LANG"].flatMap((name) => call.environment(name) ?? []);
  if (locales.every((locale) => locale.kind === "string" && /utf-?8$/i.test(locale.value))) return undefined;
  const dependsOnLocale = (node: Node): boolean =>
    node.kind === "any" ||
    (node.kind === "assertion" && /word/i.test(node.at)) ||
    (node.kind === "char" && node.char > "\x7f") ||
    (node.kind === "set" &&
      (node.negated || node.items.some((item) => item.kind !== "range" || item.to > "\x7f")));
  if (regex.runTime || regex.options.ignoreCase || descendants(regex.tree).some(dependsOnLocale))
    return new Declined("its pattern depends on the locale that it sets");
  return undefined;
}

/** No patterns match nothing, where an empty regex would match every line. Only a file can hold none. */
function anyOf(call: ToolCall, mayBeNone: boolean): Expr {
  if (!call.idiomatic) return command("any-of");
  return nu`${mayBeNone && nu`default --empty ['[^\s\S]']`} | str join "|"`;
}

/** Patterns that are lines of a file or of a value, so that their number is known only at run time. */
function listed(
  call: ToolCall,
  settings: Settings,
  dialect: GrepDialect,
  regexes: readonly Regex[],
  regex: Regex,
): Regex | Declined {
  const { options, report } = settings;
  const [only, other] = regexes;
  const isRead = options.has("patternFile");
  if (report === "matches" && isRead && dialect !== "fixed")
    return new Declined("-o needs the longest match of regexes that are known only at run time");
  if (only?.runTime && !other && !isRead)
    return atRunTime(regex, nu`${only.runTime} | str replace --all "\n" '|'`, false, options);
  const texts = listedPatterns(call, settings);
  // Extended regexes are close enough to Nushell's to be taken as they are.
  const isReadAlike = dialect === "extended" && call.assume("well-formed-data");
  const source = pipe(
    isReadAlike ? texts : converted(texts, dialect, report === "matches"),
    anyOf(call, isRead),
  );
  const areWholeLines =
    dialect === "fixed" && options.has("line") && !regex.options.ignoreCase && (!isRead || call.idiomatic);
  return { ...atRunTime(regex, source, !call.idiomatic, options), ...(areWholeLines && { texts }) };
}

/** Says what is assumed of a variable in a pattern. */
export function noteSplicing(call: ToolCall, isBasic: boolean): void {
  call.assume("well-formed-data");
  if (isBasic)
    call.note(
      "the variable is read as a Nushell regex, in which + ? | ( ) { } need no backslash to be operators",
    );
}

function combine(call: ToolCall, settings: Settings): Regex | Declined {
  const { options, patterns } = settings;
  const dialect = dialectOf(call, options);
  if (dialect instanceof Declined) return dialect;
  const ignoreCase = options.last("ignoreCase", "keepCase") === "ignoreCase";
  const lines = patterns.flatMap(linesOf);
  if (dialect === "perl" && (lines.length > 1 || options.has("patternFile")))
    return new Declined("-P takes only one pattern");
  const regexes: Regex[] = [];
  for (const pieces of lines) {
    const read = readRegex(pieces, { dialect, idiomatic: call.idiomatic });
    if (read instanceof Declined) return read;
    regexes.push(read);
  }
  const { tree, holes } = merged(regexes);
  const regex = {
    tree: bounded(tree, options),
    holes,
    options: { dialect, ignoreCase, newlines: options.has("nullData"), idiomatic: call.idiomatic },
  };
  if (regexes.some(({ isSpliced }) => isSpliced)) noteSplicing(call, dialect === "basic");
  // A variable with `-F` and `-x` or `-v` is the usual way to subtract one list from another.
  const takesList = dialect === "fixed" && options.has("line", "invert");
  const maySplit =
    dialect !== "perl" &&
    lines.some((pieces) => may(joinValues(pieces), May.holdNewline)) &&
    (takesList || !call.assume("well-formed-data"));
  if (maySplit || options.has("patternFile")) return listed(call, settings, dialect, regexes, regex);
  if (regexes.every(({ runTime }) => !runTime))
    return regexes.length === 1 ? { ...regexes[0], ...regex } : regex;
  const source = joinRegex(regexes.flatMap((one, at) => [at > 0 ? "|" : "", regexForTest(one)]));
  const isSpliced = regexes.every((one) => !one.runTime || one.isSpliced);
  return { ...atRunTime(regex, source, false, options), isSpliced };
}

export function readPatterns(call: ToolCall, settings: Settings): Regex | Declined {
  const regex = combine(call, settings);
  return regex instanceof Declined ? regex : (checkLocale(call, regex) ?? regex);
}
