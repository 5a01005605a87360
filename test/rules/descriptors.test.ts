import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { expectSame } from "../support/behaviour.js";
import { NU } from "../support/nu.js";
import { lacks } from "../support/tools.js";

/** What a line of bash writes to `log`, in which `"$@"` runs the translation of the script. */
async function logOf(script, line) {
  const folder = mkdtempSync(join(tmpdir(), "bash2nu-test-"));
  try {
    writeFileSync(join(folder, "script.nu"), (await translate(script)).code);
    execFileSync("bash", ["-c", line, "bash", NU, "-n", "script.nu"], { cwd: folder, timeout: 60_000 });
    return readFileSync(join(folder, "log"), "utf8");
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test.skipIf(lacks("flock"))("flock holds a descriptor's lock until it is given up", () =>
  expectSame(`
    probe() { flock -w 0.3 lock echo free || echo held; }
    exec 9> lock; flock -n 9 || exit 1; probe; flock -u 9; probe
    ( flock -n 8 || exit 3; probe; exec 7> lock2 ) 8> lock; probe
    flock 9; ( flock -n -E 5 8; echo $? ) 8> lock2; exec 9>&-; probe
    echo 0 > count
    for i in 1 2 3; do { flock 6; n=$(cat count); sleep 0.05; echo $((n + 1)) > count; } 6>> lock & done; wait
  `),
);

test.each([
  "gpg --passphrase-fd 3 -d secret 3< key",
  "lock() { flock -n 9; }",
  'while read -r host; do ssh "$host" uptime; done < hosts',
  "x=$({ sleep 1; echo late; } & echo early)",
  'if [ -n "$V" ]; then exec 3>&2; else exec 3> log; fi; make >&3',
])("%s draws a warning", async (script) => {
  const { diagnostics } = await translate(script);
  expect(diagnostics.map(({ severity }) => severity)).toContain("warning");
});

test("a detached program shares the script's place in its log", async () => {
  const script =
    "echo first; sh -c 'echo program; touch done' & until [ -e done ]; do sleep 0.05; done; echo last";
  expect(await logOf(script, '"$@" > log')).toBe("first\nprogram\nlast\n");
});

test("errors that are merged with the output are not overwritten in a log", async () => {
  const script = "echo first; { sh -c 'echo error >&2' | sort; } 2>&1; echo the last line";
  expect(await logOf(script, '"$@" > log')).toBe("first\nerror\nthe last line\n");
});

test("a loop ends quietly when its reader has gone", async () => {
  const script = 'f() { echo "$1"; sleep 0.05; env true; }; while :; do f again; done';
  const line = '"$@" 2> log | head -1 > /dev/null; echo "${PIPESTATUS[0]}" >> log';
  expect(await logOf(script, line)).toBe("141\n");
});

test("a script that only asks needs no queues", async () => {
  expect((await translate('read -rp "Sure? " answer; echo "$answer"')).code).not.toContain("open-input");
});
