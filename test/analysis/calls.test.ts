import { describe, expect, test } from "vitest";
import { analyse } from "../../src/analysis/analyse.js";
import { Sources } from "../../src/model/sources.js";
import { withParser } from "../../src/syntax/bash/parse.js";
import { expectSame } from "../support/behaviour.js";

const definitions = (code, name) => code.match(new RegExp(`^def (--\\w+ )*${name}\\S* \\[`, "gm")) ?? [];
const passesOver = (text) =>
  withParser(
    (parser) =>
      analyse(new Sources({ body: parser.parse(text).body, text }, parser, {}), { isTool: () => false })
        .passes,
  );

describe("copies of a function", () => {
  test("arguments that are only data share one def, although it has an eval", async () => {
    const { code } = await expectSame(
      'greet() { eval "mark=hello"; echo "$mark $1"; }\ngreet ant; greet bee; greet cat',
    );
    expect(definitions(code, "greet")).toHaveLength(1);
  });

  test("only the argument that names a variable makes a copy", async () => {
    const { code } = await expectSame(
      'store() { eval "$1=\\$2"; }\nstore left 1; store left 2; store right 3; echo "$left $right"',
    );
    expect(definitions(code, "store")).toHaveLength(2);
  });
});

describe("computed calls", () => {
  const verbs = ["add", "drop", "list", "move", "show"];
  const script = [
    ...verbs.map((verb) => `do_${verb}() { echo "${verb} $*"; }`),
    "unrelated() { echo no; }; unrelated",
    '"do_$1" first',
    '"do_$2" second',
  ].join("\n");

  test("share one dispatcher, over the names that fit", async () => {
    const { code } = await expectSame(script, { args: ["move", "add"] });
    expect(definitions(code, "call-function")).toHaveLength(1);
    expect(code.match(/"do_move" =>/g)).toHaveLength(1);
    expect(code).not.toContain('"unrelated"');
    expect(code).not.toMatch(/^const /m);
  });

  test("a setting that may name a function is not taken for a builtin", async () => {
    const { code } = await expectSame(
      [
        'loud() { echo "$@!"; }',
        'say() { ${SPEAKER:-echo} "$@"; }',
        'say "type" "$1"; SPEAKER=loud; say cd "$1"',
      ].join("\n"),
      { args: ["-x"] },
    );
    expect(code).not.toContain('"cd" =>');
  });

  test("a builtin that is passed as an argument still runs in the shell", async () => {
    await expectSame('run() { "$@"; }\nmkdir inner; run cd inner; run touch here');
  });

  test("as a stage whose errors go to a file, it can still name that file when it fails", async () => {
    await expectSame(
      [
        'tag() { while read -r line; do echo "<$line>"; done; [ -n "$1" ] || exit 3; }',
        'fetch() { cd .; reply=$(${GETTER:-echo} "$1" 2>"${LOG:-log}" | tag a); echo "$? $reply"; }',
        "fetch page",
      ].join("\n"),
    );
  });
});

test("a missing input of a function that cannot exit fails that call alone", async () => {
  await expectSame(
    [
      "last() { tail -c 2; }",
      'check() { [ -n "$1" ] || exit 4; end=$(last <"$1"); echo "[$end]"; }',
      'echo ab >present; echo "$(check present) $(check absent) $(check)"',
    ].join("\n"),
  );
});

describe("what a deep function reads is not captured along every chain of calls", () => {
  const levels = (count) =>
    Array.from(
      { length: count },
      (_, at) => `f${at}() { if [ -n "$1" ]; then f${at + 1} "$1"; else f${at + 1} none; fi; }`,
    );
  const reading = (count) =>
    ["LABEL=fixed", ...levels(count), `f${count}() { echo "$LABEL $1"; }`, 'f0 "$1"'].join("\n");

  test("a constant stays one where the chains are few", async () => {
    expect((await expectSame(reading(5))).code).toContain("const LABEL");
  });

  test("and lives in $env where they are many", async () => {
    expect((await expectSame(reading(18))).code).toContain("$env.vars.LABEL");
  });
});

describe("the analysis ends", () => {
  test.each([
    ['grow() { text="x$text"; [ ${#text} -gt 40 ] || grow; }; grow; echo "$text"'],
    ['a() { [ "$1" = xxx ] || b "x$1"; echo "$1"; }; b() { a "$1"; }; a ""'],
    ['n=; until [ "$n" = 111111 ]; do n=1$n; eval "v=\\$n"; done; echo "$v"'],
  ])("where values keep growing: %s", async (script) => {
    await expectSame(script);
  });

  test("after passes in proportion to the number of functions", async () => {
    const chain = (length) =>
      [
        ...Array.from({ length }, (_, at) => `f${at}() { shared="$shared$1"; f${at + 1} "${at}$1"; }`),
        `f${length}() { echo "$shared"; }; f0 "$1"; f0 again`,
      ].join("\n");
    expect(await passesOver(chain(200))).toBeLessThan(6 * (await passesOver(chain(50))));
  });
});
