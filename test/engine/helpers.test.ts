import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { isBuiltinCommand } from "../../src/nu/names.js";

const files = readdirSync("rules/helpers", { recursive: true }).filter((path) => path.endsWith(".nu"));
const names = files.map((path) => basename(path, ".nu"));

test("no two helpers share a name, and none hides a command of Nushell", () => {
  expect(names.filter((name, index) => names.indexOf(name) !== index || isBuiltinCommand(name))).toEqual([]);
});

test.each(files)("%s is a one-line comment and the command that it is named after", (path) => {
  const definition = new RegExp(`^# .+\\ndef (--\\w+ )*${basename(path, ".nu")} \\[`);
  expect(readFileSync(`rules/helpers/${path}`, "utf8")).toMatch(definition);
});
