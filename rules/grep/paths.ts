/** Which files grep reads: its operands, what is below them, and `--include` and `--exclude`. */
import { type Argument, asList, isSingle, type Single } from "../../src/engine/argument.js";
import { hasGroup } from "../../src/engine/patterns/shell-pattern.js";
import { shellTest } from "../../src/engine/patterns/shell.js";
import { IT, whereItems } from "../../src/engine/patterns/where.js";
import { textValue } from "../../src/engine/value.js";
import { ANY_LINE, may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { and, bare, bool, call, list, not, NULL, or, pipe, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Search } from "./search.js";

/** A `path` command for one of `files`, which by itself would take a leading `~` for the home folder. */
export function keepingTilde(files: readonly Argument[], command: string): Expr {
  const isAtRisk = files.some((file) => may(file, May.startWithTilde));
  return isAtRisk ? nu`str replace --regex '^~' './~' | ${call(command)}` : call(command);
}

function nameMatches({ refusals }: Search, glob: Single): Expr {
  const pattern = glob.pieces.map((value) => ({ value, quoted: false }));
  if (hasGroup(pattern) || glob.pieces.some(({ known }) => known?.includes("/")))
    refusals.add("a name to include or exclude has a slash or parentheses");
  const isSuffix = /^\*[^*?[\\]*$/.test(glob.known ?? "");
  const name = textValue(isSuffix ? IT : nu`${IT} | path basename`, ANY_LINE);
  return refusals.unwrap(shellTest(name, pattern, { extglob: false }), NULL);
}

/** The last option that matches decides. If none does, the file is read unless `--include` came first. */
function isIncluded(search: Search): Expr {
  const rules = search.options.given.filter(({ name }) => name === "include" || name === "exclude");
  return rules.reduce(
    (earlier, { name, value }) => {
      if (!value) return earlier;
      const matches = nameMatches(search, value);
      return name === "include" ? or(earlier, matches) : and(earlier, not(matches));
    },
    bool(rules[0]?.name !== "include"),
  );
}

function excludedFolders({ options, refusals }: Search): Single[] {
  return options.values("excludeFolder").map((glob) => {
    const isSimple = /^[\w.*-]+$/.test(glob.known ?? "") && !glob.known?.includes("**");
    return isSimple ? glob : refusals.refuse("a folder to exclude is not a simple pattern", glob);
  });
}

function below(search: Search, roots: Expr): Expr {
  const excluded = excludedFolders(search);
  if (search.options.has("dereference")) {
    if (excluded.length > 0) search.refusals.add("-R with --exclude-dir is not translated");
    return nu`${roots} | files-under --follow-symlinks`;
  }
  const globs = list(excluded.map(({ known }) => str(`**/${known}/*/**`)));
  return pipe(roots, call("files-under", ...(excluded.length > 0 ? [bare("--exclude"), globs] : [])));
}

/** grep also skips an operand that is an excluded folder. */
function wantedRoots(search: Search): Expr {
  const excluded = excludedFolders(search);
  const isClear = (root: Argument): boolean => {
    const name = isSingle(root) ? root.known?.replace(/\/+$/, "").replace(/.*\//, "") : undefined;
    return name !== undefined && excluded.every(({ known }) => known !== name && !known?.includes("*"));
  };
  const roots = asList(search.files);
  if (excluded.length === 0 || search.files.every(isClear)) return roots;
  const isFolder = nu`(${IT} | ${keepingTilde(search.files, "path type")}) == "dir"`;
  return whereItems(roots, not(and(isFolder, or(...excluded.map((glob) => nameMatches(search, glob))))));
}

/** The paths that grep tries to read, as a list of strings. */
export function pathsOf(search: Search): Expr {
  const { files, isRecursive } = search;
  if (!isRecursive) return whereItems(asList(files), isIncluded(search));
  if (files.length > 0) return whereItems(below(search, wantedRoots(search)), isIncluded(search));
  // Without an operand, grep leaves out the `./`.
  return whereItems(nu`${below(search, list([str(".")]))} | str substring 2..`, isIncluded(search));
}

/** Whether grep puts the name of the file before each line. */
export function showsNames({ options, files, isRecursive }: Search): Expr {
  const asked = options.last("withName", "withoutName");
  if (asked) return bool(asked === "withName");
  if (files.length === 0 || files.filter((file) => isSingle(file) || file.nonEmpty).length > 1)
    return bool(true);
  const [first] = files;
  const words = asList(files);
  const isOne = files.length === 1 && first !== undefined && isSingle(first);
  if (isOne && isRecursive && /(^|\/)\.{1,2}$|\/$/.test(first.known ?? "")) return bool(true);
  const hasFolder = isOne
    ? nu`("." | path join ${first.expr} | path expand | path type) == "dir"`
    : nu`${words} | any { (["." $in] | path join | path expand | path type) == "dir" }`;
  return or(isOne ? bool(false) : nu`(${words} | length) > 1`, isRecursive ? hasFolder : bool(false));
}
