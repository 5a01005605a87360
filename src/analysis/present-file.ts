/** Tests of whether a library is there, which are needless once it is translated with the script. */
import { Declined } from "../declined.js";
import { asItem, takenBranch } from "../model/guards.js";
import { type Fragment, sourceOf } from "../model/outline.js";
import { Fails } from "../model/status.js";
import type { AndOr, Command, If, ListItem, Word } from "../syntax/bash/ast.js";
import { forEachCommand } from "../syntax/bash/walk.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import { findLibrary } from "./libraries.js";
import { includeCode } from "./lists.js";
import type { Viewpoint } from "./paths.js";
import { type Place, viewpointOf } from "./place.js";

function sourcedWord(command: Command): Word | undefined {
  const isSource = ["source", "."].includes(commandName(command) ?? "");
  return isSource && command.kind === "simple" && command.words.length === 2 ? command.words[1] : undefined;
}

/** The word of `[ -f word ]` or `[[ ! -r word ]]`, and whether the test holds if the file is there. */
function fileTest(condition: Command): { word: Word; holds: boolean } | undefined {
  const isFileTest = (operator: string | undefined): boolean => /^-[efrs]$/.test(operator ?? "");
  if (condition.kind === "test") {
    const { expression } = condition;
    const test = expression.kind === "not" ? expression.operand : expression;
    if (test.kind !== "unary" || !isFileTest(test.operator)) return undefined;
    return { word: test.operand, holds: test === expression };
  }
  if (condition.kind !== "simple" || !["[", "test"].includes(commandName(condition) ?? "")) return undefined;
  const words = condition.words.slice(1, commandName(condition) === "[" ? -1 : undefined);
  const holds = !words[0] || literalText(words[0]) !== "!";
  const [operator, word, ...others] = holds ? words : words.slice(1);
  return operator && word && others.length === 0 && isFileTest(literalText(operator))
    ? { word, holds }
    : undefined;
}

const sourcedSpellings = new WeakMap<Fragment, ReadonlySet<string>>();

/** Whether the file that holds this command sources the same word somewhere. */
function isSourced(word: Word, view: Viewpoint): boolean {
  const spelling = (each: Word): string => sourceOf(view, each).replace(/["{}]/g, "");
  const known = sourcedSpellings.get(view.fragment);
  if (known) return known.has(spelling(word));
  const spellings = new Set<string>();
  forEachCommand(view.fragment.body, (node) => {
    const sourced = sourcedWord(node);
    if (sourced) spellings.add(spelling(sourced));
  });
  sourcedSpellings.set(view.fragment, spellings);
  return spellings.has(spelling(word));
}

/** Loading a library succeeds if its last command is a definition. */
function loadsSurely(command: Command, view: Viewpoint): boolean {
  const word = sourcedWord(command);
  const library = word && findLibrary(word, view);
  if (!library) return false;
  const fragment = view.sources.fragmentOf(library.text, view.range, library.path);
  return !(fragment instanceof Declined) && fragment.body.items.at(-1)?.command.kind === "function";
}

/** Follows what is left of the command without such a test, if it has one. Gives bits of `Fails`. */
export function followWithoutFileTest(node: AndOr | If, place: Place): number | undefined {
  if (!place.script.sources.mayNameFiles) return undefined;
  const view = viewpointOf(place);
  const include = (items: readonly ListItem[], inner: Place): number => {
    const { inclusion, fails } = includeCode(
      place.fragment,
      { items, closingComments: [], range: node.range },
      inner,
    );
    place.site.replacements = [inclusion];
    return fails;
  };
  if (node.kind === "andOr" && node.operator === "||" && loadsSurely(node.left, view))
    return include([asItem(node.left)], { ...place, checked: false });
  const items = takenBranch(node, (condition) => {
    const test = fileTest(condition);
    return test && isSourced(test.word, view) && findLibrary(test.word, view) ? test.holds : undefined;
  });
  if (!items) return undefined;
  return (
    include(items, place) |
    (items.length === 0 && node.kind === "andOr" && node.operator === "&&" ? Fails.withOne : 0)
  );
}
