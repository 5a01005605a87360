import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { allRules } from "../../rules/index.js";
import { workspace } from "../support/cli.js";

describe("explain", () => {
  test("takes a file, stdin or -c, and writes each format", async () => {
    const { run } = workspace({ "a.sh": "echo hi\n" });
    const [text, markdown, json, html] = await Promise.all([
      run(["explain", "a.sh"], { env: { COLUMNS: "120" } }),
      run(["explain", "-", "--format", "markdown"], { input: "echo hi\n" }),
      run(["explain", "-c", "sort f", "--keep", "sort", "--format", "json"]),
      run(["explain", "a.sh", "--format", "html"]),
    ]);
    expect(text).toMatchObject({
      status: 0,
      stderr: "",
      stdout: expect.stringMatching(/echo hi +│ 3 print "hi"/),
    });
    expect(markdown.stdout).toContain('```bash\necho hi\n```\n\n```nu\nprint "hi"\n```\n\n- Nushell');
    expect(JSON.parse(json.stdout)).toMatchObject({
      version: 1,
      path: "<code>",
      rows: [{ nushell: [{ text: "^sort f" }] }],
    });
    expect(html.stdout).toMatch(/^<!doctype html>[^]*<title>a.sh in Nushell/);
  });

  test("prints what docs/explain.md shows", async () => {
    const page = readFileSync(new URL("../../docs/explain.md", import.meta.url), "utf8");
    const [, code, shown] = /^\$ bash2nu explain -c '(.*)'\n([^]*?)^```/m.exec(page);
    expect((await workspace().run(["explain", "-c", code], { env: { COLUMNS: "" } })).stdout).toBe(shown);
  });

  test("colours only where that is wanted", async () => {
    const { run } = workspace();
    const hasColour = async (env) =>
      (await run(["explain", "-c", "echo hi"], { env })).stdout.includes("\x1b[");
    const settings = [{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }];
    expect(await Promise.all(settings.map(hasColour))).toEqual([false, true, false]);
  });

  test("shows a rule with its executed example, unless a file has that name", async () => {
    const rule = await workspace().run(["explain", "text/cut"]);
    expect(rule.stdout).toMatch(/^text\/cut: [^]*Bash:\n.*cut [^]*Nushell.*:\n[^]*Output:\n/);
    const page = await workspace().run(["explain", "text/cut", "--format", "html"]);
    expect(page.stdout).toContain("<b>text/cut</b>");
    const file = await workspace({ "text/cut": "echo mine\n" }).run(["explain", "text/cut"]);
    expect(file.stdout).toContain('print "mine"');
  });

  test.each([
    [["cut"], "there is no file and no rule named cut: did you mean text/cut?"],
    [["gone.sh"], "cannot read gone.sh: no such file or folder"],
    [["-c", "echo a\nif then"], "<code>:2:4: error:"],
    [["a.sh", "-c", "echo"], "either -c or files"],
  ])("refuses %j", async (args, message) => {
    const result = await workspace().run(["explain", ...args]);
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});

test("rules lists every rule, with examples", async () => {
  const { run } = workspace();
  const [text, json] = await Promise.all([run(["rules"]), run(["rules", "--format", "json"])]);
  const { rules } = JSON.parse(json.stdout);
  expect(rules.map(({ id }) => id)).toEqual(allRules.map(({ id }) => id).sort());
  const { example } = rules.find(({ id }) => id === "text/cut");
  expect(example.bash).toContain("cut");
  expect(text.stdout).toContain(`bash │ ${example.bash.split("\n")[0]}\n`);
});
