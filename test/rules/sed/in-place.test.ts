import { describe, expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";
import { nuOutput } from "../../support/nu.js";
import { lacks } from "../../support/tools.js";

describe.skipIf(lacks("sed"))("as GNU sed does", () => {
  test("keeps the mode, and replaces a link", () =>
    expectSame(
      "chmod 751 run; chmod 666 open; ln -s run link; sed -i s/a/b/ run open; sed -i s/b/c/ link; stat -c '%a %F' run open link",
      { files: { run: "a\n", open: "a\n" } },
    ));

  test("edits each file on its own, with backups", () =>
    expectSame("sed -i.old -e 1d -e '$s/$/!/' one 'dir/t*o' empty; sed --in-place=~ -n p one", {
      files: { one: "a\nb\nc", "dir/t*o": "\ufeffd\r\ne\r\n", "dir/two": "x\n", empty: "" },
      native: true,
    }));

  test("edits the other files before it fails for a missing one", () =>
    expectSame("sed -i s/a/b/ one gone two; echo $?", { files: { one: "a\n", two: "a\n" }, native: true }));

  test("keeps a byte order mark and blank lines at the end", () =>
    expectSame("sed -i s/a/b/g one; sed -i s/a/b/ two; sed -i ':a;N;$!ba;s/\\n/,/g' three", {
      files: { one: "\ufeffa\n\n\n", two: "\ufeffaa\r\n\n\n", three: "a\nb\nc" },
      native: true,
    }));
});

test("reads BSD's spellings of -i", async () => {
  const codeOf = async (option) => (await translate(`sed ${option} 's/a/b/' file`)).code;
  expect(await codeOf("-i ''")).toBe(await codeOf("-i"));
  expect(await codeOf("-i .bak")).toBe(await codeOf("-i.bak"));
  expect(await codeOf("-i.bak")).toContain("edit-in-place");
});

test("keeps the bytes of a file that are not UTF-8", async () => {
  const { code } = await translate("sed -i s/a/b/g data || echo failed; sed -i /a/d data || echo failed");
  const check = "print (open --raw data | encode hex) (ls --all | get name | sort | str join ' ')";
  expect(nuOutput(`0x[61 ff 0a] | save data\n${code}\n${check}`)).toBe("62FF0A\ndata script.nu\n");
});
