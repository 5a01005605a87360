import { symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { workspace } from "../support/cli.js";

const files = {
  "src/a.sh": 'echo hi\ngit status\n. "$(dirname "$0")/my lib.sh"\nf\n',
  "src/my lib.sh": "f() { compgen -c; }\n",
};

test("the table has each file's levels, warnings and tools, and a warning points into the library", async () => {
  const space = workspace(files);
  const { status, stdout, stderr } = await space.run(["src"]);
  expect([status, space.list("src")]).toEqual([0, ["a.sh", "my lib.sh"]]);
  expect(stdout).toMatch(/^src\/a\.sh +4 +1 +0 +0 +0 +git\nsrc\/my lib\.sh +0 +0 +1 +0 +1 +bash\n/m);
  expect(stdout).toContain(
    "2 of 2 files converted: 1 clean, 1 with warnings, 0 with errors. Nothing was written",
  );
  expect(stderr.match(/^\S.*? warning/gm)).toEqual(["src/my lib.sh:1:7: warning"]);
});

test("a single script has its library in place, and the warning still points there", async () => {
  const { stdout, stderr } = await workspace(files).run(["src/a.sh"]);
  expect(stdout).toContain("def f [");
  expect(stderr).toMatch(/^src\/my lib\.sh:1:7: warning: .*\n 1 \| f\(\)/);
});

test("a bad file does not stop the others", async () => {
  const space = workspace({
    "src/bad.sh": "fi\n",
    "src/binary.sh": Buffer.from("\x7fELF\x02\x01\0\0\0\0\0\0\x03"),
    "src/good.sh": "echo ok\n",
  });
  const { status, stdout, stderr } = await space.run(["src", "-o", "new/out"]);
  expect([status, space.list("new/out")]).toEqual([2, ["good.nu"]]);
  expect(stdout).toContain("1 of 3 files converted");
  expect(stderr.match(/^src\/\w+\.sh(?=:1:1: error)/gm)).toEqual(["src/bad.sh", "src/binary.sh"]);
});

test("--write replaces nothing without --force, and an input never", async () => {
  const space = workspace({ "a.sh": "echo a\n", "b.sh": "echo b\n", "b.nu": "mine" });
  expect(await space.run([".", "--write"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("b.nu already exists"),
  });
  expect([space.list(), space.read("b.nu")]).toEqual([["a.sh", "b.nu", "b.sh"], "mine"]);
  expect((await space.run([".", "--write", "--force"])).status).toBe(0);
  expect(space.read("b.nu")).toContain("print");
  space.write("c.sh", "echo c\n");
  symlinkSync("a.sh", space.path("c.nu"));
  expect((await space.run([".", "--write", "--force"])).stderr).toContain("is an input");
  expect(space.read("a.sh")).toBe("echo a\n");
});

test.each([
  [["src", "src/a.sh"], "the only input"],
  [["src", "-o", "-"], "stdout"],
  [["src", "-o", "src/a.sh"], "not a folder"],
  [["src", "-o", "out", "--write"], "cannot be used with"],
  [["docs"], "no shell scripts"],
  [["-c", "ls", "--write"], "needs one"],
  [["src/a.sh", "-o", "src/my lib.sh", "--force"], "is an input"],
])("%j is refused", async (args, message) => {
  const result = await workspace({ ...files, "docs/a.txt": "" }).run(args);
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("SARIF is valid against the 2.1.0 schema, and has each diagnostic at its place", async () => {
  const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  const validate = new Ajv({ schemaId: "auto", validateSchema: false, meta: false }).compile(schema);
  const log = JSON.parse(
    (await workspace({ ...files, "src/bad.sh": "\nfi\n" }).run(["src", "--format", "sarif"])).stdout,
  );
  expect(validate(log), JSON.stringify(validate.errors)).toBe(true);
  expect(validate({ ...log, version: "2.0" })).toBe(false);
  const [{ tool, results }] = log.runs;
  const described = results.map(({ level, ruleIndex, locations: [{ physicalLocation: place }] }) => [
    level,
    tool.driver.rules[ruleIndex].id,
    place.artifactLocation.uri,
    place.region.startLine,
  ]);
  expect(described).toEqual([
    ["error", "input/syntax", "src/bad.sh", 2],
    ["warning", "fallback/bash", "src/my%20lib.sh", 1],
  ]);
});
