import { spawnSync } from "node:child_process";
import { existsSync, linkSync, readFileSync, readlinkSync, statSync, symlinkSync } from "node:fs";

import { describe, expect, test } from "vitest";
import { createProgram } from "../../src/cli/program.js";
import { launcher, workspace } from "../support/cli.js";

const script = "echo hello\n";
const translated = /^(# Needs Nushell .*\n\n)?print "hello"\n$/;

test.each([[["a.sh"]], [["convert", "a.sh"]], [["-"]], [[]], [["-c", script]], [["--no-check", "a.sh"]]])(
  "%j prints the translation",
  async (args) => {
    const result = await workspace({ "a.sh": script }).run(args, { input: script });
    expect(result).toMatchObject({ status: 0, stderr: "", stdout: expect.stringMatching(translated) });
  },
);

test("a file with a byte-order mark and CRLF, or in UTF-16, reads as the clean one", async () => {
  const space = workspace({
    "a.sh": "\ufeffecho hello\r\n",
    "b.sh": Buffer.from(`\ufeff${script}`, "utf16le"),
  });
  const { files } = JSON.parse((await space.run(["a.sh", "b.sh", "--format", "json"])).stdout);
  expect(files).toEqual(
    ["a.sh", "b.sh"].map((path) => ({ path, code: expect.stringMatching(translated), diagnostics: [] })),
  );
});

test("invalid bash gets a caret, exit 2 and no output", async () => {
  const space = workspace({ "a.sh": "echo\n  fi\n" });
  const { status, stdout, stderr } = await space.run(["a.sh", "-o", "a.nu"]);
  expect([status, stdout, space.list()]).toEqual([2, "", ["a.sh"]]);
  expect(stderr).toMatch(/^a\.sh:2:3: error: .*\n 2 \| {3}fi\n {3}\| {3}\^/);
});

test("colour can be forced, and NO_COLOR wins", async () => {
  const stderr = async (env) => (await workspace().run(["-c", "fi"], { env })).stderr;
  expect(await stderr({ FORCE_COLOR: "1" })).toContain("\x1b[31m");
  expect(await stderr({ FORCE_COLOR: "1", NO_COLOR: "1" })).not.toContain("\x1b");
});

test("--keep reaches the translator", async () => {
  expect((await workspace().run(["--keep", "awk,grep", "-c", "grep a f"])).stdout).toContain("^grep");
});

test.each([
  [["nope.sh"], "cannot read nope.sh: no such file"],
  [["binary"], "binary"],
  [["--wat"], "unknown option"],
  [["a.sh", "--format", "xml"], "Allowed choices"],
  [["a.sh", "-c", "x"], "not both"],
  [["a.sh", "-o", "."], "it is a folder"],
  [["a.sh", "-o", "missing/a.nu"], "cannot write missing/a.nu: no such file or folder"],
  [["a.sh", "-o", "a.sh/a.nu"], "cannot write a.sh/a.nu"],
  [["a.sh", "-o", "a.nu", "--nu", "./nope"], "cannot run Nushell at ./nope"],
  [["a.sh", "-o", "a.nu", "--nu", "true"], "did not answer as Nushell"],
])("%j is refused cleanly", async (args, message) => {
  const space = workspace({ "a.sh": script, binary: Buffer.from("\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\x03") });
  const { status, stdout, stderr } = await space.run(args);
  expect([status, stdout, space.list()]).toEqual([2, "", ["a.sh", "binary"]]);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at |bug in/m);
});

describe("-o", () => {
  test("writes a new file, and replaces one only with --force", async () => {
    const space = workspace({ "a.sh": `#!/bin/bash\n${script}` });
    space.write("old.nu", "mine", 0o600);
    expect(await space.run(["a.sh", "-o", "new.nu"])).toMatchObject({ status: 0, stdout: "" });
    expect(statSync(space.path("new.nu")).mode & 0o100).not.toBe(0);
    expect((await space.run(["a.sh", "-o", "old.nu"])).status).toBe(2);
    expect(space.read("old.nu")).toBe("mine");
    await space.run(["a.sh", "-o", "old.nu", "--force"]);
    expect(space.read("old.nu")).toBe(space.read("new.nu"));
    expect(statSync(space.path("old.nu")).mode & 0o777).toBe(0o600);
    expect(space.list()).toEqual(["a.sh", "new.nu", "old.nu"]);
  });

  test.each(["./a.sh", "soft", "hard"])("never overwrites the input as %s", async (output) => {
    const space = workspace({ "a.sh": script });
    symlinkSync("a.sh", space.path("soft"));
    linkSync(space.path("a.sh"), space.path("hard"));
    expect((await space.run(["a.sh", "-o", output, "--force"])).stderr).toContain("is an input");
    expect(space.read(output)).toBe(script);
  });

  test("writes through a link instead of replacing it", async () => {
    const space = workspace({ "real.nu": "old" });
    symlinkSync("real.nu", space.path("link.nu"));
    await space.run(["-c", script, "-o", "link.nu", "--force"]);
    expect([readlinkSync(space.path("link.nu")), space.read("real.nu")]).toEqual([
      "real.nu",
      expect.stringMatching(translated),
    ]);
  });

  test("leaves the old file whole when the write fails halfway", () => {
    const space = workspace({ "a.sh": script.repeat(500), "a.nu": "old" });
    const limited = ["-c", 'trap "" XFSZ; ulimit -f 1; exec "$@"', "sh", process.execPath, launcher];
    const args = ["a.sh", "-o", "a.nu", "--force", "--no-check"];
    const { status, stderr } = spawnSync("sh", [...limited, ...args], {
      cwd: space.path("."),
      encoding: "utf8",
    });
    expect(stderr).toMatch(/^error: cannot write a\.nu: .*\n$/);
    expect([status, space.read("a.nu"), space.list()]).toEqual([2, "old", ["a.nu", "a.sh"]]);
  });
});

test("a closed pipe ends the run quietly", async () => {
  const { child, done } = workspace().start(["-c", script]);
  child.stdout.destroy();
  expect(await done).toMatchObject({ status: 141, stderr: "" });
});

test("Ctrl-C during the check leaves no file behind", async () => {
  const space = workspace({ "tmp/keep": "" });
  space.write(
    "slow-nu",
    `#!/bin/sh\n[ $1 = --version ] && exit\necho $$ > '${space.path("pid")}'\nexec sleep 60\n`,
    0o755,
  );
  const { child, done } = space.start(["-c", script, "-o", "a.nu", "--nu", "./slow-nu"], {
    env: { TMPDIR: space.path("tmp") },
  });
  await expect.poll(() => existsSync(space.path("pid")), { timeout: 60_000 }).toBe(true);
  child.kill("SIGINT");
  expect(await done).toMatchObject({ signal: "SIGINT", stderr: "" });
  expect([space.list(), space.list("tmp")]).toEqual([["pid", "slow-nu", "tmp"], ["keep"]]);
});

test("the manual names every option of these commands", () => {
  const pages = { convert: "cli.md", verify: "verify.md", corpus: "corpus.md" };
  for (const [name, page] of Object.entries(pages)) {
    const manual = readFileSync(new URL(`../../docs/${page}`, import.meta.url), "utf8");
    const { options } = createProgram().commands.find((command) => command.name() === name);
    expect(options.map(({ long }) => long).filter((flag) => !manual.includes(flag))).toEqual([]);
  }
});
