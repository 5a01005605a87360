/** Folders as values: read one, write one, and list what changed between two. */
import * as fs from "node:fs";
import { dirname } from "node:path";
import { showBytes } from "./bytes.js";
import type { Change, Changes, Entry, Tree } from "./scenario.js";
import { UserError } from "../user-error.js";

const maxMegabytes = 256;
const maxEntries = 100_000;

export class TreeTooLarge extends UserError {}

interface ReadOptions {
  /** Put before each path. */
  readonly prefix?: string;
  /** Lift permissions that get in the way, after noting them. Only for our own temporary folders. */
  readonly unlock?: boolean;
  /** Chooses paths. A folder that is left out is not entered. */
  readonly includes?: (path: string) => boolean;
}

function showName(name: Buffer): string {
  return name.toString().includes("\ufffd") ? showBytes(name) : name.toString();
}

function readEntry(path: Buffer, stats: fs.Stats, unlock: boolean): Entry {
  if (stats.isSymbolicLink()) return { kind: "link", target: showName(fs.readlinkSync(path, "buffer")) };
  if (!stats.isFile() && !stats.isDirectory()) return { kind: "special" };
  const common = { mode: stats.mode & 0o7777, modified: stats.mtime };
  const needed = stats.isFile() ? 0o400 : 0o700;
  if (unlock && (stats.mode & needed) !== needed) fs.chmodSync(path, stats.mode | needed);
  return stats.isFile()
    ? { kind: "file", content: fs.readFileSync(path), ...common }
    : { kind: "folder", ...common };
}

/** Follows no links, so it never leaves `root`. */
export function readTree(root: string, { prefix = "", unlock = false, includes }: ReadOptions = {}): Tree {
  const tree = new Map<string, Entry>();
  // A file with several paths is read once: reading may lift its permissions.
  const linked = new Map<string, { entry: Entry; keys: string[] }>();
  let bytes = 0;

  function visit(folder: Buffer, folderKey: string): void {
    for (const name of fs.readdirSync(folder, "buffer").sort(Buffer.compare)) {
      const shown = folderKey + showName(name);
      if (includes?.(shown) === false) continue;
      // A folder that is really called ~ must not be taken for the home folder.
      const key = shown === "~" ? "./~" : shown;
      const path = Buffer.concat([folder, Buffer.from("/"), name]);
      const stats = fs.lstatSync(path);
      bytes += stats.size;
      if (bytes >= maxMegabytes * 2 ** 20 || tree.size >= maxEntries) {
        throw new TreeTooLarge(`more than ${maxMegabytes} MB or ${maxEntries} files`);
      }
      const inode = `${stats.dev}:${stats.ino}`;
      const { entry, keys } = linked.get(inode) ?? { entry: readEntry(path, stats, unlock), keys: [] };
      if (stats.isFile() && stats.nlink > 1) linked.set(inode, { entry, keys });
      keys.push(key);
      tree.set(key, entry);
      if (stats.isDirectory()) visit(path, `${key}/`);
    }
  }

  if (unlock) fs.chmodSync(root, 0o755);
  visit(Buffer.from(root), prefix);
  for (const { entry, keys } of linked.values()) {
    const [sameAs, ...others] = keys.sort();
    if (entry.kind === "file") for (const key of others) tree.set(key, { ...entry, sameAs });
  }
  return tree;
}

/** Writes each entry where `locate` puts its path. No entry may lie below a link. */
export function writeTree(tree: Tree, locate: (path: string) => string): void {
  const entries = [...tree].map(([path, entry]) => ({ path: locate(path), entry }));
  for (const { path, entry } of entries) {
    fs.mkdirSync(entry.kind === "folder" ? path : dirname(path), { recursive: true, mode: 0o755 });
    if (entry.kind === "file" && !entry.sameAs) fs.writeFileSync(path, entry.content, { flag: "wx" });
    if (entry.kind === "link") fs.symlinkSync(entry.target, path);
  }
  for (const { path, entry } of entries) {
    if (entry.kind === "file" && entry.sameAs) fs.linkSync(locate(entry.sameAs), path);
  }
  // Deepest first, because a folder's mode can lock its contents.
  for (const { path, entry } of entries.sort((a, b) => b.path.length - a.path.length)) {
    if (!("mode" in entry)) continue;
    if (entry.modified) fs.utimesSync(path, entry.modified, entry.modified);
    fs.chmodSync(path, entry.mode);
  }
}

/** Times are left to `compareDetails`. */
export function sameChange(a: Change | undefined, b: Change | undefined): boolean {
  if (a?.kind === "file" && b?.kind === "file") {
    return a.mode === b.mode && a.sameAs === b.sameAs && a.content.equals(b.content);
  }
  if (a?.kind === "folder" && b?.kind === "folder") return a.mode === b.mode;
  if (a?.kind === "link" && b?.kind === "link") return a.target === b.target;
  return a?.kind === b?.kind;
}

export function changesBetween(before: Tree, after: Tree): Changes {
  const paths = [...new Set([...before.keys(), ...after.keys()])].sort();
  return new Map(
    paths
      .filter((path) => !sameChange(before.get(path), after.get(path)))
      .map((path): [string, Change] => [path, after.get(path) ?? { kind: "removed" }]),
  );
}
