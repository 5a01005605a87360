import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { translateTraced } from "../../src/library/translate.js";
import { OLDEST_NUSHELL } from "../../src/nu/version.js";
import { workspace } from "../support/cli.js";
import { NU, runNu } from "../support/nu.js";
import { inProject } from "../support/plugin.js";

const header = `# Needs Nushell ${OLDEST_NUSHELL} or later.\n`;

/** It claims to be a release, and otherwise runs `action`. */
function fakeNushell(space, path, version, action = `exec '${NU}' "$@"`) {
  space.write(path, `#!/bin/sh\n[ "$1" = --version ] && echo ${version} && exit\n${action}\n`, 0o755);
}

describe("the oldest supported release", () => {
  test.each([
    ["echo a", {}, 'print "a"\n'],
    ["echo a", { fileName: "a.sh" }, `${header}\nprint "a"\n`],
    ["#!/bin/sh\necho a", {}, `#!/usr/bin/env nu\n${header}\nprint "a"\n`],
  ])("is named only in a file: %j with %j", async (bash, options, code) => {
    expect((await translateTraced(bash, options)).code).toBe(code);
  });

  test("does not become the help of main, or the description of a module", async () => {
    const script = await translateTraced('echo "$1"', { fileName: "a.sh" });
    expect(runNu(`${script.code}\nhelp main | print; exit`).stdout).not.toContain("Needs");
    const { code } = await translateTraced("# Mine.\n\nf() { echo a; }", { module: true, moduleName: "m" });
    expect(code).toMatch(/^# Mine\.\n\n# Needs Nushell/);
  });

  test("is named once in each script and library of a folder", async () => {
    const space = workspace({ "d/lib.sh": "f() { echo a; }\n" });
    space.write("d/a.sh", 'source "$(dirname "$0")/lib.sh"\nf\n', 0o755);
    await space.run(["d", "--write", "--no-check"]);
    expect(space.read("d/a.nu").split(header)).toEqual(["#!/usr/bin/env nu\n", expect.any(String)]);
    expect(space.read("d/lib.nu").split(header)).toEqual(["", expect.any(String)]);
  });
});

describe("--nu", () => {
  test("with an older release warns, even where that accepts the code", async () => {
    const space = workspace();
    fakeNushell(space, "old", "0.99.1");
    const { status, stderr } = await space.run(["-c", "echo a", "--nu", "./old"]);
    expect([status, stderr]).toEqual([
      0,
      `warning: ${space.path("old")} is Nushell 0.99.1, and translations need ${OLDEST_NUSHELL} or later\n`,
    ]);
  });

  test.each([
    ["0.109.1", /error: Nushell 0.109.1 rejects .*: translations need Nushell/],
    ["9.0.0", /error: Nushell 9.0.0 rejects .*knows Nushell only up to/],
    [OLDEST_NUSHELL, /error: this is a bug in bash2nu/],
  ])("with %s says why the code may have been rejected", async (version, message) => {
    const space = workspace();
    fakeNushell(space, "nu", version, `exec '${NU}' -n -c '$nope'`);
    const result = await space.run(["-c", "echo a", "--nu", "./nu"]);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });
});

test("without the bundled Nushell, a suitable one on PATH is used, or the error says how to go on", () => {
  const space = workspace({ "node_modules/.keep": "" });
  for (const name of ["bin", "package.json"]) cpSync(inProject(name), space.path(name), { recursive: true });
  for (const name of ["dist", "rules"]) symlinkSync(inProject(name), space.path(name));
  for (const name of readdirSync(inProject("node_modules")).filter((found) => found !== "@nushell"))
    symlinkSync(join(inProject("node_modules"), name), space.path(`node_modules/${name}`));
  fakeNushell(space, "old/nu", "0.109.1");
  fakeNushell(space, "new/nu", OLDEST_NUSHELL);
  const run = (folders, ...args) =>
    spawnSync(process.execPath, [space.path("bin/bash2nu.js"), "-c", "echo a", ...args], {
      encoding: "utf8",
      env: { PATH: folders.map(space.path).join(":") },
    });
  const refusal = (pattern) => ({ status: 2, stdout: "", stderr: expect.stringMatching(pattern) });
  const converted = { status: 0, stdout: 'print "a"\n', stderr: "" };
  expect(run([])).toMatchObject(refusal(/is not installed, and there is no `nu`[^]*--nu PATH[^]*--no-check/));
  expect(run(["old"])).toMatchObject(refusal(/old\/nu is Nushell 0.109.1/));
  expect(run(["old", "new"])).toMatchObject(converted);
  expect(run([], "--no-check")).toMatchObject(converted);
});
