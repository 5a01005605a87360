import { expect, test } from "vitest";
import { expectSame } from "../support/behaviour.js";

const FUNCTIONS = `is_word() { [[ $1 =~ ^([a-z]+)$ ]]; }
check() { is_word "$1"; }
show() { echo "<$1>"; }
`;

test.each([
  ["a trap", `trap 'echo bye' EXIT; check "$2" && [[ $1 =~ (.)=(.) ]] && echo "\${BASH_REMATCH[2]}"`],
  ["another function", 'check "$2" && if [[ $1 =~ (.)=(.) ]]; then show a; echo "${BASH_REMATCH[2]}"; fi'],
  ["an earlier test", 'if check "$2" && [[ -n $1 && $1 =~ (.)=(.) ]]; then echo "${BASH_REMATCH[2]}"; fi'],
  ["a call that is given the group", '[[ $1 =~ (.)=(.) ]] && check "${BASH_REMATCH[2]}" && echo word'],
])("a match whose groups nothing reads is a plain test, in spite of %s", async (_, commands) => {
  const { code } = await expectSame(FUNCTIONS + commands, { args: ["k=v", "word"] });
  expect(code).toContain("~ '^([a-z]+)$'");
});

test.each([
  'if [[ $1 =~ (.)=(.) ]]; then check "$2"; echo "${BASH_REMATCH[1]}"; fi',
  'if [[ $1 =~ (.)=(.) ]]; then "$3" "$2"; echo "${BASH_REMATCH[1]}"; fi',
  'if ! check "$2" && [[ $1 =~ (.)=(.) ]]; then :; else echo "${BASH_REMATCH[1]}"; fi',
  'check "$2" || [[ $1 =~ (.)=(.) ]] && echo "${BASH_REMATCH[1]}"',
  `[[ $1 =~ (.)=(.) ]]; trap 'echo "\${BASH_REMATCH[1]}"' EXIT; check "$2"`,
  'if [[ $1 =~ (.)=(.) ]]; then for _ in 1 2; do check "${BASH_REMATCH[1]}x"; done; echo "$BASH_REMATCH"; fi',
])("the groups of a called function's match are seen by %s", async (commands) => {
  await expectSame(FUNCTIONS + commands, { args: ["k=v", "word", "check"] });
});
