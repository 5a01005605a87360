import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { expandGlob, globWords, hasWildcard } from "../../src/engine/patterns/glob.js";
import { nu } from "../../src/nu/template.js";
import { rounds, seeded } from "../support/random.js";
import { lacks } from "../support/tools.js";
import { compare, piece, shellQuote, using } from "./support.js";

const FILES = [
  "a.txt",
  "B.txt",
  "ab",
  "é.c",
  ".hidden",
  "a b",
  "a[1]",
  "x*",
  "~a",
  "-n",
  "{a}",
  "b\\c",
  "10",
  "9",
  "d/a.txt",
  "d/.b",
  "d/e/ab",
  "d.x/a.txt",
  ".h/a.txt",
  "x[y]/ab",
  "~/a.txt",
];
const SIMPLE_PARTS = [
  "*",
  "*",
  "*",
  ".*",
  "*.txt",
  "a*",
  "?",
  "??",
  "d",
  "d*",
  "e",
  "link",
  ".",
  "[ab]*",
  "[!a]*",
  "[^a-d]*",
  "~*",
  "*b",
  "**",
  "a.txt",
  "none*",
  "{*",
];
const OTHER_PARTS = ["[[:upper:]]*", "*[[]*", "[[:alpha:]].c", "a[*", "*[\\]]"];
const GROUPS = ["@(a|B).txt", "!(*.txt)", "+([0-9])", "a?(b)", ".@(h|b)"];

test("only a wildcard that is not quoted makes a glob", () => {
  expect(["*", "a?", "[ab]", "@(a|b)"].map((text) => hasWildcard([piece(text)]))).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(["a", "[", "a]", "[]"].some((text) => hasWildcard([piece(text)]))).toBe(false);
  expect(hasWildcard([piece("*", { quoted: true })])).toBe(false);
  expect(hasWildcard([piece("["), piece("a", { quoted: true }), piece("]")])).toBe(true);
  expect(hasWildcard([piece("a", { atRunTime: true })])).toBe(true);
});

describe.skipIf(lacks("bash"))("against bash", () => {
  let folder;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "bash2nu-glob-"));
    for (const file of FILES) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), "");
    }
    symlinkSync("d/e", join(folder, "link"));
    symlinkSync("nowhere", join(folder, "dead"));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  function expectAgreement(seed, count, makeCase) {
    const random = seeded(seed);
    const cases = Array.from({ length: rounds(count) }, () => {
      const names = ["nullglob", "dotglob", "nocaseglob", "globstar"];
      const options = Object.fromEntries(names.map((name) => [name, random.chance(0.12)]));
      const { word, build } = makeCase(random, options);
      const shopts = names.map((name) => `shopt -${options[name] ? "s" : "u"} ${name}`).join("; ");
      return {
        bash: `${shopts}; ${word}; for path in "$@"; do printf '%s\\n' "$path"; done`,
        build: () => using([build()], (paths) => nu`${paths} | to text`),
      };
    });
    const { share, differences } = compare(cases, { folder, setup: "shopt -s extglob" });
    expect(differences.slice(0, 8)).toEqual([]);
    expect(share).toBeGreaterThan(0.8);
  }

  function randomPath(random, parts, options) {
    const chosen = random.times(1, 2, () => random.pick(parts));
    // bash spells the folder before a final ** with or without a slash, by how it was matched.
    if (options.globstar && chosen[1] === "**") chosen[0] = "d";
    return chosen.join("/") + (random.chance(0.15) ? "/" : "");
  }

  test("globs give the same paths in the same order", () => {
    expectAgreement(1, 100, (random, options) => {
      const prefix = random.pick([
        "",
        "",
        "",
        "./",
        "d/../",
        "link/../",
        "x[y]/",
        "x*",
        "a ",
        "~/",
        `${folder}/`,
      ]);
      const text = random.chance(0.1)
        ? random.pick(GROUPS)
        : randomPath(random, [...SIMPLE_PARTS, ...OTHER_PARTS], options);
      const pattern = [piece(prefix, { quoted: true, atRunTime: random.chance(0.5) }), piece(text)];
      const isGlob = hasWildcard(pattern) && !text.includes("\\");
      return isGlob
        ? { word: `set -- ${shellQuote(prefix)}${text}`, build: () => expandGlob(pattern, options) }
        : { word: "set -- *", build: () => expandGlob([piece("*")], options) };
    });
  });

  test("the words of an unquoted value give the same paths", () => {
    expectAgreement(2, 50, (random, options) => {
      const words = random.times(0, 3, () =>
        random.pick([
          "plain",
          "[",
          "a\\b",
          "a[1]",
          "x\\*",
          randomPath(random, SIMPLE_PARTS, options),
          randomPath(random, SIMPLE_PARTS, options),
        ]),
      );
      return {
        word: `x=${shellQuote(words.join(" "))}; set -- $x`,
        build: () => globWords(nu`[${words}]`, options),
      };
    });
  });
});
