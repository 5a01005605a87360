import { describe, expect, it } from "vitest";
import { translate } from "../../../src/index.js";
import { translateTraced } from "../../../src/library/translate.js";
import { expectSame, runIn } from "../../support/behaviour.js";
import { NU } from "../../support/nu.js";
import { expectPlain } from "../../support/plain.js";

const options = { idiomatic: true };
const files = {
  "a.log": "one\n",
  ".hidden.log": "",
  "Two Words.LOG": "two\nlines\n",
  "b[1].txt": "x".repeat(2000),
  "src/main.c": "int main;\n",
  "src/main.h": "int;\n",
  "src/deep/old.log": "old\n",
  "src/deep/empty/inner/": "",
  "vendor/lib/x.c": "x\n",
};
const codeOf = async (script, more = {}) => (await translate(script, { ...options, ...more })).code;

describe("find", () => {
  it("lists the same paths, spelled the same way", async () => {
    const searches = [
      ...[".", "./", "src", "src/", "./src", '"$PWD"'].flatMap((root) =>
        ["", "-type d", "-name '*.c'", "-maxdepth 1", "-mindepth 2 -type f"].map(
          (tests) => `${root} ${tests}`,
        ),
      ),
      ...[". -mmin -60", "src -mmin -60 -type d", ". -size +2 -type f", ". -empty", ". -iname '*.log'"],
      ...[
        ". -name '*.none'",
        ". -name '.*'",
        "src -name src",
        "src vendor -name '*.c'",
        ". -maxdepth 2 -name '*.?'",
      ],
      ...[
        String.raw`. \( -name '*.c' -o -name '*.h' \)`,
        ". ! -name '*.log'",
        ". -type f -not -path './src/*'",
      ],
      ...[
        ". -name vendor -prune -o -type f -print",
        ". -path ./src/deep -prune -o -print",
        ". -regex '.*/m.*'",
      ],
      String.raw`. -type f -printf '%f %s\n'`,
      '"$dir" -type d',
      '"$dir" -name "*.$ending"',
    ];
    const commands = [
      "dir=$(echo src | rev | rev) ending=$(echo c | rev)",
      ...searches.map((words) => `find ${words} | sort`),
    ];
    await expectPlain(commands, { files, native: true });
  });

  it("deletes and runs commands", () =>
    expectPlain(
      [
        String.raw`find . -name '*.h' -exec cp {} {}.bak \;`,
        "find . -name '*.c' -exec cat {} + | sort",
        "find . -name '*.none' -exec ls {} +",
        String.raw`find src -type f -exec basename {} \; | sort`,
        "find . -iname '*.log' -print0 | xargs -0 rm",
        "find . -name '*.none' | xargs rm -f",
        "find . -type d -empty -delete",
        "find vendor -delete",
      ],
      { files },
    ));

  it("deletes nothing through a link", () =>
    expectPlain(["ln -s ../vendor src/link", "find src -name '*.c' -delete"], { files }));

  it("does not search the current folder for an empty start path", async () => {
    await expectSame('find "$1" -name "*.log" -delete', { options, files, args: [""] });
    await expectSame('find "$1" -name "*.log" | xargs rm -f', { options, files, args: [""] });
  });
});

describe("xargs", () => {
  it("spreads, groups and loops", () =>
    expectPlain(
      [
        String.raw`printf 'a  b\n\n c\n' | xargs`,
        "seq 5 | xargs -n 2",
        "echo x y | xargs touch",
        String.raw`printf 'p q\n  r\n' | xargs -I {} mkdir -p made/{}`,
        "ls src | xargs -n 1 echo in",
        "echo a.log src/main.c | xargs cat | wc -l",
        "echo | xargs -r rmdir",
        "echo | xargs cksum",
      ],
      { files },
    ));
});

