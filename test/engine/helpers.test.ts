import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { flagsOf, withCases, withoutFlag } from "../../src/engine/helper-flags.js";
import { commandWords, helpersFor } from "../../src/engine/helpers.js";
import { translate } from "../../src/index.js";
import { isBuiltinCommand } from "../../src/nu/names.js";
import { nuOutput } from "../support/nu.js";

const files = readdirSync("rules/helpers", { recursive: true }).filter((path) => path.endsWith(".nu"));
const names = files.map((path) => basename(path, ".nu"));

test("no two helpers share a name, and none hides a command of Nushell", () => {
  expect(names.filter((name, index) => names.indexOf(name) !== index || isBuiltinCommand(name))).toEqual([]);
});

test.each(files)("%s is a one-line comment and the command that it is named after", (path) => {
  const definition = new RegExp(`^# .+\\ndef (--\\w+ )*${basename(path, ".nu")} \\[`);
  expect(readFileSync(`rules/helpers/${path}`, "utf8")).toMatch(definition);
});

const sources = files.map((path) => readFileSync(`rules/helpers/${path}`, "utf8"));

test("every helper still parses without each of its flags, and without all", () => {
  const variants = sources.flatMap((source) => {
    const flags = flagsOf(source);
    const trimmed = [...flags.map((flag) => withoutFlag(source, flag)), flags.reduce(withoutFlag, source)];
    return [...new Set(trimmed)].filter((each) => each !== source);
  });
  expect(variants.length).toBeGreaterThan(40);
  const checks = variants.map((variant, index) => {
    const own = /^def (?:--\w+ )*(\S+)/m.exec(variant)[1];
    const needed = [...helpersFor(commandWords(variant))].filter(([name]) => name !== own);
    const code = [variant, ...needed.map(([, source]) => source)].join("\n");
    return `if not (${JSON.stringify(code)} | nu-check) { print ${index} }`;
  });
  const broken = nuOutput(checks.join("\n")).split("\n").filter(Boolean);
  expect(broken.map((index) => variants[index])).toEqual([]);
});

test("every case of a helper is decided, whichever a script meets", () => {
  for (const source of sources.filter((each) => each.includes("$env.meets")))
    for (const meets of [() => true, () => false, (name) => name === "program", (name) => name !== "program"])
      expect(withCases(source, meets)).not.toContain("$env.meets");
});

const helper = (signature, body) => `# Does it.\ndef f [${signature}] {\n    ${body}\n}\n`;

test.each([
  ["x, --a, --b", "if $a { 1 } else { 2 }", "x, --b", "2"],
  ["--a", "if not $a { one }; two", "", "one; two"],
  ["--a: int", "if $a != null { return 1 }\n    g --n $a --q=$a ($a | default 7)", "", "g 7"],
  ['--a = "-"', "str join $a", "", 'str join "-"'],
  ["--a", "print (if $a { $x } else { $y })", "", "print $y"],
])("a flag leaves `%s` and `%s`", (signature, body, shorterSignature, shorterBody) => {
  expect(withoutFlag(helper(signature, body), "a")).toBe(helper(shorterSignature, shorterBody));
});

test.each(["$a or $b", "let x = if $a { 1 }\n    $x", "1\n    if $a { 2 }"])(
  "a flag stays for `%s`",
  (body) => {
    expect(withoutFlag(helper("--a", body), "a")).toBe(helper("--a", body));
  },
);

test("a helper keeps the flags that the script or another helper passes", async () => {
  const plain = await translate("tool; echo $?");
  expect(plain.code).not.toContain("--quiet");
  const quiet = await translate("tool 2>/dev/null; echo $?");
  expect(quiet.code).toMatch(/def failure-status \[--quiet\]/);
});
