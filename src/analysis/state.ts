/** The knowledge that changes as the analysis moves through a function, with its branches and jumps. */
import { either, followedBy, isSetting, type Knowledge, UNTOUCHED } from "./knowledge.js";

/** What one path changed. Undefined for a path that never arrives, as after `exit`. */
export type Changes = ReadonlyMap<string, Knowledge> | undefined;

export const NO_CHANGES: Changes = new Map();

/** Everything that a name has held, so that any earlier moment can be looked up. */
interface History {
  readonly name: string;
  current: Knowledge;
  /** The time from which it has held that. */
  since: number;
  /** Most names change once in a function, and so need no lists. */
  earlier: { readonly times: number[]; readonly held: Knowledge[] } | undefined;

  /** The last `moment` at which the script assigned it. */
  assignedAt: number;
}

export class State {
  /** True after `exit`, `return`, `break` or `continue`. */
  unreachable = false;
  /** Moves on with each change. */
  time = 0;
  private assignments = 0;
  /** The last `moment` at which a variable, and no mere setting, was assigned. */
  private variableAssignedAt = 0;
  private readonly histories = new Map<string, History>();
  private readonly undone: History[] = [];
  private readonly undoneTo: Knowledge[] = [];

  get(name: string): Knowledge {
    return this.histories.get(name)?.current ?? UNTOUCHED;
  }

  at(name: string, time: number): Knowledge {
    const history = this.histories.get(name);
    if (!history) return UNTOUCHED;
    if (time >= history.since) return history.current;
    if (!history.earlier) return UNTOUCHED;
    const { times, held } = history.earlier;
    let low = 0;
    let high = times.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((times[middle] ?? 0) <= time) low = middle + 1;
      else high = middle;
    }
    return held[low - 1] ?? UNTOUCHED;
  }

  /** The script assigns the name. */
  set(name: string, knowledge: Knowledge): void {
    this.assign(this.historyOf(name), knowledge);
  }

  /** A called function may have assigned the name. Gives what holds now. */
  follow(name: string, effect: Knowledge): Knowledge {
    const history = this.historyOf(name);
    this.assign(history, followedBy(history.current, effect));
    return history.current;
  }

  /** More or less is known of the name, which has not been assigned. */
  refine(name: string, knowledge: Knowledge): void {
    this.change(this.historyOf(name), knowledge);
  }

  private historyOf(name: string): History {
    let history = this.histories.get(name);
    if (!history) {
      history = { name, current: UNTOUCHED, since: 0, earlier: undefined, assignedAt: 0 };
      this.histories.set(name, history);
    }
    return history;
  }

  private assign(history: History, knowledge: Knowledge): void {
    this.change(history, knowledge);
    history.assignedAt = ++this.assignments;
    if (!isSetting(history.name)) this.variableAssignedAt = this.assignments;
  }

  private change(history: History, knowledge: Knowledge): void {
    if (history.current === knowledge) return;
    this.undone.push(history);
    this.undoneTo.push(history.current);
    this.record(history, knowledge);
  }

  private record(history: History, knowledge: Knowledge): void {
    if (history.since > 0) {
      const earlier = (history.earlier ??= { times: [], held: [] });
      earlier.times.push(history.since);
      earlier.held.push(history.current);
    }
    history.current = knowledge;
    history.since = ++this.time;
  }

  /** The names that may have been given a value. */
  names(): string[] {
    const names: string[] = [];
    this.histories.forEach(({ current }, name) => current.assigned !== "no" && names.push(name));
    return names;
  }

  /** A point in the order of analysis, for `wasAssignedSince`. */
  moment(): number {
    return this.assignments;
  }

  /** Whether the name, or else any variable, has been assigned since that moment, on any path. */
  wasAssignedSince(moment: number, name?: string): boolean {
    if (name === undefined) return this.variableAssignedAt > moment;
    return (this.histories.get(name)?.assignedAt ?? 0) > moment;
  }

  mark(): number {
    return this.undone.length;
  }

  changesSince(mark: number): Changes {
    if (this.unreachable) return undefined;
    if (mark === this.undone.length) return NO_CHANGES;
    const changes = new Map<string, Knowledge>();
    for (let index = mark; index < this.undone.length; index++) {
      const { name, current } = this.undone[index] as History;
      changes.set(name, current);
    }
    return changes;
  }

  rewind(mark: number, unreachable: boolean): void {
    while (this.undone.length > mark)
      this.record(this.undone.pop() as History, this.undoneTo.pop() as Knowledge);
    this.unreachable = unreachable;
  }

  /** Follows one possible path, then returns to the present state. */
  branch<Result>(follow: () => Result): [Result, Changes] {
    const mark = this.mark();
    const { unreachable } = this;
    const result = follow();
    const changes = this.changesSince(mark);
    this.rewind(mark, unreachable);
    return [result, changes];
  }

  /** Continues from wherever one of these paths ended. */
  merge(paths: readonly Changes[]): void {
    const arriving = paths.filter((path) => path !== undefined);
    if (arriving.length === 0) this.unreachable = true;
    if (arriving.length === 1) return arriving[0]?.forEach((knowledge, name) => this.refine(name, knowledge));
    if (arriving.every((path) => path.size === 0)) return;

    const merged = new Map<string, { knowledge: Knowledge; paths: number }>();
    for (const path of arriving) {
      path.forEach((knowledge, name) => {
        const seen = merged.get(name);
        if (!seen) return void merged.set(name, { knowledge, paths: 1 });
        seen.knowledge = either(seen.knowledge, knowledge);
        seen.paths++;
      });
    }
    merged.forEach(({ knowledge, paths: count }, name) =>
      this.refine(name, count === arriving.length ? knowledge : either(this.get(name), knowledge)),
    );
  }

  /** Follows something that may or may not run. */
  perhaps<Result>(follow: () => Result): Result {
    const [result, changes] = this.branch(follow);
    this.merge([changes, NO_CHANGES]);
    return result;
  }
}

/** A place where paths meet: the end of a function, the start or end of a loop, or a condition's other outcome. */
export class JoinPoint {
  readonly paths: Changes[] = [];

  constructor(
    private readonly state: State,
    private readonly start = state.mark(),
    private readonly wasUnreachable = state.unreachable,
  ) {}

  /** Another one with the same start, which the present path has reached. */
  fork(): JoinPoint {
    const other = new JoinPoint(this.state, this.start, this.wasUnreachable);
    other.reach();
    return other;
  }

  /** Records that the present path can get here. */
  reach(): void {
    this.paths.push(this.state.changesSince(this.start));
  }

  jump(): void {
    this.reach();
    this.state.unreachable = true;
  }

  /** Leaves the present path, and continues from here. */
  resume(): void {
    this.state.rewind(this.start, this.wasUnreachable);
    this.state.merge(this.paths);
  }
}
