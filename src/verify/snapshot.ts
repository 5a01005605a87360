/** Reads what a run left in its folders. */
import { lstatSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Rewriter } from "./rewrite.js";
import { type Change, type Entry, type Tree, usualMode } from "./scenario.js";
import { readTree } from "./tree.js";

/** What a script calls each folder that is compared, and what the paths below it start with. */
const compared = {
  work: { shown: ".", prefix: "" },
  home: { shown: "~", prefix: "~/" },
  script: { shown: "../script", prefix: "../script/" },
};
const temporary = { tmp: "/tmp/", shm: "/dev/shm/" };

export const writableFolders = [...Object.keys(compared), ...Object.keys(temporary)];

/** Whether a path or its entry holds more than content, permissions for reading, writing and running, or a link. */
export function isUnusual(path: string, change: Change): boolean {
  if (Object.values(compared).some(({ shown }) => shown === path)) return true;
  return "mode" in change && (change.mode > 0o777 || (change.kind === "file" && change.sameAs !== undefined));
}

export function withoutUnusual(tree: Tree): Tree {
  const usual = (entry: Entry): Entry =>
    "mode" in entry
      ? { ...entry, mode: entry.mode & 0o777, ...(entry.kind === "file" && { sameAs: undefined }) }
      : entry;
  return new Map(
    [...tree].map(([path, entry]) => [path, usual(entry)] as const).filter((pair) => !isUnusual(...pair)),
  );
}

function readFolder(folder: string, prefix: string): Tree {
  // Outside a sandbox, a script can remove the folder itself, or put a link in its place.
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  if (!stats) mkdirSync(folder, { recursive: true });
  return stats?.isDirectory() ? readTree(folder, { prefix, unlock: true }) : new Map();
}

export function snapshot(root: string): Tree {
  return new Map(
    Object.entries(compared).flatMap(([name, { shown, prefix }]): [string, Entry][] => {
      const mode = lstatSync(join(root, name), { throwIfNoEntry: false })?.mode ?? usualMode.folder;
      return [[shown, { kind: "folder", mode: mode & 0o7777 }], ...readFolder(join(root, name), prefix)];
    }),
  );
}

export function rewriteChange<Kind extends Change>(change: Kind, rewrite: Rewriter): Kind {
  if (change.kind === "file") return { ...change, content: rewrite(change.content) };
  if (change.kind === "link") return { ...change, target: rewrite(Buffer.from(change.target)).toString() };
  return change;
}

/** Files whose names differ only in the random part of a `mktemp` name are numbered in the order of their content. */
export function temporaryFiles(root: string, rewrite: Rewriter): Tree {
  const contentOf = (entry: Entry): Buffer => (entry.kind === "file" ? entry.content : Buffer.alloc(0));
  const found = Object.entries(temporary)
    .flatMap(([name, prefix]) => [...readFolder(join(root, name), prefix)])
    .map(([path, entry]) => ({
      path: path.replace(/(?<=^\/tmp\/tmp\.)[A-Za-z\d]{10}/, "X".repeat(10)),
      entry: rewriteChange(entry, rewrite),
    }))
    .sort((one, other) => Buffer.compare(contentOf(one.entry), contentOf(other.entry)));
  const counts = new Map<string, number>();
  return new Map(
    found.map(({ path, entry }) => {
      const count = (counts.get(path) ?? 0) + 1;
      counts.set(path, count);
      return [count === 1 ? path : `${path} (${count})`, entry];
    }),
  );
}

/** When each file was last modified, to the second, unless that was between `start` and now. */
export function timesOf(tree: Tree, start: Date): ReadonlyMap<string, string> {
  const end = Date.now() + 1000;
  const show = (time: Date): string =>
    time >= start && time.getTime() <= end ? "during the run" : time.toUTCString();
  return new Map(
    [...tree].flatMap(([path, entry]) =>
      entry.kind === "file" && entry.modified ? [[path, show(entry.modified)]] : [],
    ),
  );
}
