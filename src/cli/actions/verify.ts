import { basename } from "node:path";
import { withAutoStubs } from "../../verify/auto-stubs.js";
import { neutralise } from "../../verify/bytes.js";
import type { CaseInputs } from "../../verify/corpus/case.js";
import { findBash, findNushell } from "../../verify/programs.js";
import { type Confinement, runScript, type Script } from "../../verify/run.js";
import { findSandbox, type Sandbox } from "../../verify/sandbox.js";
import type { Outcome, Scenario } from "../../verify/scenario.js";
import { showWord } from "../../verify/stubs.js";
import { UserError } from "../../verify/user-error.js";
import { verifyScripts } from "../../verify/verify.js";
import type { VerifyOptions } from "../commands/verify.js";
import { exitCodeOf, translateSource } from "../conversion.js";
import { exitCode, type ExitCode } from "../exit-code.js";
import { printDiagnostics } from "../report/conversions.js";
import { paletteFor } from "../report/palette.js";
import { showVerification, type Subject } from "../report/verification.js";
import { checkSaveable, saveCase } from "../save-case.js";
import { readBytes, readSource } from "../sources.js";
import { everyProgram, placeOf, scenarioFor } from "../verify-inputs.js";

function requireSandbox(): Sandbox {
  const { sandbox, problem } = findSandbox();
  if (sandbox) return sandbox;
  throw new UserError(
    `verify runs the script, and will not do so without a sandbox.\n  ${problem}\n  --no-sandbox runs it with your own rights and network`,
  );
}

async function addAutoStubs(bash: Script, scenario: Scenario, confinement: Confinement): Promise<Scenario> {
  const stubs = await withAutoStubs(bash.code, scenario.stubs, (trial) =>
    runScript(bash, { ...scenario, stubs: trial }, confinement),
  );
  return { ...scenario, stubs };
}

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
    scenario: { ...scenario, stubs },
    options: { keep: options.keep, sandbox: sandboxed },
  };
}

export async function verify(
  file: string,
  args: readonly string[],
  options: VerifyOptions,
): Promise<ExitCode> {
  const { against, save } = options;
  if ([file, against, options.stdin].filter((path) => path === "-").length > 1) {
    throw new UserError("only one of the script, --against and --stdin can be -");
  }
  const source = await readSource(file);
  const port = against === undefined ? undefined : (await readBytes(against)).toString();
  const given = await scenarioFor(args, options);
  if (save !== undefined) checkSaveable(save, given);
  const settings = {
    sandbox: options.sandbox ? requireSandbox() : undefined,
    seconds: options.timeout,
    nu: findNushell(options.nu),
    bash: findBash(),
  };

  const conversion = await translateSource(source, options);
  const { translation } = conversion;
  if (port === undefined || translation.invalid) await printDiagnostics([conversion]);
  if (translation.invalid) return exitCode.unusable;

  const path = placeOf(source, options.fixture, given.files);
  const bash: Script = { language: "bash", program: settings.bash, code: translation.source, path };
  const nu: Script = { language: "nu", program: settings.nu, code: port ?? translation.code, path };
  const scenario = options.stub?.includes(everyProgram) ? await addAutoStubs(bash, given, settings) : given;
  const verification = await verifyScripts({ bash, nu }, scenario, settings);

  const subject: Subject = {
    bash: { name: source.name, text: translation.source },
    nuName: against ?? "its translation",
    translation: port === undefined ? translation : undefined,
    path,
    scenario,
    sandboxed: options.sandbox,
  };
  process.stdout.write(showVerification(verification, subject, paletteFor(process.stdout)));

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
