/** Translates all the scripts of a folder together. */
import { posix } from "node:path";
import { withVersion } from "../library/header.js";
import { assemble, refusal, render, type TracedTranslation, type Translated } from "../library/translate.js";
import type { Fragment } from "../model/outline.js";
import type { Block } from "../nu/ast.js";
import { comment } from "../nu/build.js";
import { print } from "../nu/print.js";
import { callsIn } from "../nu/walk.js";
import { commandName } from "../syntax/bash/words.js";
import { collectFiles, type Draft, type ProjectFile } from "./collect.js";
import { findBesideScript, helpersCalled, helpersFile, useHelpers, withHeading } from "./file-body.js";
import { pathVia } from "./names.js";
import { definitionsIn } from "./sections.js";
import { type Script, shareLibraries, type Split } from "./share.js";
import { toolsOf } from "./summary.js";
import { crash, failure, type Workspace } from "./workspace.js";

export interface Project {
  readonly files: readonly ProjectFile[];
  /** The text of the helpers' file, if any script needs one. */
  readonly helpers: string | undefined;
}

const SETS_UP = /^(declare|typeset|export|readonly|set|shopt|source|\.|:|unset|trap|umask|alias)$/;

function sourcedBy(path: string, { program }: Translated): Map<string, Fragment> {
  const loaded = [...program.sources.libraries].filter(([library]) =>
    program.plan.sourcedFiles().has(library),
  );
  return new Map(loaded.map(([library, fragment]) => [pathVia(path, library), fragment]));
}

/** The libraries that a script sources, without those that are meant to be run too. */
function plainLibraries(path: string, analysis: Translated, { listing }: Workspace): Map<string, Fragment> {
  const guarded = analysis.program.plan.sourcedFiles();
  const runsCommands = ({ body }: Fragment): boolean =>
    body.items.some(
      ({ command }) => command.kind === "pipeline" || !SETS_UP.test(commandName(command) ?? ":"),
    );
  const isPlain = ([library, fragment]: [string, Fragment]): boolean => {
    const mode = listing.files.get(library);
    return (
      mode !== undefined &&
      !guarded.get(fragment.path ?? "") &&
      !((mode & 0o100) !== 0 && runsCommands(fragment))
    );
  };
  return new Map([...sourcedBy(path, analysis)].filter(isPlain));
}

/** Without one, an executable file would be given to sh. */
function withShebang(tree: Block, path: string, { program }: Translated, { listing }: Workspace): Block {
  const { module, shebang } = program.options;
  const isNeeded = !module && shebang === undefined && ((listing.files.get(path) ?? 0) & 0o100) !== 0;
  return isNeeded ? [comment("!/usr/bin/env nu"), ...tree] : tree;
}

function scriptDraft(
  path: string,
  analysis: Translated,
  { body, defined }: Split,
  workspace: Workspace,
): Draft {
  const helpers = helpersCalled(body, (name) => defined.has(name));
  const { module } = analysis.program.options;
  const loads = !module && (helpers.length > 0 || callsIn(body).has("source"));
  const tree = withHeading(body, [
    ...(loads ? [findBesideScript()] : []),
    ...useHelpers(helpers, workspace.outputOf(path)),
  ]);
  return {
    translation: render(analysis, withShebang(tree, path, analysis, workspace)),
    helpers,
    isLibrary: false,
  };
}

function libraryDraft(path: string, text: string, { body, defined }: Split, workspace: Workspace): Draft {
  const helpers = helpersCalled(body, (name) => defined.has(name));
  const tree = withHeading(body, useHelpers(helpers, workspace.outputOf(path)));
  return {
    translation: { ...refusal(text, []), invalid: false, code: print(withVersion(tree)).code, tree },
    helpers,
    isLibrary: true,
  };
}

function failedDraft(translation: TracedTranslation): Draft {
  return { translation, helpers: [], isLibrary: false };
}

