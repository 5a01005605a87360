/** The report of `bash2nu verify`. */
import type { TracedTranslation } from "../../library/translate.js";
import { missingPrograms } from "../../verify/auto-stubs.js";
import { neutralise, showBytes } from "../../verify/bytes.js";
import { nuFailure } from "../../verify/failure.js";
import { ownMessages } from "../../verify/messages.js";
import type { Outcome, Scenario } from "../../verify/scenario.js";
import { showWord } from "../../verify/stubs.js";
import type { Verification } from "../../verify/verify.js";
import type { ShownFile } from "./diagnostics.js";
import { showDifferences, showFailure } from "./differences.js";
import type { Palette } from "./palette.js";

export interface Subject {
  readonly bash: ShownFile;
  /** What to call the Nushell side. */
  readonly nuName: string;
  /** Where both scripts ran from. */
  readonly path: string;
  /** Absent for a port that someone else wrote. */
  readonly translation?: TracedTranslation;
  readonly scenario: Scenario;
  readonly sandboxed: boolean;
}

const stderrLinesShown = 5;

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

function showInputs({ scenario: { args, stdin, files, environment }, sandboxed }: Subject): string {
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
function caveats(original: Outcome, { stubs }: Scenario): string[] {
  const piped = new Set(original.calls.filter(({ piped }) => piped).map(({ text }) => text.split(" ")[0]));
  const unread = stubs
    .filter(({ name, readsStdin }) => piped.has(name) && !readsStdin)
    .map(({ name }) => name);
  const missing = missingPrograms(original);
  const stderr = showBytes(original.stderr).trimEnd().split("\n").filter(Boolean).slice(-stderrLinesShown);
  const failed = [
    `note: the bash script failed with status ${original.status}, so it may not have run to its end`,
    ...stderr.map((line) => `  ${line.slice(0, 200)}`),
  ];
  return [
    ...(original.status === 0 || original.stopped ? [] : failed),
    ...(missing.length > 0 ? [`note: not found: ${missing.join(", ")}; --stub stands in for a program`] : []),
    ...(unread.length > 0
      ? [`note: what was piped to ${unread.join(", ")} was not compared; --stub-stdin does that`]
      : []),
  ];
}

function headline({ verdict, reason, differences }: Verification, { bash, nuName }: Subject): string {
  if (verdict === "same")
    return `${bash.name} and ${nuName} agree on these inputs; other inputs were not tried`;
  return (
    reason ?? `${bash.name} and ${nuName} differ in ${differences.map(({ subject }) => subject).join(", ")}`
  );
}

export function showVerification(verification: Verification, subject: Subject, palette: Palette): string {
  const { verdict, original, translated, differences } = verification;
  const failure = translated && nuFailure(translated, subject.path, subject.translation);
  const paint = { same: palette.green, different: palette.red, inconclusive: palette.yellow }[verdict];
  const details = [
    `  inputs:   ${showInputs(subject)}`,
    ...(verification.reason ? [] : [`  compared: ${showCompared(original, subject.bash.text)}`]),
    ...caveats(original, subject.scenario),
    ...(failure && verdict === "same" ? [`note: Nushell reported: ${failure.message}`] : []),
  ];
  return [
    showDifferences(
      differences,
      palette,
      verdict === "inconclusive" ? ["first run", "second run"] : undefined,
    ),
    failure && verdict === "different" ? showFailure(failure, subject.nuName, subject.bash, palette) : "",
    `${paint(palette.bold(`${verdict}:`))} ${neutralise(headline(verification, subject))}\n`,
    ...details.map((line) => `${neutralise(line)}\n`),
  ].join("");
}
