/** `exit`, `return`, `break`, `continue` and `trap` */
import { Declined } from "../../declined.js";
import type { Meaning } from "../effects.js";
import { Fails } from "../status.js";
import type { Field, Text } from "../text.js";
import type { Known } from "../traits.js";

export function withoutSeparator<Word extends Known>(args: readonly Word[]): readonly Word[] {
  return args[0]?.known === "--" ? args.slice(1) : args;
}

/** The one optional number that these builtins take. */
export function countIn(args: readonly Field[]): Text | undefined | Declined {
  const [first, ...others] = withoutSeparator(args);
  if (others.length > 0) return new Declined("it has too many arguments");
  if (!first) return undefined;
  const value = first.count === "one" ? first : first.unsplit;
  if (!value) return new Declined("its argument could be several words");
  const isNumber = value.known === undefined || /^\s*[-+]?\d{1,18}\s*$/.test(value.known);
  return isNumber ? value : new Declined("its argument is not a number");
}

export function leave(kind: "exit" | "return", args: readonly Field[]): Meaning | Declined {
  const status = countIn(args);
  if (status instanceof Declined) return status;
  const counting = status ? [{ kind: "useAsNumber", value: status } as const] : [];
  return { effects: [...counting, { kind, status }], fails: Fails.never };
}

export function jump(kind: "break" | "continue", args: readonly Field[]): Meaning | Declined {
  const count = countIn(args);
  if (count instanceof Declined) return count;
  if (count && count.known === undefined) return new Declined("its count is known only at run time");
  const levels = Number(count?.known ?? 1);
  return levels < 1
    ? new Declined("its count is not positive")
    : { effects: [{ kind, levels }], fails: Fails.never };
}

const SIGNALS =
  /^(EXIT|ERR|DEBUG|RETURN|\d+|HUP|INT|QUIT|ILL|TRAP|ABRT|BUS|FPE|KILL|USR[12]|SEGV|PIPE|ALRM|TERM|CHLD|CONT|STOP|TSTP|TTIN|TTOU|WINCH|PWR|SYS|URG|XCPU|XFSZ|VTALRM|PROF|IO|RTM(IN|AX)([-+]\d+)?)$/;

/** The numbers that are the same on every system. */
const NUMBERED: Readonly<Record<number, string>> = {
  0: "EXIT",
  1: "HUP",
  2: "INT",
  3: "QUIT",
  6: "ABRT",
  13: "PIPE",
  14: "ALRM",
  15: "TERM",
};

export interface Trap<Word> {
  /** Undefined where the signals get their usual handling back. */
  readonly action: Word | undefined;
  /** In capitals, and without `SIG`. */
  readonly signals: readonly string[];
}

export function parseTrap<Word extends Known>(given: readonly Word[]): Trap<Word> | Declined {
  const args = withoutSeparator(given);
  const [action, named] = args.length === 1 ? [undefined, args] : [args[0], args.slice(1)];
  const text = typeof action?.known === "string" ? action.known : "";
  if (named.length === 0 || /^-./.test(text)) return new Declined("`trap` lists traps or signals");
  const names = named.map(({ known }) => known).filter((name) => typeof name === "string");
  if (names.length < named.length) return new Declined("a signal is known only at run time");
  const signals = names.map((name) => NUMBERED[Number(name)] ?? name.toUpperCase().replace(/^SIG/, ""));
  const unknown = signals.find((signal) => !SIGNALS.test(signal));
  if (unknown !== undefined || /^\d+$/.test(text))
    return new Declined(`${unknown ?? "its first argument"} is not a signal that it can take`);
  return { action: text === "-" ? undefined : action, signals };
}

export function trap(args: readonly Field[]): Meaning | Declined {
  const parsed = parseTrap(args);
  if (parsed instanceof Declined) return parsed;
  const { action, signals } = parsed;
  return { effects: [{ kind: "trap", code: action, signals }], fails: Fails.never };
}
