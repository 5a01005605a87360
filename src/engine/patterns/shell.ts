/** Shell patterns in `case`, `[[ ]]` and `${x#pattern}`, and the regexes of `[[ =~ ]]`. */
import { Declined } from "../../declined.js";
import { may, May } from "../../model/traits.js";
import type { Expr } from "../../nu/ast.js";
import { binary, pipe } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import {
  ANY,
  anyExcept,
  assertion,
  contains,
  itemsOf,
  type Node,
  repeat,
  sequence,
} from "../../syntax/regex/ast.js";
import { withExtent } from "../../syntax/regex/extent.js";
import { lengthOf, onlyCharacter } from "../../syntax/regex/facts.js";
import { asText, type Value } from "../value.js";
import { joinRegex, joinText, orDeclined, type PatternPiece } from "./holes.js";
import { groupsStage } from "./matches.js";
import { printTree, readRegex, type Regex, regexFacts, regexLiteral, regexTest } from "./regex.js";
import { readReplacement, replacementLiteral, replaceStage } from "./replace.js";
import { isStar, readShellPattern, type ShellOptions } from "./shell-pattern.js";

export type { PatternPiece };
type Pattern = readonly PatternPiece[];

const [START, END] = [assertion("start"), assertion("end")];

function read(subject: Value, pattern: Pattern, options: ShellOptions): Regex | Declined {
  return readShellPattern(pattern, { ...options, newlines: may(subject, May.holdNewline) });
}

/** The text, when the pattern has no wildcard. */
export function shellLiteral(pattern: Pattern): Expr | undefined {
  const regex = readShellPattern(pattern, {});
  return regex instanceof Declined ? undefined : regexLiteral(regex);
}

/** A run-time regex between other syntax. */
function around(regex: Regex, runTime: Expr, opening: string, closing: string, moreFlags = ""): Expr {
  const flags = (regex.options.ignoreCase ? "i" : "") + (regex.options.newlines ? "s" : "") + moreFlags;
  return joinRegex([flags && `(?${flags})`, opening, runTime, closing]);
}

/** Whether the whole subject matches. */
export function shellTest(subject: Value, pattern: Pattern, options: ShellOptions = {}): Expr | Declined {
  const regex = read(subject, pattern, { extglob: true, ...options });
  if (regex instanceof Declined) return regex;
  if (regex.runTime) return binary(asText(subject), "=~", around(regex, regex.runTime, "^", "$"));
  const items = itemsOf(regex.tree);
  const opened = isStar(items[0]) ? items.slice(1) : [START, ...items];
  const tree = sequence(isStar(items.at(-1)) ? opened.slice(0, -1) : [...opened, END]);
  return regexTest(asText(subject), { ...regex, tree });
}

/** For the patterns that need not match to the end of the subject. */
function readPartial(subject: Value, pattern: Pattern, options: ShellOptions): Regex | Declined {
  const regex = read(subject, pattern, options);
  if (regex instanceof Declined) return regex;
  return contains(regex.tree, "special")
    ? new Declined("the pattern has !( ) and may match a part of the text")
    : regex;
}

/** The shortest match of `*c` or `c*` holds no other `c`. */
function shortestByExclusion(tree: Node, side: "start" | "end"): Node | undefined {
  const items = itemsOf(tree);
  const [star, mark] = side === "start" ? items : items.toReversed();
  const character = items.length === 2 && isStar(star) && mark ? onlyCharacter(mark) : undefined;
  if (character === undefined) return undefined;
  return sequence(items.map((item) => (item === star ? repeat(anyExcept(character)) : item)));
}