/** A script with the code of its libraries in place, and with `hasOwnHelpers` that of its helpers too. */
function loneDraft(
  path: string,
  analysis: Translated | TracedTranslation,
  workspace: Workspace,
  hasOwnHelpers = false,
): Draft {
  if (!("program" in analysis)) return failedDraft(analysis);
  try {
    const { body, helpers, ...whole } = assemble(analysis, !hasOwnHelpers);
    if (!hasOwnHelpers)
      return scriptDraft(path, whole, { body, defined: new Set(definitionsIn(body)) }, workspace);
    const translation = render(whole, withShebang(body, path, whole, workspace), [...helpers.values()]);
    return { translation, helpers: [], ownHelpers: [...helpers.keys()], isLibrary: false };
  } catch (error) {
    return failedDraft(crash(error));
  }
}

/** The commands that run another by name, or are run by one. */
function cooperatingCommands(drafts: ReadonlyMap<string, Draft>, workspace: Workspace): Set<string> {
  const paths = workspace.options.module
    ? []
    : [...drafts.keys()].filter((path) => workspace.isCommand(path));
  const byName = new Map(paths.map((path) => [posix.basename(path), path]));
  return new Set(
    paths.flatMap((path) =>
      toolsOf(drafts.get(path)?.translation.tree ?? [], [])
        .flatMap((name) => byName.get(name) ?? [])
        .flatMap((other) => (other === path ? [] : [path, other])),
    ),
  );
}

/** The scripts that source libraries, and those libraries. */
function sharedDrafts(analyses: ReadonlyMap<string, Translated>, workspace: Workspace): Map<string, Draft> {
  const scripts = [...analyses].map(([path, analysis]): Script => ({
    path,
    program: analysis.program,
    libraries: plainLibraries(path, analysis, workspace),
    pinned: new Set(),
  }));
  const shared = shareLibraries(scripts, workspace.outputOf);
  const drafts = new Map<string, Draft>();
  for (const [{ path, program }, split] of shared.scripts) {
    const problems = [...(analyses.get(path)?.problems ?? []), ...split.notes];
    drafts.set(path, scriptDraft(path, { program, problems }, split, workspace));
  }
  for (const [path, split] of shared.libraries) {
    const text = scripts.find(({ libraries }) => libraries.has(path))?.libraries.get(path)?.text ?? "";
    drafts.set(path, libraryDraft(path, text, split, workspace));
  }
  return drafts;
}

/** `onProgress` is told of each script, and whether it could be read. */
export async function convertProject(
  workspace: Workspace,
  onProgress: (valid: boolean) => void,
): Promise<Project> {
  const { listing, options } = workspace;
  const drafts = new Map<string, Draft>();
  const sourcing = new Map<string, Translated>();
  for (const [path, reason] of listing.unreadable)
    drafts.set(path, failedDraft(failure("input/unreadable", reason)));
  for (const path of listing.scripts) {
    const analysis = workspace.analyse(path, true);
    if ("program" in analysis && !options.module && analysis.program.sources.libraries.size > 0)
      sourcing.set(path, analysis);
    else drafts.set(path, loneDraft(path, analysis, workspace));
    onProgress("program" in analysis);
    // Lets Ctrl-C be handled.
    await new Promise(setImmediate);
  }
  // Nushell parses all of the shared helpers at each start, which these would pay many times over.
  for (const path of cooperatingCommands(drafts, workspace))
    if (drafts.get(path)?.helpers.length)
      drafts.set(path, loneDraft(path, workspace.analyse(path, true), workspace, true));
  const libraries = new Set(
    [...sourcing].flatMap(([path, analysis]) => [...plainLibraries(path, analysis, workspace).keys()]),
  );
  try {
    const roots = new Map([...sourcing].filter(([path]) => !libraries.has(path)));
    for (const [path, draft] of sharedDrafts(roots, workspace)) drafts.set(path, draft);
  } catch (error) {
    // Each script is translated again below, alone, which shows the one at fault.
    if (process.env.BASH2NU_DEBUG) console.error(error);
  }
  for (const path of sourcing.keys())
    if (!drafts.has(path)) drafts.set(path, loneDraft(path, workspace.analyse(path, false), workspace));
  const helpers = new Set([...drafts.values()].flatMap((draft) => draft.helpers));
  return {
    files: collectFiles(drafts, workspace),
    helpers: helpers.size > 0 ? helpersFile(helpers) : undefined,
  };
}
