import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { startProgress } from "../../src/cli/report/progress.js";
import { workspace } from "../support/cli.js";
import { lacks } from "../support/tools.js";
import { NU } from "../support/nu.js";

const bashCase = (question, bash, rest = "") => `## ${question}\n\n\`\`\`bash\n${bash}\n\`\`\`\n\n${rest}\n`;
const output = (text) => `Output:\n\n\`\`\`text\n${text}\n\`\`\`\n`;
const mixed = bashCase("Good?", "echo a", output("a")) + bashCase('Bad <&">\x01?', "echo '<b>'", output("c"));

describe.skipIf(lacks("bash"))("--update", () => {
  test("records a new case, after which a plain run passes with nothing on PATH", async () => {
    const space = workspace({ "c.md": bashCase("Q?", "echo hi\nexit 3", "Prose.\n") });
    const before = await space.run(["corpus", "c.md"]);
    expect([before.status, before.stdout]).toEqual([1, expect.stringContaining("run with --update")]);
    expect((await space.run(["corpus", "c.md", "--update"])).status).toBe(0);
    expect(space.read("c.md")).toMatch(
      /```nu\nprint[^]*Output:\n\n```text\nhi\n```\n\nStatus: `3`\n\nProse\./,
    );
    const after = await space.run(["corpus", "c.md"], { env: { PATH: space.path("none") } });
    expect(after).toMatchObject({ status: 0, stdout: "1 passed, 0 failed\n" });
  });

  test("touches only the selected cases, and says when output is from Nushell", async () => {
    const other = bashCase("Other?", "echo b", output("old"));
    const space = workspace({ "c.md": bashCase("Table?", "echo a", "Options: `structured`\n") + other });
    await space.run(["corpus", "c.md", "--update", "--filter", "table"]);
    expect(space.read("c.md")).toContain("Output (from Nushell):");
    expect(space.read("c.md")).toContain(other);
  });

  test("changes nothing when a file is malformed", async () => {
    const space = workspace({ "a.md": bashCase("Q?", "echo a"), "b.md": "\n## Q?\n```bash\n" });
    const { status, stderr } = await space.run(["corpus", ".", "--update"]);
    expect([status, stderr]).toEqual([2, "error: b.md:3: this fence is never closed\n"]);
    expect(space.read("a.md")).toBe(bashCase("Q?", "echo a"));
  });

  test("Ctrl-C leaves the file as it was and no temporary folder", async () => {
    const space = workspace({ "tmp/keep": "" });
    const text = bashCase("Q?", `: > '${space.path("started")}'; sleep 60`);
    space.write("c.md", text);
    const { child, done } = space.start(["corpus", "c.md", "--update", "--no-sandbox"], {
      env: { TMPDIR: space.path("tmp") },
    });
    await expect.poll(() => existsSync(space.path("started")), { timeout: 60_000 }).toBe(true);
    child.kill("SIGINT");
    expect(await done).toMatchObject({ signal: "SIGINT", stderr: "" });
    expect([space.read("c.md"), space.list("tmp")]).toEqual([text, ["keep"]]);
  });
});

test("a failure shows its place and a diff", async () => {
  const { status, stdout } = await workspace({ "c.md": mixed }).run(["corpus", "c.md"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^FAIL c\.md:13: Bad.*\nstdout.*\n {2}-c\n {2}\+<b>\n[^]*1 passed, 1 failed\n$/);
});

test("a stale stored translation is counted and fails nothing", async () => {
  const space = workspace({ "c.md": bashCase("Q?", "echo a", `\`\`\`nu\nolder\n\`\`\`\n${output("a")}`) });
  expect(await space.run(["corpus", "c.md"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 stored"),
  });
});

test("the JSON and JUnit reporters give the same results", async () => {
  const space = workspace({ "c.md": mixed });
  const report = async (name) => (await space.run(["corpus", "c.md", "--reporter", name])).stdout;
  expect(JSON.parse(await report("json"))).toMatchObject({
    passed: 1,
    failed: 1,
    cases: [
      { passed: true },
      { line: 13, differences: [{ subject: "stdout", expected: "c\n", actual: "<b>\n" }] },
    ],
  });
  const cases =
    "$in | from xml | get content.0.content | each { [$in.attributes.name $in.content.tag?.0?] } | to json";
  const parsed = spawnSync(NU, ["-n", "--stdin", "-c", cases], {
    input: await report("junit"),
    encoding: "utf8",
  });
  expect(JSON.parse(parsed.stdout)).toEqual([
    ["Good?", null],
    ['Bad <&">\\x01?', "failure"],
  ]);
});

test.each([
  [["c.md", "--filter", "good"], 0, "1 passed, 0 failed"],
  [["c.md", "--filter", "zebra"], 1, 'no case matches "zebra"'],
  [["empty.md"], 1, "no cases"],
  [["missing.md"], 2, "cannot read missing.md"],
  [["slow.md"], 1, "Nushell ran for more than 0.3 s"],
  [["c.md", "--filter", "good", "--nu", "true"], 1, "0 passed"],
  [["c.md", "--timeout", "soon"], 2, "number of seconds"],
])("corpus %j", async (args, status, message) => {
  const slow = bashCase("Q?", "sleep 60", "Options: `timeout=0.3`\nStatus: `0`");
  const result = await workspace({ "c.md": mixed, "empty.md": "# T\n", "slow.md": slow }).run([
    "corpus",
    ...args,
  ]);
  expect([result.status, result.stdout + result.stderr]).toEqual([status, expect.stringContaining(message)]);
});

test("a case that asks for a sandbox runs without one only when told to", async () => {
  const space = workspace({ "c.md": bashCase("Q?", "echo a", `Options: \`sandbox\`\n${output("a")}`) });
  const run = (...flags) => space.run(["corpus", "c.md", ...flags], { env: { PATH: space.path("none") } });
  expect((await run()).stdout).toContain("asks for a sandbox");
  expect((await run("--no-sandbox")).status).toBe(0);
});

test.each([true, false])("the progress bar is drawn when isTTY is %s only on a terminal", (isTTY) => {
  vi.stubEnv("TERM", "xterm");
  let written = "";
  startProgress(2, { isTTY, columns: 80, write: (text) => (written += text) }).advance(false);
  expect(written).toEqual(isTTY ? expect.stringMatching(/█{12}░{12} 1\/2, 1 failed$/) : "");
});
