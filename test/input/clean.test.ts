import { describe, expect, test } from "vitest";
import { cleanSource } from "../../src/input/clean.js";

/** Each problem as "severity rule line". */
function clean(source) {
  const { text, problems } = cleanSource(source);
  const line = (offset) => text.slice(0, offset).split("\n").length;
  return [text, ...problems.map(({ severity, rule, range }) => `${severity} ${rule} ${line(range.start)}`)];
}

describe("line ends and marks", () => {
  const script = "cat <<E\na\nE\necho 'b\nc' \\\n  d\n";

  test.each([
    `\uFEFF${script}`,
    script.replaceAll("\n", "\r\n"),
    script.replaceAll("\n", "\r\r\n"),
    script.replaceAll("\n", "\r"),
    script.replace("\n", "\r\n"),
    `${script}\x1A`,
  ])("%j is the clean script", (source) => expect(clean(source)).toEqual([script]));

  test("a CR inside a line is data", () => {
    for (const source of ["tr -d '\r'", "tr -d '\r'\n"]) expect(clean(source)).toEqual([source]);
  });

  test("a quoted CR among LF line ends is not dropped silently", () => {
    expect(clean("ls\ncat <<E\nGET /\r\nE\n")).toEqual([
      "ls\ncat <<E\nGET /\nE\n",
      "warning input/line-ends 3",
    ]);
  });
});

describe("prompts", () => {
  test.each([
    ["$ ls\n$ pwd\n", "ls\npwd\n"],
    ["# list\n  $ ls\n\n  # where\n  $ pwd\n  $", "# list\nls\n\n  # where\npwd\n"],
    ["me@box:~/src$ ls\n[me@box src]$ pwd\nbash-5.2$ id", "ls\npwd\nid"],
    ["$ for i in 1; do\n> echo $i\n> done", "for i in 1; do\necho $i\ndone"],
    ["$ if a\nthen b\nfi\n$ c |\n  d", "if a\nthen b\nfi\nc |\n  d"],
    ["$ f() {\n  echo done\n}", "f() {\n  echo done\n}"],
    ["$ cat <<'E'\n> a\n>\n> E", "cat <<'E'\na\n\nE"],
    ["$ cat <<E\n$ 5\nE", "cat <<E\n$ 5\nE"],
    ["$ awk '\n> {print}\n> ' f", "awk '\n{print}\n' f"],
    ["$ sort f \\\n    > out", "sort f \\\n    > out"],
  ])("are taken off %j", (source, text) => expect(clean(source)).toEqual([text]));

  test("output is left out with a note, and lines keep their numbers", () => {
    expect(clean("$ diff a b\n> it's\nrm -rf x\n$ echo $((1<<2)) if\n4\n")).toEqual([
      "diff a b\n\n\necho $((1<<2)) if\n\n",
      "note input/prompt 2",
      "note input/prompt 5",
    ]);
  });

  test("a `>` that could be a redirect is warned of", () => {
    expect(clean("$ sort f \\\n> out")).toEqual(["sort f \\\nout", "warning input/prompt 2"]);
  });

  test.each(["> log\necho a\n", "cat <<E\n$ ls\nE\n", "$cmd a\n", "$(a) b\n", "echo '\n$ ls\n'\n", ""])(
    "the real script %j is left alone",
    (source) => expect(clean(source)).toEqual([source]),
  );
});

describe("typography", () => {
  test.each(["echo “a b”", "x=‘a’", "ls –l", "git —version", "ls\u00A0-l", 'echo "$(ls –l)"', 'echo "a”'])(
    "%j is warned of",
    (line) => expect(clean(`ls\n${line}\n`)).toEqual([`ls\n${line}\n`, "warning input/typography 2"]),
  );

  test.each([
    'echo "“a” –l"',
    "echo '“a\n\u00A0”'",
    "ls # “a”",
    "cat <<-E\n\t“a”\n\tE\n",
    "echo don’t a – b \\“",
    "echo $'\\'“'",
    'echo "$(echo "“")"',
  ])("%j is text", (source) => expect(clean(source)).toEqual([source]));
});

describe("shebangs", () => {
  test.each([
    ["/bin/zsh -f", "zsh"],
    ["/usr/bin/env fish", "fish"],
    [" /usr/bin/env -S A=1 python3.12 -u", "python"],
    ["/usr/bin/awk -f", "awk"],
  ])("#!%s is an error naming %s", (line, language) => {
    const { problems } = cleanSource(`#!${line}\nprint(“a”)\n`);
    expect(problems).toMatchObject([
      { severity: "error", message: expect.stringContaining(` ${language} script`) },
    ]);
  });

  test.each(["/bin/bash -e", "/bin/sh", "/usr/bin/env bash", "/bin/busybox ash", "/opt/bash5", "/bin/false"])(
    "#!%s is accepted",
    (line) => expect(cleanSource(`#!${line}\r\nls\r\n`).problems).toEqual([]),
  );

  test("an unknown interpreter is a warning", () => {
    expect(clean("#!/sbin/openrc-run\n").slice(1)).toEqual(["warning input/shebang 1"]);
  });
});
