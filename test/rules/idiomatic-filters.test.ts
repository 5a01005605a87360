import { describe, expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { expectSame, runIn } from "../support/behaviour.js";
import { NU } from "../support/nu.js";
import { rounds, seeded } from "../support/random.js";
import { lacks } from "../support/tools.js";
import { randomLines, randomScript } from "./sed/scripts.js";

const options = { idiomatic: true };
const files = {
  stock: "  nut 3 0.1\nbolt\t12 0.2\nnut 40 2\n",
  ragged: "a 1\n\nb\n",
  csv: "name,size\nant,3\nbee,20\nant,4.5\n",
  text: "one\nbegin end\ntwo\nend\nthree\nbegin\nfour\n",
  wanted: "two\nfour\n",
  empty: "",
  "src/a.c": "int one;\n",
  "src/.git/b.c": "int two;\n",
};

/** Runs the commands as one script, which must need no helper and no program. */
async function plain(commands, scenario = {}) {
  const script = commands.map((command, at) => `echo "== ${at}"\n${command}\n`).join("");
  const { code } = await expectSame(script, { files, options, native: true, ...scenario });
  expect(code).not.toMatch(/^def (?!main)/m);
}

async function run(script, scenario) {
  return runIn([NU, "-n"], (await translate(script, options)).code, scenario);
}

describe.skipIf(lacks("gawk"))("awk", () => {
  test("works on columns", () =>
    plain([
      "gawk '{ print $1 }' ragged",
      "gawk '{ print $2 }' ragged",
      "gawk '{ print $2, $1 }' ragged",
      "gawk '{ print $2 }' empty",
      "gawk '{ total += $3 } END { print total }' stock",
      "gawk 'NR < 3 { total += $3 } END { print total }' stock",
      "gawk '$2 > 5 { print $1, $2 * 2 }' stock",
      "gawk '$2 > most { most = $2; name = $1 } END { print name }' stock",
      "gawk -F, 'NR > 1 { sum[$1] += $2 } END { for (name in sum) print name, sum[name] }' csv | sort",
      "gawk 'NF' ragged",
      "printf '%s\\n' 0.00 -0 0.5 0.0.0.0 '' | gawk '$1'",
      "gawk '{ print NF, $NF }' ragged",
      "gawk '{ print $(NF - 1), substr($1, 2, 2), index($1, \"t\"), substr($1, NR) }' stock",
      "gawk '{ $2 = \"x\"; NF-- } 1' stock",
      "gawk '/begin/, /end/' text",
      "gawk -v RS=end '{ print NR \":\" $0 }' text",
      "gawk -v RS= '{ print $1 }' ragged",
      "gawk 'NR == FNR { keep[$0]; next } $0 in keep' wanted text",
      "gawk -i inplace '{ print $2 }' stock",
    ]));

  test.each([
    "$2 > 5",
    "$2 > 5 { print $1 }",
    '$2 > 5 { print "<" $0 ">" }',
    "{ print $2 * 2 }",
    "$2 > 5 { count++ } END { print count }",
    "$2 > 5 { seen[$1]++ } END { for (name in seen) print name }",
    "{ sum += $2 } END { print sum }",
    "{ sum += $1 } END { print sum }",
    "{ print $1 + 1 }",
    "$2 > 50 { exit } { print $1 }",
  ])("raises an error for a header where %s wants a number", async (program) => {
    const { seen, stderr } = await run(`gawk -F, '${program}' csv`, { files });
    expect(seen).toMatchObject({ stdout: "", status: 1 });
    expect(stderr).toContain("convert to float");
  });

  test("gives 0 for the sum of what a filter lets through, where that is nothing", async () => {
    const { seen } = await run("grep washer stock | gawk '{ sum += $2 } END { print sum }'", { files });
    expect(seen).toMatchObject({ stdout: "0\n", status: 0 });
  });

  test("raises an error for a row that lacks its key", async () => {
    const { seen } = await run("gawk '{ n[$2]++ } END { for (key in n) print key, n[key] }' ragged", {
      files,
    });
    expect(seen).toMatchObject({ stdout: "", status: 1 });
  });

  test("reads the number that a text starts with, where the script asks for that", () =>
    expectSame("echo '85% full' | gawk '{ print $1 + 0 }'; wc -l text | gawk '{ n += $0 } END { print n }'", {
      files,
      options,
    }));
});

describe.skipIf(lacks("grep"))("grep", () => {
  test("searches files and folders", () =>
    plain(
      [
        "grep -n end text wanted",
        "grep -c two text wanted",
        "grep -l four text stock",
        "grep -L four text stock || true",
        "grep -r --exclude-dir=.git int src",
        "grep -rl 'int one' .",
        "grep -r 'int one'",
        "grep -r -e 'int one' -e bolt * | sort",
        "grep -rh int src/a.c",
        "grep -vxFf wanted text",
        "grep -vFf empty wanted",
        'grep -- "$1" text',
        'grep "^$2 \\(end\\)" text',
        'if grep -rq "$2" src; then echo found; else echo none; fi',
      ],
      { args: ["^t.o$", "begin"] },
    ));

  test.each(["grep two gone text", "grep two gone text | wc -l"])(
    "fails for the missing file in %s",
    async (script) => {
      expect((await run(script, { files })).seen).toMatchObject({ stdout: "", status: 1 });
    },
  );
});

describe.skipIf(lacks("sed"))("sed", () => {
  test("needs no helper for ranges, the last line or variables", () =>
    plain(
      [
        "sed -n '/begin/,/end/p' text",
        "sed '/begin/,/end/d' text",
        "sed '/begin/,/end/s/^/#/' text",
        "sed '$!s/$/,/' text",
        "sed '0,/begin/s//start/' text",
        "sed -i '0,/^e/s/^e/E/' text",
        "sed '1i top' wanted",
        'sed "\\$a $2" wanted',
        'sed "s|^$1|$2|" text',
      ],
      { args: ["t.", "$1 off"] },
    ));

  test("reads the escapes in a value that the script has escaped", () =>
    expectSame('new=${1//\\//\\\\/}; sed -i "s/two/$new/" wanted', { files, options, args: ["a/b"] }));

  const edits = ["s/a/b/g", "s/a/b/", "/a/d", "/^$/d", "s/^/#/", "1d", "$a end"];

  test("-i keeps carriage returns, a byte order mark, blank lines and the mode", () =>
    expectSame(
      edits
        .map((edit, at) => `chmod 600 f${at}; sed -i.old '${edit}' f${at}; stat -c %a f${at} f${at}.old`)
        .join("\n"),
      { files: Object.fromEntries(edits.map((_, at) => [`f${at}`, "\ufeffx\r\naa\r\n\n\n"])), options },
    ));

  test.each([...edits, "s/$1/b/"])("-i %s leaves the file alone when it fails", async (edit) => {
    // A faulty regex fails on text, and the others on a byte that is not UTF-8.
    const isFaulty = edit.includes("$1");
    const data = Buffer.from(isFaulty ? "a\nb\n" : "a\n\xff\n", "latin1");
    const script = isFaulty ? `sed -i "${edit}" data` : `sed -i '${edit}' data`;
    const { seen } = await run(script, { files: { data }, args: isFaulty ? ["("] : [] });
    expect(seen).toMatchObject({ status: 1, files: { data: data.toString("latin1") } });
  });

  test.each(["", "-i"])(
    "random scripts do as sed %s does",
    async (flag) => {
      const random = seeded(flag.length + 40);
      for (let round = 0; round < rounds(1); round++) {
        const [commands, inputs] = [[], {}];
        for (let at = 0; at < 50; at++) {
          const command = `sed ${flag} ${random.chance(0.3) ? "-n " : ""}'${randomScript(random)}' file${at}`;
          const { diagnostics } = await translate(command, options);
          if (diagnostics.some(({ rule }) => !rule.startsWith("assume/"))) continue;
          commands.push(`${command} || true`, `echo "--- ${at}"`);
          inputs[`file${at}`] = `${randomLines(random, 1, 8).join("\n")}\n`;
        }
        expect(commands.length).toBeGreaterThan(16);
        await expectSame(commands.join("\n"), { files: inputs, options, native: true });
      }
    },
    rounds(120_000),
  );
});

test.each([
  ["ls -la | grep foo", "ls --all --long | where name =~"],
  ["ls -l | grep ^d", "where type =="],
  [
    "ps aux | grep nginx | grep -v grep | awk '{ print $2 }'",
    /^ps --long \| where command =~ "?nginx"? \| get pid$/m,
  ],
  ["awk -F, 'NR > 1 && $3 > 10 { print $1 }' data.csv", "| skip 1 | where column2 > 10 | get column0"],
  ["awk -F, '{ print $1 \"!\" }' data.csv", "split column"],
])("under --structured, %s", async (script, expected) => {
  expect((await translate(script, { idiomatic: true, structured: true })).code).toMatch(expected);
});
