/**
 * A function that only ends by running a program, as `kc() { kubectl -n prod "$@"; }` does. The value of its `def`
 * can be that program's stream, so that callers pipe, capture and redirect it as they would the program.
 */
import type { Site } from "../analysis/site.js";
import type { Run } from "../analysis/unit.js";
import type { Command, List, Redirect, SimpleCommand } from "../syntax/bash/ast.js";
import { commandName, literalText } from "../syntax/bash/words.js";

export interface Wrapping {
  /** Other commands come first, so input cannot flow into the program. */
  readonly hasOthers: boolean;
  /** Those may write errors, which a caller's redirection would miss. */
  readonly othersComplain: boolean;
}

/** In such a function these stay programs, though a rule could replace them. */
export function isDownloader(name: string | undefined): boolean {
  return name === "curl" || name === "wget";
}

function isPlainProgram(node: SimpleCommand, site: Site): boolean {
  const hasArms = [...(site.resolutions?.values() ?? [])].some(
    (each) => each.kind === "choice" && (each.arms.size > 0 || each.dispatcher),
  );
  const isQuieted = ({ descriptor, target }: Redirect): boolean =>
    descriptor === 2 && literalText(target) === "/dev/null";
  const opensProcess = node.words.some(({ parts }) =>
    parts.some(({ kind }) => kind === "processSubstitution"),
  );
  if (
    !(site.isExternal || (isDownloader(commandName(node)) && !site.calls)) ||
    site.declined ||
    site.leavesFolder ||
    site.errorTrap ||
    site.memory.statusRead !== "no" ||
    hasArms ||
    opensProcess
  )
    return false;
  return node.assignments.length === 0 && node.redirects.every(isQuieted) && commandName(node) !== "exec";
}

function branchesOf(node: Command): readonly List[] {
  if (node.kind === "group") return [node.body];
  if (node.kind === "if")
    return [...node.branches.map(({ body }) => body), ...(node.otherwise ? [node.otherwise] : [])];
  const isPlainCase = node.kind === "case" && node.clauses.every(({ terminator }) => terminator === ";;");
  return isPlainCase ? node.clauses.map(({ body }) => body) : [];
}

/** The commands with which a command can end, if it is made of nothing but lists and branches. */
function endingsOf(node: Command): Command[] | undefined {
  if (node.kind === "simple") return [node];
  const lasts =
    "redirects" in node && node.redirects.length === 0
      ? branchesOf(node).flatMap(({ items }) => items.slice(-1))
      : [];
  const each = lasts.map(({ command, background }) => (background ? undefined : endingsOf(command)));
  return each.length > 0 && each.every((some) => some !== undefined) ? each.flat() : undefined;
}

function hasEarlierCommands(node: Command): boolean {
  return branchesOf(node).some(
    ({ items }) => items.length > 1 || items.some(({ command }) => hasEarlierCommands(command)),
  );
}

export function wrappingOf(run: Run): Wrapping | undefined {
  const body = run.unit.variant?.definition.node.body;
  const endings = body && !run.hasReturn && run.shell.traps === 0 ? endingsOf(body) : undefined;
  const programs = endings?.filter((node) => commandName(node) !== "exit") ?? [];
  const sites = programs.map((node) => run.scope.sites.get(node));
  const arePlain = programs.every(
    (node, index) => node.kind === "simple" && sites[index] && isPlainProgram(node, sites[index]),
  );
  if (!body || programs.length === 0 || !arePlain) return undefined;
  if (run.outputWrites > sites.filter((site) => site?.printed).length) return undefined;
  const loud = programs.filter((node) => node.kind === "simple" && node.redirects.length === 0);
  return {
    hasOthers: hasEarlierCommands(body),
    othersComplain: run.errorWrites + run.complaints > loud.length,
  };
}
