import { spawnSync } from "node:child_process";
import { mkdirSync, readlinkSync, statSync, symlinkSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { expect, test } from "vitest";
import { workspace } from "../support/cli.js";
import { NU } from "../support/nu.js";
import { libraries, scripts } from "./shop.js";

function project(executables, others = {}) {
  const space = workspace();
  for (const [name, text] of Object.entries(executables)) space.write(`src/${name}`, text, 0o755);
  for (const [name, text] of Object.entries(others)) space.write(`src/${name}`, text);
  mkdirSync(space.path("work"));
  const start = (path, args) => {
    const env = { PATH: `${dirname(NU)}${delimiter}${process.env.PATH}`, HOME: space.path("work") };
    const { stdout, stderr, status } = spawnSync(space.path(path), args, {
      cwd: env.HOME,
      env,
      encoding: "utf8",
    });
    return { stdout, stderr, status };
  };
  return {
    ...space,
    start,
    expectSame: (script, ...args) =>
      expect(start(`out/${script.replace(/\.sh$/, ".nu")}`, args)).toEqual(start(`src/${script}`, args)),
    async convert(...flags) {
      const { status, stdout } = await space.run(["src", "-o", "out", "--format", "json", ...flags]);
      const found = JSON.parse(stdout).files.flatMap(({ path, diagnostics }) =>
        diagnostics.map(({ severity, message }) => `${path} ${severity}: ${message}`),
      );
      expect(status, found.join("\n")).toBe(0);
      return found;
    },
  };
}

test("a project behaves the same, with each library and helper written once", async () => {
  const shop = project(scripts, libraries);
  expect(await shop.convert()).toEqual([expect.stringMatching(/all\.sh note: .* a script of its own too/)]);
  shop.expectSame("bin/stock.sh", "-v", "tea", "jam");
  shop.expectSame("bin/stock.sh", "soap");
  shop.expectSame("bin/receipt");
  shop.expectSame("all.sh");
  shop.expectSame("tools/version.sh");
  expect(shop.read("out/lib/items.nu")).toContain('source "log.nu"');
  for (const script of ["stock.nu", "receipt"]) {
    expect(shop.read(`out/bin/${script}`)).toContain('source "../lib/items.nu"');
    expect(shop.read(`out/bin/${script}`)).not.toMatch(/def (--env )?(log|label|remember|say)\b/);
  }
  symlinkSync(shop.path("out/bin/stock.nu"), shop.path("work/linked"));
  expect(shop.start("work/linked", ["tea"])).toEqual(shop.start("src/bin/stock.sh", ["tea"]));
});

const sourcing = (name, before, after) =>
  `#!/bin/bash\n${before}\n. "$(dirname "$0")/${name}.sh"\n${after}\n`;

test("a script's function does not hide a command from another script's helper", async () => {
  const space = project({
    "tool.sh": '#!/bin/bash\nupdate() { echo "updated $(env echo today)"; }\nupdate\n',
    "near.sh": "#!/bin/bash\nseq 5 | grep -A 1 3\n",
  });
  await space.convert();
  space.expectSame("tool.sh");
  space.expectSame("near.sh");
});

test("scripts that differ in `set -e` share a library's functions", async () => {
  const space = project(
    { "a.sh": sourcing("lib", "set -e", "f; echo end"), "b.sh": sourcing("lib", "", "f; echo end") },
    { "lib.sh": "f() { false; echo survived; }\n" },
  );
  expect(await space.convert()).toEqual([]);
  space.expectSame("a.sh");
  space.expectSame("b.sh");
});

test("a library is shared although only one script changes or reads its variables", async () => {
  const space = project(
    {
      "a.sh": sourcing("lib", "", 'for i in 1 2; do mode=$mode$i; done; echo "$mode"'),
      "b.sh": sourcing("lib", "", 'echo "$step"'),
      "c.sh": sourcing("lib", "", ""),
    },
    { "lib.sh": 'for step in 1 2; do echo "$step"; done\nmode=slow\n[ -d / ] && mode=fast\ntrue\n' },
  );
  expect(await space.convert()).toEqual([]);
  for (const script of ["a.sh", "b.sh", "c.sh"]) space.expectSame(script);
});

test("a library is copied, with a note, into a script that needs it to behave otherwise", async () => {
  const use = "if f; then echo yes; else echo no; fi";
  const space = project(
    {
      "a.sh": sourcing("lib", "", use),
      "b.sh": sourcing("lib", "", use),
      "c.sh": sourcing("lib", "set -o pipefail", use),
    },
    { "lib.sh": "f() { sh -c 'exit 1' | sh -c 'exit 0'; }\n" },
  );
  expect(await space.convert()).toEqual([expect.stringMatching(/c\.sh note: .* is copied here/)]);
  space.expectSame("a.sh");
  space.expectSame("c.sh");
});

test("libraries may call each other and the script, be overridden, and load under a condition", async () => {
  const both = '. "$(dirname "$0")/second.sh"';
  const space = project(
    {
      "a.sh": sourcing("first", "", `${both}\nhook() { echo a; }\none`),
      "b.sh": sourcing("second", "", "hook() { echo b; }\ntwo\ntwo() { echo mine; }\ntwo"),
      "c.sh": `#!/bin/bash\nhook() { echo c; }\nif [ $# = 0 ]; then ${both}; . "$(dirname "$0")/noisy"; two; fi\n`,
    },
    { "first.sh": "one() { two; }\n", "second.sh": "two() { echo two; hook; }\n", noisy: "echo noisy\n" },
  );
  await space.convert();
  for (const script of ["a.sh", "b.sh", "c.sh"]) space.expectSame(script);
  space.expectSame("c.sh", "x");
});

test("an ignored file is sourced at run time, and its text is not copied", async () => {
  const space = project(
    { "a.sh": sourcing("mine", "", 'echo "$KEY"') },
    { ".gitignore": "mine.sh\n", "mine.sh": "KEY=private\n" },
  );
  expect(await space.convert()).toEqual([expect.stringContaining("read only at run time")]);
  expect(space.read("out/a.nu")).not.toContain("private");
});

test("modes, links and the names of commands are kept", async () => {
  const space = project(
    { tool: "#!/bin/sh\necho tool\n", "bare.sh": "echo bare\n" },
    { "plain.sh": "echo plain\n" },
  );
  symlinkSync("tool", space.path("src/other"));
  await space.convert();
  expect(space.list("out")).toEqual(["bare.nu", "other", "plain.nu", "tool"]);
  expect(["bare.nu", "plain.nu"].map((name) => statSync(space.path(`out/${name}`)).mode & 0o100)).toEqual([
    0o100, 0,
  ]);
  expect(readlinkSync(space.path("out/other"))).toBe("tool");
  expect(["other", "bare.nu"].map((name) => space.start(`out/${name}`, []).stdout)).toEqual([
    "tool\n",
    "bare\n",
  ]);
});

test("a tool lists each subcommand once, resolves its own path, and reads their help from their comments", async () => {
  const space = project({
    "bin/app": `#!/bin/bash
here=$(dirname "$(readlink -f "$0")")
echo "$(basename "$(readlink -f "$0")")"
for command in "$here"/app-*; do echo "\${command##*-}: $(sed -n '2s/^# //p' "$command")"; done`,
    "bin/app-run": "#!/bin/bash\n# Runs it.\necho running\n",
  });
  await space.convert();
  space.expectSame("bin/app");
});

test("a library that a parent has exported is loaded again, and a loop over a folder of them is written out", async () => {
  const load = `#!/bin/bash
ROOT=\${ROOT:-$(cd "$(dirname "$0")" && pwd)}
if [ -n "\${READY:-}" ]; then :; else source "$ROOT/base.sh"; fi
`;
  const space = project(
    {
      parent: `${load}for part in "$ROOT"/parts/*.sh; do . "$part"; done\ntell parent; one; two; "$ROOT/child"`,
      child: `${load}tell child`,
    },
    {
      "base.sh": 'tell() { echo "from $1"; }\nexport -f tell\nexport READY=1\n',
      "parts/1.sh": "one() { echo 1; }\n",
      "parts/2.sh": "two() { echo 2; }\n",
    },
  );
  expect((await space.convert()).join()).not.toContain("warning");
  space.expectSame("parent");
});

test("--source-path finds a library, which keeps its own dispatcher", async () => {
  const library = `${["a", "b", "c", "d"].map((name) => `${name}() { echo ${name}; }\n`).join("")}twice() { "$@"; "$@"; }\n`;
  const script = '#!/bin/bash\n. "$LIBS/calls.sh"\ntwice "$1"\n';
  const space = project({ "x.sh": script, "y.sh": script }, { "lib/calls.sh": library });
  await space.convert("--source-path", space.path("src/lib"));
  expect(space.start("out/x.nu", ["c"]).stdout).toBe("c\nc\n");
  expect(space.read("out/lib/calls.nu")).toContain("def function-names");
  expect(space.read("out/x.nu")).not.toContain("function");
});
