import { expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";

const options = { idiomatic: true };

const COUNTED = `[ $# -eq 0 ] && { echo usage; exit 0; }
depth=3
while getopts d:q o; do case $o in d) depth=$OPTARG ;; q) hush=1 ;; esac; done
shift $((OPTIND - 1))
echo "$depth $hush [$1] $#"`;

const UNSHIFTED = `while getopts p:V o; do
  case $o in
    p) [ $# -ne 3 ] && echo "two paths, please"; mode=pack ;;
    V) echo 1.0; exit ;;
  esac
done
echo "$mode $# [$2] [$3]"`;

const GETOPT = `tidy=$(getopt -o t:f --long to:,force -- "$@")
if [ $? != 0 ]; then exit 2; fi
eval set -- "$tidy"
while true; do
  case $1 in
    -t | --to) target=$2; shift 2 ;;
    -f | --force) FORCE=true; shift ;;
    --) shift; break ;;
    *) echo "internal error"; exit 1 ;;
  esac
done
echo "$target $FORCE $*"`;

test.each([
  ["no argument, where they are counted first", COUNTED, []],
  ["only an option, where they are counted first", COUNTED, ["-d", "3"]],
  ["options and an operand, where they are counted first", COUNTED, ["-q", "x"]],
  ["options that stay among the arguments", UNSHIFTED, ["-p", "from", "to"]],
  ["a clause that counts the arguments", UNSHIFTED, ["-p", "from"]],
  ["the `getopt` program", GETOPT, ["a", "--to", "b c", "-f", "d"]],
  [
    "letters in a variable, and two names that differ in case",
    'spec="sS:"\nwhile getopts "$spec" o; do case $o in s) size=1 ;; S) SIZE=$OPTARG ;; esac; done; echo "$size $SIZE"',
    ["-s", "-S", "9"],
  ],
  [
    "a variable of its flag's name, after a trap",
    'trap "echo bye" EXIT; all=0; while getopts a o; do case $o in a) all=1 ;; esac; done; echo $((all + 1))',
    ["-a"],
  ],
  [
    "a switch that adds to a list",
    'extra=(); while getopts a o; do case $o in a) extra+=(-x y) ;; esac; done; echo "${extra[@]}"',
    ["-a"],
  ],
])("`main` has flags for %s", async (_, script, args) => {
  const { code } = await expectSame(script, { options, args });
  expect(code).toMatch(/^def main \[[^\]]*-/m);
  expect(code).not.toMatch(/^def (?!main)/m);
});

test("digits are flags, and a clause knows which one it has", async () => {
  const script =
    'level=-6; while getopts 123 o; do case $o in [1-3]) level="-$o" ;; esac; done; echo "level $level"';
  const { code } = await expectSame(script, { options, args: ["-2"], warns: true });
  expect(code).toContain("--two (-2)");
});

test("a flag has its whole name, and is read with no copy", async () => {
  const { code } = await translate(
    "ALL=false; while [ $# -gt 0 ]; do case $1 in --a | --al | --all) ALL=true ;; esac; shift; done; $ALL && echo all",
    options,
  );
  expect(code).toMatch(/def main \[[^\]]*--all\b/);
  expect(code).not.toContain("let ALL");
});

test("a level that grows with each switch keeps its loop", () =>
  expectSame('n=0; while getopts v o; do case $o in v) n=$((n + 1)) ;; esac; done; echo "$n"', {
    options,
    args: ["-v", "-v"],
  }));

test("a clause that does more with `$#` than check for a value keeps its loop", () =>
  expectSame(
    `while [ $# -gt 0 ]; do case $1 in
       -q) hush=1 ;;
       *) if [ $# -eq 1 ]; then last=$1; else first=$1; fi ;;
     esac; shift; done; echo "$hush $first $last"`,
    { options, args: ["-q", "a", "b"] },
  ));
