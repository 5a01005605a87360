import { Declined } from "../../declined.js";
import type { Command, Word } from "../../syntax/bash/ast.js";
import { forEachCommand, walk } from "../../syntax/bash/walk.js";
import { commandName } from "../../syntax/bash/words.js";
import type { Effect, Feature, Meaning } from "../effects.js";
import type { Fragment, Outline } from "../outline.js";
import { Fails } from "../status.js";
import { type Field, unknown } from "../text.js";
import { may, May } from "../traits.js";
/** `kill`, `wait` and `jobs`, and what a script does with the numbers of its jobs. */
function features(...names: readonly Feature[]): Effect[] {
  return names.map((feature) => ({ kind: "feature", feature }));
}

export function kill(args: readonly Field[], complains: Effect): Meaning {
  const fails = Fails.withAnyCode | Fails.byRaising;
  if (!args.some((target) => may(target, May.beJob))) return { effects: [complains], fails };
  const onlyAsks = args[0]?.known === "-0" || (args[0]?.known === "-s" && args[1]?.known === "0");
  return {
    effects: [complains, ...(onlyAsks ? features("signalsJob") : features("signalsJob", "waits"))],
    fails,
  };
}

export function wait(args: readonly Field[]): Meaning | Declined {
  const option = args.find(({ known }) => known?.startsWith("-") && !/^-(-|[nf]+)$/.test(known))?.known;
  if (option !== undefined) return new Declined(`the option ${option} is not translated`);
  return args.length === 0
    ? { effects: features("waits"), fails: Fails.never }
    : { effects: features("waits", "readsJob"), fails: Fails.withAnyCode };
}

export function jobs(): Meaning {
  const text = unknown(May.beJob | May.beEmpty | May.holdNewline | May.holdBlank | May.holdNonDigit);
  return { effects: [...features("signalsJob", "readsJob"), { kind: "print", text }], fails: Fails.never };
}

const KEEPING = /^(wait|kill|disown|local|declare|typeset|readonly|export|test|\[)$/;

function mentions(root: Word, names: ReadonlySet<string>): boolean {
  let found = false;
  walk(root, { part: (part) => !(found ||= part.kind === "parameter" && names.has(part.name)) });
  return found;
}

const uses = new WeakMap<Fragment, JobNumberUse>();

/** `stored`: it goes to a file or a program, where it must be a process id. */
export type JobNumberUse = "kept" | "shown" | "stored";

/** The furthest that `$!` gets, by itself or in a variable. */
export function jobNumberUse(fragment: Fragment, outline: Outline): JobNumberUse {
  const known = uses.get(fragment);
  if (known) return known;
  const names = new Set([
    "!",
    ...[...fragment.text.matchAll(/(\w+)\+?=["( ]*\$\{?!(?!\w)/g)].map(([, name = ""]) => name),
  ]);
  let use: JobNumberUse = "kept";
  forEachCommand(fragment.body, (node) => {
    const name = commandName(node) ?? "";
    if (node.kind !== "simple" || KEEPING.test(name) || outline.functions.has(name)) return true;
    if (!node.words.some((word) => mentions(word, names))) return true;
    const isSaved = node.redirects.some(({ operator }) => operator !== ">&");
    if (isSaved || !/^(echo|printf)$/.test(name)) use = "stored";
    else if (use === "kept") use = "shown";
    return true;
  });
  uses.set(fragment, use);
  return use;
}

/** Whether `$!` is read before another job is started. */
export function isNumberRead({ range }: Command, { text }: Fragment): boolean {
  const [after = ""] = text.slice(text.indexOf("&", range.end) + 1).split(/(?<![&|<>])&(?![&>])/, 1);
  return /\$\{?!(?!\w)/.test(after);
}

/** Whether a command waits for or lists jobs without naming them. */
export function reachesAllJobs({ text }: Fragment): boolean {
  return /\bjobs\b|\bwait\b(?![ \t]+["$])|\bkill\b.*%/.test(text.replace(/(^|\s)#.*/g, ""));
}
