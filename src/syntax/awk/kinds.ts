/** Infers which kinds of value each variable, array and function can hold. */
import type { Arithmetic, Expr, ExprOf } from "./ast.js";
import { argumentsOf } from "./build.js";
import { readsIn, type Script, type Step, stepsIn, wholeScript } from "./steps.js";
import { namesIn } from "./walk.js";

export const Kind = {
  /** Never assigned: both 0 and the empty string. */
  unset: 1,
  /** 0 or 1. */
  bit: 2,
  /** A whole number that is not negative. */
  count: 4,
  whole: 8,
  real: 16,
  /** Text from outside, which compares as a number if it looks like one. */
  input: 32,
  /** A string that cannot look like a number, and so behaves as both `input` and `text`. */
  word: 64,
  text: 128,
  /** A field that holds a number's text where awk keeps the number itself. */
  rounded: 256,
  /** An array numbered from 1, as `split` makes it. Its other bits describe the elements. */
  list: 512,
  /** The list that `match` fills. awk also puts details there that are not kept. */
  groups: 1024,
  map: 2048,
  /** The list is numbered from 0. */
  fromZero: 4096,
} as const;

export const NATURAL = Kind.bit | Kind.count;
export const INTEGER = NATURAL | Kind.whole;
export const NUMERIC = INTEGER | Kind.real;
export const STRING = Kind.input | Kind.word | Kind.text | Kind.rounded;
export const ARRAY = Kind.list | Kind.groups | Kind.map | Kind.fromZero;

/** Whether there are no kinds but the `allowed` ones. */
export function only(kinds: number, allowed: number): boolean {
  return (kinds & ~allowed) === 0;
}

export function looksNumeric(text: string): boolean {
  return /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text);
}

export function leadingNumber(text: string): number {
  return Number(/^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i.exec(text)?.[0] ?? 0);
}

const BUILT_IN_VARIABLES: ReadonlyMap<string, number> = new Map([
  ...["NR", "FNR", "NF", "ARGIND"].map((name) => [name, Kind.count] as const),
  ["FILENAME", Kind.input],
  ["#records", Kind.list | Kind.input],
  ...["#stop:exit", "#skip:next", "#skip:nextfile"].map((name) => [name, Kind.bit] as const),
]);

const RESULTS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    "occurrence length index count-matches match-start systime and or xor lshift rshift": Kind.count,
    "int match-length": Kind.whole,
    "sqrt exp log sin cos atan2 rand": Kind.real,
    "substr tolower toupper sprintf gensub replace-first replace-all match-text print-text": Kind.text,
    "split-text split-matches record-fields file-lines command-lines input-records input-files file-records":
      Kind.list | Kind.input,
    "array-keys sorted-keys": Kind.list | Kind.text,
    "match-groups": Kind.groups | Kind.fromZero | Kind.input,
    "environment-value input-text same-field": Kind.input,
    "file-exists in-range is-set": Kind.bit,
  }).flatMap(([names, kinds]) => names.split(" ").map((name) => [name, kinds] as const)),
);

/** The name under which a function's results are listed. */
export function resultOf(name: string): string {
  return `${name}()`;
}

export class Kinds {
  private hasGrown = true;

  private constructor(
    private readonly holes: readonly number[],
    private readonly held: Map<string, number>,
  ) {}

  /** `holes` are the kinds of the shell's values. */
  static infer(script: Script, holes: readonly number[]): Kinds {
    const kinds = new Kinds(holes, new Map(BUILT_IN_VARIABLES));
    kinds.learnAll(script);
    return kinds;
  }

  /** One in which names can be declared without changing this one. */
  copy(): Kinds {
    return new Kinds(this.holes, new Map(this.held));
  }

  private learnAll(script: Script): void {
    const steps = stepsIn(wholeScript(script));
    const calls = readsIn(wholeScript(script)).filter((node) => node.kind === "call");
    while (this.hasGrown) {
      this.hasGrown = false;
      for (const step of steps) this.learn(step);
      for (const { name, parameters, body } of script.functions) {
        for (const { args } of calls.filter((node) => node.name === name))
          parameters.forEach((parameter, at) => this.add(parameter, this.of(args[at])));
        for (const step of stepsIn(body))
          if (step.kind === "jump" && step.to === "return") this.add(resultOf(name), this.of(step.value));
      }
    }
    const listed = calls.flatMap((node) => argumentsOf(node, "array-keys").slice(0, 1).flatMap(namesIn));
    const subscripted = [...steps, ...readsIn(wholeScript(script))].flatMap((node) =>
      "array" in node ? node.array : [],
    );
    for (const name of [...listed, ...subscripted]) if (!(this.named(name) & ARRAY)) this.add(name, Kind.map);
  }

