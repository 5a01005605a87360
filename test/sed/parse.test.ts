import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { SedSyntaxError } from "../../src/syntax/sed/cursor.js";
import { parseSed } from "../../src/syntax/sed/parse.js";
import { rounds, seeded } from "../support/random.js";
import { lacks } from "../support/tools.js";

const HOLE = { variable: "x" };
const first = (...pieces) => parseSed(pieces).commands[0];

function failure(...pieces) {
  try {
    parseSed(pieces);
    return undefined;
  } catch (error) {
    if (error instanceof SedSyntaxError) return error;
    throw error;
  }
}

describe("commands", () => {
  test.each([
    ["s/a/b/", { regex: { source: ["a"] }, replacement: ["b"], global: false, occurrence: 1 }],
    [
      "s,a\\,b,\\,\\1,3gpI",
      { regex: { source: ["a,b"], ignoreCase: true }, replacement: [",\\1"], occurrence: 3 },
    ],
    ["s/[/]\\/[]/[:alpha:]/]//", { regex: { source: ["[/]/[]/[:alpha:]/]"] }, replacement: [] }],
    ["s&a&\\&&", { replacement: ["\\&"] }],
    ["s/a/x\\\ny/w out; p", { replacement: ["x\ny"], file: ["out; p"] }],
    ["y/a\\n\\//\\\\\\tb/", { pairs: [[..."a\\"], [..."\n\t"], [..."/b"]] }],
    ["a  one; p\\ttwo", { text: ["one; p\ttwo"] }],
    ["i\\  kept", { text: ["  kept"] }],
    ["c\\\n  one\\\ntwo\np", { text: ["  one\ntwo"] }],
    ["a \\x41", { text: ["x41"] }],
    ["a x\\x41\\o102\\d067\\cA", { text: ["xABC\x01"] }],
    ["$a\\", { text: undefined }],
    ["q 7", { name: "q", status: 7 }],
    ["{b end};:end", { body: [{ name: "b", label: "end" }] }],
    [" ;# note\n l 20", { name: "l", width: 20 }],
  ])("%j", (script, expected) => {
    expect(first(script)).toMatchObject(expected);
  });

  test("only a first line of #n makes it quiet", () => {
    expect(["#n\np", "#no\np", "p\n#n"].map((text) => parseSed([text]).quiet)).toEqual([true, false, false]);
  });
});

describe("addresses", () => {
  test.each([
    ["3 , $ ! p", { from: { kind: "line", line: 3 }, to: { kind: "last" }, negated: true }],
    ["0~4p", { from: { kind: "step", first: 0, step: 4 } }],
    ["2~0p", { from: { kind: "line", line: 2 } }],
    ["\\%a/b%IM,+2p", { from: { regex: { source: ["a/b"], multiline: true } }, to: { count: 2 } }],
    ["0,/a/p", { from: { line: 0 }, to: { kind: "match" } }],
    ["5,~4p", { to: { kind: "multiple", of: 4 } }],
  ])("%j", (script, expected) => {
    expect(first(script).selector).toMatchObject(expected);
  });
});

describe("holes", () => {
  test("stand in text and for line numbers", () => {
    expect(first("s/a", HOLE, "/", HOLE, "b/")).toMatchObject({
      regex: { source: ["a", HOLE] },
      replacement: [HOLE, "b"],
    });
    expect(first(HOLE, ",+", HOLE, "a ", HOLE)).toMatchObject({
      selector: { from: { line: HOLE }, to: { count: HOLE } },
      text: [HOLE],
    });
  });

  test.each([
    ["s", "a/b/"],
    ["s/a/b/", ""],
    ["s/\\", "/b/"],
    ["y/", "/b/"],
    ["1", "p"],
    [":a", ""],
  ])("cannot shape the script: %j, a hole, %j", (before, after) => {
    expect(failure(before, HOLE, after)?.atHole).toBe(true);
  });
});

describe("errors", () => {
  test.each([
    ["p;k", /"k" is not a command/, 4],
    ["s/a/b", /replacement is not closed/, 6],
    ["1{p", /block is not closed/, 4],
    ["pp", /characters after a command/, 2],
    ["0p", /no line 0/, 2],
    ["b gone", /no label "gone"/, 7],
    ["y/ab/c/", /differ in length/, 8],
    ["{".repeat(5000), /nested too deeply/, 102],
  ])("%#", (script, message, position) => {
    expect(failure(script)).toMatchObject({ message: expect.stringMatching(message), position });
  });
});

const TOKENS = [..."{}!,;$=~+#:/\\ \n012pdqnNxsyabtic", "s/a/b/", "/a/", "y/a/b/", "g", "I", "[", "]", "é"];

test("any text gives a script or a syntax error", () => {
  const random = seeded(1);
  const failures = Array.from({ length: rounds(10_000) }, () =>
    failure(...random.times(0, 10, () => (random.chance(0.05) ? HOLE : random.pick(TOKENS)))),
  );
  expect(failures).toContain(undefined);
  expect(failures.some((error) => error?.atHole)).toBe(true);
});

test.skipIf(lacks("sed"))("accepts nothing that GNU sed rejects", () => {
  const random = seeded(2);
  const plain = TOKENS.filter((token) => !"\\[".includes(token));
  const scripts = Array.from({ length: rounds(1500) }, () =>
    random.times(2, 6, () => random.pick(plain)).join(""),
  );
  const accepted = scripts.filter((script) => !failure(script) && !script.includes("//"));
  expect(accepted.length).toBeGreaterThan(50);
  const rejected = accepted.filter(
    (script) => spawnSync("sed", ["--sandbox", "-e", script], { input: "" }).status,
  );
  expect(rejected).toEqual([]);
});
