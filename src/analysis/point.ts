/** One moment of a function's run, at which any variable or setting can be looked up without changing anything. */
import { From, FROM_ANYWHERE } from "../model/text.js";
import { ANY_TEXT, May } from "../model/traits.js";
import { DEFAULT_IFS, isPlainVariable, isPosition, PRESETS } from "../model/variables.js";
import { either, followedBy, holding, imported, isSetting, type Knowledge, settingKey } from "./knowledge.js";
import type { Run } from "./unit.js";

/** What a setting can be where there are too many values to tell. */
export const TOO_MANY = "?";

const NO_VALUES: readonly string[] = [];

export interface Position {
  readonly knowledge: Knowledge;
  /** There is certain to be such an argument. */
  readonly isPresent: boolean;
  /** Its text, where this variant of the function is made for it. */
  readonly fixed: string | undefined;
}

export class Point {
  readonly time: number;
  readonly isUnreachable: boolean;

  constructor(
    readonly run: Run,
    /** It runs later than it is written, as a trap does, and it stands in a loop if this is `repeatedly`. */
    readonly deferred: false | "once" | "repeatedly",
  ) {
    this.time = run.state.time;
    this.isUnreachable = run.state.unreachable;
  }

  /** What this function, or the top level, has done to the name by now. */
  own(name: string): Knowledge {
    return this.run.state.at(name, this.time);
  }

  knowledgeOf(name: string, isPassedOn = false): Knowledge {
    const own = this.own(name);
    const known = own.assigned === "yes" ? own : followedBy(this.sinceEntry(name, isPassedOn), own);
    if (!this.mayChangeLater(name, known)) return known;
    const anything = holding(null, ANY_TEXT, FROM_ANYWHERE);
    return { ...either(known, anything), unset: known.unset || this.run.declarations.unset.has(name) };
  }

  /** What is left of the value that the name had at the start. */
  private sinceEntry(name: string, isPassedOn: boolean): Knowledge {
    const { unit, declarations } = this.run;
    const given = unit.atEntry(name, isPassedOn);
    if (isSetting(name) || this.own("-imported").assigned === "no" || !isPlainVariable(name)) return given;
    if (given.assigned !== "no") return imported(given);
    return declarations.arrayNames.has(name) ? { ...imported(given), assigned: "maybe" } : given;
  }

  /** Whether this is a trap, which may run after a later assignment of the name. */
  mayChangeLater(name: string, known: Knowledge): boolean {
    if (!this.deferred || known.local || isSetting(name) || PRESETS.has(name)) return false;
    const { assignedGlobals, reassigned } = this.run.declarations;
    if (!assignedGlobals.has(name)) return false;
    return reassigned.has(name) || known.assigned !== "yes" || this.deferred === "repeatedly";
  }

  /** Every value that a setting can have here. */
  setting(name: string, initial: string): readonly string[] {
    const { assigned, values } = this.knowledgeOf(settingKey(name));
    if (assigned === "no") return [initial];
    const known = values ?? [TOO_MANY];
    return assigned === "yes" || known.includes(initial) ? known : [initial, ...known];
  }

  /** Every value that a setting about one variable can have here. It is empty text until it is set. */
  qualifier(kind: "reference" | "readonly" | "attribute" | "path", name: string): readonly string[] {
    return this.run.declarations.qualified.has(name) ? this.setting(`${kind}:${name}`, "") : NO_VALUES;
  }

  /** True if the option is on however the script got here. */
  isCertainlyOn(option: string): boolean {
    const { assigned, values } = this.knowledgeOf(settingKey(option));
    return assigned === "yes" && values !== null && values.every((value) => value === "on");
  }

  mayBeOn(option: string): boolean {
    const { assigned, values } = this.knowledgeOf(settingKey(option));
    return assigned !== "no" && values !== null && values.includes("on");
  }

  /** IFS, where it is known. */
  separators(): string | undefined {
    if (!this.run.declarations.assigned.has("IFS")) return DEFAULT_IFS;
    const { values, unset } = this.knowledgeOf("IFS");
    const [only = DEFAULT_IFS, ...others] = new Set([...(values ?? []), ...(unset ? [DEFAULT_IFS] : [])]);
    return values && others.length === 0 ? only : undefined;
  }

  /** Follows `declare -n`. Undefined if the variable that is meant is known only at run time. */
  resolve(name: string, depth = 0): string | undefined {
    const [target = "", ...others] = this.qualifier("reference", name);
    if (others.length > 0 || target === TOO_MANY || depth > 8) return undefined;
    return target === "" ? name : this.resolve(target, depth + 1);
  }

  /** What `declare -i`, `-l` or `-u` asks of every assignment. */
  attributeOf(name: string): string | undefined {
    return this.qualifier("attribute", name).find((letter) => letter !== "");
  }

  /** Every text that a variable or an argument can hold, or null if that is not known. */
  valuesOf(name: string): readonly string[] | null {
    const { assigned, values } = isPosition(name)
      ? this.position(Number(name)).knowledge
      : this.knowledgeOf(name);
    return assigned === "yes" ? values : null;
  }

  /** How many arguments there are for certain. */
  leastCount(): number {
    const { traits } = this.own("-count");
    return Math.log2(traits & -traits);
  }

  position(index: number): Position {
    const isCounted = index <= this.leastCount();
    const [shifted, ...others] = this.own("-shifted").values ?? [];
    const original = others.length === 0 ? index + Number(shifted) : NaN;
    if (Number.isNaN(original)) {
      const all = this.own("@");
      const traits = all.traits & ~(index > 1 ? May.beFirstArgument : 0);
      const origin =
        all.origin & From.scriptArgument
          ? (all.origin & ~From.scriptArgument) | From.laterArgument
          : all.origin;
      return {
        knowledge: { ...all, traits, origin, unset: !isCounted },
        isPresent: isCounted,
        fixed: undefined,
      };
    }
    const knowledge = this.knowledgeOf(String(original));
    const fixed = this.run.unit.variant?.fixed[original - 1];
    return { knowledge, isPresent: isCounted || !knowledge.unset, fixed };
  }
}
