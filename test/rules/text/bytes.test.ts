import { describe, expect, it } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";
import { rounds } from "../../support/random.js";
import { lacks } from "../../support/tools.js";
import { byteCommands } from "./byte-generators.js";

const latin = Buffer.from("# caf\xe9 noir\nport=1\nname=Jos\xe9 \xc3\xa9\nlast=2\n", "latin1");
const files = { latin, marked: "\ufeffa,b\n", cut: Buffer.from("ends in \xe9", "latin1") };

describe.skipIf(lacks("gzip") || lacks("gawk"))("against bash, on seeded data that is not UTF-8", () => {
  it.each(["binary", "edits", "variables", "searches"])("%s", async (kind) => {
    for (let seed = 0; seed < rounds(1); seed++) {
      const generate = byteCommands(seed);
      const commands = Array.from({ length: 24 }, (_, index) => `echo '#${index}'\n${generate[kind](index)}`);
      await expectSame([generate.functions, ...commands, "true"].join("\n"), {
        files: generate.files(),
        native: kind === "searches",
      });
    }
  });
});

describe.skipIf(lacks("gzip"))("bytes that are not UTF-8", () => {
  it("stay in a file that is edited in place, without the tool", () =>
    expectSame(
      "sed -i s/port=1/port=2/ latin; sed -i s/in/on/ cut; sed -i s/a/b/ marked; sort -o s.txt latin",
      {
        files,
        native: true,
      },
    ));

  it("pass through the script's own input", async () => {
    await expectSame('read -r first; read -r second; echo "$second"; cat > rest.json', { stdin: latin });
    await expectSame('while read -r line; do echo "> $line"; done > out', { stdin: latin, native: true });
  });

  it("can be written by printf, held in a variable and printed", () =>
    expectSame(
      String.raw`c=$(printf '\351'); echo "caf$c" > out; echo "x$c"; printf %s "$c" | wc -c
      mark='\xef\xbb\xbf'; printf "$mark" >> out; for n in 65 200; do printf "\\$(printf %03o $n)"; done
      ` + 'decode() { printf %b "${1//%/\\\\x}"; }; decode caf%E9%20',
    ));

  it("reach standard error as they are", () =>
    expectSame("gzip -nc latin >&2 2>/dev/null; { gzip -nc latin >&2; } 2> out", { files }));

  it("keep a program's failure where its output is captured for a file", () =>
    expectSame('set -e; x=$(cat latin); echo "$x" > a; y=$(gunzip < latin 2>/dev/null); echo "$y" > b', {
      files,
    }));

  it("compare equal where one side is also stored", () =>
    expectSame('while read -r line; do grep -aqF "$line" latin || echo "$line" >> missing; done < latin', {
      files,
    }));

  it("reach a function that other callers give no input", () =>
    expectSame('pack() { gzip -n; }; x=$(cat latin); echo "$x" | pack > a; pack > b', { files }));

  it("reach a filter that stays external inside a group or function", () =>
    expectSame("top() { head -n 1 > a; }; cat latin | top; { echo x; cut -d = -f 2; } < latin > b", {
      files,
    }));

  it("are made before the next stage changes its folder", () =>
    expectSame("gzip -nc latin | (cd sub && gunzip > copy)", { files: { ...files, "sub/": "" } }));

  it("can be put in a variable by printf -v, and in a file by sed -i", () =>
    expectSame(String.raw`printf -v c '\351'; sed -i "s/port/p$c/" latin`, { files }));

  it("draw a warning where they become a program's argument", async () => {
    const { diagnostics } = await translate(`c=$(printf '\\377')\necho "$c" > out\ngit commit -m "a$c"`);
    expect(diagnostics.filter(({ severity }) => severity === "warning")).toMatchObject([
      { message: expect.stringContaining("not UTF-8"), span: { start: { line: 3 } } },
    ]);
  });
});

it("leaves a byte-order mark in the text", () =>
  expectSame('x=$(cat marked); echo "$x"; tr a b < marked; sed s/a/b/ marked', { files, native: true }));

it.each([
  "grep -v '^#' log | sort | uniq -c",
  'while read -r line; do echo "$line"; done < log',
  'echo "$(git describe)" > version',
  'read -r name; echo "$name" > greeting',
  "grep -c error log > count; grep error log | wc -l > count",
  "seq 5 | sort -r > numbers; sort log > /dev/stderr",
])("adds nothing where no foreign text is stored: %s", async (script) => {
  const { code } = await translate(script);
  expect(code).not.toMatch(/restore-bytes|\^(grep|sort|uniq)/);
});
