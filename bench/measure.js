// Times commands against each other, and prints the ratios.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const GNU_TIME = "/usr/bin/time";
const launcher = fileURLToPath(new URL("../bin/bash2nu.js", import.meta.url));
const nushell = createRequire(import.meta.url).resolve(
  `@nushell/${process.platform}-${process.arch}/package.json`,
);

/** Every command runs in this folder. */
export const folder = mkdtempSync(join(tmpdir(), "bash2nu-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

// Settings such as NODE_EXTRA_CA_CERTS slow a bare Node, which would flatter the ratios.
const env = { PATH: process.env.PATH, HOME: folder, LC_ALL: "C.UTF-8" };

export const bash2nu = (...args) => [process.execPath, launcher, ...args];
export const nu = (file) => [join(dirname(nushell), "bin", "nu"), "--no-config-file", file];
export const isInstalled = (program) => !spawnSync(program, ["--version"]).error;

export function write(name, text) {
  writeFileSync(join(folder, name), text);
  return name;
}

/** Output goes to a file: reading a pipe line by line would add the same cost to every side. */
function run([program, ...args], statuses = [0]) {
  const output = join(folder, "stdout");
  const stdio = ["ignore", openSync(output, "w"), "pipe"];
  const start = process.hrtime.bigint();
  const { status, stderr, error } = spawnSync(program, args, { cwd: folder, env, stdio, maxBuffer: 2 ** 30 });
  const seconds = Number(process.hrtime.bigint() - start) / 1e9;
  closeSync(stdio[1]);
  if (!statuses.includes(status)) throw error ?? new Error(`${args.join(" ")} gave ${status}: ${stderr}`);
  return { seconds, status, stdout: readFileSync(output) };
}

/** The command that runs a script's translation. */
export function translated(name, script, ...options) {
  return nu(write(`${name}.nu`, run(bash2nu(...options, "-c", script)).stdout));
}

/** The median seconds of each command. They take turns, so a change in load meets all of them alike. */
export function race(commands, { rounds = 3, sameOutput = false, statuses } = {}) {
  const times = commands.map(() => []);
  const outputs = new Set();
  for (let round = 0; round < rounds; round++) {
    for (const [index, command] of commands.entries()) {
      const { seconds, stdout } = run(command, statuses);
      times[index].push(seconds);
      outputs.add(createHash("sha256").update(stdout).digest("hex"));
    }
  }
  if (sameOutput && outputs.size > 1) throw new Error(`the outputs differ: ${commands.join(" and ")}`);
  return times.map((each) => each.sort((one, other) => one - other)[rounds >> 1]);
}

/** The CPU seconds of all threads, and the peak resident megabytes. Both are NaN without GNU time. */
export function cost(command, statuses) {
  if (process.platform !== "linux" || !existsSync(GNU_TIME)) return { seconds: NaN, megabytes: NaN };
  const { status } = run([GNU_TIME, "--quiet", "--format=%U %S %M", "--output=cost", ...command], statuses);
  const [user, system, kilobytes] = readFileSync(join(folder, "cost"), "utf8").split(" ").map(Number);
  return { seconds: user + system, megabytes: Math.round(kilobytes / 1024), status };
}

export const time = (seconds) =>
  seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
export const ratio = (value) => value.toFixed(value < 20 ? 1 : 0);

export function row(...cells) {
  console.log(`| ${cells.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`);
}

export function table(...titles) {
  console.log();
  row(...titles);
  row(...titles.map(() => "---"));
}
