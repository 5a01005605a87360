/** The verdicts on several files, as a table, JSON or JUnit. */
import type { Diagnostic } from "../../types.js";
import type { Coverage } from "../../verify/coverage.js";
import type { Verification } from "../../verify/verify.js";
import type { VerifyOptions } from "../commands/verify.js";
import { causesAsJson } from "./blame.js";
import { asJson } from "./document.js";
import { noColour, type Palette } from "./palette.js";
import { showLines, showReach } from "./reach.js";
import { alignColumns, oneLine } from "./table.js";
import { caveats, failureOf, headline, showVerification, type Subject } from "./verification.js";
import { escapeXml } from "./xml.js";

export interface Trial {
  readonly subject: Subject;
  readonly verification: Verification;
  readonly milliseconds: number;
}

export interface FileVerdict {
  readonly name: string;
  /** A library runs only through the scripts that source it. A file that is not converted does not run. */
  readonly verdict: Verification["verdict"] | "library" | "not converted";
  readonly trial?: Trial;
  /** Why a script has no trial. */
  readonly problem?: string;
  /** Absent if it is not known. */
  readonly coverage?: Coverage;
  readonly diagnostics: readonly Diagnostic[];
}

type Reporter = (files: readonly FileVerdict[], palette: Palette) => string;

const maxRangesInTable = 6;

function countOf(files: readonly FileVerdict[], wanted: FileVerdict["verdict"]): number {
  return files.filter(({ verdict }) => verdict === wanted).length;
}

function totalCoverage(files: readonly FileVerdict[]): Coverage {
  const all = (key: keyof Coverage): number[] => files.flatMap(({ coverage }) => coverage?.[key] ?? []);
  return { reached: all("reached"), missed: all("missed") };
}

function hasError({ diagnostics }: FileVerdict): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

function reasonFor({ trial, problem, verdict }: FileVerdict): string | undefined {
  return trial && verdict !== "same" ? headline(trial.verification, trial.subject) : problem;
}

function rowOf({ name, verdict, trial, coverage }: FileVerdict): string[] {
  const original = trial?.verification.original;
  const lines = coverage && `${coverage.reached.length}/${coverage.reached.length + coverage.missed.length}`;
  return [
    oneLine(name),
    verdict,
    original && !original.stopped ? String(original.status) : "-",
    lines ?? "-",
    showLines(coverage, maxRangesInTable),
  ];
}

function closingLines(files: readonly FileVerdict[]): string[] {
  const counts = (["same", "different", "inconclusive", "not converted"] as const).flatMap((verdict) => {
    const amount = countOf(files, verdict);
    return amount > 0 || verdict !== "not converted" ? [`${amount} ${verdict}`] : [];
  });
  const failing = files.filter(
    ({ verdict, trial }) => verdict === "same" && trial?.verification.original.status !== 0,
  );
  const flawed = files.filter((file) => file.verdict !== "not converted" && hasError(file));
  return [
    `${counts.join(", ")}. The runs reached ${showReach(totalCoverage(files))}; the others were not tried.`,
    ...(failing.length > 0
      ? [`note: ${failing.length} of those that agree failed in bash, and may not have run to their end`]
      : []),
    ...(flawed.length > 0
      ? [`note: not translated in full: ${flawed.map(({ name }) => oneLine(name)).join(", ")}`]
      : []),
  ];
}

function showDetails(file: FileVerdict, palette: Palette): string {
  const { trial, coverage, name, problem = "" } = file;
  if (!trial) return `${file.verdict}: ${oneLine(problem)}\n`;
  return showVerification(trial.verification, trial.subject, [{ name, coverage }], palette);
}

const text: Reporter = (files, palette) => {
  const paints = { different: palette.red, "not converted": palette.red, inconclusive: palette.yellow };
  const details = files
    .filter(({ verdict }) => verdict === "different" || verdict === "inconclusive")
    .map((file) => `${palette.bold(`==> ${oneLine(file.name)} <==`)}\n${showDetails(file, palette)}`);
  const heading = ["file", "verdict", "status", "reached", "lines not reached"];
  const table = alignColumns([heading, ...files.map(rowOf)], (column) => column === 2 || column === 3).map(
    (line, index) => {
      const verdict = files[index - 1]?.verdict;
      if (verdict === undefined) return palette.bold(line);
      return verdict === "same" || verdict === "library" ? line : paints[verdict](line);
    },
  );
  return [...details, ...table, "", ...closingLines(files), ""].join("\n");
};

const json: Reporter = (files) => {
  const { reached, missed } = totalCoverage(files);
  return asJson({
    same: countOf(files, "same"),
    different: countOf(files, "different"),
    inconclusive: countOf(files, "inconclusive"),
    notConverted: countOf(files, "not converted"),
    lines: { reached: reached.length, total: reached.length + missed.length },
    files: files.map((file) => {
      const { name, verdict, trial, coverage, diagnostics } = file;
      const run = trial && {
        status: trial.verification.original.stopped ? null : trial.verification.original.status,
        differences: trial.verification.differences,
        failure: failureOf(trial.verification, trial.subject),
        causes: trial.subject.blame && causesAsJson(trial.subject.blame),
        notes: caveats(trial.verification.original, trial.subject),
        milliseconds: Math.round(trial.milliseconds),
      };
      return { path: name, verdict, reason: reasonFor(file), ...run, lines: coverage ?? null, diagnostics };
    }),
  });
};

function faultOf(file: FileVerdict): { tag: "failure" | "error"; message: string } | undefined {
  const reason = reasonFor(file);
  if (reason !== undefined)
    return { tag: file.verdict === "different" ? "failure" : "error", message: `${file.verdict}: ${reason}` };
  const error = file.diagnostics.find(({ severity }) => severity === "error");
  return error && { tag: "failure", message: `line ${error.span.start.line}: ${error.message}` };
}

function junitCase(file: FileVerdict): string {
  const name = escapeXml(file.name);
  const seconds = ((file.trial?.milliseconds ?? 0) / 1000).toFixed(3);
  const details = escapeXml(file.verdict === "library" ? "" : showDetails(file, noColour));
  const fault = faultOf(file);
  const content = fault
    ? `<${fault.tag} message="${escapeXml(fault.message)}">${details}</${fault.tag}>`
    : `<system-out>${details}</system-out>`;
  return `    <testcase name="${name}" classname="verify" file="${name}" time="${seconds}">${content}</testcase>`;
}

const junit: Reporter = (files) => {
  const tests = files.filter((file) => file.verdict !== "library" || hasError(file));
  const count = (tag: string): number => tests.filter((file) => faultOf(file)?.tag === tag).length;
  const attributes = `name="bash2nu verify" tests="${tests.length}" failures="${count("failure")}" errors="${count("error")}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${attributes}>`,
    `  <testsuite ${attributes}>`,
    ...tests.map(junitCase),
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
};

export const reporters: Readonly<Record<VerifyOptions["reporter"], Reporter>> = { text, json, junit };
