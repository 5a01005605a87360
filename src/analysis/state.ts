/** The knowledge that changes as translation moves through a function, with its branches and jumps. */
import { either, type Knowledge, UNTOUCHED } from "./knowledge.js";

/** What one path changed. Undefined for a path that never arrives, as after `exit`. */
export type Changes = ReadonlyMap<string, Knowledge> | undefined;

export const NO_CHANGES: Changes = new Map();

export class State {
  /** True after `exit`, `return`, `break` or `continue`. */
  unreachable = false;
  private readonly current = new Map<string, Knowledge>();
  private readonly undo: (readonly [string, Knowledge])[] = [];

  private readonly history: string[] = [];

  get(name: string): Knowledge {
    return this.current.get(name) ?? UNTOUCHED;
  }

  set(name: string, knowledge: Knowledge): void {
    this.history.push(name);
    this.undo.push([name, this.get(name)]);
    this.current.set(name, knowledge);
  }

  /** The names that may have been given a value. */
  names(): string[] {
    return [...this.current].filter(([, { assigned }]) => assigned !== "no").map(([name]) => name);
  }

  mark(): number {
    return this.undo.length;
  }

  changesSince(mark: number): Changes {
    return this.unreachable
      ? undefined
      : new Map(this.undo.slice(mark).map(([name]) => [name, this.get(name)]));
  }

  /** The names that have been set since the mark, on any path. */
  touchedSince(mark: number): Set<string> {
    return new Set(this.history.slice(mark));
  }

  /** A point in the order of translation, for `touchedSince`. */
  moment(): number {
    return this.history.length;
  }

  /** Translates one possible path, then returns to the present state. */
  branch<Result>(translate: () => Result): [Result, Changes] {
    const mark = this.mark();
    const { unreachable } = this;
    try {
      const result = translate();
      return [result, this.changesSince(mark)];
    } finally {
      this.rewind(mark, unreachable);
    }
  }

  rewind(mark: number, unreachable: boolean): void {
    for (const [name, knowledge] of this.undo.splice(mark).reverse()) this.current.set(name, knowledge);
    this.unreachable = unreachable;
  }

  /** Continues from wherever one of these paths ended. */
  merge(paths: readonly Changes[]): void {
    const arriving = paths.filter((path) => path !== undefined);
    if (arriving.length === 0) this.unreachable = true;
    const merged = new Map<string, { knowledge: Knowledge; paths: number }>();
    for (const [name, knowledge] of arriving.flatMap((path) => [...path])) {
      const seen = merged.get(name);
      merged.set(name, {
        knowledge: either(seen?.knowledge ?? knowledge, knowledge),
        paths: (seen?.paths ?? 0) + 1,
      });
    }
    for (const [name, { knowledge, paths: count }] of merged) {
      this.set(name, count === arriving.length ? knowledge : either(knowledge, this.get(name)));
    }
  }

  /** Translates something that may or may not run. */
  perhaps<Result>(translate: () => Result): Result {
    const [result, changes] = this.branch(translate);
    this.merge([changes, NO_CHANGES]);
    return result;
  }
}

/** A place that jumps arrive at: the end of a function, or the start or end of a loop. */
export class Landing {
  readonly paths: Changes[] = [];
  readonly start: number;

  constructor(private readonly state: State) {
    this.start = state.mark();
  }

  /** Records that the present path can get here. */
  reach(): void {
    this.paths.push(this.state.changesSince(this.start));
  }

  jump(): void {
    this.reach();
    this.state.unreachable = true;
  }
}
