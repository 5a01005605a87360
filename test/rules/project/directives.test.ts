import { expect, test } from "vitest";
import { translate } from "../../../src/index.js";

const rulesAt = async (script) =>
  (await translate(script)).diagnostics.map(({ rule, span }) => `${span.start.line} ${rule}`);

test("`external` covers the next command alone, and leaves no comment", async () => {
  const { code } = await translate("# bash2nu: external -- speed\ngrep a f | sort\ngrep b f");
  expect(code.match(/\^\w+/g)).toEqual(["^grep", "^sort"]);
  expect(code).not.toContain("bash2nu");
});

test("`external` covers a function's body", async () => {
  expect((await translate("# bash2nu: external\nf() { sort a; }\nf")).code).toContain("^sort a");
});

test("`ignore` silences one rule for one command, above it or after it", async () => {
  const script = [
    "# bash2nu: ignore fallback/bash",
    "compgen -a",
    "compgen -b # bash2nu: ignore fallback/bash",
    "compgen -c # bash2nu: ignore builtin/cd",
    "compgen -d",
  ];
  expect(await rulesAt(script.join("\n"))).toEqual(["4 fallback/bash", "5 fallback/bash"]);
});

test("`ignore-file` silences a rule everywhere, but never an error", async () => {
  const script = "compgen -a\n# bash2nu: ignore-file fallback/bash, fallback/untranslated\ncoproc cat";
  expect(await rulesAt(script)).toEqual(["3 fallback/untranslated"]);
});

test.each(["extrenal\nls", "ignore\nls", "ignore no/such-rule\nls", "external ls\nls", "external"])(
  "%j is reported",
  async (rest) => {
    expect(await rulesAt(`# bash2nu: ${rest}`)).toEqual(["1 input/directive"]);
  },
);
