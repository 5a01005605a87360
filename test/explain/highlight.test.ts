import { expect, test } from "vitest";
import { bashSyntax } from "../../src/explain/highlight/bash.js";
import { nushellSyntax } from "../../src/explain/highlight/nushell.js";
import { tokenise } from "../../src/explain/highlight/tokens.js";
import { bundledCorpus, loadCorpus } from "../../src/verify/corpus/load.js";

const textOf = (syntax, code, wanted) =>
  tokenise(syntax, code.split("\n"))
    .flat()
    .flatMap(({ kind, text }) => (kind === wanted ? text : []))
    .join("");

test.each([
  ["for f in a; do echo done; done", "keyword", "forindodone"],
  ['echo "a $(date +%F) b" | wc -l', "command", "echodatewc"],
  ["echo a#b ${#c} '#d' # e", "comment", "# e"],
  ["cat <<-'E'\nif it's\n\tE\nls $((1 << n))\npwd", "command", "catlspwd"],
])("bash: in %j, the %s tokens are %j", (code, kind, text) => {
  expect(textOf(bashSyntax, code, kind)).toBe(text);
});

test.each([
  ['print $"a \\($b) ($c | str trim)"', "variable", "$c"],
  ["let a = r#'it's\nif'# | str trim --left", "command", "str trim"],
  ["if $a { ^git if-not } else { 'else' }", "keyword", "ifelse"],
])("Nushell: in %j, the %s tokens are %j", (code, kind, text) => {
  expect(textOf(nushellSyntax, code, kind)).toBe(text);
});

test("no text of the corpus is lost, and each of its strings ends", () => {
  for (const { bash, recording, question } of loadCorpus([bundledCorpus()]).flatMap(({ cases }) => cases)) {
    for (const [syntax, code] of [
      [bashSyntax, bash],
      [nushellSyntax, recording?.translation ?? ""],
    ]) {
      const lines = [...code.split("\n"), "# end"];
      const tokens = tokenise(syntax, lines);
      expect(tokens.map((line) => line.map(({ text }) => text).join(""))).toEqual(lines);
      expect.soft(tokens.at(-1), question).toEqual([{ text: "# end", kind: "comment" }]);
    }
  }
});
