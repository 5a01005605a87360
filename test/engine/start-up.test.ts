import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { expectSame } from "../support/behaviour.js";
import { workspace } from "../support/cli.js";
import { NU } from "../support/nu.js";

const TALKATIVE = `#!/bin/bash
for each in "$@"; do echo "$each"; done
printf 'no end'; echo; echo $#; seq 2 | sort -r
${"echo line\n".repeat(8)}`;

test("a script that prints much starts without tables and the standard library", async () => {
  const { code } = await expectSame(TALKATIVE, { args: ["a", "b c"] });
  expect(code).toMatch(/^#!\/usr\/bin\/env -S nu --no-config-file --no-std-lib\n/);
  expect(code).toContain("alias print = print --raw\n");
});

test.each([
  ["a short script", "#!/bin/bash\necho one", {}],
  ["the idiomatic style", TALKATIVE, { idiomatic: true }],
  ["a script that may give a table", TALKATIVE, { structured: true }],
])("%s keeps the plain opening", async (_, script, options) => {
  const { code } = await translate(script, options);
  expect(code).toMatch(/^#!\/usr\/bin\/env nu\n/);
  expect(code).not.toContain("display_output");
});

test("no helper needs the standard library", () => {
  const top = fileURLToPath(new URL("../../rules/helpers", import.meta.url));
  const files = readdirSync(top, { recursive: true }).filter((path) => path.endsWith(".nu"));
  expect(files.filter((path) => /[({|] ?pwd[ )]|use std/.test(readFileSync(join(top, path), "utf8")))).toEqual(
    [],
  );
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
