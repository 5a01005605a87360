import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const isWindows = process.platform === "win32";
const platform = `${isWindows ? "windows" : process.platform}-${process.arch}`;
const manifest = createRequire(import.meta.url).resolve(`@nushell/${platform}/package.json`);

export const NU = join(dirname(manifest), "bin", isWindows ? "nu.exe" : "nu");

/** Runs a script with the bundled Nushell, in a folder of its own. */
export function runNu(code, { args = [], input = "" } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "bash2nu-test-"));
  try {
    writeFileSync(join(folder, "script.nu"), code);
    const options = { cwd: folder, input, encoding: "utf8", maxBuffer: 2 ** 28, timeout: 100_000 } as const;
    const { stdout, stderr, status } = spawnSync(NU, ["-n", "--no-std-lib", "script.nu", ...args], options);
    return { stdout, stderr, status };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The output of a script that must succeed. */
export function nuOutput(code) {
  const { stdout, stderr, status } = runNu(code);
  if (status !== 0) throw new Error(`Nushell failed:\n${stderr}`);
  return stdout;
}
