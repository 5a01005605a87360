import { expect, test } from "vitest";
import { forEachCommand, forEachWordPart, walk } from "../../src/syntax/bash/walk.js";
import { parser } from "./show.js";

test("each expansion is visited once, wherever it stands", () => {
  const source = `x[$a]=($b [$c]=$d) <$e; local y=$f {$g,z}
    case $h in $i) for z in $j; do [[ ! $k = $l && -n $m ]]; done; esac
    f() (( y[$n] = $o ? -$p : 1 )); for (($q;;)); do : <($r) \${s[$t]/$u/$v} <<E; done\n$w\nE`;
  let names = "";
  forEachWordPart(parser.parse(source), (part) => void (names += part.name ?? ""));
  expect(names).toBe("abcdefghijklmnopqrstuvw");
});

test("false skips a node's children", () => {
  const kinds = [];
  forEachCommand(parser.parse("f() { a; }; (b)"), ({ kind }) => kinds.push(kind) && kind !== "function");
  expect(kinds).toEqual(["function", "subshell", "simple"]);
});

test("tests and calculations of the same kind are told apart", () => {
  const seen = [];
  walk(parser.parse("[[ -n a && b = c ]]; ((-1 + 2))"), (node, type) => {
    if (node.operator) seen.push(`${type} ${node.operator}`);
  });
  expect(seen).toEqual(["test -n", "test =", "arithmetic +", "arithmetic -"]);
});
