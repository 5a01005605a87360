import { describe, expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { cleanSource } from "../../src/input/clean.js";

const FOREIGN = [
  ["Dockerfile", "a Dockerfile", "# base\nARG V=3\nFROM alpine:$V\nRUN apk add git \\\n && rm -rf /tmp/x\n"],
  ["Dockerfile.dev", "a Dockerfile", "from alpine as build\nrun true\n"],
  ["Makefile", "a Makefile", "CC=cc\nclean:\n\trm -rf out\n\techo done\n"],
  ["rules.mk", "a Makefile", ".PHONY: all\nOUT := out\n"],
  ["ci.yml", "YAML", "steps:\n  - run: |\n      set -e\n      for f in *; do rm $f; done\n"],
  ["play.yaml", "YAML", "---\n- hosts: all\n"],
  ["README.md", "Markdown", "# Kettle\n\nDon't keep the old build:\n\n```sh\nrm -rf out\n```\n"],
  ["NOTES.md", "Markdown", "it's easy\n```\nrm -rf out\n```\n"],
  ["one.yml", "YAML", "name: kettle\n"],
  ["USAGE.md", "Markdown", "usage\n=====\n\n    rm -rf out\n"],
  ["README", "prose", "This removes the old build.\n\n    rm -rf out\n"],
  ["package.json", "JSON", '{\n  "scripts": { "clean": "rm -rf out" }\n}\n'],
  ["list.json", "JSON", '["rm", "out"]\n'],
  ["Cargo.toml", "a TOML or INI file", '[package]\nname="kettle"\n'],
  ["run.py", "Python", "import os\nimport sys\n"],
  ["run.js", "JavaScript or TypeScript", 'const a = 1\nconsole.log("hi")\n'],
  ["run.rb", "Ruby", 'require "json"\nputs "hi"\n'],
  ["run.pl", "Perl", 'use strict;\nprint "hi";\n'],
  ["page.html", "HTML or XML", "<!DOCTYPE html>\n<p>hi</p>\n"],
  ["run.bat", "a Windows batch file", "@echo off\r\nrmdir out\r\n"],
];

function refusal(source, name) {
  return cleanSource(source, name).problems.find(({ rule }) => rule === "input/not-shell")?.message;
}

describe.each(FOREIGN)("%s", (name, title, source) => {
  test("is refused by its name", () => expect(refusal(source, name)).toContain(`this is ${title},`));
  test("is refused by its content", () => expect(refusal(source)).toContain(`reads as ${title},`));
  test("is refused under a script's name", () => expect(refusal(source, "run.sh")).toContain(title));

  test.each([
    ["a here-document", `cat > out <<'END'\n${source}END\n`],
    ["a captured here-document", `text="$(cat <<'END'\n${source}END\n)"\necho "$text"\n`],
    ["a quoted text", `echo '\n${source.replaceAll("'", "")}'\n`],
    ["data after the end", `tail -n +3 "$0"\nexit\n${source}`],
    ["a file with a shell's shebang", `#!/bin/sh\n${source}`],
  ])("is accepted in %s, whatever the name", (_, script) => {
    expect([refusal(script), refusal(script, name)]).toEqual([undefined, undefined]);
  });
});

test.each([
  ["notes.md", "# Notes\n"],
  ["notes.md", "# Clean up\n\n    $ rm -rf out\n"],
  ["one.toml", "name = 1\n"],
  ["flags.toml", "level=3\n"],
])("the name %s settles %j", (name, source) => {
  expect(refusal(source)).toBeUndefined();
  expect(refusal(source, name)).toMatch(/^by its name/);
});

test.each([
  "",
  "x = 1\n",
  "Rscript fit.R in out red blue\n",
  "alias :=true\n",
  "[ 1 ]\n",
  '[[ "a" ]]\n',
  '{ "$@"; }\n',
  "import shot.png\nRscript plot.R\nXvfb :1 &\n",
  "uptime\nNote: the next one is slow\nlsblk\n",
  "RUN() { echo $1; }\nRUN a\nRUN b\n",
  ". ./lib\nSay the build has started.\nSay it is done.\n",
  "  rsync -a out host:\n\techo sent\n",
  "$ cat ci.yml\nname: ci\non: push\njobs: {}\n",
])("%j is bash", (source) => expect(refusal(source)).toBeUndefined());

test("the library gives no code, and an error at the line that shows the format", async () => {
  expect(await translate("# Kettle\n\nls\n```\nrm -rf out\n```\n")).toMatchObject({
    code: "",
    diagnostics: [{ severity: "error", rule: "input/not-shell", span: { start: { line: 4 } } }],
  });
});
