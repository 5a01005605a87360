import { describe, expect, test } from "vitest";
import { workspace } from "../support/cli.js";
import { lacks } from "../support/tools.js";

function against(bash, nu, flags = [], files = {}) {
  return workspace({ "s.sh": bash, "p.nu": nu, ...files }).run([
    "verify",
    "s.sh",
    "--against",
    "p.nu",
    ...flags,
  ]);
}

describe.skipIf(lacks("bwrap"))("verify", () => {
  test("passes on arguments, stdin and variables, and says what it compared", async () => {
    const space = workspace({ "s.sh": 'echo "$1 $WHO"\ncat\n', in: "text\n" });
    const { status, stdout } = await space.run([
      "verify",
      "s.sh",
      "--stdin",
      "in",
      "--env",
      "WHO=me",
      "--",
      "-x",
    ]);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^same: .*other inputs were not tried\n.*arguments -x, 5 bytes of stdin.*\n.*stdout \(11 bytes\)/,
    );
  });

  test("says which lines were reached, in text and in JSON", async () => {
    const space = workspace({ "s.sh": "if [ $# = 1 ]; then\n  echo one\nfi\n" });
    expect((await space.run(["verify", "s.sh"])).stdout).toContain("reached:  1 of 2 lines of s.sh; not 2\n");
    const { stdout } = await space.run(["verify", "s.sh", "--reporter", "json", "--", "a"]);
    expect(JSON.parse(stdout).files).toMatchObject([
      { verdict: "same", lines: { reached: [1, 2], missed: [] } },
    ]);
  });

  test("a script that notices the tracing is still verified", async () => {
    const { stdout } = await against('echo "[$BASH_ENV]"', 'print "[]"');
    expect(stdout).toMatch(/^same: [^]*reached: {2}unknown/);
  });

  test("catches an append that became an overwrite", async () => {
    const result = await against("echo b >> log", '"b\\n" | save -f log', ["--fixture", "f"], {
      "f/log": "a\n",
    });
    expect(result.status).toBe(1);
    expect(result.stdout).toMatch(/^file log .*\n.*\n {2}-a\n {3}b\ndifferent: /);
  });

  test("a script that looks for its neighbours finds them in the fixture", async () => {
    const space = workspace({
      "f/bin/s.sh": 'cat "$(dirname "$0")/data"',
      "f/bin/data": "x\n",
      "p.nu": "print x",
    });
    expect((await space.run(["verify", "f/bin/s.sh", "--fixture", "f", "--against", "p.nu"])).status).toBe(0);
  });

  test("a script finds the libraries beside it and above it with no fixture", async () => {
    const space = workspace({
      "p/bin/s.sh": 'set -e; . "$(dirname "$0")/near.sh"; . "$(dirname "$0")/../lib/far.sh"\n',
      "p/bin/near.sh": "echo near\n",
      "p/lib/far.sh": "echo far\n",
    });
    const { stdout } = await space.run(["verify", "p/bin/s.sh"]);
    expect(stdout).toMatch(
      /^same: [^]*an empty folder[^]*stdout \(9 bytes\)[^]*1 of 1 line of p\/lib\/far.sh\n/,
    );
  });

  test("a stub has the chosen output and status", async () => {
    const { stdout } = await against('ship a; echo "$?"', "print 'v=1:2' 4; try { ^ship a | ignore }", [
      "--stub",
      "ship:4=v=1:2",
    ]);
    expect(stdout).toMatch(/^same: [^]*1 call to stubs/);
  });

  test("--stub-stdin compares what a stub is sent", async () => {
    const { stdout } = await against("echo a | ship", '"b\\n" | ^ship', ["--stub-stdin", "ship"]);
    expect(stdout).toContain('-ship < "a\\n"\n  +ship < "b\\n"');
  });

  test("--stub auto covers named, computed and installed programs, and leaves the standard tools", async () => {
    const bash =
      'set -e; command -v ship > /dev/null; ship a; name=sail; "$name" b; echo c | xargs bwrap; tr a b <<< a';
    const { stdout } = await against(bash, "^ship a; ^sail b; ^bwrap c; print b", ["--stub", "auto"]);
    expect(stdout).toMatch(/^same: [^]*3 calls to stubs/);
  });

  test.each([
    ["varies by itself", "date +%N", [], "two runs of the bash script differ"],
    ["does not end", "sleep 60", ["--timeout", "0.3"], "bash ran for more than 0.3 s"],
  ])("a script that %s is inconclusive and is not saved", async (_name, bash, flags, reason) => {
    const space = workspace({ "s.sh": bash });
    const { status, stdout } = await space.run(["verify", "s.sh", "--save", "c.md", ...flags]);
    expect([status, stdout, space.list()]).toEqual([
      1,
      expect.stringContaining(`inconclusive: ${reason}`),
      ["s.sh"],
    ]);
  });

  test("agreement on an early failure comes with a caveat", async () => {
    const { stdout } = await against("ship", "exit 127");
    expect(stdout).toMatch(/^same: [^]*may not have run to its end[^]*not found: ship; --stub/);
  });

  test("a port that does not parse is not the same as a script that fails", async () => {
    const { status, stdout } = await against("exit 1", "\nexit $nope");
    expect([status, stdout]).toEqual([1, expect.stringContaining("Nushell failed at line 2 of p.nu")]);
  });

  test("--save adds cases that the corpus then passes", async () => {
    const space = workspace({ "s.sh": 'ship "$1"\necho "$1" >> log\n', "f/log": "a\n" });
    for (const argument of ["one", "two words"]) {
      await space.run([
        "verify",
        "s.sh",
        "--fixture",
        "f",
        "--stub",
        "auto",
        "--save",
        "c.md",
        "--",
        argument,
      ]);
    }
    expect(space.read("c.md").match(/^Stub.*/gm)).toEqual(["Stub `ship`", "Stub `ship`"]);
    expect(space.read("c.md")).toContain("a\ntwo words\n");
    expect(await space.run(["corpus", "c.md"])).toMatchObject({ status: 0, stdout: "2 passed, 0 failed\n" });
  });

  test.each([
    [["bad.sh"], "bad.sh:1:1: error"],
    [["s.sh", "--fixture", "nope"], "cannot read nope"],
    [["s.sh", "--stub", "a/b"], "cannot stub a/b"],
    [["s.sh", "--stub", "a:999"], "cannot stub a:999"],
    [["s.sh", "--save", "s.sh"], "ends in .md"],
    [["s.sh", "--save", "notes.md"], "not a corpus file"],
    [["-", "--stdin", "-"], "only one"],
  ])("%j is refused", async (args, message) => {
    const result = await workspace({ "s.sh": "echo", "bad.sh": "fi", "notes.md": "Mine." }).run([
      "verify",
      ...args,
    ]);
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});
