/** Translates one case, runs it in Nushell, and compares that with its recording. */
import { type TracedTranslation, translateTraced } from "../../library/translate.js";
import { compareOutcomes, type Difference } from "../compare.js";
import { failsToLoad, type NuFailure, nuFailure } from "../failure.js";
import { besideWorkingFolder, type Confinement, type Leniency, runScript, type Script } from "../run.js";
import type { Outcome } from "../scenario.js";
import { isUnusual } from "../snapshot.js";
import type { Case, Recording } from "./case.js";

export interface CaseSettings extends Confinement {
  readonly nu: string;
  /** With bash, the case is recorded afresh before it is compared. */
  readonly bash?: string;
  /** Why a case that asks for a sandbox cannot have one. */
  readonly sandboxProblem?: string;
}

export interface CaseResult {
  readonly case: Case;
  readonly passed: boolean;
  readonly milliseconds: number;
  /** Why there is nothing to compare. */
  readonly problem?: string;
  readonly differences: readonly Difference[];
  readonly translation?: TracedTranslation;
  readonly failure?: NuFailure;
  /** What to store, when bash ran. */
  readonly recording?: Recording;
}

type Findings = Partial<Omit<CaseResult, "case" | "passed" | "milliseconds">>;

const caseScriptPath = besideWorkingFolder("script.sh");

/** A case may source its own `.sh` files. */
export function translateCase({ bash, options, scenario }: Case): Promise<TracedTranslation> {
  const readFile = (path: string): string | undefined => {
    const entry = path.endsWith(".sh") ? scenario.files.get(path) : undefined;
    return entry?.kind === "file" ? entry.content.toString() : undefined;
  };
  return translateTraced(bash, { ...options, readFile });
}

/** Loads a module, and then runs each argument of its case as a line that is typed at the prompt. */
function usedAtPrompt(language: Script["language"], code: string, lines: readonly string[]): string {
  if (language === "bash") return [`PS1='$ '; shopt -s expand_aliases; ${code}`, ...lines].join("\n");
  return [`module loaded { ${code}}`, "use loaded *", ...lines].join("\n");
}

/** A recording that mentions no unusual file may have been made without looking for them. */
function leniencyFor({ scenario, recording }: Case): Leniency {
  const entries = [...scenario.files, ...(recording?.expected.changes ?? [])];
  return { unusualFiles: !entries.some(([path, change]) => isUnusual(path, change)), lateJobs: true };
}

async function examine(subject: Case, settings: CaseSettings): Promise<Findings> {
  const { scenario, options } = subject;
  if (options.sandbox && settings.sandboxProblem) {
    return { problem: `this case asks for a sandbox, but ${settings.sandboxProblem}; --no-sandbox runs it unconfined` };
  }
  const confinement = { sandbox: settings.sandbox, seconds: options.seconds ?? settings.seconds };
  const leniency = settings.bash ? {} : leniencyFor(subject);
  const run = (language: Script["language"], program: string, code: string, overlooks = leniency): Promise<Outcome> =>
    runScript(
      { language, program, code: options.module ? usedAtPrompt(language, code, scenario.args) : code, path: caseScriptPath },
      scenario,
      confinement,
      overlooks,
    );

  const translation = await translateCase(subject);
  if (translation.invalid) return { translation, problem: "the bash is not valid" };
  const original = settings.bash ? await run("bash", settings.bash, subject.bash) : subject.recording?.expected;
  if (!original) return { translation, problem: "nothing is recorded yet: run with --update" };
  if (original.stopped) return { translation, problem: `bash ${original.stopped}` };

  const comparison = { source: subject.bash, unordered: options.unordered, idiomatic: options.idiomatic };
  let actual = await run("nu", settings.nu, translation.code);
  // A recording does not say whether it waited for a background job, so the slow way comes second.
  if (leniency.lateJobs && actual.doubt && !actual.stopped && compareOutcomes(original, actual, comparison).length > 0) {
    actual = await run("nu", settings.nu, translation.code, { ...leniency, lateJobs: false });
  }
  const expected = settings.bash && options.structured ? { ...original, stdout: actual.stdout } : original;
  const recording = settings.bash ? { translation: translation.code, expected } : undefined;
  if (actual.stopped) return { translation, recording, problem: `Nushell ${actual.stopped}` };
  return {
    translation,
    recording,
    problem: failsToLoad(actual) ? "Nushell rejects the translation" : undefined,
    differences: compareOutcomes(expected, actual, comparison),
    failure: nuFailure(actual, caseScriptPath, translation),
  };
}

export async function runCase(subject: Case, settings: CaseSettings): Promise<CaseResult> {
  const started = performance.now();
  // One broken case must not cost the results of the others.
  const findings = await examine(subject, settings).catch(
    (error: unknown): Findings => ({ problem: error instanceof Error ? error.message : String(error) }),
  );
  const differences = findings.differences ?? [];
  const passed = findings.problem === undefined && differences.length === 0;
  return { ...findings, case: subject, differences, passed, milliseconds: performance.now() - started };
}
