/** Which file a `source` reads: one whose path can be worked out, or else one that the user has pointed at. */
import { posix } from "node:path";
import { cleanSource } from "../input/clean.js";
import { sourceHints } from "../model/source-hints.js";
import type { Word } from "../syntax/bash/ast.js";
import { type KnownPath, knownPath, type Viewpoint } from "./paths.js";

export type FoundLibrary = KnownPath & { readonly text: string };

/** Settings and secrets are meant to change without the script, and must not be copied into it. */
const SETTINGS_FILE =
  /(^|\/)\.env\b[^/]*$|\.(env|conf|cfg|ini|properties|local|example|sample)$|(secret|credential)[^/]*$/i;

/** ShellCheck is run at the top of a repository, which is at most this far above a script that is converted alone. */
const ABOVE = ["..", "../..", "../../.."];

function firstReadable(candidates: readonly KnownPath[], { sources }: Viewpoint): FoundLibrary | undefined {
  const { readFile, fileName } = sources.options;
  for (const known of candidates) {
    const { path } = known;
    // The script may write the file before it reads it.
    if (
      path === fileName ||
      SETTINGS_FILE.test(path) ||
      sources.outline.redirectedNames.has(posix.basename(path))
    )
      return undefined;
    const text = readFile?.(path);
    if (text !== undefined) return { ...known, text: cleanSource(text).text };
  }
  return undefined;
}

/** The written end of a path, after its last expansion. */
function tailOf({ parts }: Word): string | undefined {
  const start = parts.findLastIndex(({ kind }) => kind !== "literal") + 1;
  const tail = parts
    .slice(start)
    .map((part) => (part.kind === "literal" ? part.text : ""))
    .join("");
  return start === 0 || tail.startsWith("/") ? tail.replace(/^\/+/, "") : undefined;
}

function within(folders: readonly string[], path: string, root: string): KnownPath[] {
  return folders.map((folder) => ({ path: posix.join(folder, path), assumed: false, root }));
}

function rootOf({ parts }: Word): string {
  return parts.find((part) => part.kind === "parameter")?.name ?? "";
}

function foldersAround({ fragment, sources }: Viewpoint): string[] {
  const { projectRoot } = sources.options;
  const own = posix.dirname(fragment.path ?? ".");
  return [own, ".", ...(projectRoot === undefined ? ABOVE : [projectRoot, posix.join(projectRoot, "..")])];
}

/** A directive may also name a mere example of the files that a command reads, so the names must agree. */
function pointedAt(word: Word, view: Viewpoint): KnownPath[] {
  const { file, folders } = sourceHints(view.fragment, word.range);
  const around = foldersAround(view);
  const paths = [
    ...folders.flatMap((folder) => around.map((base) => posix.join(base, folder))),
    ...(view.sources.options.sourcePaths ?? []),
  ];
  const tail = tailOf(word);
  const isOneFile = tail
    ? posix.basename(tail) === posix.basename(file ?? "")
    : /^[A-Z_]+$/.test(rootOf(word)) && word.parts.filter(({ kind }) => kind !== "literal").length === 1;
  return [
    ...(file !== undefined && isOneFile ? within([...around, ...paths], file, rootOf(word)) : []),
    ...(tail ? within(paths, tail, rootOf(word)) : []),
  ];
}

/** The file that a word names, if it holds code and can be read. */
export function findLibrary(word: Word, view: Viewpoint): FoundLibrary | undefined {
  if (!view.sources.mayNameFiles) return undefined;
  const { projectRoot } = view.sources.options;
  const known = knownPath(word, view);
  const fromRoot =
    known?.assumed && projectRoot !== undefined
      ? [{ ...known, path: posix.join(projectRoot, known.path) }]
      : [];
  return firstReadable([...(known ? [known] : []), ...fromRoot, ...pointedAt(word, view)], view);
}

/** A file near the script that the word may name at run time. */
export function nearbyLibrary(word: Word, view: Viewpoint): FoundLibrary | undefined {
  const tail = view.sources.mayNameFiles ? tailOf(word) : undefined;
  return tail ? firstReadable(within(foldersAround(view), tail, ""), view) : undefined;
}
