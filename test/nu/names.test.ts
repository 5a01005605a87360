import { expect, test } from "vitest";
import { isBuiltinCommand, isKeyword, isPlainCommandName, isReservedVariable } from "../../src/nu/names.js";
import { nuOutput } from "../support/nu.js";

const commands = JSON.parse(nuOutput("scope commands | get name | to json"));

/** The names for which Nushell accepts the code, in which NAME stands for the name. */
function accepted(names, code) {
  const check = `where {|name| '${code}' | str replace --all NAME $name | nu-check }`;
  return JSON.parse(nuOutput(`${JSON.stringify(names)} | ${check} | to json`));
}

test("every command of Nushell, and its first word, is known", () => {
  const names = commands.flatMap((name) => [name, name.split(" ")[0]]);
  expect(names.filter((name) => !isBuiltinCommand(name))).toEqual([]);
  expect(["git", "str replace all", "", "str_replace"].filter(isBuiltinCommand)).toEqual([]);
});

test("keywords are the words that a def cannot take", () => {
  const words = [...commands.filter((name) => !name.includes(" ")), "else", "catch", "and", "in"];
  expect(words.filter((word) => !isKeyword(word))).toEqual(accepted(words, "def NAME [] { }"));
});

test("reserved variables are those that let cannot take", () => {
  const names = ["in", "env", "nu", "ans", "it", "last", "if", "IN", "ENV", "_", "NU_LIB_DIRS"];
  expect(names.filter((name) => !isReservedVariable(name))).toEqual(accepted(names, "let NAME = 1"));
});

test("a plain command name can be defined and called", () => {
  const plain = ["die", "_private", "log.info", "is-ok", "to_upper2", "e", "r", "else", "sec", "infinite"];
  const others = [
    "1",
    "1sec",
    "_1",
    "a::b",
    "a..b",
    "./a",
    "-a",
    "a b",
    "true",
    "not",
    "inf",
    "match",
    "",
    "a#b",
  ];
  expect([...plain, ...others].filter(isPlainCommandName)).toEqual(plain);
  const script = plain.map((name) => `def ${name} [] { "${name}" }; print (do { ${name} })`).join("\n");
  expect(nuOutput(script).trim().split("\n")).toEqual(plain);
});
