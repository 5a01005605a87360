import { spawnSync } from "node:child_process";
import { truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { Sources } from "../../src/model/sources.js";
import { loadParser } from "../../src/syntax/bash/parse.js";
import { launcher, workspace } from "../support/cli.js";

test("a huge file, or as much on stdin, is refused by its size", async () => {
  const space = workspace({ "huge.sh": "" });
  truncateSync(space.path("huge.sh"), 2 ** 32);
  for (const result of [
    await space.run(["huge.sh"]),
    await space.run(["-"], { input: "a\n".repeat(2 ** 24) }),
  ])
    expect(result).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("the limit is 16 MB"),
    });
});

test("too many commands are refused at the first that is too many", async () => {
  const result = await workspace({ "long.sh": "a\n".repeat(500_000) }).run(["long.sh"]);
  expect(result).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^long.sh:100001:1: .*too many commands/),
  });
});

// Translating the 200,000 words that fit takes many seconds, so this stops at the expansion.
test("brace expansions share one limit, and one that is too large runs in bash", async () => {
  const text = "git x{1..300}{1..300}\n".repeat(4);
  const parser = await loadParser();
  const { body } = parser.parse(text);
  const sources = new Sources({ body, text }, parser, {});
  const expansions = body.items.map(({ command }) => sources.bracesOf(command.words[1]));
  expect(expansions.map((each) => each.length ?? each.message)).toEqual([
    ...[90_000, 90_000, 90_000],
    expect.stringContaining("200000 words"),
  ]);
  const { diagnostics } = await translate("git x{1..300}{1..400}");
  expect(diagnostics).toMatchObject([{ severity: "warning", message: expect.stringContaining("too large") }]);
});

test.runIf(process.platform === "linux")("a cap on address space never gives a crash", () => {
  const words = [
    "-c",
    'ulimit -v 3000000; exec "$@"',
    "sh",
    process.execPath,
    launcher,
    "--no-check",
    "-c",
    "{ { a; } }\n".repeat(40),
  ];
  const { status, stdout, stderr } = spawnSync("sh", words, { encoding: "utf8" });
  expect(`${status} ${stdout}${stderr}`).toMatch(
    /^0 (\^a\n){40}$|^2 error: .*--disable-wasm-trap-handler\n$/,
  );
});
