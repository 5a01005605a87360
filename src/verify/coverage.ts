/** Works out which lines of bash the traced runs reached. */
import { posix } from "node:path";
import type { Script } from "../syntax/bash/ast.js";
import type { BashParser } from "../syntax/bash/parse.js";
import { walk } from "../syntax/bash/walk.js";
import { spanFinder } from "../library/spans.js";
import type { Range } from "../range.js";
import { shownWorkingFolder } from "./rewrite.js";
import type { Tree } from "./scenario.js";
import type { Step } from "./trace.js";

/** The lines on which a command starts, from 1. */
export interface Coverage {
  readonly reached: readonly number[];
  readonly missed: readonly number[];
}

interface Stretch {
  readonly first: number;
  readonly last: number;
  /** A command's source, or a function's name. */
  readonly text: string;
}

const maxLinks = 40;

/** Follows the links of `files`. Both paths are relative to the working folder. */
function realPath(path: string, files: Tree, hops = 0): string {
  const parent = posix.dirname(path);
  const real = parent === path ? path : posix.join(realPath(parent, files, hops), posix.basename(path));
  const entry = files.get(real);
  if (entry?.kind !== "link" || hops >= maxLinks) return real;
  return realPath(posix.join(posix.dirname(real), entry.target), files, hops + 1);
}

/** The steps of one run in each of the `wanted` files, whose paths are relative to the working folder. */
function stepsByFile(trace: readonly Step[], wanted: ReadonlySet<string>, files: Tree): Map<string, Step[]> {
  const found = new Map<string, Step[]>();
  const lastPlaceOf = new Map<string, string>();
  for (const step of trace) {
    const here = realPath(
      posix.relative(shownWorkingFolder, posix.resolve("/", step.folder, step.file)) || ".",
      files,
    );
    // After a `cd`, a relative name still means the file that it did before.
    const path = wanted.has(here) ? here : lastPlaceOf.get(step.file);
    if (path === undefined) continue;
    lastPlaceOf.set(step.file, path);
    found
      .set(path, found.get(path) ?? [])
      .get(path)
      ?.push(step);
  }
  return found;
}

/** The commands that bash reports, and the functions. What a command substitutes counts as a part of it. */
function outline(script: Script, text: string): { commands: Stretch[]; functions: Stretch[] } {
  const spanOf = spanFinder(text);
  const stretch = (range: Range, name = text.slice(range.start, range.end)): Stretch => {
    const { start, end } = spanOf(range);
    return { first: start.line, last: end.line, text: name };
  };
  const [commands, functions]: [Stretch[], Stretch[]] = [[], []];
  walk(script, {
    word: () => false,
    command(command) {
      const { kind, range } = command;
      if (kind === "simple" || kind === "test" || kind === "arithmetic") commands.push(stretch(range));
      if (kind === "case") commands.push(stretch({ ...range, end: command.subject.range.end }));
      if (kind === "function") functions.push(stretch(range, command.name));
    },
  });
  return { commands, functions };
}

/**
 * Bash numbers the lines of an `eval` or a trap as if they were the file's. So a step counts only if its
 * first word is at that line, or, as in a function that a trap calls, if it lies in the function that it names.
 */
function coverageOf(text: string, steps: readonly Step[], parser: BashParser): Coverage {
  const { commands, functions } = outline(parser.parse(text), text);
  const byLine = new Map<number, Step[]>();
  for (const step of steps) byLine.set(step.line, [...(byLine.get(step.line) ?? []), step]);
  const isInItsFunction = ({ line, functionName, isRepeat }: Step): boolean =>
    isRepeat &&
    functions.some(({ first, last, text: name }) => name === functionName && first <= line && line <= last);
  const isReached = ({ first, last, text: source }: Stretch): boolean =>
    Array.from({ length: last - first + 1 }, (_, index) => byLine.get(first + index) ?? [])
      .flat()
      .some((step) => source.includes(/^\w+|^\W?/.exec(step.command)?.[0] ?? "") || isInItsFunction(step));
  const reached = new Set(commands.filter(isReached).map(({ first }) => first));
  const lines = [...new Set(commands.map(({ first }) => first))].sort((one, other) => one - other);
  return {
    reached: lines.filter((line) => reached.has(line)),
    missed: lines.filter((line) => !reached.has(line)),
  };
}

/** What the runs reached together in each of `texts`, by its path from the working folder, in which `files` were. */
export function measureCoverage(
  traces: readonly (readonly Step[] | undefined)[],
  texts: ReadonlyMap<string, string>,
  files: Tree,
  parser: BashParser,
): Map<string, Coverage> {
  const wanted = new Set([...texts.keys()].map((path) => realPath(path, files)));
  const runs = traces.map((trace = []) => stepsByFile(trace, wanted, files));
  return new Map(
    [...texts].map(([path, text]) => {
      const steps = runs.flatMap((run) => run.get(realPath(path, files)) ?? []);
      return [path, coverageOf(text, steps, parser)];
    }),
  );
}
