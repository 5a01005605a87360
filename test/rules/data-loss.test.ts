/** Scripts in which a small difference would remove or damage what bash keeps. */
import { describe, it } from "vitest";
import { expectSame } from "../support/behaviour.js";

const files = {
  "a.txt": "one\ntwo\n",
  "b.txt": "three\n",
  blank: "",
  "take[1]/x.log": "bracket\n",
  "take1/x.log": "plain\n",
  "logs/old.log": "old\n",
  "void/": "",
};
const lines = (...commands) => commands.map((command) => `${command}\n`).join("");
const idiomatic = { files, options: { idiomatic: true } };

describe("globs and searches in the idiomatic style", () => {
  it.each([
    'rm "$1"/*.log',
    'rm -f "$1"/x*',
    'for file in "$1"/*; do mv "$file" void; done',
    'ls "$1"/*.log | xargs rm',
  ])("takes a bracket in a folder's name as text in %s", async (command) => {
    await expectSame(lines(command), { ...idiomatic, args: ["take[1]"] });
  });

  it("does not take a file for a folder that holds it", async () => {
    const script = lines(
      'for file in "$1"/*; do [ -e "$file" ] || continue; rm "$file"; done',
      'rm -f "$1"/*',
    );
    await expectSame(script, { ...idiomatic, args: ["a.txt"] });
  });

  it("goes on after `rm -f` with a glob that matches nothing", async () => {
    const script = lines('rm -f "$1"/*.log', 'rm -rf "$1"/*', "rm -f void/*/*.gz", "echo done");
    await expectSame(script, { ...idiomatic, args: ["void"] });
  });

  it("does not search a start path that is a link", async () => {
    const script = lines(
      "ln -s logs current",
      "find current -name '*.log' -delete",
      "find current -name '*.log' | xargs rm -f",
      "rm current",
    );
    await expectSame(script, idiomatic);
  });

  it("goes on to the next path when a program fails as find's test", async () => {
    await expectSame(
      lines(String.raw`find . -name a.txt -exec gzip -qt {} \; -delete`, "echo done"),
      idiomatic,
    );
  });
});

describe("failures that the script expects, in the idiomatic style", () => {
  it("still works on the other operands", async () => {
    const script = lines(
      "cat missing a.txt b.txt > both 2>/dev/null",
      "head -qn1 missing a.txt 2>/dev/null",
      "sed -i s/one/1/ missing a.txt || true",
      "touch missing/x made || true",
      "cp missing a.txt void || true",
      "mv missing b.txt void || echo some stayed",
      "rm -r missing logs || true",
    );
    await expectSame(script, idiomatic);
  });

  it("keeps what a program printed before it failed", async () => {
    const script = lines(
      "found=$(ls logs/* void/* 2>/dev/null)",
      '[ -n "$found" ] || rm -r logs',
      "sizes=$(stat -c %s a.txt missing || true)",
      "why=$(gzip -t a.txt 2>&1 || true)",
      "both=$(gzip -t a.txt 2>&1 || echo bad)",
      'echo "$found|$sizes|${why##*: }|${both##*: }"',
    );
    await expectSame(script, idiomatic);
  });

  it.each([
    'tool="$(which no-such-tool)" || exit 1',
    "set -e; tool=$(which no-such-tool)",
    "set -e; find missing -type f",
    "tool=$(realpath missing/x) || exit 1",
    "tool=$(readlink a.txt) || exit 1",
    "find missing -name '*.log' -exec gzip {} + || exit 1",
  ])("stops at %s", async (command) => {
    await expectSame(lines(command, 'rm a.txt; echo "$tool"'), idiomatic);
  });

  it("leaves an empty file empty in `sed -i`", async () => {
    await expectSame(lines("sed -i /one/d blank a.txt", "sed -i 's/^/# /' blank b.txt"), idiomatic);
  });
});

describe.each([{ idiomatic: false }, { idiomatic: true }])("with %o", (options) => {
  it("sees any stage fail under pipefail when the last writes to a file", async () => {
    const script = lines(
      "set -o pipefail",
      "gzip -dc missing | gzip -n > dump.gz && rm a.txt || echo kept",
      "gzip -dc missing | od >> dump.txt 2>&1 || echo append",
      "gzip -dc missing | od > /dev/null || echo first",
      "gzip -nc a.txt | tar tf - > /dev/null || echo last",
      "gzip -nc a.txt | gzip -d > copy.json",
      "set -e",
      "gzip -dc missing | gzip -n > dump.gz",
      "rm b.txt",
    );
    await expectSame(script, { files, options });
  });

  it("captures the messages of a function that also returns a value", async () => {
    const script = lines(
      "five() { echo working >&2; echo 5; }",
      "both() { echo first; five; }",
      'plain=$(five); merged=$(five 2>&1); nested=$(both 2>&1); echo "$plain|$merged|$nested"',
      "five 2>&1 | wc -l",
    );
    await expectSame(script, { options });
  });

  it("gives a function its input wherever a program may read it", async () => {
    const script = lines(
      'flag=-r; [ -d void ] || flag=-n; ordered() { sort "$flag"; }; seq 2 | ordered',
      "sense=-v; [ -d void ] || sense=-i; picked() { grep $sense 1; }; seq 2 | picked",
      'shown() { cat "${1:-/dev/stdin}"; }; echo piped | shown; shown b.txt',
      'counted() { wc -l "${1:--}"; }; seq 3 | counted; counted b.txt',
      "copied() { cp /dev/stdin copy; }; echo text | copied",
      "encoded() { base64 --wrap 0; }; echo text | encoded",
      "asked() { rm -i blank 2>/dev/null; }; echo y | asked",
    );
    await expectSame(script, { files, options, stdin: "the script's own\n" });
  });
});
