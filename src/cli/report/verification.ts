/** The report of `bash2nu verify`. */
import type { TracedTranslation } from "../../library/translate.js";
import { missingPrograms } from "../../verify/auto-stubs.js";
import type { Blame } from "../../verify/blame/blame.js";
import { neutralise, showBytes } from "../../verify/bytes.js";
import type { Coverage } from "../../verify/coverage.js";
import { type NuFailure, nuFailure } from "../../verify/failure.js";
import { hasXtrace, ownMessages } from "../../verify/messages.js";
import { isBesideWorkingFolder } from "../../verify/run.js";
import type { Outcome, Scenario, Tree } from "../../verify/scenario.js";
import { showWord } from "../../verify/stubs.js";
import type { Verification } from "../../verify/verify.js";
import { showBlame } from "./blame.js";
import { showDifferences, showFailure } from "./differences.js";
import type { ShownFile } from "./headline.js";
import type { Palette } from "./palette.js";
import { showLines, showReach } from "./reach.js";

export interface Subject {
  readonly bash: ShownFile;
  /** What to call the Nushell side. */
  readonly nuName: string;
  /** What Nushell's errors call the script. */
  readonly path: string;
  /** Absent for a port that someone else wrote. */
  readonly translation?: TracedTranslation;
  readonly scenario: Scenario;
  readonly sandboxed: boolean;
  /** What an idiomatic translation differs by. */
  readonly blame?: Blame | undefined;
}

export interface Reach {
  readonly name: string;
  readonly coverage?: Coverage;
}

const stderrLinesShown = 5;
const rangesShown = 20;

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Without the libraries that were put beside the script. */
export function fixtureOf({ files }: Scenario): Tree {
  return new Map([...files].filter(([path]) => !isBesideWorkingFolder(path)));
}

function showInputs({ scenario, sandboxed }: Subject): string {
  const { args, stdin, environment } = scenario;
  const files = fixtureOf(scenario);
  return [
    args.length > 0 ? `arguments ${args.map(showWord).join(" ")}` : "no arguments",
    stdin ? `${count(stdin.length, "byte")} of stdin` : "no stdin",
    files.size > 0 ? `a fixture of ${count(files.size, "path")}` : "an empty folder",
    ...Object.keys(environment).map((name) => `$${name}`),
    sandboxed ? "in the sandbox" : "without a sandbox",
  ].join(", ");
}

function showCompared({ stdout, stderr, status, changes, calls }: Outcome, source: string): string {
  return [
    `stdout (${count(stdout.length, "byte")})`,
    `status (${status})`,
    `${count(ownMessages(stderr, source).length, "message")} on stderr`,
    count(changes.size, "changed path"),
    `${count(calls.length, "call")} to stubs`,
  ].join(", ");
}

/** Two scripts that both give up at once agree, and that shows little. */
export function caveats(original: Outcome, { bash, scenario: { stubs } }: Subject): string[] {
  const piped = new Set(original.calls.filter(({ piped }) => piped).map(({ text }) => text.split(" ")[0]));
  const unread = stubs
    .filter(({ name, readsStdin }) => piped.has(name) && !readsStdin)
    .map(({ name }) => name);
  const missing = missingPrograms(original);
  const stderr = showBytes(original.stderr).trimEnd().split("\n").filter(Boolean).slice(-stderrLinesShown);
  const failed = [
    `the bash script failed with status ${original.status}, so it may not have run to its end`,
    ...stderr.map((line) => line.slice(0, 200)),
  ].join("\n  ");
  return [
    ...(original.status === 0 || original.stopped ? [] : [failed]),
    ...(missing.length > 0 ? [`not found: ${missing.join(", ")}; --stub stands in for a program`] : []),
    ...(hasXtrace(original.stderr, bash.text) ? ["what `set -x` printed was not compared"] : []),
    ...(unread.length > 0
      ? [`what was piped to ${unread.join(", ")} was not compared; --stub-stdin does that`]
      : []),
  ];
}

export function headline({ verdict, reason, differences }: Verification, { bash, nuName }: Subject): string {
  if (verdict === "same")
    return `${bash.name} and ${nuName} agree on these inputs; other inputs were not tried`;
  return (
    reason ?? `${bash.name} and ${nuName} differ in ${differences.map(({ subject }) => subject).join(", ")}`
  );
}

function showReached({ name, coverage }: Reach, index: number): string {
  if (!coverage)
    return "  reached:  unknown, as bash could not be traced without changing what the script does";
  const missed = coverage.missed.length > 0 ? `; not ${showLines(coverage, rangesShown)}` : "";
  return `  ${index === 0 ? "reached:" : " ".repeat(8)}  ${showReach(coverage)} of ${name}${missed}`;
}

export function failureOf(
  { translated }: Verification,
  { path, translation }: Subject,
): NuFailure | undefined {
  return translated && nuFailure(translated, path, translation);
}

/** `reach` has the script, and then its libraries. */
export function showVerification(
  verification: Verification,
  subject: Subject,
  reach: readonly Reach[],
  palette: Palette,
): string {
  const { verdict, original, differences } = verification;
  const { blame, translation } = subject;
  const failure = failureOf(verification, subject);
  const paint = { same: palette.green, different: palette.red, inconclusive: palette.yellow }[verdict];
  const details = [
    `  inputs:   ${showInputs(subject)}`,
    ...(verification.reason ? [] : [`  compared: ${showCompared(original, subject.bash.text)}`]),
    ...(original.stopped || verdict === "inconclusive" ? [] : reach.map(showReached)),
    ...caveats(original, subject).map((note) => `note: ${note}`),
    ...(failure && verdict === "same" ? [`note: Nushell reported: ${failure.message}`] : []),
  ];
  return [
    showDifferences(
      differences,
      palette,
      verdict === "inconclusive" ? ["first run", "second run"] : undefined,
    ),
    failure && verdict === "different" ? showFailure(failure, subject.nuName, subject.bash, palette) : "",
    blame && translation ? showBlame(blame, subject.bash, translation, palette) : "",
    `${paint(palette.bold(`${verdict}:`))} ${neutralise(headline(verification, subject))}\n`,
    ...details.map((line) => `${neutralise(line)}\n`),
  ].join("");
}
