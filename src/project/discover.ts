/** Finds the shell scripts below a folder. */
import * as fs from "node:fs";
import { dirname, join, posix, relative, resolve, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { STARTUP_FILE } from "../analysis/paths.js";
import { checkShebang } from "../input/shebang.js";
import { attempt, cannot } from "../user-error.js";

/** Paths are relative to the project's folder, with `/` between their parts. */
export interface Listing {
  /** Every plain file that is not ignored, with its permissions. */
  readonly files: Map<string, number>;
  readonly scripts: string[];
  /** The symbolic links, each with the path that it leads to in the end. */
  readonly links: Map<string, string>;
  /** Why a file or folder could not be looked into. */
  readonly unreadable: Map<string, string>;
}

interface IgnoreFile {
  readonly folder: string;
  readonly patterns: Ignore;
}

const NEVER_ENTERED = [".git", "node_modules"];
const SHELL_SHEBANG = /^#!.*[\s/](r?bash|d?a?sh)(\s|$)/;
const SHEBANG_BYTES = 256;

function readIgnoreFile(folder: string, name = ".gitignore"): IgnoreFile[] {
  const path = join(folder, name);
  if (!fs.existsSync(path) || !fs.statSync(path).isFile()) return [];
  const text = attempt(`read ${path}`, () => fs.readFileSync(path, "utf8"));
  return [{ folder, patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }];
}

/** The ignore files between the top of the repository and `folder`, outermost first. */
function inheritedRules(folder: string): IgnoreFile[] | undefined {
  if (fs.existsSync(join(folder, ".git"))) return readIgnoreFile(folder, join(".git", "info", "exclude"));
  const parent = dirname(folder);
  const outer = parent === folder ? undefined : inheritedRules(parent);
  return outer && [...outer, ...readIgnoreFile(parent)];
}

function pathFrom(folder: string, path: string): string {
  return relative(folder, path).split(sep).join("/");
}

/** The innermost file that mentions a path decides. */
function isIgnored(path: string, isFolder: boolean, rules: readonly IgnoreFile[]): boolean {
  const verdicts = rules.map(({ folder, patterns }) =>
    patterns.test(pathFrom(folder, path) + (isFolder ? "/" : "")),
  );
  return verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}

function firstLine(path: string): string {
  const start = Buffer.alloc(SHEBANG_BYTES);
  const descriptor = fs.openSync(path, "r");
  try {
    return start.toString("utf8", 0, fs.readSync(descriptor, start)).replace(/^\uFEFF|[\r\n].*/gs, "");
  } finally {
    fs.closeSync(descriptor);
  }
}

function isScript(path: string, name: string, withStartupFiles: boolean): boolean {
  const isNamed = /.\.(ba)?sh$/.test(name) || (withStartupFiles && STARTUP_FILE.test(name));
  try {
    const line = firstLine(path);
    return isNamed
      ? checkShebang(line).every(({ severity }) => severity !== "error")
      : SHELL_SHEBANG.test(line);
  } catch {
    // Reading it again gives the user the reason, if its name says that it is wanted.
    return isNamed;
  }
}

export function listProject(
  top: string,
  options: { readonly skip?: string | undefined; readonly module?: boolean },
): Listing {
  const root = attempt(`read ${top}`, () => (fs.readdirSync(top), fs.realpathSync(top)));
  const skipped =
    options.skip !== undefined && fs.existsSync(options.skip) ? fs.realpathSync(options.skip) : undefined;
  const listing: Listing = { files: new Map(), scripts: [], links: new Map(), unreadable: new Map() };

  function add(entry: fs.Dirent, path: string, rules: readonly IgnoreFile[]): void {
    const key = pathFrom(root, path);
    if (entry.isDirectory()) {
      if (path !== skipped && !NEVER_ENTERED.includes(entry.name)) enter(path, rules);
    } else if (entry.isSymbolicLink()) {
      if (fs.existsSync(path)) listing.links.set(key, pathFrom(root, fs.realpathSync(path)));
    } else if (entry.isFile()) {
      listing.files.set(key, fs.statSync(path).mode & 0o777);
      if (isScript(path, posix.basename(key), options.module === true)) listing.scripts.push(key);
    }
  }

  function enter(folder: string, outer: readonly IgnoreFile[]): void {
    const rules = [...outer, ...readIgnoreFile(folder)];
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    for (const entry of entries.sort((one, other) => (one.name < other.name ? -1 : 1))) {
      const path = resolve(folder, entry.name);
      try {
        if (!isIgnored(path, entry.isDirectory(), rules)) add(entry, path, rules);
      } catch (error) {
        listing.unreadable.set(pathFrom(root, path), cannot("read it", error).message);
      }
    }
  }

  // A folder that is asked for by name is converted even if the repository ignores it.
  const inherited = inheritedRules(root) ?? [];
  const isHidden = isIgnored(
    root,
    true,
    inherited.filter(({ folder }) => folder !== root),
  );
  enter(root, isHidden ? [] : inherited);
  return listing;
}
