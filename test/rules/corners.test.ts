import { expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { expectSame, runIn } from "../support/behaviour.js";
import { NU } from "../support/nu.js";

const NOISY = "sh -c 'echo out; echo err >&2; exit 2'";
const scenario = { args: ["first", "two words"], files: { in: "one 1\ntwo 2\n" } };

test.each([
  [
    "an exit trap sees the status of a function's exit",
    `stop() { exit 4; }; trap 'echo "left $?"' EXIT; stop`,
  ],
  [
    "an exit trap sees what a read loop left",
    `trap 'echo "<$word>"' EXIT; while read -r word; do :; done < in`,
  ],
  ["an exit trap sees success after a program", `trap 'echo "left $?"' EXIT; env printf 'a\\n\\n'`],
  ["an exit trap sees an exit that a subshell also uses", `f() { exit 4; }; trap 'echo $?' EXIT; (f); f`],
  ["a quoted tilde is a name", `echo a > '~'; cat '~'; cp '~' '~b'; rm '~'`],
  [
    "a function's errors alone are captured",
    `f() { echo out; echo err >&2; }; said=$(f 2>&1 > /dev/null); echo "<$said>"`,
  ],
  ["a calculated status wraps around", `f() { local n=$(($# + 298)); return $n; }; f "$@"; echo $?`],
  ["a program's errors are captured", `said=$(${NOISY} 2>&1); echo "<$said>"`],
  ["a program's errors are captured with its status", `said=$(${NOISY} 2>&1); echo "$? <$said>"`],
  ["a program's errors alone are captured", `said=$(${NOISY} 2>&1 > /dev/null); echo "$? <$said>"`],
  ["a program's errors are read in a loop", `while read -r line; do echo "<$line>"; done < <(${NOISY} 2>&1)`],
  [
    "pipefail sees a program whose errors are piped",
    `set -eo pipefail; said=$(${NOISY} 2>&1 | sort); echo no`,
  ],
  ["a fed program's errors are piped", `f() { ${NOISY} 2>&1; }; echo a | f | sort; f > /dev/null`],
  ["a group's errors leave its inner pipe alone", `(${NOISY} | grep out) 2>&1 | sort`],
  [
    "a function's errors leave its captures alone",
    `f() { said=$(${NOISY}); echo "<$said>"; }; f 2>&1 | sort`,
  ],
  ["pipefail sees a program before grep", `set -eo pipefail; ${NOISY} | grep out | sort; echo no`],
  ["getopts works under set -u", `set -u; while getopts ab: letter -a -b c; do echo "$letter"; done`],
  ["a missing program ends only its subshell", `set -e; (no-such-program; exit 0) | cat; echo on`],
  ["an unread stage may fail", `${NOISY} 2>/dev/null | echo a`],
  ["a script can run itself", `[ $# = 0 ] && echo again && exit; chmod +x "$0"; "$0"`],
  [
    "several commands are looked up",
    `has() { command -v "$@" > /dev/null; }; has no-such sh && ! has no-such`,
  ],
  [
    "pipefail sees a program before a loop",
    `set -eo pipefail; ${NOISY} | while read -r l; do echo "$l"; done; echo no`,
  ],
  ["pipefail sees a program before a count", `set -eo pipefail; ${NOISY} | wc -l; echo no`],
  [
    "merged errors stay out of an inner capture",
    `g() { echo a; echo b >&2; echo c; env true; }; f() { x=$(g); echo "<$x>"; }; f > log 2>&1`,
  ],
  [
    "a function's argument is read before its file is emptied",
    `f() { echo "$1"; echo b; }; f "$(cat in)" > in`,
  ],
  ["a program's argument is read before its file is emptied", `env echo "$(cat in)" more > in`],
  ["a failure just before `return` counts", `set -e; f() { ${NOISY} 2>&1; return 0; }; f; echo no`],
  ["a program is heard after a guarded test", `if grep -q one in; then env echo found; fi; echo end`],
  [
    "a program is heard after a guarded status",
    `n=0; for i in 1 2; do n=$((n + 1)); env echo $n; s=$?; env echo $s; done`,
  ],
  [
    "an argument's assignment outlasts its command",
    `f() { echo "$1"; }; n=0; f $((n++)); f $((n++)) > out; A=1 env echo $((n++)); echo $n`,
  ],
  ["exec keeps the process", `exec sh -c '[ $$ = $0 ] && echo same "$@"' $$ --help '*' '~'`],
  ["exec without words does nothing", `set --; exec "$@"; echo on`],
  ["a command that cannot fail needs no certain set -e", `[ -n "$1" ] && set -e; echo on`],
  ["a stage's words may read its input", `set -o pipefail; grep o in | echo -e "<$(sort)>"`],
  [
    "a piped function with a status is captured",
    `f() { sort; [ -n "$1" ]; }; echo a | f x || exit; echo "<$(echo b | f x)>"`,
  ],
  ["asking for a version reads no input", `f() { v=$(sort --version); sort; }; echo a | f; f < in`],
  ["a status passes through two functions", `f() { return 2; }; g() { f; }; all=("<$(g)>"); echo $?`],
  [
    "a substitution sets $? within its command",
    `false; echo "$(true) $?"; echo "$? $(env false) $?"; false; x="$(:) $?"; echo "$x"`,
  ],
  ["a local PATH reaches programs", `f() { local PATH=$PATH:/x; sh -c 'echo "\${PATH##*:}"'; }; f`],
  ["a computed command may be `command`", `try() { "$@"; }; try command echo a`],
  ["pipefail sees a group fail", `set -o pipefail; { echo a; [ -z "$1" ]; } | sort; echo $?`],
  ["a failing function's output is still piped", `set -eo pipefail; f() { echo a; env false; }; f | tee log`],
  ["a stage keeps its assignments", `n=0; echo $((n++)) | cat; echo $n`],
])("%s", (_, script) => expectSame(script, scenario));

test.each([
  [`env printf '<%s>' \${2:+-j "$2"}`, '["-j" '],
  [`up=$(cd "$(dirname "$0")/.." && pwd); [ "$up/" != "$PWD/" ] && echo other`, "$env.FILE_PWD"],
  [`f() { local who=\${1:-you}; echo "$who"; }; f; f me`, "def f [who: "],
  [`echo "\${1:?}" "\${3:?give three}"`, "or-exit '3: give three'"],
  [`if [[ $BASH_SOURCE == "$0" ]]; then echo run; fi`, /^print "run"/],
  [`if [ -z \${NONE+set} ]; then echo unset; fi`, "$env.NONE? == null"],
  [`{ echo a; echo b; } > out`, "a\nb\n"],
  [`n=0; f() { n=$((n + 1)); }; f; echo $n`, "$env.vars = {}"],
  [`while read -r line; do echo "<$line>"; done < <(sh -c 'echo a; echo; exit 1')`, "| lines"],
])("%s reads plainly", async (script, expected) => {
  expect((await expectSame(script, scenario)).code).toMatch(expected);
});

test("a name with a sign is a number", () =>
  expectSame('for text in "$@"; do echo $((text)); done', { args: ["x", "-y", "--z"], warns: true }));

test("the output of code that is made at run time can be captured", () =>
  expectSame('said=$(eval "$1"); echo "<$said>"', { args: ["echo a; echo b"], warns: true }));

test("a file that is sourced at run time knows its path and arguments, and can return", async () => {
  const files = { "etc/conf": 'where=${BASH_SOURCE%/*} mode=$1\n[ -n "$mode" ] && return\nmode=none\n' };
  await expectSame('conf=$(ls -d etc/c*); . "$conf" fast; echo "$where $mode"', { files });
});

test("a file that is sourced at run time can change the folder", async () => {
  await expectSame('conf=$(ls -d etc/c*); . "$conf"; ls', { files: { "etc/conf": "cd etc\n" } });
});

test("`read` finds the end of a file that is standard input", async () => {
  const { code } = await translate('for try in 1 2 3 4; do read -r line; echo "$? $line"; done');
  const fromFile = ["bash", "-c", '"$@" < in', "bash", NU, "-n"];
  expect(runIn(fromFile, code, scenario).seen.stdout).toBe("0 one 1\n0 two 2\n1 \n1 \n");
});

test("`set -x` shows programs as bash does, until `set +x`", async () => {
  const script = `set -x; env true "$2" '' x 2>/dev/null; set +x; env true`;
  const { code } = await translate(script);
  expect(runIn([NU, "-n"], code, scenario).stderr).toBe("+ env true 'two words' '' x\n");
});

test("a pipeline that lists its folder finds its own output file", async () => {
  const { code } = await translate("find . -type f | sort > list; ls | grep -c . >> count; cat list count");
  expect(runIn([NU, "-n"], code, scenario).seen.stdout).toBe("./in\n./list\n3\n");
});

test("an unquoted value of several lines is one command for eval", () =>
  expectSame('eval $1 c; echo "<$(eval $1)>"', { args: ["echo a\nb"], warns: true }));

test("a command that runs in bash knows the path of a script that reads itself", () =>
  expectSame('#!/bin/bash\n# Usage: none\nsed -n 2p < "$0" >&$(($# + 1))', { warns: true }));

test("PWD can be unset", () => expectSame("unset PWD; cd /; pwd"));