/** `${x#p}`, `${x##p}`, `${x%p}` and `${x%%p}`. */
export function shellTrim(
  subject: Value,
  pattern: Pattern,
  side: "start" | "end",
  longest: boolean,
  options: ShellOptions = {},
): Expr | Declined {
  const regex = (side === "start" ? readPartial : read)(subject, pattern, options);
  if (regex instanceof Declined) return regex;
  const { tree, runTime } = regex;
  const remove = (found: Expr): Expr => nu`${asText(subject)} | str replace --regex ${found} ''`;
  const keepFirstGroup = (found: Expr): Expr => nu`${asText(subject)} | str replace --regex ${found} '$1'`;
  if (runTime) {
    if (side === "start") return remove(around(regex, runTime, "^", "", longest ? "" : "U"));
    return longest
      ? remove(around(regex, runTime, "", "$"))
      : keepFirstGroup(around(regex, runTime, "^(.*)", "$"));
  }
  const hasOneLength = !contains(tree, "repeat", "choice");
  const shortest = longest ? undefined : shortestByExclusion(tree, side);
  const simple = hasOneLength ? tree : shortest;
  if (side === "start") {
    const ordered = simple ?? orDeclined(() => withExtent(longest ? "longest" : "shortest", tree));
    return ordered instanceof Declined ? ordered : remove(printTree(regex, sequence([START, ordered])));
  }
  if (simple ?? longest) return remove(printTree(regex, sequence([simple ?? tree, END])));
  return keepFirstGroup(
    printTree(regex, sequence([START, { kind: "group", index: 1, body: repeat(ANY) }, tree, END])),
  );
}

/** `${x/p/r}`, `${x//p/r}`, `${x/#p/r}` and `${x/%p/r}`. */
export function shellReplace(
  subject: Value,
  pattern: Pattern,
  where: "first" | "all" | "start" | "end",
  replacement: Pattern,
  options: ShellOptions = {},
): Expr | Declined {
  const text = asText(subject);
  const regex = readPartial(subject, pattern, options);
  if (regex instanceof Declined) return regex;
  const { tree, runTime } = regex;
  const substitute = readReplacement(replacement, "bash");
  if (substitute instanceof Declined) return substitute;
  const [before, after] = [where === "start" ? [START] : [], where === "end" ? [END] : []];
  const isAnchored = before.length + after.length > 0;
  if (itemsOf(tree).length === 0 && !runTime) {
    const added = replacementLiteral(substitute);
    if (!isAnchored) return text;
    if (added) return joinText(where === "start" ? [added, text] : [text, added]);
  }
  const hasEmptyMatches =
    !runTime && !itemsOf(tree).some(isStar) && contains(tree, "choice", "repeat") && lengthOf(tree).min === 0;
  const isRemoval = replacement.every(({ value }) => value.known === "");
  if (hasEmptyMatches && !isRemoval) return new Declined("the pattern has a group that can match empty text");
  const anchored: Regex = {
    ...regex,
    tree: sequence([...before, tree, ...after]),
    ...(runTime && {
      runTime: around(regex, runTime, where === "start" ? "^" : "", where === "end" ? "$" : ""),
    }),
  };
  const stage = replaceStage(anchored, substitute, { all: where === "all" });
  if (stage instanceof Declined) return stage;
  const replaced = pipe(text, stage);
  // bash replaces nothing for an empty pattern, where Nushell finds it everywhere.
  const canBeEmpty = !isAnchored && pattern.every(({ value }) => may(value, May.beEmpty));
  if (!canBeEmpty || isRemoval) return replaced;
  return nu`if ${joinText(pattern.map(({ value }) => asText(value)))} == "" { ${text} } else { ${replaced} }`;
}

function readBashRegex(subject: Value, pattern: Pattern, { ignoreCase }: ShellOptions): Regex | Declined {
  return readRegex(pattern, { dialect: "bash", ignoreCase, newlines: may(subject, May.holdNewline) });
}

/** `[[ $x =~ pattern ]]`, where nothing reads `BASH_REMATCH`. */
export function bashRegexTest(subject: Value, pattern: Pattern, options: ShellOptions = {}): Expr | Declined {
  const regex = readBashRegex(subject, pattern, options);
  return regex instanceof Declined ? regex : regexTest(asText(subject), regex);
}

/** `BASH_REMATCH` as a list of strings, which is empty when there is no match. */
export function bashRegexGroups(
  subject: Value,
  pattern: Pattern,
  options: ShellOptions = {},
): Expr | Declined {
  const regex = readBashRegex(subject, pattern, options);
  if (regex instanceof Declined) return regex;
  const stage = groupsStage(regex);
  if (stage instanceof Declined) return stage;
  const groups = nu`${asText(subject)} | ${stage} | get 0? | default {} | values`;
  const mayHoldNull = regex.runTime !== undefined || regexFacts(regex).optionalGroups.length > 0;
  return mayHoldNull ? nu`${groups} | each { default "" }` : groups;
}
