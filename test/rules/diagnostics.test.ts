import { expect, test } from "vitest";
import { translate } from "../../src/index.js";

async function warnings(script) {
  const { diagnostics } = await translate(script);
  return diagnostics.filter(({ severity }) => severity !== "note").map(({ message }) => message);
}

test.each([
  ['source "$SDK/init.sh"\nsdk use java', /`sdk` could be one of its functions/],
  ['setup() { activate_env; }\n. "$1"\nsetup', /`activate_env` could be/],
  ['. "$conf"\ndeploy-site', /`deploy-site` could be/],
  ['PATH="lib:$PATH"\n. common.sh', /looks for a file without a slash in PATH/],
  ["generate > steps.sh\n. ./steps.sh", /only the variables/],
  ['for name; do cat "$name"; done', /starts with a dash/],
])("%j is warned of", async (script, message) => {
  expect(await warnings(script)).toContainEqual(expect.stringMatching(message));
});

test.each([
  '. "$conf"\ngit push "$remote"',
  'prepare\n. "$conf" quiet\nssh "$key"',
  '. "$conf"\necho "${hosts[@]}"',
  "tail -f log | { read -r first; read -r second; }",
  'command -v fzf >/dev/null || exit\n. "$conf"\nfzf',
  '. "$conf"\n"./$tool" build',
  'mkdir -p "$2"',
  "tail -n 2 log | { read -r first; read -r second; }",
  'log() { echo "$1"; }\nlog start\n$player song.ogg &',
])("%j is not", async (script) => {
  expect(await warnings(script)).toEqual([]);
});
