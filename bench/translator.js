// The speed of bash2nu itself.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { callChain, pipeline, script } from "./inputs.js";
import {
  atLeast,
  atMost,
  bash2nu,
  folder,
  isInstalled,
  megabytes,
  race,
  ratio,
  row,
  table,
  time,
  write,
} from "./measure.js";

export function startup() {
  table(
    "One-liner",
    "`node -e 1`",
    "`--no-check`",
    "Ratio (target 2)",
    "With the check",
    "Ratio (target 2.7)",
  );
  for (const code of [
    "grep -v '^#' list | cut -d: -f1 | sort -u",
    "awk '{ s += $2 } END { print s }' sales",
    'for f in *.txt; do wc -l "$f"; done',
  ]) {
    const commands = [[process.execPath, "-e", "1"], bash2nu("--no-check", "-c", code), bash2nu("-c", code)];
    const [bare, plain, checked] = race(commands, { rounds: 31 });
    row(
      `\`${code}\``,
      time(bare),
      time(plain),
      atMost(plain / bare, 2),
      time(checked),
      atMost(checked / bare, 2.7),
    );
  }
}

export function large() {
  if (!isInstalled("shellcheck")) return console.log("\nThe large script is skipped: it needs shellcheck.");
  const file = write("large.sh", script(10_000));
  // shellcheck gives status 1 for its findings.
  const [ours, theirs] = race([bash2nu(file), ["shellcheck", file]], { rounds: 1, statuses: [0, 1] });
  table("Script", "bash2nu, with the check", "shellcheck", "Times faster (target 3)", "MB (target 400)");
  row(
    "10,000 lines",
    time(ours),
    time(theirs),
    atLeast(theirs / ours, 3),
    atMost(megabytes(bash2nu(file)), 400),
  );
}

export function growth() {
  table("Input", "Time", "For ten times as many", "Ratio (target 12)");
  for (const [unit, make, size] of [
    ["lines", script, 1000],
    ["pipeline stages", pipeline, 200],
    ["functions that call each other", callChain, 300],
  ]) {
    const files = [size, size * 10].map((count) => write(`size-${count}.sh`, make(count)));
    const [small, big] = race(files.map((file) => bash2nu("--no-check", file)));
    row(`${size.toLocaleString("en")} ${unit}`, time(small), time(big), atMost(big / small, 12));
  }
}

export function project() {
  const count = 500;
  mkdirSync(join(folder, "project"));
  for (let index = 0; index < count; index++) write(`project/job-${index}.sh`, script(20, index));
  const convert = (...options) => bash2nu("project", "-o", "converted", "--force", ...options);
  const [checked, plain, single] = race([convert(), convert("--no-check"), bash2nu("project/job-0.sh")]);
  table("Folder", "With the check", "`--no-check`", "One script alone", "Times faster than a process each");
  row(`${count} scripts`, time(checked), time(plain), time(single), ratio((single * count) / checked));
}
