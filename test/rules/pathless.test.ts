import { expect, test } from "vitest";
import { translate } from "../../src/index.js";

const globs = async (script) => /glob-(paths|names)/.test((await translate(script)).code);

test.each([
  "git push $1 $2",
  "git -C x log $1..$2",
  "git for-each-ref refs/heads/*",
  "sleep 1; ping -c1 $HOST; echo $HOST",
  'for remote in $1; do git remote prune "$remote"; done',
  'n=$(count); [ "$n" -gt 1 ] && report $n',
  '[ "$(echo $1 | tr A-Z a-z)" = yes ]',
  "jq .[0].name f",
])("%s matches no files", async (script) => expect(await globs(script)).toBe(false));

test.each([
  "git add $1",
  'i=$1; [ "$i" -gt 1 ]; for i in $2; do ls $i; done',
  'x=$1; [ "$x" -eq "$x" ] 2>/dev/null || ls $x',
  "git rev-list HEAD -- $1",
  "git tag -d v*",
  "curl -T $1 example.org",
  'curl -d "$body" example.org; echo $body $BODY; curl -d "$BODY" example.org',
  'git() { ls "$@"; }; git push $1',
  "x='*'; git push origin $x",
  'for file in *.txt; do ping "$file"; done',
  "echo $1 | tr A-Z a-z",
])("%s still does", async (script) => expect(await globs(script)).toBe(true));
