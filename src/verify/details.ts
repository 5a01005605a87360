/**
 * Compares what a recording does not hold: the times of files, temporary files, and the folder and environment
 * of each call. These often vary by themselves, so one counts only where two runs of bash agree on it.
 */
import { posix } from "node:path";
import { type Difference, fileDiffers } from "./compare.js";
import type { Outcome } from "./scenario.js";
import { sameChange } from "./tree.js";

export interface Runs {
  readonly original: Outcome;
  readonly repeated: Outcome;
  readonly translated: Outcome;
}

/** Each shell sets these as it sees fit. */
const shellVariables = /^(_|PWD|OLDPWD|SHLVL|BASH_.*|NU_.*|FILE_PWD|CURRENT_FILE|PROCESS_PATH)$/;

function differs(subject: string, expected: string, repeated: string, actual: string): Difference[] {
  return expected === repeated && expected !== actual
    ? [{ subject, expected: `${expected}\n`, actual: `${actual}\n` }]
    : [];
}

function timesDiffer({ original, repeated, translated }: Runs): Difference[] {
  return [...(original.times ?? [])].flatMap(([path, time]) =>
    differs(`time of ${path}`, time, repeated.times?.get(path) ?? "", translated.times?.get(path) ?? time),
  );
}

/** A translation may leave scratch files of its own, so an extra one counts only if the script names it. */
function temporaryFilesDiffer({ original, repeated, translated }: Runs, source: string): Difference[] {
  const named = [...(translated.temporary?.keys() ?? [])].filter((path) =>
    source.includes(posix.basename(path)),
  );
  const mayHoldProcessId = (path: string): boolean => /\$\$|BASHPID/.test(source) && /\d/.test(path);
  return [...new Set([...(original.temporary?.keys() ?? []), ...named])]
    .filter((path) => !mayHoldProcessId(path))
    .filter((path) => sameChange(original.temporary?.get(path), repeated.temporary?.get(path)))
    .flatMap((path) => fileDiffers(path, original.temporary?.get(path), translated.temporary?.get(path)));
}

function callsDiffer({ original, repeated, translated }: Runs, source: string): Difference[] {
  const words = new Set(source.match(/\w+/g));
  // The stages of a pipeline race, so calls are paired by their text.
  const [first = [], second = [], actual = []] = [original, repeated, translated].map(({ calls }) =>
    calls.toSorted((one, other) => Number(one.text > other.text) - Number(one.text < other.text)),
  );
  const differences = first.flatMap((call, index) => {
    const [again, other] = [second[index], actual[index]];
    if (other?.text !== call.text) return [];
    const added = [...(other.environment?.keys() ?? [])].filter((name) => words.has(name));
    const names = new Set([...(call.environment?.keys() ?? []), ...added]);
    const variables = [...names].filter((name) => !shellVariables.test(name));
    return [
      ...differs(
        `folder of the call ${call.text}`,
        call.folder ?? "",
        again?.folder ?? "",
        other.folder ?? "",
      ),
      ...variables.flatMap((name) => {
        const [expected = "", twice = "", seen = ""] = [call, again, other].map(
          (each) => each?.environment?.get(name) ?? "(not set)",
        );
        return differs(`$${name} in the call ${call.text}`, expected, twice, seen);
      }),
    ];
  });
  // One variable that is wrong in every call is reported once.
  const byCause = new Map(differences.toReversed().map((each) => [each.subject.split(" ")[0], each]));
  return [...byCause.values()].reverse();
}

export function compareDetails(runs: Runs, source: string): Difference[] {
  return [...timesDiffer(runs), ...temporaryFilesDiffer(runs, source), ...callsDiffer(runs, source)];
}
