import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { workspace } from "../support/cli.js";
import { NU } from "../support/nu.js";

const TALKATIVE = `#!/bin/bash
for each in "$@"; do echo "$each"; done
printf 'no end'; echo; echo $#; seq 2 | sort -r
`;

test("a command of a folder starts without tables and the standard library", async () => {
  const space = workspace({ "bin/talk": TALKATIVE });
  chmodSync(space.path("bin/talk"), 0o755);
  expect((await space.run(["bin", "-o", "out"])).status).toBe(0);
  const code = readFileSync(space.path("out/talk"), "utf8");
  expect(code).toMatch(/^#!\/usr\/bin\/env -S nu --no-config-file --no-std-lib\n/);
  expect(code).toContain("alias print = print --raw\n");
  const options = { env: { PATH: `${dirname(NU)}:${process.env.PATH}` }, encoding: "utf8" };
  const [want, got] = ["bin", "out"].map((folder) =>
    spawnSync(space.path(`${folder}/talk`), ["a", "b c"], options),
  );
  expect(got.stdout).toBe(want.stdout);
});

test("a script by itself keeps the plain opening", async () => {
  const { code } = await translate(TALKATIVE);
  expect(code).toMatch(/^#!\/usr\/bin\/env nu\n/);
  expect(code).not.toContain("display_output");
});

test("no helper needs the standard library", () => {
  const top = fileURLToPath(new URL("../../rules/helpers", import.meta.url));
  const files = readdirSync(top, { recursive: true }).filter((path) => path.endsWith(".nu"));
  expect(
    files.filter((path) => /[({|] ?pwd[ )]|use std/.test(readFileSync(join(top, path), "utf8"))),
  ).toEqual([]);
});

test("commands that run each other carry their own helpers", async () => {
  const space = workspace({
    "bin/tool": '#!/bin/bash\n[ -d "$1" ] && tool-part "$1"',
    "bin/tool-part": '#!/bin/bash\n[ -f "$1/tool" ] && echo found',
  });
  for (const name of ["tool", "tool-part"]) chmodSync(space.path(`bin/${name}`), 0o755);
  expect((await space.run(["bin", "-o", "out"])).status).toBe(0);
  expect(existsSync(space.path("out/bash2nu-helpers.nu"))).toBe(false);
  const env = { PATH: [space.path("out"), dirname(NU), process.env.PATH].join(":") };
  expect(spawnSync("tool", [space.path("bin")], { env, encoding: "utf8" }).stdout).toBe("found\n");
});
