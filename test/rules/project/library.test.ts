import { posix } from "node:path";
import { expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { translateTraced } from "../../../src/library/translate.js";
import { expectSame } from "../../support/behaviour.js";

/** The script runs from `work`, which is beside it and holds the files. */
const reading = (files) => ({ readFile: (path) => files[posix.relative("work", path)] ?? files[path] });
const same = (script, files, more = {}) => expectSame(script, { files, options: reading(files), ...more });
const greeter = { "lib.sh": 'WORD=hello\ngreet() { echo "$WORD $1"; }\n' };
const isInlined = async (script, files = greeter) =>
  (await translateTraced(script, reading(files))).libraries.size > 0;

test.each([
  "source ./lib.sh",
  '. "$(dirname "$0")/work/lib.sh"',
  'source "${BASH_SOURCE%/*}/work/lib.sh"',
  'source "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/work/lib.sh"',
  'DIR="$(cd -P "$(dirname "${BASH_SOURCE[0]:-$0}")" >/dev/null && pwd)"\nLIB=$DIR/work\n. "$LIB/../work/lib.sh"',
  'here=$(cd "`dirname "$0"`" || exit; pwd)\nname=lib\n. "$here/work/$name.sh"',
  'cd "$(dirname "$0")/work" || exit\n. ./lib.sh',
  'load() { local dir=$(dirname "$0"); . "$dir/work/lib.sh"; }\nload',
  '# shellcheck source=work/lib.sh\n. "$1/lib.sh"',
  '#!/bin/bash\n# shellcheck source-path=SCRIPTDIR/work\ntrue\n. "$1/lib.sh"',
  'for name in lib; do . "$(dirname "$0")/work/$name.sh"; done',
  'resolve() { cd "${1%/*}"; echo "$(pwd -P)/${1##*/}"; }\nme=$(resolve "$0")\n. "${me%/*}/work/lib.sh"',
])("finds the file in: %s", async (line) => {
  expect(await isInlined(line)).toBe(true);
});

test.each([
  ["an absolute path", ". /work/lib.sh"],
  ["the home folder", ". ~/lib.sh"],
  ["an argument", '. "$1/lib.sh"'],

  ["a folder below the script's that is chosen at run time", 'DIR=$(dirname "$0")/$1\n. "$DIR/lib.sh"'],
  [
    "a directive that names an example of the files",
    'for f in $1; do\n# shellcheck source=lib.sh\n. "$f"; done',
  ],
  ["a directive that names another file", '# shellcheck source=lib.sh\n. "$1/other.sh"'],
  ["an unknown folder", 'cd "$1"\n. ./lib.sh'],
  ["a file that the script writes", "echo A=1 > lib.sh\n. ./lib.sh"],
  ["a file of settings", ". ./.env"],
])("leaves to the run: %s", async (_, script) => {
  expect(await isInlined(script, { ...greeter, ".env": "TOKEN=1\n" })).toBe(false);
});

test.each([
  'ROOT=${ROOT:-$(dirname "$0")/work}',
  ': "${ROOT:=$(cd "$(dirname "$0")/work" && pwd)}"',
  'if [ -z "$ROOT" ]; then ROOT=$PWD; else ROOT=${ROOT%/}; fi',
])("follows the default of a root, with a note: %s", async (line) => {
  const { diagnostics, code } = await translateTraced(
    `${line}\n. "$ROOT/lib.sh"\ngreet you`,
    reading(greeter),
  );
  expect(code).toContain("def greet");
  expect(diagnostics).toMatchObject([
    { severity: "note", message: expect.stringContaining("wherever $ROOT leads") },
  ]);
});

test("a library that is lost warns, even where its functions have the names of programs", async () => {
  const files = { "lib.sh": "make() { echo own; }\n" };
  const { diagnostics } = await translateTraced('. "$ROOT/lib.sh"\nmake', reading(files));
  expect(diagnostics).toMatchObject([
    { severity: "warning", message: expect.stringContaining("shellcheck source=lib.sh") },
  ]);
});

test("the public function reads no file", async () => {
  const { diagnostics } = await translate(". ./lib.sh", reading(greeter));
  expect(diagnostics.map(({ rule }) => rule)).toEqual(["builtin/source-import"]);
});

test("a library's code runs where it is sourced, and shares the script's variables", async () => {
  const files = {
    "lib.sh": 'echo "in $stage"\nstage=loaded\nn=0\nbump() { n=$((n + 1)); }\nspare() { :; }\n',
  };
  const { code } = await same('stage=early\necho first\n. ./lib.sh\nbump; bump\necho "$stage $n"', files);
  expect(code).not.toContain("spare");
});

test("an include guard and a main guard are decided", async () => {
  const files = {
    "lib.sh":
      '[ -n "${LIB_LOADED:-}" ] && return\nLIB_LOADED=1\necho loading\nf() { echo f; }\nif [[ "${BASH_SOURCE[0]}" == "$0" ]]; then f "$@"; fi\n',
  };
  const { code } = await same(". ./lib.sh\n. ./lib.sh\nf", files);
  expect(code).not.toMatch(/\bif\b/);
});

test.each([[["quiet"]], [["loud"]]])("`return` leaves only the file, given %j", async (args) => {
  const files = { "lib.sh": 'level=1\nif [ "$1" = quiet ]; then return 3; fi\nlevel=2\necho loud\n' };
  await same('. ./lib.sh\necho "status $? level $level"', files, { args });
});

test("a test that the library exists is not left to the run", async () => {
  const script = "[ -f ./lib.sh ] || exit 9\nif [[ -r ./lib.sh ]]; then . ./lib.sh || exit; fi\ngreet you";
  expect((await same(script, greeter)).code).not.toContain("lib.sh");
});

test("a diagnostic points into the sourced file", async () => {
  const files = { "lib.sh": "\nf() {\n  compgen -c\n}\n" };
  const { diagnostics } = await translateTraced('. "$(dirname "$0")/lib.sh"\nf', reading(files));
  expect(diagnostics).toMatchObject([{ file: "lib.sh", span: { start: { line: 3, column: 3 } } }]);
});

test.each([
  ["is not valid bash", "fi\n"],
  ["sources itself", ". ./lib.sh\n"],
])("a library that %s costs one warning", async (_, text) => {
  const { diagnostics, invalid } = await translateTraced(". ./lib.sh", reading({ "lib.sh": text }));
  expect([invalid, diagnostics.filter(({ severity }) => severity === "warning").length]).toEqual([false, 1]);
});

test("a function that sources the file that its argument names is followed for each", async () => {
  const script =
    'ROOT=$(dirname "$0")\nrequire() { . "$ROOT/work/$1.sh"; }\nrequire lib\nrequire loud-text\nloud "$(greet you)"';
  const { code } = await same(script, { ...greeter, "loud-text.sh": 'loud() { echo "${1^^}"; }\n' });
  expect(code).not.toContain("run-bash");
});
