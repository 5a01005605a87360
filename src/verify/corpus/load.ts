/** Finds and reads corpus files. */
import { isUtf8 } from "node:buffer";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { inPackage } from "../../package.js";
import { attempt, UserError } from "../../user-error.js";
import type { CorpusFile } from "./case.js";
import { parseCorpus } from "./parse.js";

export function bundledCorpus(): string {
  return inPackage("corpus");
}

function filesBelow(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules" && name !== "README.md")
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesBelow(path);
      return path.endsWith(".md") ? [path] : [];
    })
    .sort();
}

export function loadCorpusFile(path: string): CorpusFile {
  const bytes = attempt(`read ${path}`, () => readFileSync(path));
  if (!isUtf8(bytes)) throw new UserError(`${path}: a corpus file must be UTF-8 text`);
  return parseCorpus(path, bytes.toString());
}

/** Each path is a corpus file or a folder of them. */
export function loadCorpus(paths: readonly string[]): CorpusFile[] {
  const files = paths.flatMap((path) =>
    attempt(`read ${path}`, () => (statSync(path).isDirectory() ? filesBelow(path) : [path])),
  );
  return [...new Map(files.map((path) => [resolve(path), path])).values()].map(loadCorpusFile);
}