describe("rm, cp and mv", () => {
  it("change the same files", () =>
    expectPlain(
      [
        "name='b[1].txt'",
        'cp "$name" "$name.bak"; mv "$name" "old-$name"',
        "cp -r src copy/; cp src/*.c vendor",
        "rm -f *.none; rm *.log; rm -rf src/*",
        "mkdir new; touch new/a new/b; mv new/* copy",
      ],
      { files, native: true },
    ));

  it("keeps modes as narrow as the program does", () =>
    expectPlain(
      [
        "chmod 600 a.log src/main.h; chmod 4777 src/main.c",
        "cp src/main.c a.log; cp src/main.h secret; cp src/main.c tool",
        "stat -c %a a.log secret tool",
      ],
      { files },
    ));

  it.each([
    "cp -r src no/such && rm -r src",
    "set -e; cp -r src no/such; rm -r src",
    "mkdir src && rm a.log",
  ])("loses nothing after a failure in %s", (script) => expectSame(script, { options, files }));

  it.each(['name=$(cat name); rm -rf "src/$name"', "find . -name 'Icon?' -delete"])(
    "removes no other path for one with a carriage return in %s",
    (script) => expectSame(script, { options, files: { ...files, name: "\r\n", Icon: "a", "Icon\r": "b" } }),
  );

  it.each(["rm -rf ../x", "rm -rf ./src/.", "rm $'a\\r'", "cp -r link/ x", "cp a /dev/null"])(
    "keeps the program for %s",
    async (script) => expect(await codeOf(script)).toMatch(/\^(rm|cp) /),
  );
});

it("works on names and times", () =>
  expectPlain(
    [
      'basename "$1" .c; dirname "$1"; dirname "$2"; basename -a "$1" "$2"',
      'realpath "$1"; ln -s a.log link; echo "$(readlink link)"',
      "ls src | sort -r; ls -S src/*.? | head -n 1",
      'date -d "$3" +%d.%m.%Y',
    ],
    { files, args: ["src/main.c", "a.log", "2024-02-29"] },
  ));

describe("with --structured", () => {
  it.each([
    ["ls -la", "ls --all --long"],
    ["ls -d */", "ls | where type == dir"],
    ["ls -l | sort -k5 -nr | head -n 4", "ls --long | sort-by size --reverse | first 4"],
    ["ps aux | sort -k3 -nr | head -n 5", "ps --long | sort-by cpu --reverse | first 5"],
    ["ps aux | tail -n +2 | wc -l", "print (ps --long | length)"],
    ["du -sh * | sort -h | tail -5", "du * | sort-by physical | last 5"],
    ["find . -name '*.rs' -size +1M", "ls --all **/*.rs | where size > 1MiB"],
    ["cat notes.txt", "open --raw notes.txt"],
  ])("%s", async (script, code) => expect(await codeOf(script, { structured: true })).toBe(`${code}\n`));

  it("goes back to the programs' text for a stage that has no use for a table", () =>
    expectSame("du -s src vendor | sort -k2 -r | head -n 1 | od -c", {
      options: { ...options, structured: true },
      files,
    }));

  it("names the columns of a CSV file that it can read", async () => {
    const table = "name,age\nbo,31\nal,9\n";
    const script = "tail -n +2 people.csv | sort -t, -k2 -n | cut -d, -f1";
    const { code } = await translateTraced(script, { ...options, structured: true, readFile: () => table });
    expect(code).toBe("open people.csv | sort-by age | get name\n");
    expect(runIn([NU, "-n"], code, { files: { "people.csv": table } }).seen.stdout).toMatch(/al[^]*bo/);
  });

  it("returns the last value where there are helpers too", async () => {
    const { code } = await translate("echo start\nls | cut -d. -f2,4", { structured: true });
    expect(code).toMatch(/^def [^]*^ls .*\n$/m);
    expect(runIn([NU, "-n"], code, { files: { "a.b.c.d": "" } }).seen.stdout).toMatch(/^start\n[^]*b\.d/);
  });
});
