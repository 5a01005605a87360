/**
 * Facts about the whole script, found by translating its parts until they agree.
 *
 * A fact is a set of tags under a key. Each run of a part replaces the tags that its last run added, and a
 * part runs again when a key that it read has changed. So analysis and rules cannot drift apart.
 */

export interface Facts {
  add(key: string, tag?: string): void;
  has(key: string, tag?: string): boolean;
  all(key: string): readonly string[];
  count(key: string): number;
}

/** A tag that one part holds. */
export interface Contribution {
  readonly part: string;
  readonly key: string;
  readonly tag: string;
}

interface Fact {
  readonly key: string;
  /** For each tag, how many parts hold it. */
  readonly holders: Map<string, number>;
  /** The parts that have read all its tags, and those that have asked for one. */
  readers: Set<Part> | undefined;
  askers: Map<string, Set<Part>> | undefined;
}

interface Part {
  run: (facts: Facts) => void;
  readonly last: boolean;
  added: Map<Fact, Set<string>>;
  /** How often each tag has been withdrawn. */
  readonly withdrawn: Map<Fact, Map<string, number>>;
}

/** A tag that comes back after this many withdrawals stays, so that parts cannot undo each other for ever. */
const PATIENCE = 3;

export class Solver {
  private readonly facts = new Map<string, Fact>();
  private readonly parts = new Map<string, Part>();
  private readonly stale = new Set<Part>();
  private readonly staleLast = new Set<Part>();

  /** Adds a part unless it is known. A `last` part is large, and waits until each of the others could have run. */
  schedule(id: string, run: (facts: Facts) => void, last = false): void {
    if (this.parts.has(id)) return;
    const part: Part = { run, last, added: new Map(), withdrawn: new Map() };
    this.parts.set(id, part);
    this.markStale(part);
  }

  /** Gives a part new work after solving, and all parts new patience. */
  replace(id: string, run: (facts: Facts) => void): void {
    this.schedule(id, run);
    for (const part of this.parts.values()) part.withdrawn.clear();
    this.markStale(Object.assign(this.parts.get(id) as Part, { run }));
  }

  contributions(): Contribution[] {
    return [...this.parts].flatMap(([part, { added }]) =>
      [...added].flatMap(([{ key }, tags]) => [...tags].map((tag) => ({ part, key, tag }))),
    );
  }

  solve(): void {
    for (let waited = 0; ; waited++) {
      const isDue = this.staleLast.size > 0 && (this.stale.size === 0 || waited >= this.parts.size);
      const [part] = isDue ? this.staleLast : this.stale;
      if (!part) return;
      if (isDue) waited = 0;
      (part.last ? this.staleLast : this.stale).delete(part);
      this.runPart(part);
    }
  }

  /** The settled tags of a key. */
  tags(key: string): readonly string[] {
    return [...this.fact(key).holders.keys()];
  }

  private markStale(part: Part): void {
    (part.last ? this.staleLast : this.stale).add(part);
  }

  private fact(key: string): Fact {
    let fact = this.facts.get(key);
    if (!fact)
      this.facts.set(key, (fact = { key, holders: new Map(), readers: undefined, askers: undefined }));
    return fact;
  }

  private hold(fact: Fact, tag: string, change: 1 | -1): void {
    const holders = (fact.holders.get(tag) ?? 0) + change;
    if (holders === 0) fact.holders.delete(tag);
    else fact.holders.set(tag, holders);
    if (holders > (change === 1 ? 1 : 0)) return;
    for (const reader of [...(fact.readers ?? []), ...(fact.askers?.get(tag) ?? [])]) this.markStale(reader);
    fact.readers = undefined;
    fact.askers?.delete(tag);
  }

  private runPart(part: Part): void {
    const before = part.added;
    const added = new Map<Fact, Set<string>>();
    const read = (key: string): Map<string, number> => {
      const fact = this.fact(key);
      (fact.readers ??= new Set()).add(part);
      return fact.holders;
    };
    part.added = added;
    part.run({
      add: (key, tag = "") => {
        const fact = this.fact(key);
        const tags = added.get(fact) ?? new Set();
        if (!tags.has(tag) && !before.get(fact)?.has(tag)) this.hold(fact, tag, 1);
        added.set(fact, tags.add(tag));
      },
      has: (key, tag = "") => {
        const fact = this.fact(key);
        const askers = (fact.askers ??= new Map()).get(tag);
        if (askers) askers.add(part);
        else fact.askers.set(tag, new Set([part]));
        return fact.holders.has(tag);
      },
      all: (key) => [...read(key).keys()],
      count: (key) => read(key).size,
    });
    for (const [fact, tags] of before) {
      for (const tag of tags) if (!added.get(fact)?.has(tag)) this.withdraw(part, fact, tag);
    }
  }

  private withdraw(part: Part, fact: Fact, tag: string): void {
    const counts = part.withdrawn.get(fact) ?? new Map<string, number>();
    const count = counts.get(tag) ?? 0;
    part.withdrawn.set(fact, counts.set(tag, count + 1));
    if (count < PATIENCE) this.hold(fact, tag, -1);
    else part.added.set(fact, (part.added.get(fact) ?? new Set<string>()).add(tag));
  }
}
