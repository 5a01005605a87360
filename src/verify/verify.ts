/** Runs a bash script and its Nushell counterpart on the same inputs. */
import { compareOutcomes, type Comparison, type Difference } from "./compare.js";
import { compareDetails, type Runs } from "./details.js";
import { failsToLoad } from "./failure.js";
import { unexpectedErrors } from "./messages.js";
import { type Confinement, runScript, type Script } from "./run.js";
import type { Outcome, Scenario } from "./scenario.js";
import type { Step } from "./trace.js";

export interface Verification {
  readonly verdict: "same" | "different" | "inconclusive";
  /** What settled the verdict, when it was not the differences. */
  readonly reason?: string;
  readonly original: Outcome;
  readonly translated?: Outcome;
  /** Between bash and Nushell, or for an inconclusive verdict between two runs of bash. */
  readonly differences: readonly Difference[];
  /** Absent if bash could not be traced, or then behaved differently. */
  readonly trace?: readonly Step[];
  /** Gives the verdict on other Nushell code, against the same runs of bash. */
  readonly retry?: (code: string) => Promise<Verification>;
}

export interface Scripts {
  readonly bash: Script;
  readonly nu: Script;
  /** All the bash that runs, if the script has libraries. */
  readonly source?: string;
  /** Any two failing statuses are equal. */
  readonly idiomatic?: boolean;
}

function inconclusive(
  reason: string,
  original: Outcome,
  differences: readonly Difference[] = [],
): Verification {
  return { verdict: "inconclusive", reason, original, differences };
}

/** The lesser differences are looked for only where there is no plain one, of which they would be echoes. */
function differencesIn(runs: Runs, comparison: Comparison): Difference[] {
  const { source } = comparison;
  const { original, translated } = runs;
  const plain = compareOutcomes(original, translated, comparison);
  if (plain.length > 0) return plain;
  const errors = unexpectedErrors(translated.stderr, original.stderr, source).map((error) => `${error}\n`);
  return [
    ...(errors.length > 0 ? [{ subject: "errors", expected: "", actual: errors.join("") }] : []),
    ...compareDetails(runs, source),
  ];
}

function judge(runs: Runs, comparison: Comparison): Verification {
  const { source } = comparison;
  const { original, repeated, translated } = runs;
  const flaw = repeated.stopped ?? repeated.doubt;
  if (flaw) return inconclusive(`bash ${flaw}`, original);
  const variation = compareOutcomes(original, repeated, { source, bothBash: true });
  if (variation.length > 0) {
    return inconclusive("two runs of the bash script differ from each other", original, variation);
  }
  if (translated.doubt) return inconclusive(`Nushell ${translated.doubt}`, original);
  if (translated.stopped || failsToLoad(translated)) {
    const reason = `Nushell ${translated.stopped ?? "rejects the script"}`;
    return { verdict: "different", reason, original, translated, differences: [] };
  }
  const differences = differencesIn(runs, comparison);
  if (differences.length > 0) return { verdict: "different", original, translated, differences };
  if (original.stderr.includes("Read-only file system")) {
    return inconclusive(
      "bash tried to write where the sandbox forbids it, so that was not compared",
      original,
    );
  }
  return { verdict: "same", original, translated, differences };
}

export async function verifyScripts(
  { bash, nu, source = bash.code, idiomatic }: Scripts,
  scenario: Scenario,
  confinement: Confinement,
): Promise<Verification> {
  const original = await runScript(bash, scenario, confinement);
  const flaw = original.stopped ?? original.doubt;
  if (flaw) return inconclusive(`bash ${flaw}`, original);
  // Nushell runs between the two bash runs, so a clock that ticks is never blamed on it.
  const translated = await runScript(nu, scenario, confinement);
  const traced = await runScript({ ...bash, isTraced: true }, scenario, confinement);
  // A script can notice that it is traced, so only a plain run shows that it varies by itself.
  const isFaithful =
    !traced.stopped &&
    !traced.doubt &&
    compareOutcomes(original, traced, { source, bothBash: true }).length === 0;
  const repeated = isFaithful ? traced : await runScript(bash, scenario, confinement);
  return {
    ...judge({ original, repeated, translated }, { source, idiomatic }),
    trace: isFaithful ? traced.trace : undefined,
    async retry(code) {
      const other = await runScript({ ...nu, code, isInPlace: false }, scenario, confinement);
      return judge({ original, repeated, translated: other }, { source, idiomatic });
    },
  };
}
