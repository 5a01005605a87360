/** Decides, for each input, whether it can be handed over whole or must be read piece by piece. */
import { untilSettled } from "../analysis/read-sets.js";
import type { Call, Input, LoopUse, Reader, Site } from "../analysis/site.js";
import { isLiveInput } from "../analysis/streams.js";
import type { Run, Unit } from "../analysis/unit.js";
import { onlyPrints } from "../model/pace.js";
import type { Command, List } from "../syntax/bash/ast.js";
import { forEachCommand } from "../syntax/bash/walk.js";
import { commandName } from "../syntax/bash/words.js";

/** `piped`: every caller gives input, and one command reads it all. `queued`: that is decided at run time. */
export type InputConvention = "stdin" | "piped" | "queued";

/** `live` is a flow that must be read as it comes. */
export type InputKind = "stdin" | "flow" | "live" | "queue";

export interface Readers {
  /** How many commands read it for certain, and how many only might. */
  readonly certain: number;
  readonly possible: number;
  /** One of them stands in a loop. */
  readonly isRepeated: boolean;
}

const NO_READERS: Readers = { certain: 0, possible: 0, isRepeated: false };

function rootOf(input: Input): Input {
  return input.parent ? rootOf(input.parent) : input;
}

/** `local name=$1`, which becomes a parameter. */
function namesArguments(node: Command): boolean {
  const parts =
    node.kind === "simple" && commandName(node) === "local"
      ? node.words.slice(1).flatMap((word) => word.parts)
      : [];
  return (
    parts.length > 0 &&
    parts.every(
      (part) =>
        part.kind === "literal" || (part.kind === "parameter" && /^\d$/.test(part.name) && !part.operation),
    )
  );
}

/** It stands in a `$(...)`, which waits for the end of the input anyway. */
function isCaptured({ site }: Reader): boolean {
  for (let shell = site.shell; shell; shell = shell.parent) if (shell.target?.kind === "capture") return true;
  return false;
}

/** How many of the commands that pass the test can run in one call. */
function mostOnOnePath(root: Command | List, test: (node: Command) => boolean): number {
  const most = (lists: readonly (List | undefined)[]): number =>
    Math.max(0, ...lists.map((list) => (list ? mostOnOnePath(list, test) : 0)));
  let count = 0;
  forEachCommand(root, (node) => {
    if (node.kind === "case" && node.clauses.every(({ terminator }) => terminator === ";;")) {
      count += most(node.clauses.map(({ body }) => body));
      return false;
    }
    if (node.kind !== "if") return ((count += Number(test(node))), true);
    for (const { condition } of node.branches) count += mostOnOnePath(condition, test);
    count += most([...node.branches.map(({ body }) => body), node.otherwise]);
    return false;
  });
  return count;
}

export class Inputs {
  private readonly certainUnits = new Set<Unit>();
  private readonly possibleUnits = new Set<Unit>();
  private readonly piecewiseUnits = new Set<Unit>();
  /** The `read` commands of the loops that may go over lines, with their loops. */
  private readonly loops = new Map<Site, LoopUse>();
  private readonly counted = new Map<Input, Readers>();
  private readonly certainSites = new Map<Input, Set<Site>>();
  /** `</dev/tty` and the inputs of the functions that it reaches. Each program there is given it. */
  private readonly terminals = new Set<Input>();
  private readonly overLines = new Set<LoopUse>();
  /** `read` takes part of the script's own input. */
  isStdinQueued = false;

  constructor(private readonly runs: readonly Run[]) {
    const learn = (units: Set<Unit>, holds: (reader: Reader) => boolean): void =>
      untilSettled(
        runs,
        ({ unit, input }) => !units.has(unit) && input.readers.some(holds) && !!units.add(unit),
      );
    this.findTerminals();
    learn(this.certainUnits, (reader) => this.isCertain(reader));
    learn(this.possibleUnits, (reader) => this.isPossible(reader));
    for (const loop of runs.flatMap(({ readLoops }) => readLoops))
      if (loop.reading && !loop.reading.body.readers.some((reader) => this.isCertain(reader)))
        this.loops.set(loop.reading.site, loop);
  }

  private findTerminals(): void {
    const inputs = this.runs.flatMap(({ calls }) =>
      calls.map(({ descriptors }) => descriptors.inputs.get(0)),
    );
    for (const input of inputs) if (input?.isTerminal) this.terminals.add(input);
    for (const { readers } of this.terminals)
      for (const { how } of readers)
        if (typeof how !== "string" && how.run) this.terminals.add(how.run.input);
  }

  private isCertain({ how }: Reader): boolean {
    return typeof how === "string" ? how !== "possible" : this.certainUnits.has(how);
  }

  private isPossible({ how, input, site }: Reader): boolean {
    const mayRead =
      typeof how === "string"
        ? how === "possible"
        : this.possibleUnits.has(how) && !this.certainUnits.has(how);
    return mayRead && this.isOffered(input, site);
  }

  private certainOf(input: Input): ReadonlySet<Site> {
    const sites =
      this.certainSites.get(input) ??
      new Set(input.readers.filter((each) => this.isCertain(each)).map(({ site }) => site));
    this.certainSites.set(input, sites);
    return sites;
  }

  /** Whether a command that only might read the input is to be given it. A `while read` loop keeps its own. */
  isOffered(input: Input | undefined, site: Site): boolean {
    if (!input || input.isTerminal || this.terminals.has(input)) return true;
    const certain = this.certainOf(input);
    return input.kind !== "loopBody" && certain.size === Number(certain.has(site));
  }

