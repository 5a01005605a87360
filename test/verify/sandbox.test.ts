import { createServer } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { workspace } from "../support/cli.js";
import { lacks } from "../support/tools.js";

/** The port prints nothing, so whatever the script prints shows up in the report. */
function verify(space, script, flags, env = {}) {
  space.write("s.sh", script);
  space.write("port.nu", "");
  return space.run(["verify", "s.sh", "--against", "port.nu", ...flags], { env });
}

// Each guard is also tried without the sandbox, to show that the probe works.
describe.skipIf(lacks("bwrap")).each([
  ["in the sandbox", [], false],
  ["with --no-sandbox", ["--no-sandbox"], true],
])("%s", (_name, flags, open) => {
  test(`files outside the copy ${open ? "can" : "cannot"} be changed`, async () => {
    const space = workspace({ "outside/a": "old", "outside/b": "old" });
    const script = `echo new > '${space.path("outside/a")}'; rm -f '${space.path("outside/b")}'; echo ran`;
    expect((await verify(space, script, flags)).stdout).toContain("-ran");
    expect([space.read("outside/a"), space.list("outside")]).toEqual(
      open ? ["new\n", ["a"]] : ["old", ["a", "b"]],
    );
  });

  test(`the user's home is ${open ? "visible" : "hidden"}`, async () => {
    const space = workspace({ "home/diary": "private words\n" });
    const { stdout } = await verify(space, `cat '${space.path("home/diary")}'; echo ran`, flags, {
      HOME: space.path("home"),
    });
    expect(stdout).toContain("-ran");
    expect(stdout.includes("private words")).toBe(open);
  });

  test(`a loopback server ${open ? "is" : "is not"} reached`, async () => {
    let reached = false;
    const server = createServer((socket) => {
      reached = true;
      socket.end();
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => server.close());
    const { stdout } = await verify(
      workspace(),
      `cat < /dev/tcp/127.0.0.1/${server.address().port}; echo ran`,
      flags,
    );
    expect(stdout).toContain("-ran");
    expect(reached).toBe(open);
  });

  test("the environment is clean and the fixture is only copied", async () => {
    const space = workspace({ "fixture/f": "old" });
    const { stdout } = await verify(
      space,
      'echo "[$MINE]"; echo new > f',
      [...flags, "--fixture", "fixture"],
      { MINE: "x" },
    );
    expect(stdout).toContain("-[]");
    expect(space.read("fixture/f")).toBe("old");
  });
});

test.skipIf(lacks("bwrap"))("everything but the run's own folders is read-only", async () => {
  const script =
    'for folder in / /usr /etc /dev /sandbox /sandbox/stubs . ~ /dev/shm; do [ -w "$folder" ] && echo "$folder"; done; :';
  const { stdout } = await verify(workspace(), script, []);
  expect(stdout.match(/(?<=^ {2}-).*/gm)).toEqual([".", "/sandbox/home", "/dev/shm"]);
});

test.skipIf(process.platform !== "linux").each([
  ["missing", undefined, "apt install bubblewrap"],
  ["broken", "#!/bin/sh\necho 'no namespaces' >&2; exit 1\n", /no namespaces.*systempaths=unconfined/],
])("verify refuses when bubblewrap is %s", async (_name, fake, advice) => {
  const space = workspace();
  if (fake) space.write("bin/bwrap", fake, 0o755);
  const { status, stderr } = await verify(space, `: > '${space.path("ran")}'`, [], {
    PATH: space.path("bin"),
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(advice);
  expect(stderr).toContain("--no-sandbox");
  expect(space.list()).not.toContain("ran");
});
