import { describe, expect, test } from "vitest";
import { bundledCorpus, loadCorpus } from "../../src/verify/corpus/load.js";
import { explanationOf } from "../support/explain.js";

const textOf = (lines) => lines.map(({ text }) => text.trim()).join("\n");
const pairs = ({ rows }) => rows.map(({ bash, nushell }) => [textOf(bash), textOf(nushell)]);
const noteOf = ({ notes }, id) => notes.find((note) => note.id === id);
const ruleIds = ({ notes }) => notes.filter(({ kind }) => kind === "rule").map(({ id }) => id);

describe("rows", () => {
  test("put each part of a compound command beside its counterpart", async () => {
    const script = `set -e
# Why.
if [ -e a ]; then
  git pull

  git gc
else
  # Why not.
  git fetch
  git prune
fi
`;
    expect(pairs(await explanationOf(script)).filter(([bash]) => bash !== "")).toEqual([
      ["set -e", ""],
      ["if [ -e a ]; then", expect.stringMatching(/^if .* \{$/)],
      ["git pull", "^git pull"],
      ["git gc", "^git gc"],
      ["else", "} else {"],
      ["git fetch", "^git fetch"],
      ["git prune", "^git prune"],
      ["fi", "}"],
    ]);
  });

  test("keep a heredoc whole, with what looks like a comment in it", async () => {
    const [[bash, nushell], next] = pairs(await explanationOf("cat <<E\n# one\n\ntwo\nE\necho after\n"));
    expect(bash).toBe("cat <<E\n# one\n\ntwo\nE");
    expect(nushell).toContain("# one\n\ntwo");
    expect(next).toEqual(["echo after", 'print "after"']);
  });

  test("give a statement its part of a line that another starts", async () => {
    const explanation = await explanationOf("if [ -e a ]; then\n  echo yes\nfi\n");
    expect(pairs(explanation)[1]).toEqual(["echo yes", '… print "yes" …']);
  });

  test("follow code that has moved, and have one for `def main`", async () => {
    const explanation = await explanationOf('echo "$1"\nhello() { echo hi; }\nhello\n');
    const [whole, echo, definition] = explanation.rows;
    expect(whole).toMatchObject({ statement: 0, bash: [] });
    expect(whole.nushell[0].text).toContain("main");
    expect(definition.nushell[0].number).toBeLessThan(echo.nushell[0].number);
  });

  test("have one for a module's `export-env`", async () => {
    const explanation = await explanationOf("export A=1\nexport B=2\n", { module: true });
    expect(pairs(explanation)).toEqual([
      ["", "export-env {\n}"],
      ["export A=1", '$env.A = "1"'],
      ["export B=2", '$env.B = "2"'],
    ]);
  });
});

describe("notes", () => {
  test("fold the repeats of a rule", async () => {
    const explanation = await explanationOf("echo a\necho b\n\necho c\n");
    expect(ruleIds(explanation)).toEqual(["printf/echo"]);
    expect(noteOf(explanation, "printf/echo").uses).toEqual([
      { statement: 1, line: 1, bash: "echo a", nushell: 'print "a"' },
      { statement: 2, line: 2, bash: "echo b", nushell: 'print "b"' },
      { statement: 4, line: 4, bash: "echo c", nushell: 'print "c"' },
    ]);
  });

  test("cover a construct that leaves no code", async () => {
    const explanation = await explanationOf("set -e\ngit pull\n");
    expect(noteOf(explanation, "builtin/set").uses).toEqual([
      { statement: 1, line: 1, bash: "set -e", nushell: "" },
    ]);
  });

  test("give each stage of a pipeline its own code", async () => {
    const explanation = await explanationOf("sort a | head -n 3\n");
    expect(noteOf(explanation, "text/head").uses).toMatchObject([{ bash: "head -n 3", nushell: "first 3" }]);
  });

  test("give the guard of a substitution to the substitution", async () => {
    const explanation = await explanationOf('found=$(sort a | head -n 3)\necho "$found"\n');
    expect(noteOf(explanation, "word/substitution").uses[0].nushell).toMatch(/^output-of/);
    expect(noteOf(explanation, "text/head").uses[0].nushell).toBe("first 3");
  });

  test("leave trivia out", async () => {
    const explanation = await explanationOf("f() { git gc 2>/dev/null >&2; }\nif ! f; then echo no; fi\n");
    expect(ruleIds(explanation).filter((id) => /^(syntax|stream)\//.test(id))).toEqual([]);
  });

  test("do not credit a rule that declined", async () => {
    const explanation = await explanationOf("grep --no-such-option a b\n");
    expect(ruleIds(explanation)).toEqual(["command/external"]);
    expect(explanation.notes[0]).toMatchObject({
      kind: "note",
      title: expect.stringContaining("--no-such-option"),
    });
  });

  test("say what a helper does and where it is", async () => {
    const explanation = await explanationOf("git pull\necho done\n");
    const { title, definition } = noteOf(explanation, "attempt");
    const lines = explanation.code.split("\n").slice(definition.first - 1, definition.last);
    expect(lines[0]).toBe(`# ${title}.`);
    expect(lines[1]).toMatch(/^def .*attempt/);
    expect(lines.at(-1)).toBe("}");
  });

  test("put a sourced file's code and warnings at the right place", async () => {
    const readFile = (path) => (path === "lib.sh" ? '\n\n\neval "$CODE"\necho loaded\n' : undefined);
    const explanation = await explanationOf('echo a\nsource "$(dirname "$0")/lib.sh"\n', { readFile });
    expect(explanation.notes.find(({ kind }) => kind === "warning").title).toMatch(/^`lib.sh:4`: /);
    expect(noteOf(explanation, "printf/echo").uses[1]).toMatchObject({ line: 2, bash: "echo loaded" });
  });
});

test("no line of code and no note is lost, in a sample of the corpus", async () => {
  const cases = loadCorpus([bundledCorpus()]).flatMap((file) => file.cases);
  const stride = process.env.CI ? 1 : 10;
  for (const { bash, options, question } of cases.filter((_, index) => index % stride === 0)) {
    const { rows, notes, code, bash: source } = await explanationOf(bash, options);
    const helpers = Math.min(...notes.map(({ definition }) => definition?.first ?? Infinity));
    const missing = (text, side, end) => {
      const shown = new Set(rows.flatMap((row) => row[side].map(({ number }) => number)));
      return text
        .split("\n")
        .filter((line, index) => index + 1 < end && /^\s*[^\s#]/.test(line) && !shown.has(index + 1));
    };
    expect.soft(missing(source, "bash", Infinity), question).toEqual([]);
    expect.soft(missing(code, "nushell", helpers), question).toEqual([]);
    expect.soft(new Set(rows.flatMap((row) => row.notes)).size, question).toBe(notes.length);
  }
});
