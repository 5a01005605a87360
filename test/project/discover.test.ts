import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { listProject } from "../../src/project/discover.js";
import { outputNamer } from "../../src/project/names.js";
import { workspace } from "../support/cli.js";

const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));

test("scripts are found by extension and by shebang", () => {
  const space = workspace({
    ...empty("a.sh", "b.bash", "notes.txt", ".bashrc", "node_modules/x.sh", ".git/hook.sh"),
    env: "#!/usr/bin/env bash\n",
    crlf: "#!/bin/sh -e\r\n",
    python: "#!/usr/bin/python3\n",
    "other.sh": "#!/bin/zsh\n",
  });
  symlinkSync(".", space.path("loop"));
  symlinkSync("missing", space.path("broken.sh"));
  expect(listProject(space.path("."), {}).scripts).toEqual(["a.sh", "b.bash", "crlf", "env"]);
  expect(listProject(space.path("."), { module: true }).scripts).toContain(".bashrc");
});

test("ignore files count from the repository's top down, and the innermost decides", () => {
  const space = workspace({
    ".git/info/exclude": "mine.sh\n",
    ".gitignore": "*.gen.sh\nbuild/\n/top.sh\n",
    "app/keep/.gitignore": "!*.gen.sh\n/here.sh\n",
    ...empty("app/a.gen.sh", "app/mine.sh", "app/top.sh", "app/build/b.sh"),
    ...empty("app/keep/c.gen.sh", "app/keep/here.sh", "app/keep/sub/here.sh"),
  });
  expect(listProject(space.path("app"), {}).scripts).toEqual(["keep/c.gen.sh", "keep/sub/here.sh", "top.sh"]);
  expect(listProject(space.path("app/build"), {}).scripts).toEqual(["b.sh"]);
});

test("no two scripts get the same output", () => {
  const paths = ["run", "run.bash", "run.sh", "Run.sh", "bash2nu-helpers.sh"];
  expect(paths.map(outputNamer(paths))).toEqual([
    "run.nu",
    "run.bash.nu",
    "run.sh.nu",
    "Run.sh-2.nu",
    "bash2nu-helpers.sh.nu",
  ]);
});
