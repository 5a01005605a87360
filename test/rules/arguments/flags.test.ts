import { expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";
import { runNu } from "../../support/nu.js";

const options = { structured: true };

const withGetopts = `#!/bin/bash
# Greet people.
set -eu
usage() {
  cat <<EOF
  -n COUNT             how many times (default: 1)
  -g, --greeting WORD  what to say
EOF
}
count=1
word=hello
verbose=false
colour=1
while getopts ":n:g:vhCo:V" opt; do
  case $opt in
    n) count=$OPTARG ;;
    g) word="$OPTARG" ;;
    v) verbose=true ;;
    C) colour=0 ;; # plain text
    o) OUT=$OPTARG ;;
    V) echo 1.0; exit 0 ;;
    h) usage; exit 0 ;;
    \\?) usage >&2; exit 2 ;;
  esac
done
shift $((OPTIND - 1))
for name in "$@"; do
  for ((i = 0; i < count; i++)); do echo "$word $name $colour \${OUT:-}"; done
done
if $verbose; then echo done; fi`;

const withShift = `target=staging
dry=0
level=info
files=()
show() { echo "$target $dry $level $tag \${files[*]}"; }
while [[ $# -gt 0 ]]; do
  key="$1"
  case $key in
    -t|--target) target="$2"; shift 2 ;;
    --target=*) target="\${1#*=}"; shift ;;
    --dry-run) dry=1; shift ;;
    --level) [ $# -ge 2 ] || exit 2; level=\${2,,}; echo "level set"; shift; shift ;;
    --tag) shift; tag=$1; shift ;;
    -*) echo "unknown $1" >&2; exit 1 ;;
    *) files+=("$1"); shift ;;
  esac
done
show
echo "$# left"`;

const inFunctions = `set -u
parse() {
  local OPTIND letter
  while getopts qo: letter; do case $letter in q) quiet=1 ;; o) output=$OPTARG ;; esac; done
  shift $((OPTIND - 1))
  first=\${1:-none}
}
show() { echo "$quiet $output $first $stamp"; }
main() {
  local quiet=0 output=out.txt
  local stamp=$(false)
  parse "$@"
  show
}
main "$@"`;

test.each([
  [inFunctions, []],
  [inFunctions, ["-q", "-o", "x", "a"]],
  [withGetopts, ["a"]],
  [withGetopts, ["-vC", "-n", "2", "-g", "007", "-o", "x y", "--", "-a", "b"]],
  [withGetopts, ["-V", "a"]],
  [withShift, []],
  [withShift, ["a", "--target=prod", "--dry-run", "b c", "--level", "WARN", "--tag", "1.50"]],
])("a typed main does what the loop did (%#)", async (script, args) => {
  expect((await expectSame(script, { args, options })).code).toMatch(/^def main \[/m);
});

test("a variable that is frozen for a closure stays so", async () => {
  const script = `${withShift}\nn=1; for i in 1 2; do n=$((n + i)); done\nsh -c 'echo "$0"' "$n" || echo "$n"; (cd /; echo "$n")`;
  expect((await expectSame(script, { options })).code).toContain("let n = $n");
});

test("the help has the script's summary, descriptions, types and defaults", async () => {
  const { stdout } = runNu((await translate(withGetopts, options)).code, { args: ["--help"] });
  expect(stdout).toMatch(/^Greet people\./);
  expect(stdout).toContain("-n, --count <int>: how many times (default: 1)\n");
  expect(stdout).toContain("-g, --greeting <string>: what to say (default: 'hello')\n");
  expect(stdout).toContain("-C, --no-colour: plain text\n");
});

const loop = (clauses) => `while [ $# -gt 0 ]; do case $1 in ${clauses} esac; shift; done`;

test.each([
  [loop("-v) n=$((n + 1));;"), "several times"],
  [loop('-I) dirs+=("$2"); shift;;'), "several times"],
  [loop("--size) w=$2; h=$3; shift 2;;"), "more than its value"],
  [loop("-a) a=1;; -b) b=$a;;"), "options before it"],
  [loop("--env) e=$2; shift;;"), "cannot have a flag --env"],
  [loop("-a) a=1;; -name) b=1;;"), "cannot be a Nushell flag"],
  [`[ "$1" = x ] && exit\n${loop("-a) a=1;;")}`, "read before it"],
  ['while getopts a o; do case $o in a) a=1;; esac; done\necho "$1 $OPTIND"', "counted by OPTIND"],
  [`f() { ${loop("-a) a=1;;")}; }; f "$@"; f "$@"`, "called once"],
  [`f() { ${loop("-a) a=1;;")}; }; f "$@"; echo "$1"`, "read again"],
  [`a=0; f() { local a; ${loop("-a) a=1;;")}; }; f "$@"; echo $a`, "used elsewhere"],
])("%s stays a loop", async (script, reason) => {
  const { code, diagnostics } = await translate(script, options);
  expect(code).toContain("def --wrapped main");
  expect(diagnostics).toContainEqual(expect.objectContaining({ message: expect.stringContaining(reason) }));
});

test.each([
  [loop("-q|--quiet|--silent) q=1;;"), "--silent is now --quiet"],
  [loop("-q) level=0;; -v) level=2;;"), "several options set level"],
])("%s warns", async (script, message) => {
  expect((await translate(script, options)).diagnostics).toMatchObject([
    { severity: "warning", message: expect.stringContaining(message) },
  ]);
});

test("without --structured, the script keeps its own parsing", async () => {
  expect((await translate(withGetopts)).code).toContain("| getopts ");
});
