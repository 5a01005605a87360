import { expect, it } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame, runIn } from "../../support/behaviour.js";
import { NU } from "../../support/nu.js";
import { expectPlain } from "../../support/plain.js";

const options = { idiomatic: true };
const files = {
  rows: "pear 10 b x\nfig 9 a y\nPlum -2.5 b z\nfig 10 c x\napple 9 a w\n",
  table: "b:3:x:1\na:12:y:2\nc:3:x:3\na:-1:z:4\n",
  loose: "total\n 12 kg\n\n3.5\n-4 m\n12 g\n",
  left: "a 1\na 2\nb 3\nd 4\n",
  right: "a x\na y\nc z\nd\n",
  bytes: Buffer.from([0xff, 0, 13, 10, 0x80]),
};

it("sorts by keys, with the same order among ties", () =>
  expectPlain(
    [
      ...[
        "-k2n",
        "-k2,2nr",
        "-r -k2,2n",
        "-k3,3 -k2,2nr",
        "-k2,2nr -k1,1",
        "-s -k3,3r",
        "-u -k3,3",
        "-f",
        "-k3",
        "-k2,3",
        "-k1.2,1.3",
      ].map((keys) => `sort ${keys} rows`),
      ...["-k2,2n", "-k3,3r -k4,4n", "-nu -k2", "-k1,1 -u -r"].map((keys) => `sort -t: ${keys} table`),
      ...[
        "sort -n loose",
        "sort -rn loose",
        "seq 8 11 | sort -rn",
        String.raw`printf '1.10\n1.9\n1.9.1\n' | sort -V`,
      ],
    ],
    { files, native: true },
  ));

it("cuts, counts, numbers and joins", () =>
  expectPlain(
    [
      ...["1", "2", "3", "2-3", "3-", "1,3", "1,3-", "2 --complement"].map(
        (list) => `cut -d: -f${list} table`,
      ),
      ...[
        "cut -d' ' -f2 loose",
        "wc -l rows",
        "wc -w < rows",
        "printf 'a\\nb' | wc -l",
        "cat left right | wc -l",
      ],
      ...[
        "nl -ba -w2 loose",
        "tac left right",
        "head -q -n1 left right",
        "md5sum left right",
        "uniq -f1 -i rows",
      ],
      ...[
        "paste left loose",
        "paste -d, loose left",
        "tr ab1 ba2 < left",
        "join -v1 <(sort left) <(sort right)",
        "join -v2 <(sort left) <(sort right)",
        "join <(sort left) <(sort right)",
        "join -a1 <(sort left) <(sort right)",
        "comm -23 <(cut -c1 left | sort -u) <(cut -c1 right)",
      ],
      ...["tr a-z A-Z < rows", 'head -"$1" rows', "seq -w 8 10"],
    ],
    { files, args: ["2"], native: true },
  ));

it("copies bytes as they are", () =>
  expectPlain(
    [
      "cat bytes left bytes > both",
      "cat bytes left | cksum",
      "gzip -nc bytes | tee copy | cksum",
      "echo hi | tee -a left",
    ],
    { files },
  ));

it("writes printf as interpolation", () =>
  expectPlain(
    [
      'printf "%-6s|%4s|%03d|%.2f\\n" "$1" "$1" "$2" "$2"',
      'n=$(($2 - 10)); printf "%04d %02d\\n" $n $n',
      'echo -e "a\\t$1"',
      'printf "$1\\n"',
    ],
    { args: ["ab", "7"], native: true },
  ));

it.each([
  String.raw`say() { echo -e "$1"; }; say "$1"; say "a\tb"`,
  'RED=\'\\033[31m\'\nsay() { echo -e "$1"; }\nsay "$1"\nsay "${RED}x"',
])("still expands the escapes that the script itself passes: %s", (script) =>
  expectSame(script.replaceAll("; say", "\nsay"), { options, args: ["x"] }),
);

it("stops at a row that lacks its column", async () => {
  const { code } = await translate("cut -d: -f3 short", options);
  expect(runIn([NU, "-n"], code, { files: { short: "a:b\n" } }).seen).toMatchObject({
    stdout: "",
    status: 1,
  });
});
