import { statSync } from "node:fs";
import { basename, posix } from "node:path";
import { loadParser } from "../../syntax/bash/parse.js";
import { neutralise } from "../../verify/bytes.js";
import type { CaseInputs } from "../../verify/corpus/case.js";
import { measureCoverage } from "../../verify/coverage.js";
import { isBesideWorkingFolder, type Script } from "../../verify/run.js";
import type { Outcome } from "../../verify/scenario.js";
import { showWord } from "../../verify/stubs.js";
import { UserError } from "../../user-error.js";
import type { VerifyOptions } from "../commands/verify.js";
import { byFile, type Conversion, exitCodeOf, translateSource } from "../conversion.js";
import { exitCode, type ExitCode } from "../exit-code.js";
import { printDiagnostics } from "../report/conversions.js";
import { paletteFor } from "../report/palette.js";
import { type FileVerdict, reporters, type Trial } from "../report/verdicts.js";
import { fixtureOf, showVerification, type Subject } from "../report/verification.js";
import { checkSaveable, saveCase } from "../save-case.js";
import { readBytes, readSource } from "../sources.js";
import { everyProgram, placeScript, scenarioFor } from "../verify-inputs.js";
import { runTrial, settingsFor } from "../verify-trial.js";
import { verifyFolder } from "./verify-folder.js";

/** Of the many stubs that `--stub auto` makes, a case keeps those that can matter. */
function caseFor(
  { bash, scenario, sandboxed }: Subject,
  { calls }: Outcome,
  options: VerifyOptions,
): CaseInputs {
  const called = calls.map(({ text }) => text.split(" ")[0]);
  const probed = [...bash.text.matchAll(/\b(?:command -v|which|type(?: -\w+)?|hash) +["']?([\w.+-]+)/g)];
  const needed = new Set([...called, ...probed.map(([, name]) => name)]);
  const stubs = scenario.stubs.filter(
    ({ name }) => !options.stub?.includes(everyProgram) || needed.has(name),
  );
  return {
    question: `What does ${[basename(bash.name), ...scenario.args].map(showWord).join(" ")} do?`,
    bash: bash.text,
    scenario: { ...scenario, stubs, files: fixtureOf(scenario) },
    options: { idiomatic: options.idiomatic, keep: options.keep, sandbox: sandboxed },
  };
}

/** The script, and then its libraries. */
async function verdictsOf(conversion: Conversion, trial: Trial): Promise<FileVerdict[]> {
  const { subject, verification } = trial;
  const libraries = [...conversion.translation.libraries.keys()];
  const paths = [subject.path, ...libraries.map((path) => placeOfLibrary(path, subject))];
  const files = byFile(conversion).map((file, index) => ({ ...file, path: paths[index] ?? "" }));
  const texts = new Map(files.map(({ path, text }) => [path, text]));
  const coverage = measureCoverage([verification.trace], texts, subject.scenario.files, await loadParser());
  return files.map(({ name, path, diagnostics }, index) => ({
    name,
    ...(index === 0 ? { verdict: verification.verdict, trial } : { verdict: "library" }),
    coverage: verification.trace && coverage.get(path),
    diagnostics: subject.translation ? diagnostics : [],
  }));
}

/** Bash finds a library in the working folder, or beside the script. */
function placeOfLibrary(library: string, { path, scenario }: Subject): string {
  const beside = posix.join(posix.dirname(path), library);
  return scenario.files.has(beside) && !(isBesideWorkingFolder(beside) && scenario.files.has(library))
    ? beside
    : library;
}

function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isDirectory();
  } catch {
    return false; // Reading it gives the reason.
  }
}

export async function verify(
  file: string,
  args: readonly string[],
  options: VerifyOptions,
): Promise<ExitCode> {
  if (isFolder(file)) return verifyFolder(file, args, options);
  const { against, save, reporter = "text" } = options;
  if ([file, against, options.stdin].filter((path) => path === "-").length > 1) {
    throw new UserError("only one of the script, --against and --stdin can be -");
  }
  const source = await readSource(file);
  const port = against === undefined ? undefined : (await readBytes(against)).toString();
  const given = await scenarioFor(args, options);
  if (save !== undefined) checkSaveable(save, given);
  const settings = settingsFor(options);

  const conversion = await translateSource(source, options);
  const { translation } = conversion;
  if (port === undefined || translation.invalid)
    printDiagnostics([conversion], { quiet: options.quiet, isVerifying: true });
  if (translation.invalid) return exitCode.unusable;

  const { path, files: laidOut } = placeScript(conversion, options.fixture, given.files);
  const bash: Script = { language: "bash", program: settings.bash, code: translation.source, path };
  const nu: Script = { language: "nu", program: settings.nu, code: port ?? translation.code, path };
  const trial = await runTrial(
    { bash, nu, source: [translation.source, ...translation.libraries.values()].join("\n") },
    {
      bash: { name: source.name, text: translation.source },
      nuName: against ?? "its translation",
      translation: port === undefined ? translation : undefined,
      path,
      scenario: { ...given, files: laidOut },
    },
    settings,
  );
  const { subject, verification } = trial;
  const files = await verdictsOf(conversion, trial);
  const palette = paletteFor(process.stdout);
  process.stdout.write(
    reporter === "text"
      ? showVerification(verification, subject, verification.trace ? files : files.slice(0, 1), palette)
      : reporters[reporter](files, palette),
  );

  if (save !== undefined) {
    const repeatable = verification.verdict !== "inconclusive";
    if (repeatable) await saveCase(save, caseFor(subject, verification.original, options), settings);
    process.stderr.write(
      repeatable ? `saved to ${neutralise(save)}\n` : "note: an inconclusive run is not saved\n",
    );
  }
  if (verification.verdict !== "same") return exitCode.found;
  return port === undefined ? exitCodeOf([conversion]) : exitCode.done;
}
