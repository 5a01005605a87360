/** Pathname expansion. Nushell's `glob` and `ls` differ from bash in order, dot files and prefixes. */
import { Declined } from "../../declined.js";
import { ANY_TEXT, may, May } from "../../model/traits.js";
import type { Expr } from "../../nu/ast.js";
import { bare, call } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { contains } from "../../syntax/regex/ast.js";
import { parsePattern } from "../../syntax/regex/parse.js";
import { asText, literal, textValue } from "../value.js";
import { joinText, type PatternPiece, unlessRejected } from "./holes.js";
import { checkFolding, hasGroup, patternText } from "./shell-pattern.js";
import { shellTest } from "./shell.js";
import { IT, whereItems } from "./where.js";

export interface GlobOptions {
  readonly nullglob?: boolean | undefined;
  readonly dotglob?: boolean | undefined;
  readonly globstar?: boolean | undefined;
  readonly nocaseglob?: boolean | undefined;
}

/** Whether the word may have a wildcard that is not quoted. */
export function hasWildcard(pattern: readonly PatternPiece[]): boolean {
  const active = pattern.filter(({ quoted }) => !quoted).map(({ value }) => value);
  if (active.some((value) => value.known === undefined && may(value, May.holdWildcard))) return true;
  const source = pattern.map(({ value, quoted }) => (quoted ? { quoted: "x" } : (value.known ?? "x")));
  const tree = unlessRejected(() => parsePattern(source, "shell"));
  return !tree || hasGroup(pattern) || contains(tree, "any", "set");
}

function shoptFlags(options: GlobOptions): Expr[] {
  return (["dotglob", "nocaseglob", "globstar"] as const)
    .filter((name) => options[name])
    .map((name) => bare(`--${name}`));
}

/** The short helper leaves brackets to `ls`, which knows neither classes nor escapes in them. */
function hasOnlySimpleBrackets(pattern: readonly PatternPiece[]): boolean {
  const text = pattern.map(({ value, quoted }) => (quoted ? "\0" : (value.known ?? ""))).join("");
  return !/\[|\\/.test(text.replace(/\[[!^]?[^[\]\\/\0*]+\]/g, ""));
}

function needsFullHelper(pattern: readonly PatternPiece[], options: GlobOptions): boolean {
  return shoptFlags(options).length > 0 || !hasOnlySimpleBrackets(pattern);
}

function pathsMatching(pattern: readonly PatternPiece[], options: GlobOptions): Expr {
  const helper = needsFullHelper(pattern, options) ? "full-glob" : "glob-paths";
  return call(helper, ...shoptFlags(options), patternText(pattern));
}

/** Lists the folder, and tests the names against the last part of the pattern, which has the groups. */
function pathsMatchingGroups(pattern: readonly PatternPiece[], options: GlobOptions): Expr | Declined {
  const at = pattern.findLastIndex(({ value }) => value.known?.includes("/"));
  const { value = literal(""), quoted = false } = pattern[at] ?? {};
  const [, folder = "", name = ""] = /^(.*\/)(.*)$/s.exec(value.known ?? "") ?? [];
  const head = [...pattern.slice(0, Math.max(at, 0)), { value: literal(folder), quoted }];
  const tail = [{ value: literal(name), quoted }, ...pattern.slice(at + 1)];
  if (hasGroup(head) || tail.some((piece) => piece.value.known === undefined))
    return new Declined("the glob has a group such as @( ) in a folder's name or beside a variable");
  const text = tail.map((piece) => piece.value.known).join("");
  if (/^[?*+@]\((.*[|(])?\.|^[?*]\(.*\)\./s.test(text))
    return new Declined("the glob has a group that may match a leading dot");
  const anyName = { value: literal(text.startsWith(".") ? ".*" : "*"), quoted: false };
  const subject = textValue(folder ? nu`${IT} | path basename` : IT, ANY_TEXT);
  const test = shellTest(subject, tail, { ignoreCase: options.nocaseglob });
  return test instanceof Declined ? test : whereItems(pathsMatching([...head, anyName], options), test);
}

/** Nushell's `glob` reads such a name as bash does, but for dot files. */
const PLAIN_NAME = /^(?!\.|.*\*\*)([\w.*?@%+=-]|\[!?([A-Za-z]-[A-Za-z]|\d-\d|\w)+\])+$/;

/** Whether the wildcards are all written out, in the last part of the path, so that its folder is plain text. */
function globsOnlyName(pattern: readonly PatternPiece[]): boolean {
  const outline = pattern
    .map(({ value, quoted }) => {
      const text =
        value.known ?? (quoted || !may(value, May.holdWildcard | May.holdBackslash) ? "\0" : "*\0");
      return quoted ? text.replace(/[*?[\]\\]/g, "\0") : text;
    })
    .join("");
  const nameAt = outline.lastIndexOf("/") + 1;
  return !/[*?[\\]/.test(outline.slice(0, nameAt)) && PLAIN_NAME.test(outline.slice(nameAt));
}

/** The list of strings that bash makes of a word with wildcards. */
export function expandGlob(pattern: readonly PatternPiece[], given: GlobOptions = {}): Expr | Declined {
  const refusal = checkFolding(pattern, given.nocaseglob);
  if (refusal) return refusal;
  const mayRecurse = pattern.some(({ value, quoted }) => !quoted && (value.known ?? "**").includes("**"));
  const options = { ...given, globstar: given.globstar && mayRecurse };
  const isSimple = !hasGroup(pattern) && !needsFullHelper(pattern, options);
  const word = joinText(pattern.map(({ value }) => asText(value)));
  if (isSimple && globsOnlyName(pattern))
    return nu`glob-names ${options.nullglob === true && bare("--nullglob")} ${word}`;
  if (isSimple && !options.nullglob) return call("expand-glob", patternText(pattern));
  const paths = hasGroup(pattern) ? pathsMatchingGroups(pattern, options) : pathsMatching(pattern, options);
  return options.nullglob || paths instanceof Declined ? paths : nu`${paths} | default --empty [${word}]`;
}

/** Globs each word of a list, as bash does after it splits an unquoted value. */
export function globWords(words: Expr, options: GlobOptions = {}): Expr {
  const flags = [...(options.nullglob ? [bare("--nullglob")] : []), ...shoptFlags(options)];
  return nu`${words} | ${call(shoptFlags(options).length > 0 ? "full-globs" : "expand-globs", ...flags)}`;
}
