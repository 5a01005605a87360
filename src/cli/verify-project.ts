/** Lays out a folder and its translation as the files that each run starts with. */
import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import type { Project } from "../project/convert.js";
import { outputsOf } from "../project/outputs.js";
import type { Workspace } from "../project/workspace.js";
import { type Entry, type Tree, usualMode } from "../verify/scenario.js";
import { UserError } from "../user-error.js";
import { readFolder } from "./verify-inputs.js";

/** What `convert` sees of the folder, and its empty folders. Ignored files, which often hold secrets, stay behind. */
function readProject(root: string, { listing }: Workspace): Tree {
  const wanted = new Set<string>();
  for (const path of [...listing.files.keys(), ...listing.links.keys()]) {
    for (let part = path; part !== "."; part = posix.dirname(part)) wanted.add(part);
  }
  const isEmptyFolder = (path: string): boolean => {
    try {
      return readdirSync(join(root, path)).length === 0;
    } catch {
      return false;
    }
  };
  return readFolder(root, "folder", (path) => wanted.has(path) || isEmptyFolder(path));
}

function fileOf(text: string, mode: number = usualMode.file): Entry {
  return { kind: "file", content: Buffer.from(text), mode };
}

/** The entries of `upper` replace those of `lower`, which then have no hard links to them either. */
function overlay(lower: Tree, upper: Tree): Tree {
  for (const [path, { kind }] of upper) {
    const other = lower.get(path)?.kind ?? kind;
    if ((kind === "folder") !== (other === "folder")) {
      throw new UserError(
        `cannot lay out the run's files: ${path} would be both a folder and a file or link`,
      );
    }
  }
  const unlinked = (entry: Entry): Entry =>
    entry.kind === "file" && entry.sameAs !== undefined && upper.has(entry.sameAs)
      ? { ...entry, sameAs: undefined }
      : entry;
  return new Map([...[...lower].map(([path, entry]) => [path, unlinked(entry)] as const), ...upper]);
}

/** Both languages are there in every run, as after `--write`, so that a listing of the folder is the same in each. */
export function projectFiles(root: string, workspace: Workspace, project: Project, fixture: Tree): Tree {
  const sources = project.files
    .filter(({ translation }) => !translation.invalid)
    .map(
      ({ path, translation }) =>
        [path, fileOf(translation.source, workspace.listing.files.get(path))] as const,
    );
  const outputs = outputsOf(project, workspace).map((output): [string, Entry] => [
    output.path,
    "code" in output ? fileOf(output.code, output.mode) : { kind: "link", target: output.linksTo },
  ]);
  return overlay(overlay(readProject(root, workspace), fixture), new Map([...sources, ...outputs]));
}
