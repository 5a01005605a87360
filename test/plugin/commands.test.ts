import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { allRules } from "../../rules/index.js";
import { translate } from "../../src/index.js";
import { commands } from "../../src/plugin/commands.js";
import { homeWithPlugin } from "../support/plugin.js";

const { folder, nu, evaluate, remove } = homeWithPlugin();
afterAll(remove);

const script = 'echo "héllo\u2028"\nsort names | head -n 2\n';
/** Only input that is known to come from a file gets it. */
const HEADER = /^# Needs Nushell .*\n\n/;
const files = {
  "deploy.sh": script,
  "old.bash": "echo old\n",
  "wide.sh": Buffer.from(`\ufeff${script}`, "utf16le"),
  "long.sh": `${`# ${"é".repeat(500)}\n`.repeat(1500)}echo end\n`,
  "broken.sh": "echo a\nif then\n",
  "sub/main.sh": 'source "$(dirname "$0")/lib.sh"\n',
  "sub/lib.sh": "echo loaded\n",
};
mkdirSync(join(folder, "sub"));
for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);

/** The message of each closure's error, with the code under its first label. */
function errorsOf(...closures) {
  return evaluate(`[${closures.map((code) => `{|| ${code} }`).join("\n")}] | each {|call|
    try { null | do $call; {msg: "no error"} } catch {|error|
      let label = $error.details.labels.0
      {msg: $error.msg, label: $label.text, at: (view span $label.span.start $label.span.end)}
    }
  }`);
}

test("Nushell lists the plugin with its version and commands", () => {
  const [plugin] = evaluate("plugin list | select name version commands");
  expect(plugin).toMatchObject({ name: "bash2nu", version: manifest.version });
  expect(plugin.commands.map(({ name }) => name).sort()).toEqual([
    "bash2nu explain",
    "bash2nu rules",
    "from bash",
  ]);
});

test("the examples in its help run, and give the results that they show", () => {
  const examples = commands.flatMap((command) => command.examples);
  const results = evaluate(`[${examples.map(({ example }) => `(${example})`).join("\n")}]`);
  expect(results).toEqual(examples.map(({ result }, index) => result ?? results[index]));
  expect(evaluate("help from bash")).toContain(examples[0].example);
});

describe("from bash", () => {
  test("takes a string, bytes, a list, a list stream and a byte stream", async () => {
    const inputs = [
      "open --raw deploy.sh | collect",
      "open --raw wide.sh | into binary | collect",
      "open --raw deploy.sh | lines | collect",
      "open --raw deploy.sh | lines",
      "open --raw deploy.sh",
      "^cat wide.sh",
    ];
    const { code } = await translate(script);
    const results = evaluate(`[${inputs.map((input) => `(${input} | from bash --no-check)`).join(" ")}]`);
    expect(results.map((result) => result.replace(HEADER, ""))).toEqual(inputs.map(() => code));
  });

  test("reads streams far longer than Nushell sends unacknowledged", () => {
    const summary = "from bash --no-check | lines | where $it =~ 'é|print' | [($in | length) ($in | last)]";
    const results = evaluate(`[(open --raw long.sh | ${summary}) (open --raw long.sh | lines | ${summary})]`);
    expect(results).toEqual(Array(2).fill([1501, 'print "end"']));
  });

  test("has the options of the command line", async () => {
    const flags = [
      "--idiomatic",
      "--structured",
      "--structured=false",
      "--keep sort,head",
      "--keep [sort head]",
      "--module",
    ];
    const options = [
      { idiomatic: true },
      { structured: true },
      {},
      { keep: ["sort", "head"] },
      { keep: ["sort", "head"] },
      { module: true },
    ];
    const results = evaluate(
      `[${flags.map((flag) => `('f() { sort x | head; }; export A=1' | from bash ${flag})`).join(" ")}]`,
    );
    expect(results).toEqual(
      await Promise.all(
        options.map(async (each) => (await translate("f() { sort x | head; }; export A=1", each)).code),
      ),
    );
  });

  test("prints warnings, or returns them with --full", () => {
    expect(nu("'eval $CODE' | from bash")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("<input>:1:1: warning:"),
    });
    expect(evaluate("[('eval $CODE' | from bash --full) ('fi' | from bash --full)]")).toMatchObject([
      {
        code: expect.stringContaining("run-bash"),
        diagnostics: [{ severity: "warning", line: 1, rule: "builtin/eval-import" }],
      },
      { code: null, diagnostics: [{ severity: "error" }] },
    ]);
  });

  test("gives an assumption once, with its lines", () => {
    expect(
      evaluate("[a 'echo b' c 'echo d'] | from bash --idiomatic --full | get diagnostics"),
    ).toMatchObject([{ rule: "assume/stop-on-failure", line: 1, lines: [1, 3] }]);
  });

  test("finds the files that an opened script sources, and serves `open`", () => {
    expect(evaluate("[(open --raw sub/main.sh | from bash) (open old.bash)]")).toEqual([
      expect.stringContaining('print "loaded"'),
      expect.stringMatching(/^print "old"$/m),
    ]);
  });
});

test("errors point at their cause", () => {
  expect(
    errorsOf(
      "'echo é; if then' | from bash",
      "'echo é; eval $CODE' | from bash --strict",
      "open --raw broken.sh | from bash",
      "0x[00 01 02 ff 00 03 04] | from bash",
      "[a 12] | each { $in } | from bash",
      "open old.bash | from bash",
      "bash2nu explain gone.sh",
      "bash2nu explain",
      "'echo' | bash2nu explain deploy.sh",
      "'echo' | from bash --nu ./none",
    ),
  ).toMatchObject([
    { msg: "Invalid bash", at: "then" },
    { msg: "The translation is not faithful", at: "eval $CODE" },
    { msg: "Invalid bash", label: expect.stringMatching(/^line 2: /) },
    { msg: "Cannot read the script", at: "0x[00 01 02 ff 00 03 04]" },
    { msg: "Expected text", label: "this is of type int" },
    { label: "this is Nushell already" },
    { label: expect.stringContaining("no such file"), at: "gone.sh" },
    { msg: "No script", at: "bash2nu explain" },
    { msg: "More than one script" },
    { msg: expect.stringContaining(join(folder, "none")) },
  ]);
});

test("an endless stream is refused, and an error in a stream is passed on", () => {
  const errors = errorsOf("^yes | from bash", "[a] | each { error make {msg: upstream} } | from bash");
  expect(errors[0]).toMatchObject({ msg: "The script is too long", at: "yes" });
  expect(errors[1].msg).toMatch(/upstream|Eval block failed/);
});

test("bash2nu explain gives a table, for a file in the caller's folder or for code", () => {
  const [file, code] = evaluate(
    `cd sub; [(bash2nu explain ../deploy.sh | where id == text/head) (bash2nu explain -c 'set -e' | get kind)]`,
  );
  expect(file).toMatchObject([
    { line: 2, kind: "rule", bash: "head -n 2", nushell: "first 2", explanation: expect.any(String) },
  ]);
  expect(code).toEqual(["rule", "idea"]);
});

test("bash2nu rules gives a table", () => {
  const rules = evaluate("bash2nu rules");
  expect(rules).toHaveLength(allRules.length);
  expect(rules.find(({ id }) => id === "text/cut")).toMatchObject({
    bash: expect.stringContaining("cut"),
    nushell: expect.any(String),
  });
});