  private learn(step: Step): void {
    if (step.kind === "each") this.add(step.name, this.of(step.items) & ~ARRAY);
    else if (step.kind === "touch") this.add(step.array, Kind.map | Kind.unset);
    else if (step.kind === "delete" && step.index) this.add(step.array, Kind.map);
    else if (step.kind !== "assign") return;
    else if (step.target.kind === "element") this.add(step.target.array, Kind.map | this.of(step.value));
    else if (step.target.kind === "variable") {
      const { name } = step.target;
      // A product that feeds itself soon outgrows an int.
      this.add(name, this.of(step.value) | (multiplies(step.value, name) ? Kind.real : 0));
    }
  }

  private add(name: string, kinds: number): void {
    if (BUILT_IN_VARIABLES.has(name) || only(kinds, this.named(name))) return;
    this.held.set(name, this.named(name) | kinds);
    this.hasGrown = true;
  }

  /** For a name that the translator adds, or keeps in another shape. */
  declare(name: string, kinds: number): void {
    this.held.set(name, kinds);
  }

  /** All that is ever assigned to a name. */
  named(name: string): number {
    return this.held.get(name) ?? 0;
  }

  of(expr: Expr | undefined): number {
    switch (expr?.kind) {
      case undefined:
        return Kind.unset;
      case "number":
        return numberKind(expr.value);
      case "string":
        return looksNumeric(expr.value) ? Kind.text : Kind.word;
      case "hole":
        return this.holes[expr.index] ?? Kind.input;
      case "variable":
        return this.named(expr.name) | (expr.isSet || BUILT_IN_VARIABLES.has(expr.name) ? 0 : Kind.unset);
      case "element":
        return (this.named(expr.array) & ~ARRAY) | (expr.isSet ? 0 : Kind.unset);
      case "field":
        return (expr.written ?? []).reduce<number>(
          (all, value) => all | storedKind(this.of(value)),
          Kind.input,
        );
      case "sign":
        return this.computed(expr.operator, { kind: "number", value: 0 }, expr.operand);
      case "arithmetic":
        return this.computed(expr.operator, expr.left, expr.right);
      case "concat":
        return expr.parts.some((part) => part.kind === "string" && /[^-+.\deE\s]/.test(part.value))
          ? Kind.word
          : Kind.text;
      case "conditional":
        return this.of(expr.then) | this.of(expr.otherwise);
      case "call":
        return this.returned(expr);
      default:
        return Kind.bit;
    }
  }

  /** The kinds of an expression after conversion to a number. */
  numeric(expr: Expr | undefined): number {
    const kinds = this.of(expr);
    if (expr?.kind === "string") return numberKind(leadingNumber(expr.value));
    return (kinds & NUMERIC) | (kinds & STRING ? Kind.real : 0);
  }

  private computed(operator: Arithmetic, left: Expr, right: Expr): number {
    const both = this.numeric(left) | this.numeric(right);
    const isSmallPower =
      left.kind === "number" && right.kind === "number" && left.value ** right.value < 2 ** 53;
    if (both & Kind.real || operator === "/" || (operator === "^" && !(isSmallPower && only(both, NATURAL))))
      return Kind.real;
    return operator !== "-" && only(both, NATURAL) ? Kind.count : Kind.whole;
  }

  private returned({ name, args }: ExprOf<"call">): number {
    if (name === "sorted-values") return (this.of(args[0]) & ~ARRAY & ~Kind.unset) | Kind.list;
    if (name !== "whole-range") return RESULTS.get(name) ?? this.named(resultOf(name));
    const [from, to, by] = args;
    const lowest = by?.kind === "number" && by.value < 0 ? to : from;
    return Kind.list | (only(this.numeric(lowest), NATURAL) ? Kind.count : Kind.whole);
  }
}

/** Whether the value is a product with the variable in it, or a sum of one, as in `h * 31 + c`. */
function multiplies(value: Expr, name: string): boolean {
  if (value.kind !== "arithmetic") return false;
  if (value.operator === "*") return namesIn(value).includes(name);
  return /[-+]/.test(value.operator) && (multiplies(value.left, name) || multiplies(value.right, name));
}

function numberKind(value: number): number {
  if (!Number.isSafeInteger(value)) return Kind.real;
  if (value < 0) return Kind.whole;
  return value <= 1 ? Kind.bit : Kind.count;
}

/** Fields are kept as text. */
function storedKind(kinds: number): number {
  return (kinds & STRING) | (kinds & Kind.real ? Kind.rounded : 0) | (kinds & Kind.unset ? Kind.text : 0);
}
