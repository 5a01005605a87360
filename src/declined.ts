/** The answer of a rule, or of the model, that cannot be right about its input. The next level takes over. */
export class Declined {
  /** `message` completes "grep stays external: ..." or "runs in bash: ...". An empty one gives no note. */
  constructor(readonly message: string) {}
}

/** Gives up from deep inside a computation that has no effects. `attempt` makes that a return value again. */
export function decline(reason: string): never {
  throw new Declined(reason);
}

export function attempt<Built>(compute: () => Built): Built | Declined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Declined) return error;
    throw error;
  }
}

export function unlessDeclined<Built>(compute: () => Built): Built | undefined {
  const built = attempt(compute);
  return built instanceof Declined ? undefined : built;
}

/** The value, or else gives up for the same reason. */
export function accepted<Value>(value: Value | Declined): Value {
  if (value instanceof Declined) throw value;
  return value;
}

/** Like `map`, but it stops at the first item that declines. */
export function mapOrDecline<Item, Built>(
  items: readonly Item[],
  build: (item: Item, index: number) => Built | Declined,
): Built[] | Declined {
  const all: Built[] = [];
  for (const [index, item] of items.entries()) {
    const built = build(item, index);
    if (built instanceof Declined) return built;
    all.push(built);
  }
  return all;
}
