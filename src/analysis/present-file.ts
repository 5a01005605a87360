/** Tests of whether a library is there, which are needless once it is translated with the script. */
import { Declined } from "../declined.js";
import { asItem, takenBranch } from "../model/guards.js";
import { usesOf } from "../model/libraries.js";
import { type Fragment, sourceOf } from "../model/outline.js";
import { Fails } from "../model/status.js";
import type { AndOr, Command, If, ListItem, Word } from "../syntax/bash/ast.js";
import { forEachCommand } from "../syntax/bash/walk.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import { findLibrary } from "./find-library.js";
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

function libraryOf(command: Command, view: Viewpoint): Fragment | undefined {
  const word = sourcedWord(command);
  const library = word && findLibrary(word, view);
  const fragment = library && view.sources.fragmentOf(library.text, view.range, library.path);
  return fragment instanceof Declined ? undefined : fragment;
}

/** Loading a library succeeds if its last command is a definition or a plain assignment. */
function loadsSurely(command: Command, view: Viewpoint): boolean {
  const fragment = libraryOf(command, view);
  const last = fragment?.body.items.at(-1)?.command;
  if (!fragment || !last || usesOf(fragment.body).returns) return last?.kind === "function";
  return (
    last.kind === "function" ||
    /^(export -f \w|(export |readonly )?\w+=[\w"']*$)/.test(sourceOf({ fragment }, last))
  );
}

/**
 * For `[ -n "$LOADED" ]` around the `source` of a library that exports that variable and its functions, so that a
 * child need not load it again. A `def` cannot be inherited, so the library is loaded each time.
 */
function inheritanceTest(condition: Command, node: AndOr | If, view: Viewpoint): boolean | undefined {
  const [, operator, name] =
    /^\[\[? (-[nz] )?"?\$\{?(\w+)(?::?-(?:""|'')?)?\}?"? \]\]?$/.exec(sourceOf(view, condition)) ?? [];
  if (name === undefined || view.point.knowledgeOf(name).assigned !== "no") return undefined;
  let isGuard = false;
  forEachCommand(node, (command) => {
    const text = libraryOf(command, view)?.text ?? "";
    isGuard ||= /^\s*export -f /m.test(text) && new RegExp(`^export ${name}=`, "m").test(text);
  });
  return isGuard ? operator === "-z " : undefined;
}

/** `source lib || ...` and `if source lib; then ...`, without the failure that cannot happen. */
function withoutFailure(node: AndOr | If, view: Viewpoint): readonly ListItem[] | undefined {
  if (node.kind === "andOr")
    return node.operator === "||" && loadsSurely(node.left, view) ? [asItem(node.left)] : undefined;
  const [first] = node.branches;
  const [only, ...others] = first?.condition.items ?? [];
  const isSure =
    first && only && others.length + node.redirects.length === 0 && loadsSurely(only.command, view);
  return isSure ? [only, ...first.body.items] : undefined;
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
  if (!/(^|\s)(source|\.)\s|\s-[efrs]\s/.test(sourceOf(view, node))) return undefined;
  const sure = withoutFailure(node, view);
  const isChecked = node.kind === "if" && !view.point.mayBeOn("errexit");
  if (sure && (node.kind === "andOr" || isChecked))
    return include(sure, { ...place, checked: isChecked && place.checked });
  const items = takenBranch(node, (condition) => {
    const test = fileTest(condition);
    if (!test) return inheritanceTest(condition, node, view);
    return isSourced(test.word, view) && findLibrary(test.word, view) ? test.holds : undefined;
  });
  if (!items) return undefined;
  return (
    include(items, place) |
    (items.length === 0 && node.kind === "andOr" && node.operator === "&&" ? Fails.withOne : 0)
  );
}
