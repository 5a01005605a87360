import { expect, test } from "vitest";
import { translate } from "../../../src/index.js";

async function notedLines(script) {
  const { diagnostics } = await translate(script);
  return diagnostics.filter(({ rule }) => rule === "script/copying-loop").map(({ span }) => span.start.line);
}

const reading = (body) => `while read -r x; do\n${body}\ndone < f\necho "\${#a[@]} $n"`;

test.each([
  ["an append beside other state", `n=0\n${reading('a+=("$x"); n=$((n + 1))')}`, [3]],
  ["an assignment by index", `n=0\n${reading("a[n++]=$x")}`, [3]],
  ["a count by key", `declare -A a\n${reading("a[$x]=1")}`, [3]],
  ["a function that the loop calls", `a=()\nadd() { a+=("$1"); }\n${reading('add "$x"')}`, [2]],
  ["a loop that became `each`", `a=()\n${reading('a+=("$x")')}`, []],
  ["a loop over a few words", 'for x in p q; do a+=($x); echo "${a[*]}"; done', []],
  ["a loop over the arguments", 'for x; do a+=("$x"); echo "${a[*]}"; done', []],
  ["no loop", 'a=(p); a+=(q); a[3]=r; echo "${a[*]}"', []],
])("%s", async (_name, script, lines) => {
  expect(await notedLines(script)).toEqual(lines);
});
