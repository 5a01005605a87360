// The speed of bash2nu itself.
import { mkdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { callChain, pipeline, script } from "./inputs.js";
import { bash2nu, cost, folder, isInstalled, race, ratio, row, table, time, write } from "./measure.js";

export function startup() {
  table("One-liner", "`node -e 1`", "`--no-check`", "Ratio", "With the check", "Ratio");
  for (const code of [
    "grep -v '^#' list | cut -d: -f1 | sort -u",
    "awk '{ s += $2 } END { print s }' sales",
    'for f in *.txt; do wc -l "$f"; done',
    'for f in *; do if [ -d "$f" ]; then echo "$f"; fi; done',
  ]) {
    const commands = [[process.execPath, "-e", "1"], bash2nu("--no-check", "-c", code), bash2nu("-c", code)];
    const [bare, plain, checked] = race(commands, { rounds: 15 });
    row(`\`${code}\``, time(bare), time(plain), ratio(plain / bare), time(checked), ratio(checked / bare));
  }
}

/** shellcheck takes minutes over some scripts. */
const SHELLCHECK_SECONDS = 60;
/** Both programs give status 1 for their findings. */
const FINISHED = [0, 1];
const KILLED = 137;

function againstShellcheck(file, ours) {
  if (!isInstalled("shellcheck") || !isInstalled("prlimit")) return ["not measured", ""];
  const command = ["prlimit", `--cpu=${SHELLCHECK_SECONDS}`, "shellcheck", "--shell=bash", file];
  const { seconds, status } = cost(command, [...FINISHED, KILLED]);
  const bound = status === KILLED ? "over " : "";
  return [bound + time(seconds), bound + ratio(seconds / ours)];
}

/** The scripts at `paths`, or else a generated one. They are read and never run. */
export function large(paths) {
  const scripts = paths.map((path) => [basename(path), readFileSync(path)]);
  table("Script", "Lines", "CPU time", "MB", "shellcheck", "Times faster");
  for (const [name, text] of scripts.length > 0 ? scripts : [["generated", script(4000)]]) {
    const file = write("large.sh", text);
    const { seconds, megabytes } = cost(bash2nu("--no-check", file), FINISHED);
    const lines = String(text).trimEnd().split("\n").length;
    row(name, lines.toLocaleString("en"), time(seconds), megabytes, ...againstShellcheck(file, seconds));
  }
}

export function growth() {
  table("Input", "CPU time", "For ten times as many", "Ratio");
  for (const [unit, make, size] of [
    ["lines", script, 200],
    ["pipeline stages", pipeline, 200],
    ["functions that call each other", callChain, 100],
  ]) {
    const files = [size, size * 10].map((count) => write(`size-${count}.sh`, make(count)));
    const [small, big] = files.map((file) => cost(bash2nu("--no-check", file)).seconds);
    row(`${size.toLocaleString("en")} ${unit}`, time(small), time(big), ratio(big / small));
  }
}

export function project() {
  const count = 50;
  mkdirSync(join(folder, "project"));
  for (let index = 0; index < count; index++) write(`project/job-${index}.sh`, script(40, index));
  const convert = (...options) => bash2nu("project", "-o", "converted", "--force", ...options);
  const commands = [convert(), convert("--no-check"), bash2nu("project/job-0.sh")];
  const [checked, plain, single] = commands.map((command) => cost(command).seconds);
  table("Folder", "With the check", "`--no-check`", "One script alone", "Times faster than a process each");
  row(`${count} scripts`, time(checked), time(plain), time(single), ratio((single * count) / checked));
}
