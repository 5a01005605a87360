/** Globs in Nushell's own forms, for the idiomatic style. */
import type { GlobUse } from "../../model/glob-uses.js";
import { may, May } from "../../model/traits.js";
import type { Expr } from "../../nu/ast.js";
import { bare, concat, member, partsOf } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { isEnvironment, UNKNOWN } from "../paths.js";
import { asText } from "../value.js";
import type { TextSegment } from "../words/segments.js";
import type { GlobOptions } from "./glob.js";

/** The pattern with `UNKNOWN` for each value, if its wildcards are all written out and mean the same to Nushell. */
function outlineOf(segments: readonly TextSegment[]): string | undefined {
  const texts = segments.map(({ value, quoted }) => {
    if (value.known === undefined) return !quoted && may(value, May.bePattern) ? "\\" : UNKNOWN;
    return quoted ? value.known.replace(/[*?[\]]/g, "\\") : value.known;
  });
  const outline = texts.join("");
  const isForeign = /[\\[\]{}]|[?*+@!]\(|^~|(^|\/)\.[*?]|\.{3}/.test(outline.replace(/\[!?[\w.-]+\]/g, "?"));
  return isForeign ? undefined : outline;
}

/** A bracket in a value would match other names, which a command that removes them cannot risk. */
function textOf(segments: readonly TextSegment[], { removes }: GlobUse): Expr {
  return concat(
    segments.map(({ value }) => {
      if (value.known !== undefined) return value.known;
      const isRisky = removes && may(value, May.holdWildcard) && !isEnvironment(value.expr, "HOME");
      return isRisky ? nu`${asText(value)} | str replace --all "[" "[[]"` : asText(value);
    }),
  );
}

/** The text of a glob that Nushell's commands read as bash does, but for dot files. */
export function patternOf(
  segments: readonly TextSegment[],
  options: GlobOptions,
  use: GlobUse,
): Expr | undefined {
  const outline = outlineOf(segments);
  if (outline === undefined || Object.values(options).includes(true) || /\*\*|\/$/.test(outline))
    return undefined;
  return textOf(segments, use);
}

/** A pattern as an argument that Nushell expands: a bare word where it can be one. */
export function asGlob(pattern: Expr): Expr {
  const [first = "", ...rest] = partsOf(pattern);
  const parts = typeof first !== "string" && isEnvironment(first, "HOME") ? ["~", ...rest] : [first, ...rest];
  const text = parts.every((part) => typeof part === "string") ? parts.join("") : "";
  const isBare =
    /^(~\/|[\w./*?])([\w./*?@%+-]|\[!?[\w.-]+\])*$/.test(text) && !/^[\d.]*\.\.(?!\/)/.test(text);
  return isBare ? bare(text) : nu`${pattern} | into glob`;
}

function edited(pattern: Expr, edit: (text: string, isFirst: boolean, isLast: boolean) => string): Expr {
  const parts = partsOf(pattern);
  return concat(
    parts.map((part, index) =>
      typeof part === "string" ? edit(part, index === 0, index === parts.length - 1) : part,
    ),
  );
}

/** `ls` would take an interpolation for a glob, unless it stands in parentheses. Without its slash, a file would list itself. */
function asFolder(written: Expr): Expr {
  return { kind: "subexpression", body: [written] };
}

/** `ls` leaves out hidden names only in the last part of a path. */
function withoutHiddenFolders(pattern: Expr): Expr {
  return edited(pattern, (text, isFirst) => {
    const inner = text.replace(/(?<=\/)\*(?=\/)/g, "[!.]*");
    return isFirst ? inner.replace(/^\*(?=\/)/, "./[!.]*") : inner;
  });
}

/** The paths that `ls` lists for a glob. It fails if there are none, unless the script expects that. */
export function listedPaths(
  segments: readonly TextSegment[],
  options: GlobOptions,
  use: GlobUse,
): Expr | undefined {
  const outline = outlineOf(segments);
  if (outline === undefined || options.nocaseglob) return undefined;
  if (outline.includes("**") && !(options.globstar && /(^|\/)\*\*\/[^/]+$/.test(outline))) return undefined;
  const whole = textOf(segments, {});
  const onlyFolders = outline.endsWith("/");
  const withoutSlash = (all: Expr): Expr =>
    edited(all, (text, _, isLast) => (isLast ? text.replace(/\/$/, "") : text));
  const pattern = withoutSlash(textOf(segments, use));
  const [, folder = "", name = ""] = /^(.*\/)?([^/]+)\/?$/s.exec(outline) ?? [];
  // `ls` tidies the paths that it gives, where bash keeps the folder as it is written.
  const isUntidy = /(^|\/)\.\/|\/\/|[^./]\/\.\.\//.test(folder) || segments.some(({ isDotted }) => isDotted);
  const isInFolder = /[*?[]/.test(folder);
  if ((isUntidy && name.includes(UNKNOWN)) || (isUntidy && isInFolder && !folder.startsWith("./")))
    return undefined;
  const isOptional = use.mayBeNone === true || options.nullglob === true;
  const written = edited(withoutSlash(whole), (text, _, isLast) =>
    isLast ? text.slice(0, -name.length) : text,
  );
  const all = options.dotglob === true && bare("--all");
  // A folder's name may hold brackets, and the match that they spoil would pass for an empty folder.
  const listing =
    isOptional && folder.includes(UNKNOWN) && !isInFolder && /^\*[\w.-]*$/.test(name)
      ? nu`ls ${all} ${asFolder(written)} | ${name !== "*" && nu`where name ends-with ${name.slice(1)}`}`
      : nu`ls ${all} ${asGlob(options.dotglob ? pattern : withoutHiddenFolders(pattern))}`;
  const rows = onlyFolders ? nu`${listing} | where ($it.name | path expand | path type) == dir` : listing;
  const item = concat([
    isUntidy && isInFolder ? "./" : "",
    isUntidy && !isInFolder ? written : "",
    isUntidy && !isInFolder ? nu`$in.name | path basename` : nu`$in.name`,
    onlyFolders ? "/" : "",
  ]);
  const paths = isUntidy || onlyFolders ? nu`${rows} | each { ${item} }` : member(rows, "name");
  if (isOptional) return nu`try { ${paths} } catch { [] }`;
  return use.hasOthers ? nu`try { ${paths} } catch { [${whole}] }` : paths;
}

/**
 * The pattern itself, for a program. Nushell hands it over unchanged if nothing matches, as bash does. But it makes
 * every match relative, without a leading `./`, and lets `*` match dot files.
 */
export function programGlob(pattern: Expr): Expr | undefined {
  const [start] = partsOf(pattern);
  // A remote path, a git ref or the value of an option is for the program itself to match.
  if (typeof start === "string" && /^(\+?refs\/|[^/*?[]*[:=])/.test(start)) return pattern;
  if (pattern.kind !== "string") return undefined;
  return /^(\w[^/*?[]*\/)*(\.?\w[^/]*|\*[^/]*\.\w+)$/.test(pattern.value) ? asGlob(pattern) : undefined;
}
