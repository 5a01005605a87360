/** `set`, `shopt` and `shift` */
import { Declined } from "../../declined.js";
import type { Effect, Meaning } from "../effects.js";
import { Fails } from "../status.js";
import { type Field, unknown } from "../text.js";
import type { Known } from "../traits.js";
import { countIn } from "./jumps.js";

const LETTERS: Readonly<Record<string, string>> = {
  a: "allexport",
  e: "errexit",
  f: "noglob",
  h: "hashall",
  m: "monitor",
  u: "nounset",
  v: "verbose",
  x: "xtrace",
  C: "noclobber",
  E: "errtrace",
  H: "histexpand",
  T: "functrace",
};

export interface Switch {
  readonly name: string;
  readonly on: boolean;
}

/** The options that `set` switches, and the new arguments if it gives any. */
export function parseSet<Word extends Known>(
  args: readonly Word[],
): { switches: Switch[]; operands: readonly Word[] | undefined } | Declined {
  if (args.length === 0) return new Declined("`set` lists variables");
  const pending = [...args];
  const switches: Switch[] = [];
  const next = (): string | undefined =>
    typeof pending[0]?.known === "string" ? pending[0].known : undefined;
  for (let text = next(); text !== undefined && /^[-+]/.test(text); text = next()) {
    pending.shift();
    if (text === "--") return { switches, operands: pending };
    if (text === "-") break;
    for (const letter of text.slice(1)) {
      const name = letter === "o" ? next() : LETTERS[letter];
      if (name === undefined) return new Declined(`the option ${text} of set is not translated`);
      if (letter === "o") pending.shift();
      switches.push({ name, on: text.startsWith("-") });
    }
  }
  return { switches, operands: pending.length > 0 ? pending : undefined };
}

/** `#!/bin/bash -e` is taken to be how the script is started. */
export function shebangOptions(shebang = ""): { letters: string; switches: Switch[] } {
  const letters = /sh\s+-([a-zA-Z]+)/.exec(shebang)?.[1] ?? "";
  const names = [...letters].flatMap((letter) => LETTERS[letter] ?? []);
  return { letters, switches: names.map((name) => ({ name, on: true })) };
}

export function switching(switches: readonly Switch[]): Effect[] {
  return switches.map((each) => ({ kind: "setOption", ...each }));
}

export function set(args: readonly Field[]): Meaning | Declined {
  const parsed = parseSet(args);
  if (parsed instanceof Declined) return parsed;
  const { switches, operands } = parsed;
  const replacing = operands ? [{ kind: "setArguments", args: operands } as const] : [];
  return { effects: [...switching(switches), ...replacing], fails: Fails.never };
}

export function parseShopt(args: readonly Known[]): { flags: string; names: string[] } | Declined {
  const texts = args.map(({ known }) => known).filter((text) => typeof text === "string");
  if (texts.length < args.length) return new Declined("its option is known only at run time");
  const names = texts.filter((text) => !text.startsWith("-"));
  if (names.length === 0) return new Declined("`shopt` lists options");
  return { flags: texts.filter((text) => text.startsWith("-")).join(""), names };
}

export function shopt(args: readonly Field[]): Meaning | Declined {
  const parsed = parseShopt(args);
  if (parsed instanceof Declined) return parsed;
  const { flags, names } = parsed;
  if (!/[su]/.test(flags)) return { effects: [{ kind: "print", text: unknown() }], fails: Fails.withOne };
  return { effects: switching(names.map((name) => ({ name, on: flags.includes("s") }))), fails: Fails.never };
}

export function shift(args: readonly Field[]): Meaning | Declined {
  const value = countIn(args);
  if (value instanceof Declined) return value;
  const count = value ? Number(value.form === "literal" ? value.known : NaN) : 1;
  if (count < 0) return new Declined("its count is negative");
  const counting = value ? [{ kind: "useAsNumber", value } as const] : [];
  return {
    effects: [...counting, { kind: "shift", count: Number.isNaN(count) ? undefined : count }],
    fails: Fails.withOne,
  };
}

const OPTION_TESTS = [
  /^(?:\[\[?|test) "?\$\{-#\*(?<letter>\w)\}"? (?<not>!?)==? "?\$-"?(?: \]\]?)?$/,
  /^\[\[ "?\$(?:-|\{-\})"? (?<not>!?)(?:==? \*(?<letter>\w)\*|=~ (?<other>\w)) \]\]$/,
];

/** The option that a test of `$-` asks about, and whether the test holds when it is on. */
export function optionTestedBy(source: string): Switch | undefined {
  const [byTrimming, byMatching] = OPTION_TESTS.map((pattern) => pattern.exec(source)?.groups);
  const { letter, other, not } = byTrimming ?? byMatching ?? {};
  const name = /[efuxC]/.test(letter ?? other ?? "") ? LETTERS[letter ?? other ?? ""] : undefined;
  return name === undefined ? undefined : { name, on: (not === "!") === (byTrimming !== undefined) };
}
