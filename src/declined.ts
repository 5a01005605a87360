/** The answer of a rule, or of the model, that cannot be right about its input. The next level takes over. */
export class Declined {
  /** `message` completes "grep stays external: ..." or "runs in bash: ...". An empty one gives no note. */
  constructor(readonly message: string) {}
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
