import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { findBash } from "../../src/verify/programs.js";
import { besideWorkingFolder, runScript } from "../../src/verify/run.js";
import { findSandbox } from "../../src/verify/sandbox.js";
import { silentStub } from "../../src/verify/stubs.js";
import { lacks } from "../support/tools.js";
import { NU } from "../support/nu.js";

function processesWith(marker) {
  const commandLine = (pid) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, "utf8");
    } catch {
      return "";
    }
  };
  return readdirSync("/proc").filter((pid) => commandLine(pid).includes(marker));
}

for (const sandboxed of [false, true]) {
  describe.skipIf(lacks(sandboxed ? "bwrap" : "bash"))(sandboxed ? "in the sandbox" : "unconfined", () => {
    const sandbox = sandboxed ? findSandbox().sandbox : undefined;
    const run = (code, { language = "bash", seconds = 60, ...given } = {}) => {
      expect(sandbox !== undefined).toBe(sandboxed);
      const program = language === "bash" ? findBash() : NU;
      const scenario = { args: [], environment: {}, files: new Map(), stubs: [], ...given };
      const script = { language, program, code, path: besideWorkingFolder("s.sh") };
      return runScript(script, scenario, { sandbox, seconds }, { lateJobs: true });
    };

    test("stdio can be reopened without losing anything", async () => {
      const code =
        "print -e one; open --raw /dev/stdin | save -f /dev/stdout; 'two' | save -f /dev/stderr; exit 7";
      const { stdout, stderr, status } = await run(code, { language: "nu", stdin: Buffer.from("in") });
      expect([String(stdout), String(stderr), status]).toEqual(["in", "one\ntwo", 7]);
    });

    test("paths and the environment are the same on every run", async () => {
      const { stdout } = await run('echo "$0 $PWD $HOME $LC_ALL $TZ [$VITEST] $(umask) $(mktemp)"');
      expect(String(stdout)).toBe(
        "/sandbox/script/s.sh /sandbox/work /sandbox/home C.UTF-8 UTC [] 0022 /sandbox/tmp/tmp.XXXXXXXXXX\n",
      );
    });

    test("every kind of change is seen, and links are not followed", async () => {
      const entry = { kind: "file", content: Buffer.from("x"), mode: 0o644 };
      const files = new Map(["same", "gone", "run"].map((name) => [name, entry]));
      const code =
        "touch same ~/rc; rm gone; chmod +x run; ln -s ~ link; mkfifo pipe; mkdir '~' d; : > d/f; chmod 0 d";
      const { changes } = await run(code, { files });
      expect([...changes].map(([path, { kind, mode }]) => [path, kind, mode?.toString(8)])).toEqual([
        ["./~", "folder", "755"],
        ["d", "folder", "0"],
        ["d/f", "file", "644"],
        ["gone", "removed", undefined],
        ["link", "link", undefined],
        ["pipe", "special", undefined],
        ["run", "file", "755"],
        ["~/rc", "file", "644"],
      ]);
    });

    test("stubs answer, and record arguments and input exactly", async () => {
      const stubs = [
        { ...silentStub("ship"), status: 3, output: Buffer.from("100%s '$(x)'\\n\0") },
        { ...silentStub("cat"), readsStdin: true },
      ];
      const outcome = await run(`ship 'a b' '' $'c\\n'; echo $?; echo hi | cat -`, {
        stubs,
        stdin: Buffer.from(""),
      });
      expect(String(outcome.stdout)).toBe("100%s '$(x)'\\n\u00003\n");
      expect(outcome.calls).toMatchObject([
        { text: 'ship "a b" "" "c\\n"', piped: false },
        { text: 'cat - < "hi\\n"', piped: true },
      ]);
    });

    test("variables reach the script", async () => {
      expect(String((await run('echo "$A"', { environment: { A: "--b c" } })).stdout)).toBe("--b c\n");
    });

    test("the flags of a #! line count", async () => {
      expect(await run("#!/bin/bash -e\nfalse\nexit 0")).toMatchObject({ status: 1 });
    });

    test("a signal gives the status that a shell would, and no message", async () => {
      expect(await run("kill -TERM $$")).toMatchObject({ status: 143, stderr: Buffer.alloc(0) });
    });

    test("endless output is cut off", async () => {
      expect((await run("yes")).stopped).toBe("printed more than 16 MB");
    });

    test.skipIf(process.platform !== "linux").each([
      ["a time-out", "sleep MARK & sleep MARK", 0.5, "ran for more than 0.5 s"],
      ["a normal end", `${sandboxed ? "setsid" : ""} sleep MARK &> /dev/null &`, 60, undefined],
    ])("no process outlives %s", async (_name, code, seconds, stopped) => {
      const marker = `100.${process.pid}${Date.now()}`;
      expect((await run(code.replaceAll("MARK", marker), { seconds })).stopped).toBe(stopped);
      await expect.poll(() => processesWith(marker), { timeout: 10_000 }).toEqual([]);
    });
  });
}
