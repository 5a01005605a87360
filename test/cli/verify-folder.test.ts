import { describe, expect, test } from "vitest";
import { workspace } from "../support/cli.js";
import { lacks } from "../support/tools.js";

const sound = {
  "p/lib.sh": 'say() {\n  echo "$1"\n}\nunused() {\n  echo no\n}\n',
  "p/bin/greet.sh": `source "$(dirname "$0")/../lib.sh"
say "$(basename "$0")"
if [ $# = 0 ]; then
  say nobody
fi
cat data
`,
  "p/data": "text\n",
};
const mixed = {
  ...sound,
  "p/<clock>.sh": "date +%N\n",
  "p/bad.sh": "fi\n",
  // Bash and Nushell run under different names, so no translation can agree with this.
  "p/shell.sh": `sh -c 'head -c 4096 /proc/$PPID/cmdline | grep -ac no-config-file'\necho done\n`,
};

describe.skipIf(lacks("bwrap"))("verify of a folder", () => {
  test("runs each script with its libraries and data, and leaves the folder alone", async () => {
    const space = workspace(sound);
    const { status, stdout } = await space.run(["verify", "p", "--", "you"]);
    expect(stdout).toBe(
      [
        "file            verdict  status  reached  lines not reached",
        "p/bin/greet.sh  same          0      4/5  4",
        "p/lib.sh        library       -      1/2  5",
        "",
        "1 same, 0 different, 0 inconclusive. The runs reached 5 of 7 lines; the others were not tried.\n",
      ].join("\n"),
    );
    expect([status, space.list("p"), space.list("p/bin")]).toEqual([
      0,
      ["bin", "data", "lib.sh"],
      ["greet.sh"],
    ]);
  });

  test("JSON has every verdict, and a file that is not bash makes the status 2", async () => {
    const { status, stdout } = await workspace(mixed).run(["verify", "p", "--reporter", "json"]);
    expect(status).toBe(2);
    expect(JSON.parse(stdout)).toMatchObject({
      ...{ version: 1, same: 1, different: 1, inconclusive: 1, notConverted: 1 },
      lines: { reached: 8, total: 9 },
      files: [
        {
          path: "p/<clock>.sh",
          verdict: "inconclusive",
          reason: expect.stringContaining("two runs"),
          lines: null,
        },
        { path: "p/bad.sh", verdict: "not converted", diagnostics: [{ rule: "input/syntax" }] },
        { verdict: "same", status: 0, lines: { reached: [1, 2, 3, 4, 6], missed: [] } },
        { verdict: "library", lines: { reached: [2], missed: [5] } },
        {
          verdict: "different",
          differences: [{ subject: "stdout", expected: "0\ndone\n", actual: "1\ndone\n" }],
        },
      ],
    });
  });

  test("JUnit tells failures from errors", async () => {
    const { status, stdout } = await workspace({ ...mixed, "p/bad.sh": "" }).run([
      "verify",
      "p",
      "--reporter",
      "junit",
    ]);
    expect([status, stdout]).toEqual([1, expect.stringContaining('tests="4" failures="1" errors="1"')]);
    expect(stdout).toMatch(/name="p\/&#60;clock&#62;.sh".*<error message="inconclusive: /);
    expect(stdout).toMatch(/name="p\/shell.sh".*<failure message="different: /);
    expect(stdout).toContain("5 of 5 lines of p/bin/greet.sh");
  });

  test("ignored files stay behind, and the fixture is laid over the copy", async () => {
    const space = workspace({
      "p/s.sh": "test ! -e secret && grep -q new settings\n",
      "p/.gitignore": "secret\n",
      "p/secret": "",
      "p/settings": "old\n",
      "f/settings": "new\n",
    });
    expect((await space.run(["verify", "p", "--fixture", "f"])).stdout).toMatch(/s.sh +same +0 /);
  });

  test.each([
    [["p", "--against", "x.nu"], "--against is for one script"],
    [["p", "--save", "x.md"], "--save is for one script"],
    [["f"], "holds no shell scripts"],
    [["p", "--fixture", "f"], "bin would be both a folder and a file"],
  ])("%j is refused", async (args, message) => {
    const result = await workspace({ ...sound, "f/bin": "" }).run(["verify", ...args]);
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});
