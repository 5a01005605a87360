/** What verifying one script takes, alone or as a part of a folder. */
import { withAutoStubs } from "../verify/auto-stubs.js";
import { findBash } from "../verify/programs.js";
import { type Confinement, runScript } from "../verify/run.js";
import { findSandbox, type Sandbox } from "../verify/sandbox.js";
import type { Scenario } from "../verify/scenario.js";
import { UserError } from "../user-error.js";
import { type Scripts, verifyScripts } from "../verify/verify.js";
import type { VerifyOptions } from "./commands/verify.js";
import { nushellFor } from "./nushell.js";
import type { Trial } from "./report/verdicts.js";
import type { Subject } from "./report/verification.js";
import { everyProgram } from "./verify-inputs.js";

export interface Settings extends Confinement {
  readonly nu: string;
  readonly bash: string;
  readonly stubsEverything: boolean;
  readonly idiomatic?: boolean;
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
    idiomatic: options.idiomatic,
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

export async function runTrial(
  scripts: Scripts,
  given: Omit<Subject, "sandboxed">,
  settings: Settings,
): Promise<Trial> {
  const started = performance.now();
  const scenario = settings.stubsEverything
    ? await addAutoStubs(scripts, given.scenario, settings)
    : given.scenario;
  const verification = await verifyScripts({ ...scripts, idiomatic: settings.idiomatic }, scenario, settings);
  const subject = { ...given, scenario, sandboxed: settings.sandbox !== undefined };
  return { subject, verification, milliseconds: performance.now() - started };
}
