/** The list of paths that a search gives, from `glob`, and from `ls` where it asks for sizes or times. */
import { Declined, mapOrDecline } from "../../../src/declined.js";
import { flags, KEEP_PROGRAM } from "../../../src/engine/paths.js";
import { IT, whereItems } from "../../../src/engine/patterns/where.js";
import { byColumns } from "../../../src/engine/rows.js";
import type { ToolCall } from "../../../src/engine/tool.js";
import { asText } from "../../../src/engine/value.js";
import type { Block, Expr } from "../../../src/nu/ast.js";
import { and, bare, concat, int, list, member, str, variable } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { valueOf } from "./expression.js";
import { leavesOf, type Node, type Search } from "./parse.js";
import type { Root } from "./roots.js";
import { globName, holdsForRoot, isType, type Selection } from "./selection.js";
import { Tests } from "./tests.js";
import { needsDetails, needsLongListing } from "./walk.js";

export interface Found {
  readonly before: Block;
  readonly paths: Expr;
}

const BARE_PATTERN = /^[\w*/][\w.*?/@%+-]*$/;

function asArgument(pattern: Expr): Expr {
  const isBare = pattern.kind === "string" && BARE_PATTERN.test(pattern.value) && /[*?]/.test(pattern.value);
  return isBare ? bare(pattern.value) : pattern;
}

/** A column of the rows that the exact style walks, for a plain path. */
export function pathColumn(path: Expr, key: string): Expr {
  if (key === "name") return nu`${path} | path basename`;
  if (key === "type") return nu`${path} | path type`;
  return key === "path"
    ? path
    : member(member(nu`ls ${flags({ long: !/^(size|modified)$/.test(key) })} --directory ${path}`, 0), key);
}

function listedColumn(row: Expr, key: string): Expr {
  return key === "name" ? nu`${row}.name | path basename` : member(row, key);
}

function depthOf(word: Search["maxDepth"], absent: number): number {
  return word ? Number(/^\d{1,3}$/.test(word.known ?? "") ? word.known : NaN) : absent;
}

function readsPath(node: Node, names: RegExp): boolean {
  return leavesOf(node).some((leaf) => leaf.kind === "test" && names.test(leaf.name));
}

export class Globbing {
  private readonly name: Node | undefined;
  private readonly type: Node | undefined;
  private readonly depths: readonly [number, number];
  /** The tests that `ls` answers. */
  private readonly listed: readonly Node[];
  private readonly deletes: boolean;

  constructor(
    private readonly call: ToolCall,
    private readonly search: Search,
    private readonly root: Root,
    private readonly selection: Selection,
  ) {
    const { tests, actions } = selection;
    this.depths = [depthOf(search.minDepth, 0), depthOf(search.maxDepth, Infinity)];
    this.deletes = actions.some(({ kind }) => kind === "delete");
    this.name = tests.find(globName);
    const type = tests.find((test) => isType(test, "f") || isType(test, "d"));
    const detailed = tests.filter((test) => leavesOf(test).some(needsDetails));
    // The flags of `glob` let sockets and pipes through, which only a name makes unlikely.
    const isLoose = this.name !== undefined || actions.every(({ kind }) => kind === "print");
    this.type = detailed.length === 0 && isLoose ? type : undefined;
    this.listed = detailed.length > 0 && type ? [type, ...detailed] : detailed;
  }

  found(): Found | Declined {
    const { root, selection, listed } = this;
    const [least, most] = this.depths;
    if (!(least <= most && most > 0) || listed.some((test) => readsPath(test, /path|name|regex/)))
      return KEEP_PROGRAM;
    const hasRoot = this.rootIsFound();
    if (hasRoot !== false && !root.shown) return KEEP_PROGRAM;
    if (!root.shown && (least > 1 || most < Infinity || selection.excluded.length > 0)) return KEEP_PROGRAM;
    const isFolder =
      /\w$/.test(root.texts.join()) && root.prefix.kind === "string" && root.prefix.value !== "";
    const globsRoot = hasRoot === undefined || (hasRoot && isFolder && !this.name);
    // `glob` gives the current folder with a final slash, and under its real name.
    const namesRoot = selection.tests
      .flatMap(leavesOf)
      .some(
        (leaf) => leaf.kind === "test" && leaf.name.endsWith("name") && holdsForRoot(leaf, root) !== false,
      );
    if (
      globsRoot &&
      (this.name !== undefined || (!isFolder && (namesRoot || root.texts.join().endsWith("/"))))
    )
      return KEEP_PROGRAM;
    const [byPath, byRow] = [new Tests(this.call, pathColumn), new Tests(this.call, listedColumn)];
    const rest = selection.tests.filter(
      (test) => test !== this.name && test !== this.type && !listed.includes(test),
    );
    const [early, late] = [this.condition(byRow, listed), this.condition(byPath, rest)];
    if (early instanceof Declined) return early;
    if (late instanceof Declined) return late;

    // What is inside a folder must go first, and may leave it empty.
    const isDeepFirst =
      this.search.depthFirst || (this.deletes && !selection.tests.some((test) => isType(test, "f")));
    const paths = nu`${this.listing(this.glob(globsRoot), early)} | ${isDeepFirst && nu`reverse`}`;
    const needsSpelling =
      globsRoot || root.entered !== undefined || rest.some((test) => readsPath(test, /path|wholename|regex/));
    const kept = needsSpelling
      ? whereItems(globsRoot && !isFolder ? this.withRoot(paths) : this.spelled(paths), late)
      : this.spelled(whereItems(paths, late));
    const added =
      hasRoot && !globsRoot && (isDeepFirst ? nu`append ${root.shown}` : nu`prepend ${root.shown}`);
    return {
      before: [...byRow.setup, ...byPath.setup],
      paths: nu`${kept} | ${added} | ${selection.quits && nu`take 1`}`,
    };
  }

