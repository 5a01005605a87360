/** Which files grep reads: its operands, what is below them, and `--include` and `--exclude`. */
import { type Argument, asList, isSingle, knownText, type Single } from "../../src/engine/argument.js";
import { hasGroup } from "../../src/engine/patterns/shell-pattern.js";
import { shellTest } from "../../src/engine/patterns/shell.js";
import { IT, whereItems } from "../../src/engine/patterns/where.js";
import { asText, textValue } from "../../src/engine/value.js";
import { ANY_LINE, may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import {
  and,
  bare,
  bool,
  call,
  concat,
  list,
  not,
  NULL,
  or,
  partsOf,
  pipe,
  spread,
  str,
} from "../../src/nu/build.js";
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

function isEverything(root: Argument | undefined): boolean {
  return root?.kind === "several" && root.pattern?.kind === "string" && root.pattern.value === "*";
}

/** `glob` gives absolute paths, where grep's start as the operand does. */
function globbed(search: Search, root: Argument | undefined): Expr {
  const { options, report, refusals } = search;
  const folder = root ? knownText(root)?.replace(/(?<=.)\/+$/, "") : ".";
  const excluded = excludedFolders(search).map(({ known }) => str(`**/${known}/**`));
  const flags = [
    bare("--no-dir"),
    bare(options.has("dereference") ? "--follow-symlinks" : "--no-symlink"),
    ...(excluded.length > 0 ? [bare("--exclude"), list(excluded)] : []),
  ];
  const hidesNames =
    report === "nothing" ||
    (options.last("withName", "withoutName") === "withoutName" &&
      report !== "matching" &&
      report !== "others");
  if (folder === undefined && root && isSingle(root) && hidesNames && search.call.assume("one-word"))
    return nu`glob ${concat([asText(root), "/**"])} ${flags}`;
  if (isEverything(root))
    return nu`glob "[!.]*/**" ${flags} | ${!hidesNames && nu`path relative-to $env.PWD`}`;
  if (folder === undefined || !/^[\w./-]+$/.test(folder) || /\.\.|\/\.?\/|\/\.$/.test(folder))
    return refusals.refuse("Nushell has no short way to name the files below this folder as grep does", NULL);
  const isDotted = root !== undefined && /^\.(\/|$)/.test(folder);
  const pattern = `${folder.replace(/\/$/, "")}/**`.replace(/^\.\//, "");
  const paths = nu`glob ${pattern} ${flags}`;
  if (hidesNames || folder.startsWith("/")) return paths;
  return nu`${paths} | path relative-to $env.PWD | ${isDotted && nu`each { "./" + $in }`}`;
}

/** The same paths in the idiomatic style, without those that the script expects to be unreadable. */
export function plainPaths(search: Search): Expr {
  const { files, isRecursive, options, call } = search;
  if (!files.every((file) => file.known !== undefined)) call.assume("ordinary-names");
  if (isRecursive) {
    call.assume("well-formed-data");
    const found = (files.length > 0 ? files : [undefined]).map((root) => spread(globbed(search, root)));
    return whereItems(list(found), isIncluded(search));
  }
  const paths = whereItems(asList(files), isIncluded(search));
  const endsInStar = (last: string | Expr | undefined): boolean =>
    typeof last === "string" && last.endsWith("*");
  const mayBeFolder = files.some(
    (file) => !isSingle(file) && file.pattern && endsInStar(partsOf(file.pattern).at(-1)),
  );
  const notFolders = mayBeFolder ? whereItems(paths, nu`(${IT} | path type) != "dir"`) : paths;
  if (options.has("silent") || call.quiet) return whereItems(notFolders, nu`${IT} | path exists`);
  call.assume("stop-on-failure");
  return notFolders;
}

/** Whether grep puts the name of the file before each line. */
export function showsNames({ options, files, isRecursive, call }: Search): Expr {
  const asked = options.last("withName", "withoutName");
  if (asked) return bool(asked === "withName");
  if (files.length === 0 || files.filter((file) => isSingle(file) || file.nonEmpty).length > 1)
    return bool(true);
  const [first] = files;
  const words = asList(files);
  const isOne = files.length === 1 && first !== undefined && isSingle(first);
  if (isOne && isRecursive && /(^|\/)\.{1,2}$|\/$/.test(first.known ?? "")) return bool(true);
  // A name without an extension is meant as a folder.
  const isTree = isOne ? /(^|\/)[\w-]+$/.test(first.known ?? "") : isEverything(first);
  if (isRecursive && isTree && call.assume("well-formed-data")) return bool(true);
  const hasFolder = isOne
    ? nu`("." | path join ${first.expr} | path expand | path type) == "dir"`
    : nu`${words} | any { (["." $in] | path join | path expand | path type) == "dir" }`;
  return or(isOne ? bool(false) : nu`(${words} | length) > 1`, isRecursive ? hasFolder : bool(false));
}
