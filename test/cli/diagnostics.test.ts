import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { launcher, workspace } from "../support/cli.js";
import { lacks } from "../support/tools.js";

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");
const noted = lines(30, (index) => `grep --no-such-option a f${index}`);
const warned = lines(3, (index) => `eval "$CODE${index}"`);
const convert = (files, ...args) => workspace(files).run(["--no-check", ...args]);

describe("repeats", () => {
  test("of a note are one line in text, and all there under --verbose and in JSON", async () => {
    const [text, verbose, json] = await Promise.all(
      [[], ["--verbose"], ["--format", "json", "--quiet"]].map((args) => convert({}, "-c", noted, ...args)),
    );
    expect(text.stderr).toMatch(/^<code>:1:1: note: .* \(30 like it\)\n$/);
    expect(verbose.stderr.match(/^ +\d+ \| grep/gm)).toHaveLength(30);
    expect(JSON.parse(json.stdout).files[0].diagnostics).toHaveLength(30);
  });

  test("of a warning give their lines, and the advice comes once", async () => {
    const { stderr } = await convert({}, "-c", warned);
    expect(stderr).toMatch(
      /^<code>:1:1: warning: .*\[(\S+)\]\n 1 \| eval .*\n.*\^\n = 2 more like it, at lines 2 and 3\nhelp: .*ignore \1`.*\n$/,
    );
  });

  test("are grouped across the files of a folder", async () => {
    const script = 'grep --no-such-option a f\neval "$CODE"\n';
    const { stderr } = await convert({ "d/a.sh": script, "d/b.sh": script, "d/c.sh": script }, "d");
    expect(stderr).toContain(" = 2 more like it, at d/b.sh:2 and d/c.sh:2\n");
    expect(stderr.match(/note: .*/g)).toEqual([expect.stringMatching(/\(3 like it, in 3 files\)$/)]);
  });
});

test("of many kinds of note, the commonest are shown and the rest counted", async () => {
  const tools = ["grep", "sort", "cut", "head", "uniq", "wc", "wc"];
  const { stderr } = await convert({}, "-c", tools.map((tool) => `${tool} --no-such-option f\n`).join(""));
  expect(stderr.trimEnd().split("\n")).toHaveLength(4);
  expect(stderr).toMatch(/wc .*\(2 like it\)\nnote: 3 more notes, .*--verbose/);
});

test("--quiet reports only what makes the run fail", async () => {
  const [quiet, strict, invalid] = await Promise.all([
    convert({ "d/a.sh": noted + warned }, "-q", "d", "-o", "out"),
    convert({}, "--quiet", "--strict", "-c", noted + warned),
    convert({}, "--quiet", "-c", "fi"),
  ]);
  expect(quiet).toMatchObject({ status: 0, stdout: "", stderr: "" });
  expect([strict.status, strict.stderr.match(/warning:|note:|help:/g)]).toEqual([1, ["warning:"]]);
  expect(invalid).toMatchObject({ status: 2, stderr: expect.stringContaining("error:") });
});

test("--ignore drops a rule's warnings from every format and from --strict, but no error", async () => {
  const ignoring = ["--strict", "--ignore", "builtin/eval-import,input/syntax"];
  const [text, json, invalid] = await Promise.all([
    convert({}, ...ignoring, "-c", warned),
    convert({ "d/a.sh": warned }, ...ignoring, "d", "--format", "json"),
    convert({}, ...ignoring, "-c", "fi"),
  ]);
  expect(text).toMatchObject({ status: 0, stderr: "" });
  expect([json.status, JSON.parse(json.stdout).files[0].diagnostics]).toEqual([0, []]);
  expect(invalid.stderr).toContain("[input/syntax]");
});

test.each([
  [["verfiy", "a.sh", "--stdin", "f"], "no command named verfiy: did you mean verify?"],
  [["expl", "-c", "ls"], "did you mean explain?"],
  [["deploy"], "cannot read deploy"],
  [["--ignore", "text/cutt", "-c", "ls"], "did you mean text/cut?"],
  [["rules", "cut"], "did you mean text/cut?"],
])("%j gets a suggestion only if one is near", async (args, message) => {
  expect(await workspace().run(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("a file whose name is near a command's is converted", async () => {
  expect((await workspace({ rule: "echo hi\n" }).run(["rule"])).stdout).toContain('print "hi"\n');
});

test.each([["explain"], ["rules"], ["-c", "echo", "--ignore"]])(
  "%s takes a retired rule",
  async (...args) => {
    expect(await workspace().run([...args, "data/wget"])).toMatchObject({ status: 0, stderr: "" });
  },
);

test("rules shows one rule, or one topic", async () => {
  const { run } = workspace();
  const [one, topic] = await Promise.all([
    run(["rules", "text/cut"]),
    run(["rules", "sed", "--format", "json"]),
  ]);
  expect(one.stdout).toMatch(/^text\/cut: [^]*Output:\n/);
  expect(new Set(JSON.parse(topic.stdout).rules.map(({ id }) => id.split("/")[0]))).toEqual(new Set(["sed"]));
});

test.skipIf(process.platform !== "linux" || lacks("script"))(
  "a long file shows progress at a terminal",
  () => {
    const { path } = workspace({ "long.sh": lines(400, (index) => `echo line number ${index}`) });
    const atTerminal = (flags) =>
      spawnSync("script", ["-qec", `"$NODE" "$CLI" long.sh -o /dev/null ${flags}`, "/dev/null"], {
        cwd: path("."),
        env: { ...process.env, NODE: process.execPath, CLI: launcher, TERM: "xterm", SHELL: "/bin/sh" },
        encoding: "utf8",
      }).stdout.split("\r\x1b[K");
    expect(atTerminal("")).toEqual(["", "Translating long.sh…", "", "Nushell is checking long.sh…", ""]);
    expect(atTerminal("--quiet")).toEqual([""]);
  },
);