  readersOf(input: Input | undefined): Readers {
    if (!input) return NO_READERS;
    const known = this.counted.get(input);
    if (known) return known;
    const depthOf = ({ site, loopDepth }: Reader): number => loopDepth - Number(this.loops.has(site));
    const readers = {
      certain: this.certainOf(input).size,
      possible: new Set(input.readers.filter((each) => this.isPossible(each)).map(({ site }) => site)).size,
      isRepeated: input.readers.some((each) => this.isCertain(each) && depthOf(each) > input.loopDepth),
    };
    this.counted.set(input, readers);
    return readers;
  }

  /** Whether one reader takes all of a group's input, so that it needs no queue. */
  hasOneReader(input: Input | undefined): boolean {
    const { certain, possible, isRepeated } = this.readersOf(input);
    return !isRepeated && (certain === 0 ? possible <= 1 : certain === 1);
  }

  /** How an input arrives, in a function of this convention. */
  kindOf(input: Input | undefined, convention: InputConvention): InputKind {
    const root = input && rootOf(input);
    if (root?.kind === "flow" && (root.isTerminal || !this.hasOneReader(root))) return "queue";
    if (root?.kind === "flow") return isLiveInput(root) ? "live" : "flow";
    if (root?.kind !== "inherited") return "flow";
    return ({ stdin: "stdin", piped: "flow", queued: "queue" } as const)[convention];
  }

  /** Whether the call's own input is to be given to the function. */
  isReadBy({ callee, site, descriptors }: Call): boolean {
    return (
      this.certainUnits.has(callee) ||
      (this.possibleUnits.has(callee) && this.isOffered(descriptors.inputs.get(0), site))
    );
  }

  conventionOf(run: Run, given: ReadonlySet<InputKind>): InputConvention {
    if ([...given].every((kind) => kind === "stdin")) return "stdin";
    const { certain, possible } = this.readersOf(run.input);
    const isPiped =
      (this.hasOneReader(run.input) || this.hasOneReaderOnEachPath(run)) &&
      certain + possible > 0 &&
      !given.has("stdin") &&
      !given.has("queue");
    return isPiped && (!given.has("live") || run.input.readers.every(isCaptured) || this.readsAtOnce(run))
      ? "piped"
      : "queued";
  }

  /** Whether its readers stand in branches of which only one is taken, and each reads all that there is. */
  private hasOneReaderOnEachPath({ unit, scope, input }: Run): boolean {
    const readers = input.readers.filter((each) => this.isCertain(each) || this.isPossible(each));
    const body = unit.variant?.definition.node.body;
    if (!body || readers.some(({ how, loopDepth }) => how === "piecewise" || loopDepth > input.loopDepth))
      return false;
    if (readers.some(({ how }) => typeof how !== "string" && how.run && this.readsPiecewise(how.run)))
      return false;
    const unseen = new Set(readers.map(({ site }) => site));
    const isReader = (node: Command): boolean => {
      const site = scope.sites.get(node);
      return site !== undefined && unseen.delete(site);
    };
    return mostOnOnePath(body, isReader) === 1 && unseen.size === 0;
  }

  /** Whether the input flows into the first statement of the `def`. Anywhere else, `$in` waits for all of it. */
  private readsAtOnce({ unit, scope, input }: Run): boolean {
    const body = unit.variant?.definition.node.body;
    const first =
      body?.kind === "group" && body.redirects.length === 0
        ? body.body.items.find(({ command }) => !namesArguments(command))?.command
        : undefined;
    const reader = first?.kind === "pipeline" ? first.stages[0] : first;
    const site = reader && scope.sites.get(reader);
    if (reader?.kind === "while")
      return (
        first === reader &&
        reader.redirects.length === 0 &&
        site?.loop?.reading?.site.input === input &&
        onlyPrints(reader)
      );
    return (
      reader?.kind === "simple" &&
      input.readers.some(
        (each) =>
          each.site === site && each.how !== "piecewise" && (this.isCertain(each) || this.isPossible(each)),
      )
    );
  }

  /** Whether the function takes only a part of its input, as one that asks the user does. */
  readsPiecewise(run: Run): boolean {
    const isPiecewise = (each: Run, seen: Set<Run>): boolean =>
      !seen.has(each) &&
      each.input.readers.some(({ how, site }) =>
        typeof how === "string"
          ? how === "piecewise" && !this.loops.has(site)
          : !!how.run && isPiecewise(how.run, seen.add(each)),
      );
    return isPiecewise(run, new Set());
  }

  /** Chooses the form of each `while read` loop, once it is known how each function gets its input. */
  chooseLoops(conventionOf: (run: Run) => InputConvention): void {
    for (const run of this.runs) {
      for (const loop of run.readLoops) {
        const input =
          loop.reading && this.loops.has(loop.reading.site) ? loop.reading.body.parent : undefined;
        if (!input) continue;
        const isShared =
          this.readersOf(rootOf(input)).certain > 1 || this.kindOf(input, conventionOf(run)) === "queue";
        if (!isShared || !(loop.breaks || run.unit.variant)) this.overLines.add(loop);
      }
    }
    const isPiecewise = ({ how, site }: Reader): boolean =>
      typeof how === "string"
        ? how === "piecewise" && !this.goesOverLines(this.loops.get(site))
        : this.piecewiseUnits.has(how);
    untilSettled(
      this.runs,
      ({ unit, input }) =>
        !this.piecewiseUnits.has(unit) && input.readers.some(isPiecewise) && !!this.piecewiseUnits.add(unit),
    );
    this.isStdinQueued = this.runs.some(
      (run) => this.piecewiseUnits.has(run.unit) && conventionOf(run) !== "piped",
    );
  }

  goesOverLines(loop: LoopUse | undefined): boolean {
    return loop !== undefined && this.overLines.has(loop);
  }
}
