import { expect, test } from "vitest";
import { limits } from "../../src/syntax/bash/limits.js";
import { translate } from "../../src/index.js";
import { checkPrograms } from "../../src/verify/check.js";
import { mutate } from "../bash/mutate.js";
import { samples } from "../bash/samples.js";
import { NU } from "../support/nu.js";
import { rounds, seeded } from "../support/random.js";
import { generateProgram } from "./generate.js";

async function expectSound(sources) {
  const programs = [];
  for (const source of sources) {
    const { code } = await translate(source).catch((error) => {
      expect.soft(error.stack, source).toBeUndefined();
      return { code: "" };
    });
    programs.push({ code });
  }
  for (const [index, error] of (await checkPrograms(NU, programs)).entries())
    expect.soft(error?.message, `${sources[index]}\n--- became\n${programs[index].code}`).toBeUndefined();
}

test("a mutated script is refused, or gives code that Nushell accepts", { timeout: 0 }, async () => {
  const random = seeded(1);
  const mutant = () => {
    const source = random.chance(0.8) ? random.pick(samples) : generateProgram(random).script;
    return random.times(1, 3, () => mutate).reduce((text, step) => step(random, text), source);
  };
  for (let round = 0; round < rounds(3); round++) await expectSound(random.times(50, 50, mutant));
});

// A long run goes all the way to the limits.
const DEEPEST = Math.min(limits.nesting - 2, rounds(30));
const LONGEST = Math.min(limits.chainedNesting - 6, rounds(60));
const nest = (open, middle, close) => open.repeat(DEEPEST) + middle + close.repeat(DEEPEST);
const series = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");

const AT_LIMITS = {
  ifs: nest('if [ -n "$1" ]; then ', "x=1", "; fi"),
  loops: nest('for i in "$@"; do ', "n=$((n + 1))", "; done"),
  subshells: nest("( cd a; ", "exit 3", " )"),
  substitutions: nest('echo "$(', "git log", ')"'),
  defaults: `echo ${nest("${A:-", "b", "}")}`,
  quotedDefaults: `echo ${nest('${A:+"$B" ', "b", "}")}`,
  parentheses: `echo $((${nest("(1 + ", "$1", ")")}))`,
  redirections: nest("{ ", "echo a", "; } > f"),
  cases: nest("case $1 in a) ", "echo a", ";; esac"),
  ands: `git a${" && git a".repeat(LONGEST)}`,
  alternation: `git a${" && git a || git b".repeat(LONGEST / 2)}`,
  sum: `echo $((n${" + n".repeat(LONGEST)}))`,
  pipeline: `git log${" | sort | tr a b".repeat(200)}`,
  elifs: `if git a; then x=0\n${series(LONGEST, (index) => `elif [ "$1" = ${index} ]; then x=${index}\n`)}fi; echo $x`,
  clauses: `case $1 in\n${series(LONGEST * 3, (index) => `a${index}*) echo ${index};;\n`)}esac`,
  calls: `f0() { echo "$1"; }\n${series(40, (index) => `f${index + 1}() { f${index} "$1"; }\n`)}f40 a`,

  redirectedRest: series(LONGEST * 3, (index) => `exec > f${index}\n`),
};

test.each(Object.keys(AT_LIMITS))("%s in depth or at length are translated", (name) =>
  expectSound([AT_LIMITS[name]]),
);

test.each([`if a; then b; ${"elif a; then b; ".repeat(5000)}fi`, "exec > log\n".repeat(20_000)])(
  "what is too deep to translate is refused (%#)",
  async (source) => {
    const { code, diagnostics } = await translate(source);
    expect([code, diagnostics.at(-1).message]).toEqual(["", expect.stringMatching(/too (long|deeply)/)]);
  },
);
