import { availableParallelism } from "node:os";
import { basename } from "node:path";
import pLimit from "p-limit";
import { neutralise } from "../../verify/bytes.js";
import type { Case, CorpusFile } from "../../verify/corpus/case.js";
import { bundledCorpus, loadCorpus, loadCorpusFile } from "../../verify/corpus/load.js";
import { type CaseResult, type CaseSettings, runCase } from "../../verify/corpus/run-case.js";
import { withRecordings } from "../../verify/corpus/write.js";
import { findBash } from "../../verify/programs.js";
import { findSandbox } from "../../verify/sandbox.js";
import { UserError } from "../../user-error.js";
import type { CorpusOptions } from "../commands/corpus.js";
import { type ExitCode, exitCode } from "../exit-code.js";
import { nushellFor } from "../nushell.js";
import { reporters } from "../report/corpus.js";
import { paletteFor } from "../report/palette.js";
import { startProgress } from "../report/progress.js";
import { writeAtomically } from "../write-file.js";

function select(files: readonly CorpusFile[], filter = ""): Case[] {
  const matches = (text: string): boolean => text.toLowerCase().includes(filter.toLowerCase());
  return files
    .flatMap(({ cases }) => cases)
    .filter(({ file, question }) => matches(basename(file)) || matches(question));
}

function settingsFor(options: CorpusOptions): CaseSettings {
  const programs = { nu: nushellFor(options.nu).path, bash: options.update ? findBash() : undefined };
  const found = options.sandbox ? findSandbox() : undefined;
  if (found?.problem)
    process.stderr.write("note: no sandbox works here, so cases run with your own rights\n");
  return { ...programs, sandbox: found?.sandbox, sandboxProblem: found?.problem, seconds: options.timeout };
}

async function runCases(cases: readonly Case[], options: CorpusOptions): Promise<CaseResult[]> {
  const settings = settingsFor(options);
  const progress = startProgress(cases.length, process.stderr);
  const results = await pLimit(options.jobs ?? availableParallelism()).map(cases, async (subject) => {
    const result = await runCase(subject, settings);
    progress.advance(result.passed);
    return result;
  });
  progress.clear();
  return results;
}

/** Returns the results with their cases' lines as they are after the update. */
function store(file: CorpusFile, results: readonly CaseResult[]): readonly CaseResult[] {
  const recordings = new Map(
    results.flatMap(({ case: subject, recording }) => (recording ? [[subject, recording]] : [])),
  );
  const text = recordings.size > 0 ? withRecordings(file, recordings) : file.text;
  if (text === file.text) return results;
  if (loadCorpusFile(file.path).text !== file.text) {
    throw new UserError(`${file.path} was edited during the run, so it was not updated`);
  }
  writeAtomically(file.path, text, { overwrite: true });
  process.stderr.write(`updated ${neutralise(file.path)}\n`);
  const moved = loadCorpusFile(file.path).cases;
  return results.map((result) => ({
    ...result,
    case: moved[file.cases.indexOf(result.case)] ?? result.case,
  }));
}

export async function corpus(paths: readonly string[], options: CorpusOptions): Promise<ExitCode> {
  const files = loadCorpus(paths.length > 0 ? paths : [bundledCorpus()]);
  const cases = select(files, options.filter);
  if (cases.length === 0) {
    const reason = options.filter ? `no case matches "${neutralise(options.filter)}"` : "no cases found";
    process.stderr.write(`error: ${reason}\n`);
    return exitCode.found;
  }
  const ran = await runCases(cases, options);
  const results = files.flatMap((file) =>
    store(
      file,
      ran.filter((result) => result.case.file === file.path),
    ),
  );
  process.stdout.write(reporters[options.reporter](results, paletteFor(process.stdout)));
  return results.every(({ passed }) => passed) ? exitCode.done : exitCode.found;
}
