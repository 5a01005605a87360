/** The reporters of `bash2nu corpus`. */
import { rulesUsed } from "../../library/translate.js";
import { neutralise } from "../../verify/bytes.js";
import type { CaseResult } from "../../verify/corpus/run-case.js";
import type { CorpusOptions } from "../commands/corpus.js";
import { showDiagnostics } from "./diagnostics.js";
import { showDifferences, showFailure } from "./differences.js";
import { noColour, type Palette } from "./palette.js";
import { escapeXml } from "./xml.js";

type Reporter = (results: readonly CaseResult[], palette: Palette) => string;

function countFailed(results: readonly CaseResult[]): number {
  return results.filter(({ passed }) => !passed).length;
}

/** Whether the file shows another translation than today's. That is not a failure. */
function isStale({ case: { recording }, translation, recording: fresh }: CaseResult): boolean {
  return (
    !fresh &&
    !!translation &&
    recording?.translation !== undefined &&
    recording.translation !== translation.code
  );
}

export function showCaseFailure(result: CaseResult, palette: Palette = noColour): string {
  const { case: subject, problem, differences, translation, failure } = result;
  const bash = { name: subject.file, text: translation?.source ?? subject.bash, firstLine: subject.bashLine };
  const code =
    translation && !translation.invalid ? neutralise(translation.code).replace(/^(?=.)/gm, "  ") : "";
  return [
    problem === undefined ? "" : `${neutralise(problem)}\n`,
    showDifferences(differences, palette),
    failure ? showFailure(failure, "the translation", bash, palette) : "",
    showDiagnostics(translation?.diagnostics ?? [], bash, palette),
    code && `${palette.bold("translation")}\n${code}`,
  ].join("");
}

const text: Reporter = (results, palette) => {
  const failures = results
    .filter(({ passed }) => !passed)
    .map((result) => {
      const { file, line, question } = result.case;
      return `${palette.red("FAIL")} ${neutralise(`${file}:${line}: ${question}`)}\n${showCaseFailure(result, palette)}\n`;
    });
  const stale = results.filter(isStale).length;
  const paint = failures.length > 0 ? palette.red : palette.green;
  return [
    ...failures,
    stale > 0 ? `${stale} stored translation(s) differ from today's; --update refreshes them\n` : "",
    `${paint(`${results.length - failures.length} passed, ${failures.length} failed`)}\n`,
  ].join("");
};

const json: Reporter = (results) => {
  const cases = results.map((result) => ({
    file: result.case.file,
    line: result.case.line,
    question: result.case.question,
    passed: result.passed,
    stale: isStale(result),
    milliseconds: Math.round(result.milliseconds),
    problem: result.problem,
    differences: result.differences,
    diagnostics: result.translation?.diagnostics ?? [],
    rules: result.translation ? [...rulesUsed(result.translation)].sort() : [],
  }));
  const failed = countFailed(results);
  return `${JSON.stringify({ version: 1, passed: results.length - failed, failed, cases }, undefined, 2)}\n`;
};

function junitCase(result: CaseResult): string {
  const { file, line, question } = result.case;
  const name = `name="${escapeXml(question)}" classname="${escapeXml(file)}" file="${escapeXml(file)}" line="${line}"`;
  const opening = `    <testcase ${name} time="${(result.milliseconds / 1000).toFixed(3)}"`;
  if (result.passed) return `${opening}/>`;
  const message =
    result.problem ?? `differs in ${result.differences.map(({ subject }) => subject).join(", ")}`;
  return `${opening}><failure message="${escapeXml(message)}">${escapeXml(showCaseFailure(result))}</failure></testcase>`;
}

const junit: Reporter = (results) => {
  const counts = (some: readonly CaseResult[]): string =>
    `tests="${some.length}" failures="${countFailed(some)}"`;
  const suites = [...new Set(results.map((result) => result.case.file))].flatMap((file) => {
    const inFile = results.filter((result) => result.case.file === file);
    return [
      `  <testsuite name="${escapeXml(file)}" ${counts(inFile)}>`,
      ...inFile.map(junitCase),
      "  </testsuite>",
    ];
  });
  const header = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="bash2nu corpus" ${counts(results)}>`,
  ];
  return [...header, ...suites, "</testsuites>\n"].join("\n");
};

export const reporters: Readonly<Record<CorpusOptions["reporter"], Reporter>> = { text, json, junit };