  /** The paths as rows of `ls`, for a person to look at, if a plain pattern says it all. */
  table(): Expr | undefined {
    const { root, selection } = this;
    const [least, most] = this.depths;
    const rest = selection.tests.filter((test) => test !== this.name);
    const name = this.name ? globName(this.name) : str("*");
    const isPlain =
      name?.kind === "string" && !/[({]/.test(name.value) && root.prefix.kind === "string" && root.shown;
    if (!isPlain || root.entered || selection.excluded.length > 0 || selection.quits || least > 1)
      return undefined;
    const tests = new Tests(this.call, listedColumn);
    const isListed = (leaf: Node): boolean =>
      leaf.kind === "test" && !/^-(i?(path|wholename|regex)|empty)$/.test(leaf.name);
    const condition = rest.flatMap(leavesOf).every(isListed) ? this.condition(tests, rest) : KEEP_PROGRAM;
    if (condition instanceof Declined || tests.setup.length > 0 || (most !== 1 && most !== Infinity))
      return undefined;
    const pattern = concat([root.prefix, most === 1 ? "" : "**/", name]);
    if (asArgument(pattern).kind !== "bare") return undefined;
    const long = rest.flatMap(leavesOf).some(needsLongListing);
    return whereItems(nu`ls --all ${flags({ long })} ${asArgument(pattern)}`, byColumns(condition));
  }

  private rootIsFound(): boolean | undefined {
    const { root, selection } = this;
    // find never deletes the current folder.
    if (this.depths[0] > 0 || (this.deletes && /^\.\/?$/.test(root.texts.join()))) return false;
    const answers = selection.tests.map((test) => holdsForRoot(test, root));
    if (answers.includes(false)) return false;
    return answers.includes(undefined) ? undefined : true;
  }

  private glob(withRoot: boolean): Expr {
    const { type, root, selection } = this;
    const [least, most] = this.depths;
    const isFiles = type !== undefined && isType(type, "f");
    const written = this.name && globName(this.name);
    const isAny = !written || (written.kind === "string" && written.value === "*");
    const isFlat = most === 1 && !withRoot;
    // After `**/`, a lone `*` also matches the folder that the search starts in.
    const any = isFlat || isFiles ? "*" : "?*";
    const below = isFlat ? "" : `${"*/".repeat(Math.max(least - 1, 0))}**/`;
    const pattern = concat([root.prefix, ...(withRoot ? ["**"] : [below, isAny ? any : written])]);
    const kinds = flags({
      "no-dir": isFiles,
      "no-file": type !== undefined && !isFiles,
      "no-symlink": type !== undefined,
    });
    const depth = !isFlat && most < Infinity && [bare("--depth"), int(most)];
    const excluded = selection.excluded.length > 0 && [bare("--exclude"), list(selection.excluded.map(str))];
    return nu`glob ${asArgument(pattern)} ${kinds} ${depth} ${excluded}`;
  }

  private listing(paths: Expr, condition: Expr): Expr {
    if (this.listed.length === 0) return paths;
    const long = this.listed.flatMap(leavesOf).some(needsLongListing);
    return nu`${whereItems(nu`ls --directory ${flags({ long })} ...${paths}`, byColumns(condition))} | get name`;
  }

  /** For paths of which the current folder is one. */
  private withRoot(paths: Expr): Expr {
    const isHere = this.root.texts.join() === ".";
    const spelled = isHere
      ? nu`${paths} | path relative-to $env.PWD | each { $"./($in)" }`
      : this.spelled(paths);
    return nu`${spelled} | str trim --right --char "/"`;
  }

  private spelled(paths: Expr): Expr {
    const { entered, spelling } = this.root;
    if (!entered) return nu`${paths} | ${spelling}`;
    const name = variable(this.call.freshName("name"));
    const folder = asText(entered);
    return nu`do { cd ${folder}; ${paths} | path relative-to $env.PWD } | each {|${name}| ${folder} | path join ${name} }`;
  }

  private condition(tests: Tests, nodes: readonly Node[]): Expr | Declined {
    const conditions = mapOrDecline(nodes, (node) =>
      valueOf(node, (test) => (test.operand ? tests.condition(test, IT) : this.isEmpty())),
    );
    return conditions instanceof Declined ? conditions : and(...conditions);
  }

  private isEmpty(): Expr {
    const [file, folder] = [nu`(ls ${IT}).0.size == 0b`, nu`ls --all ${IT} | is-empty`];
    if (this.selection.tests.some((test) => isType(test, "f"))) return file;
    if (this.selection.tests.some((test) => isType(test, "d"))) return folder;
    return nu`match (${IT} | path type) { "dir" => { ${folder} }, "file" => { ${file} }, _ => false }`;
  }
}
