/** What is known of one variable or shell setting at one point of the script. */

export interface Knowledge {
  /** Whether this function, or the top level, has given it a value by now. */
  readonly assigned: "no" | "maybe" | "yes";
  /** It may be unset even where it is `assigned`, as after `local x` or `unset x`. */
  readonly unset: boolean;
  /** The value may have come from a called function. */
  readonly foreign: boolean;
  readonly local: boolean;
  /** Bits that the engine defines, for the value or for each element. */
  readonly traits: number;
  /** Every text that it can hold, or null if there are too many to tell. */
  readonly values: readonly string[] | null;
}

export const UNTOUCHED: Knowledge = {
  assigned: "no",
  unset: false,
  foreign: false,
  local: false,
  traits: 0,
  values: [],
};

const MOST_VALUES = 24;

export function holding(values: readonly string[] | null, traits = 0): Knowledge {
  return {
    ...UNTOUCHED,
    assigned: "yes",
    traits,
    values: values && values.length > MOST_VALUES ? null : values,
  };
}

/** What holds where either of two paths may have been taken. */
export function either(one: Knowledge, other: Knowledge): Knowledge {
  if (one === other) return one;
  const values = one.values && other.values && [...new Set([...one.values, ...other.values])].sort();
  return {
    assigned: one.assigned === other.assigned ? one.assigned : "maybe",
    unset: one.unset || other.unset,
    foreign: one.foreign || other.foreign,
    local: one.local || other.local,
    traits: one.traits | other.traits,
    values: holding(values).values,
  };
}

/** What holds after `later`, which may or may not have assigned the variable. */
export function followedBy(earlier: Knowledge, later: Knowledge): Knowledge {
  if (later.assigned === "no") return earlier;
  if (later.assigned === "yes") return { ...later, local: earlier.local || later.local };
  return { ...either(earlier, later), assigned: earlier.assigned === "yes" ? "yes" : "maybe" };
}

/** Knowledge crosses between functions, and around loops, as the tag of a fact. */
export function toTag(name: string, { assigned, unset, foreign, local, traits, values }: Knowledge): string {
  return JSON.stringify([name, { assigned, unset, foreign, local, traits, values }]);
}

export function fromTags(tags: readonly string[]): Map<string, Knowledge> {
  const merged = new Map<string, Knowledge>();
  for (const tag of tags) {
    const [name, knowledge] = JSON.parse(tag) as [string, Knowledge];
    merged.set(name, either(merged.get(name) ?? knowledge, knowledge));
  }
  return merged;
}
