import { expect, test } from "vitest";
import { expectSame } from "../support/behaviour.js";

const SETTINGS = "CC_FLAGS=-O2 LD_FLAGS=-s OTHER=no\n";

test("a look-up leaves out the variables that its name cannot be", async () => {
  const script = `${SETTINGS}flags() { local key; key="\${1}_FLAGS"; echo "\${!key-none}"; }
for tool in "$@"; do flags "$tool"; done; echo "$OTHER"`;
  const { code } = await expectSame(script, { args: ["CC", "LD", "AR"] });
  expect(code).not.toContain('"OTHER" =>');
});

test.each([
  'read -r key <<< "$2"',
  "for key in $2; do :; done",
  'key=; : "${key:=$2}"',
  'key=O; key+="${2#O}"',
])("a name that is also set by %s can be any", async (setting) => {
  await expectSame(`${SETTINGS}key="\${1}_FLAGS"; echo "\${!key}"; ${setting}; echo "\${!key}"`, {
    args: ["CC", "OTHER"],
  });
});

test("a look-up after loaded code finds the shared variables without listing them", async () => {
  const script = `load() { source "$1"; }; colour=red size=big
echo 'size=small' > "$1"; load "./$1"; shift
for key in "$@"; do echo "\${!key-unset}"; done`;
  const { code } = await expectSame(script, { args: ["settings", "colour", "size", "shape"], warns: true });
  expect(code).not.toContain('"colour" =>');
});

test.each(["nullglob", "dotglob", "nullglob globstar"])(
  "an unquoted value is globbed under %s",
  async (options) => {
    const script = `shopt -s ${options}; mkdir -p a/b; touch .hidden a/b/c.txt; printf '<%s>' $1`;
    const { code } = await expectSame(script, { args: ["plain * none* [ **/*.txt"] });
    expect(code.split("\n# ")[0]).not.toContain("=~");
  },
);

test("a name that `eval` reads may have been set outside it", async () => {
  const script = `${SETTINGS}key=$1; eval '[ -z "$2" ] || key="\${2}_FLAGS"; echo "\${!key}"'`;
  await expectSame(script, { args: ["OTHER"] });
});
