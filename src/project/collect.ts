/** Gives each file of a project its own diagnostics, wherever they were found, and its summary. */
import { eachPlace, gatherPlaces } from "../library/places.js";
import type { TracedTranslation } from "../library/translate.js";
import { parseScript } from "../model/own-text.js";
import type { Origin } from "../nu/ast.js";
import type { Diagnostic } from "../types.js";
import { pathVia } from "./names.js";
import { countLevels, type Levels, toolsOf } from "./summary.js";
import type { Workspace } from "./workspace.js";

export interface Draft {
  readonly translation: TracedTranslation;
  /** The helpers that it calls itself. */
  readonly helpers: readonly string[];
  /** Those that it holds a copy of. */
  readonly ownHelpers?: readonly string[];
  /** It is loaded by scripts, and may not make sense without them. */
  readonly isLibrary: boolean;
}

export interface ProjectFile {
  /** This and `output` are relative to the folder of the project and of its translation. */
  readonly path: string;
  readonly output: string;
  readonly translation: TracedTranslation;
  readonly isLibrary: boolean;
  readonly levels: Levels;
  readonly tools: readonly string[];
}

function inOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map(
    diagnostics.map((each) => [`${each.file ?? ""}:${each.span.start.offset} ${each.message}`, each]),
  );
  return [...distinct.values()].sort((one, other) => one.span.start.offset - other.span.start.offset);
}

export function collectFiles(drafts: ReadonlyMap<string, Draft>, workspace: Workspace): ProjectFile[] {
  const found = new Map(
    [...drafts.keys()].map((path) => [path, { diagnostics: [] as Diagnostic[], applied: [] as Origin[] }]),
  );
  for (const [path, { translation }] of drafts) {
    for (const { file, ...diagnostic } of eachPlace(translation.diagnostics)) {
      const owner = found.get(file === undefined ? path : pathVia(path, file));
      if (owner) owner.diagnostics.push(diagnostic);
      else found.get(path)?.diagnostics.push({ ...diagnostic, file });
    }
    for (const { rule, range } of translation.applied)
      found
        .get(range.within ? pathVia(path, range.within.path) : path)
        ?.applied.push({ rule, range: range.within ?? range });
  }
  const files = [...drafts].map(([path, { translation, helpers, ownHelpers = [], isLibrary }]) => {
    const { applied = [], diagnostics: all = [] } = found.get(path) ?? {};
    const diagnostics = gatherPlaces(inOrder(all));
    const body = translation.invalid ? undefined : parseScript(translation.source, workspace.parser).body;
    return {
      path,
      output: workspace.outputOf(path),
      // A copy would compute the trace, which prints the tree again.
      translation: Object.assign(translation, { diagnostics }),
      isLibrary,
      levels: countLevels(body, applied, diagnostics),
      tools: toolsOf(translation.tree, [...helpers, ...ownHelpers]),
    };
  });
  return files.sort((one, other) => (one.path < other.path ? -1 : 1));
}
