import { describe, expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { expectSame, runIn } from "../support/behaviour.js";
import { NU } from "../support/nu.js";

const SCRIPTS = {
  "a pid file":
    'sleep 9 & echo $! > pid; ps -o comm= -p "$(cat pid)"; kill "$(cat pid)"; wait $! || echo ended; rm pid',
  "a real signal": `sh -c 'trap "echo got; exit 7" HUP; : > up; while :; do sleep 0.02; done' & p=$!
    until [ -e up ]; do sleep 0.02; done; kill -HUP $p; wait $p || echo $?`,
  "wait -n": `(sleep 0.6; exit 3) & (sleep 0.1; exit 4) &
    wait -n || echo $?; wait -n || echo $?; wait -n || echo $?`,
  "killing all jobs": "trap 'kill $(jobs -p) 2>/dev/null' EXIT; sleep 90 & sleep 91 & echo started",
  "waiting for each job":
    'f() { sleep 0.2; return "$1"; }; f 0 & f 5 & for p in $(jobs -p); do wait "$p" || echo $?; done',
  "a limit on running jobs": `for i in 1 2 3; do
    while [ "$(jobs -r | wc -l)" -ge 2 ]; do sleep 0.02; done; { sleep 0.1; touch "f$i"; } &
    done; wait; ls`,
  "a function that is killed":
    "f() { while :; do sleep 0.05; done; }; f >/dev/null 2>&1 & p=$!; kill -0 $p && echo up; kill $p; wait $p || echo $?",
  "jobs inside jobs": 'f() { (sleep 0.1; touch "$1") & wait; }; f a & f b & wait; ls',
  "a job beside read": 'read -r a; sh -c "echo out; echo err >&2" & wait; read -r b; echo "$a$b"',
};

describe.each([{}, { idiomatic: true }])("with %o", (options) => {
  test.each(Object.entries(SCRIPTS))("%s", (_, script) => expectSame(script, { options, stdin: "x\ny\n" }));
});

test("a job's errors are not overwritten in the script's own log", async () => {
  const { code } = await translate("sh -c 'echo from-job >&2' & wait; echo from-script >&2");
  const { seen } = runIn(["sh", "-c", '"$0" -n "$1" 2> log', NU], code, {});
  expect(seen.files).toEqual({ log: "from-job\nfrom-script\n" });
});

test("jobs that are only waited for need no helper", async () => {
  const { code } = await translate('for h in a b; do deploy "$h" & done; wait', { idiomatic: true });
  expect(code).toContain("job spawn");
  expect(code).not.toContain("def ");
});

test("a job that has no process warns where its number is stored", async () => {
  const { diagnostics } = await translate("f() { make; make; }; f & echo $! > pid; wait");
  expect(diagnostics.map(({ severity, rule }) => `${severity} ${rule}`)).toContain(
    "warning process/background",
  );
});

test("a server outlives a script that waits only for another job", async () => {
  expect((await translate("server &\nmake & wait $!")).code).toContain("detach");
});

test("read takes options from a list", () =>
  expectSame(
    `o=(-r); if [ -n "$1" ]; then o+=(-N 2); fi; read -p "? " "\${o[@]}" a; echo "[$a]"
    o=(-d,); read "\${o[@]}" a b; echo "[$a][$b]"
    o=(-rs); while read "\${o[@]}" a; do echo "[$a]"; done`,
    { args: ["x"], stdin: " ab\\c d, e\\f \nlast" },
  ));
