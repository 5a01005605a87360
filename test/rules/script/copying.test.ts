import { expect, test } from "vitest";
import { expectSame } from "../../support/behaviour.js";

const reading = (body) => `while read -r x; do\n${body}\ndone < f\necho "\${#a[@]} $n"`;
const files = { f: "p\nq\n\np\n" };

test.each([
  ["an append beside other state", `n=0\n${reading('a+=("$x"); n=$((n + 1))')}\necho "\${a[*]}"`],
  ["an assignment by index", `n=0\n${reading("a[n++]=$x")}\necho "\${a[*]}"`],
  ["an assignment past the end", `n=0\n${reading("a[n+=2]=$x")}\necho "\${!a[*]}"`],
  ["an assignment at the length", `a=(); n=0\n${reading("a[${#a[@]}]=$x; n=${#a[@]}")}`],
  [
    "an item that reads the array",
    `a=(o); n=0\n${reading('a+=("${a[n]}$x"); n=$((n + 1))')}\necho "\${a[*]}"`,
  ],
  ["a count by key", `declare -A a\n${reading("a[k$x]=$((${a[k$x]:-0} + 1))")}\necho "\${a[kp]}"`],
  ["a copy that was made earlier", `a=(); n=0\n${reading('b=("${a[@]}"); a+=("$x"); n=${#b[@]}')}`],
])("%s is made in place", async (_name, script) => {
  const { code, diagnostics } = await expectSame(script, { files });
  expect(code).toMatch(/\$a = (\[\]|\{\});/);
  expect(diagnostics.filter(({ rule }) => rule === "script/copying-loop")).toEqual([]);
});

test.each([
  ["a function that the loop calls", `a=()\nadd() { a+=("$1"); }\n${reading('add "$x"')}`, [2]],
  ["a loop that starts a program", `a=()\n${reading('id -u >/dev/null; a+=("$x")')}`, [3]],
  ["a removal", `a=(1 2 3 4 5); n=0\n${reading('unset "a[n]"; n=$((n + 1))')}`, [3]],
  ["a function's own array", `f() { local b=(); b+=("$1"); echo "\${b[*]}"; }\n${reading('f "$x"')}`, []],
  ["a loop that became `each`", `a=()\n${reading('a+=("$x")')}`, []],
  ["a loop that skips items", `a=()\n${reading('[[ $x = q ]] && continue; a+=("$x")')}`, []],
  ["a loop over a few words", 'for x in p q; do a+=($x); echo "${a[*]}"; done', []],
  ["a loop over the arguments", 'for x; do a+=("$x"); echo "${a[*]}"; done', []],
  ["no loop", 'a=(p); a+=(q); a[3]=r; echo "${a[*]}"', []],
])("%s keeps the plain form", async (_name, script, notedLines) => {
  const { code, diagnostics } = await expectSame(script, { files });
  expect(code).not.toMatch(/\$a = \[\];/);
  const notes = diagnostics.filter(({ rule }) => rule === "script/copying-loop");
  expect(notes.map(({ span }) => span.start.line)).toEqual(notedLines);
});
