/** Moves each library out of the scripts that source it, wherever they all have the same translation of it. */
import { sourceRule } from "../../rules/project/library.js";
import { layOut } from "../../rules/script/layout.js";
import type { Finding } from "../engine/context.js";
import { link, takenNames } from "../engine/link.js";
import type { Block } from "../nu/ast.js";
import { isCode } from "../nu/build.js";
import { print } from "../nu/print.js";
import { adoptCommands } from "./adopt.js";
import { Agreement, type User } from "./agree.js";
import { bodyOf, type FileOf } from "./file-body.js";
import { pathVia } from "./names.js";
import {
  definitionsIn,
  isCalledEarly,
  type Piece,
  type Section,
  sectionsOf,
  statementsOf,
  tiesOf,
  toPieces,
} from "./sections.js";

export interface Script extends User {
  readonly path: string;
}

export interface Split {
  readonly body: Block;
  /** The commands that the script and its libraries define. */
  readonly defined: ReadonlySet<string>;
}

export interface Shared {
  readonly scripts: ReadonlyMap<Script, Split & { readonly notes: readonly Finding[] }>;
  readonly libraries: ReadonlyMap<string, Split>;
}

interface Draft {
  readonly script: Script;
  readonly pieces: readonly Piece[];
  readonly sections: readonly Section[];
  readonly defined: ReadonlySet<string>;
  /** The sections that stay in the script, each with the reason. */
  readonly inlined: Map<Section, string>;
}

const PINNING_ROUNDS = 3;

/** Pins each library's ties in all its users, and tells whether any of those is new. */
function pinTies(scripts: readonly Script[]): boolean {
  const ties = new Map<string, Set<string>>();
  for (const { program, path } of scripts) {
    const pieces = toPieces(layOut(program));
    for (const section of sectionsOf(pieces)) {
      const library = pathVia(path, section.path);
      const names = tiesOf(section, pieces).filter((name) => program.plan.sets(name));
      ties.set(library, new Set([...(ties.get(library) ?? []), ...names]));
    }
  }
  const count = (): number => scripts.reduce((sum, { pinned }) => sum + pinned.size, 0);
  const before = count();
  for (const { libraries, pinned } of scripts)
    for (const library of libraries.keys()) for (const name of ties.get(library) ?? []) pinned.add(name);
  return count() > before;
}

function settledBodies(scripts: readonly Script[]): Block[] {
  const agreement = new Agreement(scripts);
  agreement.settle();
  for (let round = 0; round < PINNING_ROUNDS && pinTies(scripts); round++) agreement.settle();
  const bodies = scripts.map(({ program }) => layOut(program));
  const reserved = new Set(bodies.flatMap((body) => [...takenNames(body)]));
  return bodies.map((body, index) => {
    const { options, sources } = scripts[index]?.program ?? {};
    const { module, shebang, idiomatic } = options ?? {};
    return link(body, { reserved, sharesHelpers: true, module, shebang, idiomatic, sources }).body;
  });
}

function draftOf(script: Script, pieces: readonly Piece[]): Draft {
  const sections = sectionsOf(pieces);
  const inlined = new Map<Section, string>();
  for (const section of sections.filter(({ isRepeat }) => !isRepeat)) {
    const [tie] = tiesOf(section, pieces);
    if (!script.libraries.has(pathVia(script.path, section.path)))
      inlined.set(section, "it is a script of its own too");
    else if (tie !== undefined)
      inlined.set(section, `it shares $${tie} with the script in a way that two files cannot`);
    else if (isCalledEarly(section, sections))
      inlined.set(section, "a file that is sourced earlier calls its functions");
  }
  return { script, pieces, sections, inlined, defined: new Set(definitionsIn(statementsOf(pieces))) };
}

/** Loading such a file again changes nothing. */
function onlyDefines({ pieces }: Section): boolean {
  return statementsOf(pieces).every(
    (node) => !isCode(node) || node.kind === "def" || (node.kind === "declare" && node.keyword === "const"),
  );
}

function filesFor({ script, sections, inlined }: Draft, outputOf: (path: string) => string): FileOf {
  return (section) => {
    const first = section.isRepeat ? sections.find(({ path }) => path === section.path) : section;
    const isLoaded =
      first && !first.isRepeat && !inlined.has(first) && (first === section || onlyDefines(first));
    return isLoaded ? outputOf(pathVia(script.path, section.path)) : undefined;
  };
}

type Version = { readonly split: Split; readonly users: [Draft, Section][] };

/** The translations that the scripts have of each library, the most common first. Inner libraries come first. */
function versionsOf(drafts: readonly Draft[], outputOf: (path: string) => string): Map<string, Version[]> {
  const libraries = new Map<string, Map<string, Version>>();
  for (const draft of drafts) {
    for (const section of draft.sections.filter((each) => !each.isRepeat && !draft.inlined.has(each))) {
      const path = pathVia(draft.script.path, section.path);
      const body = bodyOf(section.pieces, outputOf(path), filesFor(draft, outputOf), section);
      const versions = libraries.get(path) ?? new Map<string, Version>();
      const { code } = print(body);
      const version = versions.get(code) ?? { split: { body, defined: draft.defined }, users: [] };
      version.users.push([draft, section]);
      libraries.set(path, versions.set(code, version));
    }
  }
  const byUse = (one: Version, other: Version): number => other.users.length - one.users.length;
  return new Map([...libraries].map(([path, versions]) => [path, [...versions.values()].sort(byUse)]));
}

function chooseVersions(drafts: readonly Draft[], outputOf: (path: string) => string): Map<string, Split> {
  for (;;) {
    const libraries = versionsOf(drafts, outputOf);
    const [, ...others] = [...libraries.values()].find((versions) => versions.length > 1) ?? [];
    if (others.length === 0)
      return new Map([...libraries].map(([path, [only]]) => [path, (only as Version).split]));
    for (const [draft, section] of others.flatMap(({ users }) => users))
      draft.inlined.set(
        section,
        "other scripts need another translation of it, as they do with other shell options",
      );
  }
}

function notesOf({ script: { program }, sections, inlined }: Draft): Finding[] {
  return [...program.sources.libraries].flatMap(([path, { place }]): Finding[] => {
    const own = sections.filter((section) => section.path === path && !section.isRepeat);
    const reason =
      own.length === 0
        ? "it is sourced in a function, under a condition or an exit trap, or after arguments are read"
        : own.map((section) => inlined.get(section)).find((found) => found !== undefined);
    const isMeant = program.options.isShared?.(path) && program.plan.sourcedFiles().has(path);
    if (reason === undefined || !place || !isMeant) return [];
    return [
      {
        severity: "note",
        rule: sourceRule.id,
        message: `the code of this file is copied here: ${reason}`,
        range: place,
      },
    ];
  });
}

export function shareLibraries(scripts: readonly Script[], outputOf: (path: string) => string): Shared {
  const bodies = settledBodies(scripts);
  const split = scripts.map((script, index) => ({
    script,
    path: script.path,
    pieces: toPieces(bodies[index] ?? []),
  }));
  adoptCommands(split);
  const drafts = split.map(({ script, pieces }) => draftOf(script, pieces));
  const libraries = chooseVersions(drafts, outputOf);
  const splits = drafts.map((draft) => {
    const body = bodyOf(draft.pieces, outputOf(draft.script.path), filesFor(draft, outputOf));
    return [draft.script, { body, defined: draft.defined, notes: notesOf(draft) }] as const;
  });
  return { scripts: new Map(splits), libraries };
}
