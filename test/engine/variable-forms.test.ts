import { expect, test } from "vitest";
import { translate } from "../../src/index.js";

// test/rules/language/lets.txt and sharing.txt run such scripts. These check how they read.
test.each([
  ["f() { local rc=$?; exit $rc; }; trap f EXIT; make", "def f [rc: int]"],
  ['a() { i=$(date); }; b() { for i in 1 2; do echo $i; done; }; c() { a; echo "$i"; }; c; b', "for i in"],
  ['all=0; if [ "$1" = -a ]; then all=1; shift; fi; [ $all = 1 ] && ls "$@"', 'let all = $args.0? == "-a"'],
  ['s=""; for w in "$@"; do s="$s<$w>"; done; echo "$s"', 'let s = $args | each {|w| $"<($w)>" } | str join'],
  ['s=x; while read -r w; do s="$s<$w>"; echo "$s"; done', '$s += $"<($w)>"'],
  ["die() { exit 2; }; if [ -d a ]; then k=a; elif [ -d b ]; then k=b; else die; fi; echo $k", "let k = if"],
  ['f() { local r="p/$1"; if [ -d a ]; then r=q; fi; echo "$r"; }; f "$1"', "let r = if"],
  ['git checkout "$1"; git merge "$1"', 'let branch = $args.0? | default ""'],
  ['fail() { exit "${1-1}"; }; [ -d a ] || fail; fail 2', "def fail [code: int = 1]"],
  ['t=gzip; me=$(date); u() { echo "$me"; }; [ "$1" = -j ] && t=xz && u; echo $t', 'mut t = "gzip"'],
  ["if [ -d a ]; then D=1; export D; fi; make", '$env.D = "1"'],
  ['while [ $# -gt 0 ]; do f=$1; shift; wc -l -- "$f"; done', "for f in $args"],
])("`%s` has `%s`", async (script, expected) => {
  expect((await translate(script)).code).toContain(expected);
});

test.each([
  [
    'mode=$1; [ "$mode" = fast ] && echo quick; for a in "$@"; do case $a in -v) echo loud;; esac; done',
    "as-given",
  ],
  ['saved=$IFS; IFS=,; set -- $1; IFS=$saved; echo "$2"', "saved"],
  [
    'while [ $# -gt 0 ]; do case $1 in -l) libs=yes;; esac; shift; done; [ "$libs" = yes ] && echo l',
    "$env.libs",
  ],
])("`%s` needs no `%s`", async (script, unwanted) => {
  expect((await translate(`#!/bin/bash\n${script}`)).code).not.toContain(unwanted);
});
