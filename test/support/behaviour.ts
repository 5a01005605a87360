import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { translateTraced } from "../../src/library/translate.js";
import { NU } from "./nu.js";

function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  const described = entries.map((entry) => {
    const path = join(entry.parentPath ?? entry.path, entry.name);
    return [
      path.slice(folder.length + 1),
      entry.isFile() ? readFileSync(path, "latin1") : entry.isDirectory(),
    ];
  });
  return Object.fromEntries(described);
}

/** Loading the standard library takes half of Nushell's start, so it is left out where no word can refer to it. */
function quickStart(command, code) {
  const isPlain = command.includes(NU) && command.at(-1) === "-n";
  return isPlain && !/\b(std|pwd|banner)\b/.test(code) ? ["--no-std-lib"] : [];
}

export function runIn(
  command,
  script,
  { files = {}, stdin = "", args = [], env = {}, stubs = [], stubStatus = 0 },
) {
  const top = mkdtempSync(join(tmpdir(), "bash2nu-test-"));
  try {
    const work = join(top, "work");
    mkdirSync(work);
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(name.endsWith("/") ? join(work, name) : dirname(join(work, name)), { recursive: true });
      if (!name.endsWith("/")) writeFileSync(join(work, name), text);
    }
    writeFileSync(join(top, "script"), script);
    mkdirSync(join(top, "stubs"));
    for (const name of stubs)
      writeFileSync(join(top, "stubs", name), `#!/bin/sh\necho ${name}-output; exit ${stubStatus}\n`, {
        mode: 0o755,
      });
    // The shell gives the script real pipes: Node's own are sockets, which /dev/stdin cannot open.
    const piped = 'set -o pipefail; { cat | "$@" 2>&1 >&3 | cat >&2; exit "${PIPESTATUS[1]}"; } 3>&1 | cat';
    const { stdout, stderr, status } = spawnSync(
      "bash",
      ["-c", piped, "bash", ...command, ...quickStart(command, script), "../script", ...args],
      {
        cwd: work,
        input: stdin,
        timeout: 60_000,
        env: {
          PATH: `${join(top, "stubs")}:${process.env.PATH}`,
          HOME: "/nonexistent",
          LC_ALL: "C.UTF-8",
          TZ: "UTC",
          ...env,
        },
      },
    );
    const seen = { stdout: stdout.toString("latin1").replaceAll(top, ""), status, files: filesIn(work) };
    return { seen, stderr: stderr.toString() };
  } finally {
    rmSync(top, { recursive: true, force: true });
  }
}

/**
 * Runs a script under bash and its translation under Nushell, and expects the same output, status and files,
 * with no warning. `native` also expects that no program is called. Gives the translation.
 */
export async function expectSame(script, { native = false, warns = false, options = {}, ...scenario } = {}) {
  const translation = await translateTraced(script, options);
  const { code, diagnostics } = translation;
  const [want, got] = [runIn(["bash"], script, scenario), runIn([NU, "-n"], code, scenario)];
  // In the idiomatic style a failing status may change its number.
  if (options.idiomatic && want.seen.status !== 0 && got.seen.status) got.seen.status = want.seen.status;
  expect(got.seen, `${script}\n--- became\n${code}\n--- stderr\n${got.stderr}`).toEqual(want.seen);
  if (want.stderr === "" && want.seen.status === 0) expect(got.stderr, code).toBe("");
  expect(
    diagnostics.some(({ severity }) => severity !== "note"),
    JSON.stringify(diagnostics),
  ).toBe(warns);
  if (native)
    expect(
      translation.trace.map(({ rule }) => rule),
      code,
    ).not.toContain("command/external");
  return translation;
}
