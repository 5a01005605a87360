/** `verify` of a whole folder. */
import { availableParallelism } from "node:os";
import { join, posix } from "node:path";
import pLimit from "p-limit";
import { loadParser } from "../../syntax/bash/parse.js";
import type { ProjectFile } from "../../project/collect.js";
import { convertProject } from "../../project/convert.js";
import { listProject } from "../../project/discover.js";
import { Workspace } from "../../project/workspace.js";
import { measureCoverage } from "../../verify/coverage.js";
import type { Scenario } from "../../verify/scenario.js";
import { UserError } from "../../user-error.js";
import type { VerifyOptions } from "../commands/verify.js";
import { type Conversion, exitCodeOf } from "../conversion.js";
import { exitCode, type ExitCode } from "../exit-code.js";
import { printDiagnostics } from "../report/conversions.js";
import { paletteFor } from "../report/palette.js";
import { startProgress } from "../report/progress.js";
import { type FileVerdict, reporters, type Trial } from "../report/verdicts.js";
import { asksItsName, scenarioFor } from "../verify-inputs.js";
import { projectFiles } from "../verify-project.js";
import { runTrial, type Settings, settingsFor } from "../verify-trial.js";

function wholeSource({ translation }: ProjectFile): string {
  return [translation.source, ...translation.libraries.values()].join("\n");
}

/** `$0` is `build.nu` where it was `build.sh`, and that is no fault of the translation. */
function formerNames(scripts: readonly ProjectFile[]): Map<string, string> {
  const asking = scripts.filter((file) => asksItsName(wholeSource(file)));
  return new Map(asking.map(({ path, output }) => [posix.basename(output), posix.basename(path)]));
}

function tryScript(root: string, file: ProjectFile, scenario: Scenario, settings: Settings): Promise<Trial> {
  const { path, output, translation } = file;
  const shownName = scenario.formerNames?.get(posix.basename(output)) ?? output;
  return runTrial(
    {
      bash: { language: "bash", program: settings.bash, code: translation.source, path, isInPlace: true },
      nu: { language: "nu", program: settings.nu, code: translation.code, path: output, isInPlace: true },
      source: wholeSource(file),
    },
    {
      bash: { name: join(root, path), text: translation.source },
      nuName: "its translation",
      translation,
      path: shownName,
      scenario,
    },
    settings,
  );
}

async function withProgress<Result>(
  total: number,
  work: (advance: (passed: boolean) => void) => Promise<Result>,
): Promise<Result> {
  const progress = startProgress(total, process.stderr);
  try {
    return await work(progress.advance);
  } finally {
    progress.clear();
  }
}

type Finding = Pick<FileVerdict, "verdict" | "trial" | "problem">;

/** One script that cannot be run must not cost the verdicts on the others. */
async function findingOf(trying: Promise<Trial>): Promise<Finding> {
  try {
    const trial = await trying;
    return { verdict: trial.verification.verdict, trial };
  } catch (error) {
    if (error instanceof UserError) return { verdict: "inconclusive", problem: error.message };
    throw error;
  }
}

function untried({ translation }: ProjectFile): Finding {
  if (!translation.invalid) return { verdict: "library" };
  return {
    verdict: "not converted",
    problem: translation.diagnostics.find(({ severity }) => severity === "error")?.message,
  };
}

export async function verifyFolder(
  root: string,
  args: readonly string[],
  options: VerifyOptions,
): Promise<ExitCode> {
  for (const flag of ["against", "save"] as const) {
    if (options[flag] !== undefined)
      throw new UserError(`--${flag} is for one script, and ${root} is a folder`);
  }
  const listing = listProject(root, {});
  if (listing.scripts.length === 0) throw new UserError(`${root} holds no shell scripts`);
  const given = await scenarioFor(args, options);
  const settings = settingsFor(options);
  const workspace = new Workspace(root, listing, await loadParser(), options);
  const project = await withProgress(listing.scripts.length, (advance) => convertProject(workspace, advance));
  const conversions = project.files.map(({ path, translation }): Conversion => ({
    source: { name: join(root, path), text: translation.source },
    translation,
    diagnostics: translation.diagnostics,
  }));
  printDiagnostics(conversions, { quiet: options.quiet, isVerifying: true });

  const valid = project.files.filter(({ translation }) => !translation.invalid);
  const scripts = valid.filter(({ isLibrary }) => !isLibrary);
  const files = projectFiles(root, workspace, project, given.files);
  const scenario = { ...given, files, formerNames: formerNames(scripts) };
  const findings = await withProgress(scripts.length, (advance) =>
    pLimit(options.jobs ?? availableParallelism()).map(scripts, async (file) => {
      const finding = await findingOf(tryScript(root, file, scenario, settings));
      advance(finding.verdict === "same");
      return finding;
    }),
  );

  const traces = findings.map(({ trial }) => trial?.verification.trace);
  const texts = new Map(valid.map(({ path, translation }) => [path, translation.source]));
  const coverage = measureCoverage(traces, texts, files, workspace.parser);
  const verdicts = project.files.map((file): FileVerdict => {
    const finding = findings[scripts.indexOf(file)] ?? untried(file);
    const isKnown = file.isLibrary || finding.trial?.verification.trace !== undefined;
    return {
      name: join(root, file.path),
      ...finding,
      coverage: isKnown ? coverage.get(file.path) : undefined,
      diagnostics: file.translation.diagnostics,
    };
  });
  process.stdout.write(reporters[options.reporter](verdicts, paletteFor(process.stdout)));
  const converted = exitCodeOf(conversions);
  return converted === exitCode.done && findings.some(({ verdict }) => verdict !== "same")
    ? exitCode.found
    : converted;
}
