import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";
import { NU } from "../../support/nu.js";
import { expectPlain } from "../../support/plain.js";

const options = { idiomatic: true };
const FAIL = "sh -c 'exit 3'";

test("a failure has its fallback with no conversion", async () => {
  const { code } = await expectPlain([
    `n=0; until [ $n -gt 0 ] && sh -c 'echo tried'; do n=1; done; sh -c 'echo after'`,
    `${FAIL}; echo "$?"`,
    `a=$(${FAIL} || echo other); sh -c "echo $a"`,
    `b=$(${FAIL}; true); echo "[$b]"`,
    `{ ${FAIL} && echo never; } || { c=set; }; echo "$c"`,
    `if d=$(sh -c 'echo d'); then sh -c "echo $d"; else exit 1; fi`,
    `e=$(${FAIL}); if [ $? -ne 0 ]; then echo failed; exit 0; fi; echo "never $e"`,
  ]);
  expect(code).not.toMatch(/into bool|into int|complete/);
});

test("a variable that is unset is empty where a failure is tolerated", () =>
  expectPlain([`sh -c 'echo "[$0]"' "$ABSENT" || true`, `sh -c "echo x$MISSING" 2>/dev/null`, "echo end"]));

test("commands that share a pipe give one list", () =>
  expectPlain(
    [
      "{ echo z; ls -A; cat b; } | sort",
      `for f in a b; do echo "$f:"; [ -s "$f" ] && cat "$f"; done | nl`,
      `for f in a b; do wc -c "$f"; stat -c %n "$f"; done | sort -r`,
    ],
    { files: { a: "", b: "two\nlines\n" } },
  ));

test("a piped loop whose variable is read after it, and bytes, are not made a list", () =>
  expectSame(
    `{ for f in a b; do last=$f; echo "$f"; done; echo "last $last"; } | sort
     { cat a; cat b; } | gzip -n >both.gz; { printf x; echo y; } | sort`,
    { options, files: { a: Buffer.from([0xe9, 0x0d, 0x0a]), b: "no end" } },
  ));

test("a function that ends in `return $?`, or asks git a question, needs no helper", async () => {
  const { code } = await expectSame(
    `run() { sh -c "echo $1; exit $2"; return $?; }
     out=$(run a 0); run b 0 >/dev/null; run c 1 || echo "failed $out"
     name() { git config no.such; echo more; }; all=$(name); echo "$all"`,
    { options },
  );
  expect(code).not.toMatch(/^def (?!(my-)?run|name)/m);
});

test("a job shows the errors of its programs with no helper", async () => {
  const script = "sh -c 'echo out; echo err >&2; exit 1' && touch never || { echo failed; exit 1; } & wait";
  expect((await expectSame(script, { options })).code).not.toContain("def ");
});

test.each([
  ["before a program", "WAIT || true; sh -c 'echo after'"],
  ["in a loop", "for n in 1 2; do WAIT || true; done; echo after"],
  ["in a loop with a handler", "for n in 1 2; do WAIT || echo after; done"],
])("Ctrl-C ends the script at a tolerated program %s", async (_, script) => {
  const { code } = await translate(script.replace("WAIT", "sh -c 'echo started; exec sleep 20'"), options);
  const child = spawn(NU, ["-n", "-c", code], { detached: true, stdio: ["ignore", "pipe", "ignore"] });
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  await once(child.stdout, "data");
  process.kill(-child.pid, "SIGINT");
  const [status] = await once(child, "close");
  expect(output).not.toContain("after");
  expect(status).not.toBe(0);
});

test("a command line in a variable is run with no check that it is there", async () => {
  const { code } = await expectPlain([
    'line="sh -c true"; [ -d x ] && line="ls $HOME"; $line || echo failed',
  ]);
  expect(code).not.toContain("is-not-empty");
});

test("a piped function may return or continue before it writes", async () => {
  const { code } = await expectSame(
    `names() {
       if [ -z "$1" ]; then return; fi
       for f in "$1"/*; do
         if [ -f "$f" ]; then [ -s "$f" ] || continue; echo "$f"; wc -c "$f"; fi
       done
       ls "$1"
     }
     names d | sort -r; names "" | wc -l
     late() { echo one; [ -d d ] && return; ls; }; late | sort
     stops() { for f in d/*; do wc -c "$f"; break; done; ls; }; stops | sort`,
    { options, files: { "d/a": "", "d/b": "text\n" } },
  );
  expect(code).toMatch(/^def names .* -> list/m);
});

test("a captured function whose status only some callers check gives its output", async () => {
  const { code } = await expectSame(
    `set -e; up() { od -An -c "$1"; sort "$1" | sh -c cat; }; both="$(up a)=$(up a)"; echo "$both"`,
    { options, files: { a: "x\n" } },
  );
  expect(code).not.toContain("capture");
});

test("whether a program is installed takes one `which`", async () => {
  const { code } = await expectPlain([
    '[ -x "$(command -v sh)" ] && echo sh; [ ! -x "$(command -v absent)" ] && echo no; [ -z "$(which absent)" ] && echo none',
  ]);
  expect(code).not.toMatch(/test -x|get path/);
});

test("a function whose output is saved gives its lines", async () => {
  const { code } = await expectSame(
    `set -e; index() { echo "# $1"; ls d; for n in 1 2; do echo "$n"; done; }
     index new >out; index more >>out; cat out`,
    { options, files: { "d/a": "", out: "old\n" } },
  );
  expect(code).not.toContain("redirect");
});

test.each([
  ["no escape", "", false],
  ["an escape in a message", 'note "one\\ttwo $1"', true],
  ["a colour in a message", 'note "${BOLD}$1"', true],
])("`echo -e` of a message, in a script with %s", async (_, line, hasHelper) => {
  const script = `BOLD='\\033[1m'\nnote() {\n  echo -e "\${BOLD}> $1"\n}\nnote "got $1"\n${line}`;
  const { code } = await expectSame(script, { options, args: ["a"] });
  expect(code.includes("unescape")).toBe(hasHelper);
});

test("a command in a variable that may be unset is then no command", () =>
  expectSame('[ -d absent ] && check="sh -c false"; if $check; then echo fine; fi', { options }));
