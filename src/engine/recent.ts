/** A command can be read in two ways, such as with its variables as holes and with their text. */
const KEPT = 2;

type Key = readonly unknown[];

/**
 * The latest results of a computation without effects. The rules for one command are tried in a row, so they
 * can share through it what they all need. Keys are compared item by item, with `===`.
 */
export class Recent<Result extends object> {
  private entries: { readonly key: Key; readonly result: Result }[] = [];

  find(key: Key): Result | undefined {
    return this.entries.find(
      (entry) => entry.key.length === key.length && entry.key.every((item, at) => item === key[at]),
    )?.result;
  }

  keep(key: Key, result: Result): Result {
    this.entries = [{ key, result }, ...this.entries].slice(0, KEPT);
    return result;
  }

  recall(key: Key, compute: () => Result): Result {
    return this.find(key) ?? this.keep(key, compute());
  }
}
