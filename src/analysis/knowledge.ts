/** What is known of one variable or shell setting at one point of the script. */
import { From, NAMING, type Text } from "../model/text.js";
import { ANY_TEXT, May, choicesOf, MOST_CHOICES } from "../model/traits.js";

export interface Knowledge {
  /** Whether this function, or the top level, has given it a value by now. */
  readonly assigned: "no" | "maybe" | "yes";
  /** It may be unset even where it is `assigned`, as after `local x` or `unset x`. */
  readonly unset: boolean;
  /** The value may have come from a called function. */
  readonly foreign: boolean;
  readonly local: boolean;
  /** Bits of `May`, for the value or for each element. */
  readonly traits: number;
  /** Bits of `From`. */
  readonly origin: number;
  /** Every text that it can hold, or null if there are too many to tell. */
  readonly values: readonly string[] | null;
}

export const UNTOUCHED: Knowledge = {
  assigned: "no",
  unset: false,
  foreign: false,
  local: false,
  traits: 0,
  origin: 0,
  values: [],
};

export function holding(values: readonly string[] | null, traits = 0, origin = 0, local = false): Knowledge {
  const kept = values && values.length > MOST_CHOICES ? null : values;
  return { assigned: "yes", unset: false, foreign: false, local, traits, origin, values: kept };
}

export function knowledgeOfText(text: Text, local = false): Knowledge {
  return holding(choicesOf(text) ?? null, text.traits, text.origin, local);
}

export const UNSET: Knowledge = { ...holding([]), unset: true };

/** `one` itself if `other` adds nothing. */
function eitherValues(one: Knowledge["values"], other: Knowledge["values"]): Knowledge["values"] {
  if (!one || !other) return null;
  if (one === other) return one;
  const added = other.filter((text) => !one.includes(text));
  if (added.length === 0) return one;
  const both = [...new Set(one.concat(added))];
  return both.length > MOST_CHOICES ? null : both.sort();
}

/** What holds where either of two paths may have been taken. It is `one` itself if `other` adds nothing. */
export function either(one: Knowledge, other: Knowledge): Knowledge {
  return one === other ? one : joined(one, other, one.assigned === other.assigned ? one.assigned : "maybe");
}

function joined(one: Knowledge, other: Knowledge, assigned: Knowledge["assigned"]): Knowledge {
  const unset = one.unset || other.unset;
  const foreign = one.foreign || other.foreign;
  const local = one.local || other.local;
  const traits = one.traits | other.traits;
  const origin = one.origin | other.origin;
  const values = eitherValues(one.values, other.values);
  const isSame =
    assigned === one.assigned &&
    unset === one.unset &&
    foreign === one.foreign &&
    local === one.local &&
    traits === one.traits &&
    origin === one.origin &&
    values === one.values;
  return isSame ? one : { assigned, unset, foreign, local, traits, origin, values };
}

/** Like `either`, but gives up on a list of values that is still growing, as that of `x="$x a"` does. */
export function widened(one: Knowledge, other: Knowledge): Knowledge {
  const both = either(one, other);
  return both.values === one.values ? both : { ...both, values: null };
}

/** What holds after `later`, which may or may not have assigned the variable. */
export function followedBy(earlier: Knowledge, later: Knowledge): Knowledge {
  if (later.assigned === "no") return earlier;
  if (later.assigned === "yes") return earlier.local && !later.local ? { ...later, local: true } : later;
  if (earlier.assigned !== "yes") return earlier === UNTOUCHED ? later : either(earlier, later);
  return joined(earlier, later, "yes");
}

const IMPORTED_ORIGIN = From.runTime | From.nonNumber | From.environment;

/** What holds after code that is known only at run time. It is `known` itself if that says no more. */
export function imported(known: Knowledge): Knowledge {
  const { traits, origin, values } = known;
  const kept = (origin & NAMING) | IMPORTED_ORIGIN;
  // The code may leave the variable alone.
  const any = ANY_TEXT | (traits & May.beLeftByLoop);
  return !values && traits === any && origin === kept
    ? known
    : { ...known, values: null, traits: any, origin: kept };
}

/** Settings, such as shell options, are followed like variables. They exist only during translation. */
export function isSetting(name: string): boolean {
  return name[0] === "-";
}

const settingKeys = new Map<string, string>();

/** The name that a setting is kept under. Text that is joined anew would be hashed anew at each look-up. */
export function settingKey(setting: string): string {
  const known = settingKeys.get(setting);
  if (known !== undefined) return known;
  // Those with a colon are about a name of the script's, and there is no end to them.
  if (!setting.includes(":")) settingKeys.set(setting, `-${setting}`);
  return `-${setting}`;
}
