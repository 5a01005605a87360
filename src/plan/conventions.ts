/** The ways in which a function is called decide the form of its `def`. */
import type { Call, Descriptors, Target } from "../analysis/site.js";
import type { Run } from "../analysis/unit.js";
import { Fails, type Want } from "../model/status.js";
import { isDevice } from "../model/stored.js";
import type { Text } from "../model/text.js";
import type { InputConvention, InputKind } from "./inputs.js";
import type { Wrapping } from "./wrappers.js";

/** Where a stream leads. `routed` is decided at run time, and `merged` is errors that go with the output. */
export type Destination = "stdout" | "stderr" | "null" | "file" | "capture" | "pipe" | "routed" | "merged";

export type StreamConvention = "stdout" | "stderr" | "null" | "merged" | "routed";

/** What a descriptor above 2 is inside any `def`: a stream, `"PATH`, or `$NAME` for a variable that holds a path. */
export type Inherited = string;

const DIFFERS = "?";

/** What the callers of one function do with it. Every field only grows. */
export interface Uses {
  readonly wants: Set<Want>;
  readonly stdout: Set<Destination>;
  readonly stderr: Set<Destination>;
  readonly inputs: Set<InputKind>;
  /** `DESCRIPTOR INHERITED` */
  readonly descriptors: Set<string>;
  /** `caught`: it runs in a subshell whose exit is caught. `environment`: variables are set for one call. */
  readonly marks: Set<"caught" | "environment" | "list" | "more" | "stored" | "tolerated">;
}

export function noUses(): Uses {
  return {
    wants: new Set(),
    stdout: new Set(),
    stderr: new Set(),
    inputs: new Set(),
    descriptors: new Set(),
    marks: new Set(),
  };
}

export function sizeOf(uses: Uses): number {
  return Object.values(uses).reduce((sum: number, set: Set<unknown>) => sum + set.size, 0);
}

export function addUses(uses: Uses, more: Uses | undefined): Uses {
  for (const key of Object.keys(uses) as (keyof Uses)[])
    for (const each of more?.[key] ?? []) (uses[key] as Set<string>).add(each);
  return uses;
}

export interface Convention {
  /** What the `def` does with its status. `exit` lets its error, or its `exit`, pass. */
  readonly status: Want;
  /** Some caller carries on after it fails, and counts on the failure being an error. */
  readonly mustRaise: boolean;
  /** Some caller expects it to fail at times, so an error in the middle of it must not stand for its status. */
  readonly isTolerated: boolean;
  /** It is called as a program is, which spares it `say`, `capture` and `redirect`. */
  readonly isWrapper: boolean;
  readonly stdout: StreamConvention;
  readonly stderr: StreamConvention;
  /** Where its output goes at every call, if that is a capture or a pipe. */
  readonly into: "capture" | "pipe" | undefined;
  /** Some caller takes its output as a value. */
  readonly isCaptured: boolean;
  readonly isCaught: boolean;
  /** Its output goes to a file, or to a program that reads bytes. */
  readonly isStored: boolean;
  readonly input: InputConvention;
  /** The descriptors above 2 that lead to one place at every call. */
  readonly descriptors: ReadonlyMap<number, Inherited>;
}

export const TOP_LEVEL: Convention = {
  status: "exit",
  mustRaise: false,
  isTolerated: false,
  isWrapper: false,
  stdout: "stdout",
  stderr: "stderr",
  into: undefined,
  isCaptured: false,
  isCaught: false,
  isStored: false,
  input: "stdin",
  descriptors: new Map(),
};

function only<Member>(set: ReadonlySet<Member>, ...allowed: Member[]): boolean {
  return [...set].every((member) => allowed.includes(member));
}

function streamConvention(destinations: ReadonlySet<Destination>): StreamConvention {
  const [first, ...others] = destinations;
  const isFixed = first === "stdout" || first === "stderr" || first === "null" || first === "merged";
  return isFixed && others.length === 0 ? first : "routed";
}

function statusConvention({ wants }: Uses, fails: number, mayRaise: boolean): Want {
  if (only(wants, "exit")) return "exit";
  if (fails === Fails.never || only(wants, "ignore")) return "ignore";
  if (mayRaise) return "exit";
  return fails === Fails.withOne || only(wants, "ignore", "test") ? "test" : "code";
}

function canWrap(uses: Uses, wrapping: Wrapping | undefined): boolean {
  if (!wrapping || uses.marks.has("environment")) return false;
  if (
    (wrapping.hasOthers && !only(uses.inputs, "stdin")) ||
    (wrapping.othersComplain && !only(uses.stderr, "stderr"))
  )
    return false;
  const returnsText =
    only(uses.stdout, "capture") &&
    only(uses.stderr, "stderr") &&
    (only(uses.wants, "ignore") || only(uses.wants, "exit"));
  // Its program then reads what is piped to it, or else the script's own input.
  const isFedAtTimes = uses.inputs.has("stdin") && uses.inputs.size > 1;
  return (
    isFedAtTimes ||
    (!returnsText && [uses.stdout, uses.stderr].some((each) => streamConvention(each) === "routed"))
  );
}

