/** What verifying one script takes, alone or as a part of a folder. */

import type { TranslateOptions } from "../types.js";
import { withAutoStubs } from "../verify/auto-stubs.js";
import { assumptionsOf, type Blame, findBlame } from "../verify/blame/blame.js";
import { findBash } from "../verify/programs.js";
import { type Confinement, runScript } from "../verify/run.js";
import { findSandbox, type Sandbox } from "../verify/sandbox.js";
import type { Scenario } from "../verify/scenario.js";
import { UserError } from "../user-error.js";
import { type Scripts, type Verification, verifyScripts } from "../verify/verify.js";
import type { VerifyOptions } from "./commands/verify.js";
import { surroundingsOf } from "./conversion.js";
import { nushellFor } from "./nushell.js";
import type { Trial } from "./report/verdicts.js";
import type { Subject } from "./report/verification.js";
import { everyProgram } from "./verify-inputs.js";

export interface Settings extends Confinement {
  readonly nu: string;
  readonly bash: string;
  readonly stubsEverything: boolean;
  readonly style: TranslateOptions;
  readonly sourcePath: readonly string[] | undefined;
}

function requireSandbox(): Sandbox {
  const { sandbox, problem } = findSandbox();
  if (sandbox) return sandbox;
  throw new UserError(
    `verify runs the script, and will not do so without a sandbox.\n  ${problem}\n  --no-sandbox runs it with your own rights and network`,
  );
}

export function settingsFor(options: VerifyOptions): Settings {
  return {
    sandbox: options.sandbox ? requireSandbox() : undefined,
    seconds: options.timeout,
    nu: nushellFor(options.nu).path,
    bash: findBash(),
    style: { idiomatic: options.idiomatic, keep: options.keep },
    sourcePath: options.sourcePath,
    stubsEverything: options.stub?.includes(everyProgram) === true,
  };
}

async function addAutoStubs(
  { bash }: Scripts,
  scenario: Scenario,
  confinement: Confinement,
): Promise<Scenario> {
  const stubs = await withAutoStubs(bash.code, scenario.stubs, (trial) =>
    runScript(bash, { ...scenario, stubs: trial }, confinement),
  );
  return { ...scenario, stubs };
}

/** The search for a cause may take as long as this many runs are allowed to. */
const SEARCH_IN_RUNS = 4;

async function blameFor(
  { verdict, retry }: Verification,
  { translation, bash }: Pick<Subject, "translation" | "bash">,
  { style, sourcePath, seconds }: Settings,
): Promise<Blame | undefined> {
  if (verdict !== "different" || !translation || !retry) return undefined;
  return findBlame({
    translation,
    options: { ...style, ...surroundingsOf(bash.name, sourcePath) },
    seconds: seconds * SEARCH_IN_RUNS,
    agrees: async (code) => (await retry(code)).verdict === "same",
  });
}

export async function runTrial(
  scripts: Scripts,
  given: Omit<Subject, "sandboxed">,
  settings: Settings,
): Promise<Trial> {
  const started = performance.now();
  const scenario = settings.stubsEverything
    ? await addAutoStubs(scripts, given.scenario, settings)
    : given.scenario;
  const { translation } = given;
  // Directives can make a part of a script idiomatic.
  const idiomatic = settings.style.idiomatic || (translation && assumptionsOf(translation).length > 0);
  const verification = await verifyScripts({ ...scripts, idiomatic }, scenario, settings);
  const blame = idiomatic ? await blameFor(verification, given, settings) : undefined;
  const subject = { ...given, scenario, blame, sandboxed: settings.sandbox !== undefined };
  return { subject, verification, milliseconds: performance.now() - started };
}
