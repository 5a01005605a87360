import { describe, expect, test } from "vitest";
import { defaultCaps } from "../../src/verify/caps.js";
import { findBash } from "../../src/verify/programs.js";
import { besideWorkingFolder } from "../../src/verify/run.js";
import { findSandbox } from "../../src/verify/sandbox.js";
import { silentStub } from "../../src/verify/stubs.js";
import { verifyScripts } from "../../src/verify/verify.js";
import { lacks } from "../support/tools.js";
import { NU } from "../support/nu.js";

const { sandbox } = findSandbox();
const old = { kind: "file", content: Buffer.from("x"), mode: 0o644, modified: new Date(2001, 1, 1) };
const files = new Map([
  ["a", old],
  ["b", { ...old, sameAs: "a" }],
]);

/** The verdict, and its reason or the subjects of the differences. */
async function verdictOf(bash, nu, confinement = {}) {
  const path = besideWorkingFolder("s.sh");
  const { verdict, reason, differences } = await verifyScripts(
    {
      bash: { language: "bash", program: findBash(), code: bash, path },
      nu: { language: "nu", program: NU, code: nu, path },
    },
    { args: [], environment: {}, files, stubs: [silentStub("ship")] },
    { sandbox, seconds: 60, ...confinement },
  );
  return `${verdict}: ${reason ?? differences.map(({ subject }) => subject).join(", ")}`;
}

describe.skipIf(lacks("bwrap")).concurrent("in the sandbox", () => {
  test.each([
    ["special bits", "mkdir d; : > f; chmod u+s f; chmod +t d", "mkdir d; touch f", "file d, file f"],
    ["the mode of the home folder", "chmod 700 ~", "", "file ~"],
    ["a hard link", "ln a c", "cp a c", "file c"],
    ["a hard link that an edit breaks", "sed -i s/x/y/ a", "'y' | save -f a", "file b"],
    ["a time", "touch a; touch -d 2010-01-01 c", "touch c", "time of a, time of b, time of c"],
    ["temporary files", "echo 1 > /tmp/r; echo 1 > /dev/shm/r", "", "file /tmp/r, file /dev/shm/r"],
    ["a lock that is left behind", ": > /tmp/lock; rm /tmp/lock", "touch /tmp/lock", "file /tmp/lock"],
    ["what is in a file from mktemp", "echo 1 > $(mktemp)", "^mktemp | ignore", "file /tmp/tmp.XXXXXXXXXX"],
    ["a call's folder", "cd; ship", "^ship", "folder of the call ship"],
    ["a call's variables", "A=1 ship; B=2", "B=2 ^ship", "$A in the call ship, $B in the call ship"],
    ["a crash with the right status", "exit 1", "open nothing", "errors"],
    ["a silent job's work", "(sleep 0.2; : > late) &> /dev/null &", "", "file late"],
    ["flags on the #! line", "#!/usr/bin/env -S bash -eu -o pipefail\nfalse | true; :", "", "status"],
  ])("sees %s", async (_name, bash, nu, subjects) => {
    expect(await verdictOf(bash, nu)).toBe(`different: ${subjects}`);
  });

  test("what varies by itself, or with the process id, is no difference", async () => {
    const bash = `ln a c; chmod g+s c; touch -d @$RANDOM$RANDOM t; : > /tmp/p.$$; : > /tmp/$RANDOM$RANDOM
      echo 1 > $(mktemp); A=$RANDOM$RANDOM B="x'\nexport C=" ship; exit 1`;
    const nu = `^ln a c; ^chmod g+s c; touch t /tmp/scratch; "1\\n" | save -f (mktemp -t)
      with-env {A: 1, B: "x'\\nexport C="} { ^ship }; exit 1`;
    expect(await verdictOf(bash, nu)).toBe("same: ");
  });

  test("a script that signals its whole group keeps its output", async () => {
    expect(await verdictOf("trap '' TERM; kill 0; echo a", "")).toBe("different: stdout");
  });

  test("a write that the sandbox refuses proves nothing", async () => {
    expect(await verdictOf("echo a > /etc/motd", "exit 1")).toMatch(/^inconclusive: .*sandbox forbids/);
  });
});

describe.skipIf(lacks("bwrap")).concurrent.each([
  ["in the sandbox", sandbox],
  ["unconfined", undefined],
])("inconclusive %s", (_name, sandbox) => {
  const caps = { ...defaultCaps, diskMegabytes: 3, fileMegabytes: 1 };
  const fill = (name, size) => `head -c ${size} /dev/zero > "$TMPDIR/${name}"`;

  test.each([
    ["sleep 20 &", "", {}, "bash left a background job"],
    ["sleep 20 &> /dev/null &", "", {}, "bash left a background job"],
    ["", "^sh -c 'sleep 20 > /dev/null 2>&1 &'", {}, "Nushell left a background job"],
    [fill("f", "2M"), "", {}, "bash wrote a file of more than 1 MB"],
    ["truncate -s 17M f 2> /dev/null; rm f", "", {}, "bash met the limit on a file's size"],
    [`for f in 1 2 3 4; do ${fill("$f", "1M")}; done; sleep 20`, "", {}, "bash used more than 3 MB of disk"],
    ["", `^sh -c '${fill("f", "2M")}'`, {}, "Nushell wrote a file of more than 1 MB"],
    [
      "printf -v x %20000000s; sleep 20; :",
      "",
      { memoryMegabytes: 16 },
      "bash used more than 16 MB of memory",
    ],
    ["for _ in {1..30}; do sleep 20 & done; wait", "", { processes: 20 }, "bash ran more than 20 processes"],
  ])("%j against %j", async (bash, nu, lower, reason) => {
    expect(await verdictOf(bash, nu, { sandbox, caps: { ...caps, ...lower } })).toContain(
      `inconclusive: ${reason}`,
    );
  });
});