function inheritedDescriptors({ descriptors }: Uses): Map<number, Inherited> {
  const found = new Map<number, Inherited>();
  for (const entry of descriptors) {
    const descriptor = Number.parseInt(entry);
    found.set(descriptor, found.has(descriptor) ? DIFFERS : entry.slice(entry.indexOf(" ") + 1));
  }
  return new Map([...found].filter(([, inherited]) => inherited !== DIFFERS));
}

export function conventionOf(
  run: Run,
  uses: Uses,
  input: InputConvention,
  wrapping: Wrapping | undefined,
  isIdiomatic = false,
): Convention {
  const { fails, exits, writesOutput } = run.unit.summary;
  const isCaught = uses.marks.has("caught");
  const onlyRaises = (fails & ~Fails.byRaising) === 0 && !(isCaught && exits !== "never");
  const isWrapper = canWrap(uses, wrapping) && (only(uses.wants, "exit") || onlyRaises);
  const isCaptured = writesOutput && (uses.stdout.has("capture") || uses.stdout.has("pipe"));
  // An error loses the output so far, which the idiomatic style accepts where no caller handles the failure.
  const mayLoseOutput = isIdiomatic && only(uses.stdout, "capture") && only(uses.wants, "exit", "ignore");
  const status = isWrapper
    ? "exit"
    : statusConvention(uses, fails, onlyRaises && (!isCaptured || mayLoseOutput));
  const [into, ...others] = uses.stdout;
  const asked = streamConvention(uses.stderr);
  // `capture` would also take the errors that are merged with the output around it.
  const stderr = asked === "merged" && run.capturesErrors ? "routed" : asked;

  return {
    status,
    mustRaise: status === "exit" && !only(uses.wants, "exit"),
    isTolerated: uses.marks.has("tolerated"),
    isWrapper,
    stdout: isWrapper ? "stdout" : streamConvention(uses.stdout),
    stderr: isWrapper ? "stderr" : stderr,
    into: !isWrapper && others.length === 0 && (into === "capture" || into === "pipe") ? into : undefined,
    isCaptured: isCaptured && !isWrapper,
    isCaught,
    isStored: uses.marks.has("stored"),
    input: isWrapper ? "stdin" : input,
    descriptors: inheritedDescriptors(uses),
  };
}

/** The target itself, or the function's output where its errors are merged with that. */
function canonical(target: Target | undefined, { stderr }: Convention): Target | 1 | 2 | undefined {
  if (target?.kind !== "inherited" || target.descriptor > 2) return target;
  return target.descriptor === 1 || stderr === "merged" ? 1 : 2;
}

/** Where a target leads, in a function of this convention. */
export function destinationOf(
  target: Target | undefined,
  convention: Convention,
): Exclude<Destination, "merged"> {
  if (!target) return "null";
  if (target.kind === "job") {
    const shown = destinationOf(target.target, convention);
    return shown === "stdout" ? "routed" : shown;
  }
  if (target.kind !== "inherited") return target.kind;
  if (target.descriptor > 2) {
    const inherited = convention.descriptors.get(target.descriptor);
    return inherited === "stdout" || inherited === "stderr" || inherited === "null" ? inherited : "file";
  }
  const isOutput = canonical(target, convention) === 1;
  const own = isOutput ? convention.stdout : convention.stderr;
  return own === "routed" || own === "merged" ? (isOutput && convention.into) || "routed" : own;
}

export function errorDestinationOf({ outputs }: Descriptors, convention: Convention): Destination {
  const destination = destinationOf(outputs.get(2), convention);
  const isMerged = canonical(outputs.get(2), convention) === canonical(outputs.get(1), convention);
  if (isMerged && destination !== "stderr") return "merged";
  return destination === "capture" || destination === "pipe" ? "routed" : destination;
}

/** What a descriptor of the caller is inside the function. `pathOf` gives a file's path, if any `def` can name it. */
export function inheritedFrom(
  target: Target,
  convention: Convention,
  pathOf: (path: Text) => Inherited | undefined,
): Inherited {
  if (target.kind === "file") return pathOf(target.path) ?? DIFFERS;
  if (target.kind === "inherited" && target.descriptor > 2)
    return convention.descriptors.get(target.descriptor) ?? DIFFERS;
  const destination = destinationOf(target, convention);
  return destination === "stdout" || destination === "stderr" || destination === "null"
    ? destination
    : DIFFERS;
}

/** Whether what is written to the target must be right to the byte. */
export function isStored(target: boolean | Target | undefined, convention: Convention): boolean {
  if (typeof target !== "object") return target === true;
  if (target.kind === "file") return !isDevice(target.path.known);
  if (target.kind === "job") return isStored(target.target, convention);
  if (target.kind === "inherited") return target.descriptor === 1 && convention.isStored;
  return "stored" in target && isStored(target.stored, convention);
}

/** Whether the caller goes on after the function fails, and means to. */
export function tolerates({ demand, site, descriptors }: Call, caller: Convention): boolean {
  const want = demand(caller.status);
  if (caller.isTolerated || descriptors.outputs.get(2)?.kind === "null") return true;
  return want !== "exit" && (!site.isChecked || site.memory.statusRead !== "no");
}
