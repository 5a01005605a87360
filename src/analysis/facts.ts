/**
 * Facts about the whole script, found by translating its parts until they agree.
 *
 * A fact is a set of tags under a key. Each run of a part replaces the tags that its last run added, and a
 * part runs again when a key that it read has changed. So analysis and rules cannot drift apart.
 */
import type { FactKey } from "./keys.js";

export interface Facts {
  add(key: FactKey, tag?: string): void;
  has(key: FactKey, tag?: string): boolean;
  all(key: FactKey): readonly string[];
  count(key: FactKey): number;
}

/** A tag that one part holds. */
export interface Contribution {
  readonly part: string;
  readonly key: FactKey;
  readonly tag: string;
}

/** A large script has a million of these, so they hold lists and stamps where sets would be plainer. */
interface Tag {
  readonly fact: Fact;
  readonly text: string;
  /** How many parts hold it. */
  holders: number;
  askers: Part[] | undefined;
  /** The last run whose part held it, and the last that added it. */
  heldIn: number;
  addedIn: number;
}

interface Fact {
  readonly key: FactKey;
  /** The first tag that was mentioned, and any others. */
  first: Tag | undefined;
  others: Map<string, Tag> | undefined;
  /** The tags that have holders, oldest first. */
  held: string[] | undefined;
  /** The parts that have read all its tags. */
  readers: Part[] | undefined;
}

interface Part {
  run: (facts: Facts) => void;
  readonly last: boolean;
  added: Tag[];
  /** How often each tag has been withdrawn. */
  withdrawn: Map<Tag, number> | undefined;
}

function tagOf(fact: Fact, text: string): Tag {
  const known = fact.first?.text === text ? fact.first : fact.others?.get(text);
  if (known) return known;
  const tag: Tag = { fact, text, holders: 0, askers: undefined, heldIn: 0, addedIn: 0 };
  if (fact.first) (fact.others ??= new Map()).set(text, tag);
  else fact.first = tag;
  return tag;
}

function joined(parts: Part[] | undefined, part: Part): Part[] {
  if (!parts) return [part];
  if (parts[parts.length - 1] !== part) parts.push(part);
  return parts;
}

/** A tag that comes back after this many withdrawals stays, so that parts cannot undo each other for ever. */
const PATIENCE = 3;

export class Solver {
  private readonly facts = new Map<string, Fact>();
  private readonly parts = new Map<string, Part>();
  private readonly stale = new Set<Part>();
  private readonly staleLast = new Set<Part>();
  private runs = 0;

  /** Adds a part unless it is known. A `last` part is large, and waits until each of the others could have run. */
  schedule(id: string, run: (facts: Facts) => void, last = false): void {
    if (this.parts.has(id)) return;
    const part: Part = { run, last, added: [], withdrawn: undefined };
    this.parts.set(id, part);
    this.markStale(part);
  }

  /** Gives a part new work after solving, and all parts new patience. */
  replace(id: string, run: (facts: Facts) => void): void {
    this.schedule(id, run);
    for (const part of this.parts.values()) part.withdrawn = undefined;
    this.markStale(Object.assign(this.parts.get(id) as Part, { run }));
  }

  contributions(): Contribution[] {
    return [...this.parts].flatMap(([part, { added }]) =>
      added.map(({ fact, text }) => ({ part, key: fact.key, tag: text })),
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
  tags(key: FactKey): readonly string[] {
    return [...(this.facts.get(key)?.held ?? [])];
  }

  private markStale(part: Part): void {
    (part.last ? this.staleLast : this.stale).add(part);
  }

  private fact(key: FactKey): Fact {
    let fact = this.facts.get(key);
    if (!fact) {
      fact = { key, first: undefined, others: undefined, held: undefined, readers: undefined };
      this.facts.set(key, fact);
    }
    return fact;
  }

  private hold(tag: Tag, change: 1 | -1): void {
    const { fact, text } = tag;
    tag.holders += change;
    if (tag.holders > (change === 1 ? 1 : 0)) return;
    if (!fact.held) fact.held = [text];
    else if (change === 1) fact.held.push(text);
    else fact.held.splice(fact.held.indexOf(text), 1);
    for (const reader of [...(fact.readers ?? []), ...(tag.askers ?? [])]) this.markStale(reader);
    fact.readers = tag.askers = undefined;
  }

  private runPart(part: Part): void {
    const run = ++this.runs;
    const before = part.added;
    const read = (key: FactKey): readonly string[] => {
      const fact = this.fact(key);
      fact.readers = joined(fact.readers, part);
      return fact.held ?? [];
    };
    for (const tag of before) tag.heldIn = run;
    part.added = [];
    part.run({
      add: (key, text = "") => {
        const tag = tagOf(this.fact(key), text);
        if (tag.addedIn === run) return;
        tag.addedIn = run;
        part.added.push(tag);
        if (tag.heldIn !== run) this.hold(tag, 1);
      },
      has: (key, text = "") => {
        const tag = tagOf(this.fact(key), text);
        tag.askers = joined(tag.askers, part);
        return tag.holders > 0;
      },
      all: (key) => read(key).slice(),
      count: (key) => read(key).length,
    });
    for (const tag of before) if (tag.addedIn !== run) this.withdraw(part, tag);
  }

  private withdraw(part: Part, tag: Tag): void {
    const count = part.withdrawn?.get(tag) ?? 0;
    (part.withdrawn ??= new Map()).set(tag, count + 1);
    if (count < PATIENCE) this.hold(tag, -1);
    else part.added.push(tag);
  }
}
