/** Runs a bash script and its Nushell counterpart on the same inputs. */
import { compareOutcomes, type Difference } from "./compare.js";
import { failsToLoad } from "./failure.js";
import { type Confinement, runScript, type Script } from "./run.js";
import type { Outcome, Scenario } from "./scenario.js";

export interface Verification {
  readonly verdict: "same" | "different" | "inconclusive";
  /** What settled the verdict, when it was not the differences. */
  readonly reason?: string;
  readonly original: Outcome;
  readonly translated?: Outcome;
  /** Between bash and Nushell, or for an inconclusive verdict between two runs of bash. */
  readonly differences: readonly Difference[];
}

export async function verifyScripts(
  scripts: { readonly bash: Script; readonly nu: Script },
  scenario: Scenario,
  confinement: Confinement,
): Promise<Verification> {
  const comparison = { source: scripts.bash.code };
  const original = await runScript(scripts.bash, scenario, confinement);
  if (original.stopped) {
    return { verdict: "inconclusive", reason: `bash ${original.stopped}`, original, differences: [] };
  }
  // Nushell runs between the two bash runs, so a clock that ticks is never blamed on it.
  const translated = await runScript(scripts.nu, scenario, confinement);
  const repeated = await runScript(scripts.bash, scenario, confinement);

  const variation = repeated.stopped
    ? []
    : compareOutcomes(original, repeated, { ...comparison, bothBash: true });
  if (repeated.stopped || variation.length > 0) {
    const reason = repeated.stopped
      ? `bash ${repeated.stopped}`
      : "two runs of the bash script differ from each other";
    return { verdict: "inconclusive", reason, original, differences: variation };
  }
  if (translated.stopped || failsToLoad(translated)) {
    const reason = `Nushell ${translated.stopped ?? "rejects the script"}`;
    return { verdict: "different", reason, original, translated, differences: [] };
  }
  const differences = compareOutcomes(original, translated, comparison);
  return { verdict: differences.length > 0 ? "different" : "same", original, translated, differences };
}
