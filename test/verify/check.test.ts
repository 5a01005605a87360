import { expect, test } from "vitest";
import { checkDiagnostic, checkPrograms } from "../../src/verify/check.js";
import { workspace } from "../support/cli.js";
import { NU } from "../support/nu.js";

test("each faulty program in a batch gets its own error, compile errors included", async () => {
  const codes = [
    "print 1",
    "print ok\nprint $missing",
    "",
    "for x in [1] { do { break } }",
    "use std/log",
    "(1 +",
  ];
  const errors = await checkPrograms(
    NU,
    codes.map((code) => ({ code })),
  );
  expect(errors.map((error) => error?.place.line)).toEqual([undefined, 2, undefined, 1, undefined, 1]);
  expect(errors[1].message).toMatch(/variable not found/i);
});

test("programs do not see each other's definitions", async () => {
  const errors = await checkPrograms(NU, [{ code: "let a = 1; def f [] {}" }, { code: "def f [] {}; $a" }]);
  expect(errors.map(Boolean)).toEqual([false, true]);
});

test("a module is held to the rules for modules", async () => {
  const programs = ["export def f [] { 1 }", "let a = 1"].map((code) => ({ code, module: true }));
  expect((await checkPrograms(NU, programs)).map(Boolean)).toEqual([false, true]);
});

test("programs with paths can source each other, and a fault is blamed on all who load it", async () => {
  const errors = await checkPrograms(NU, [
    { path: "bin/a.nu", code: "source ../lib/good.nu; print $shared" },
    { path: "lib/good.nu", code: "let shared = 1" },
    { path: "b.nu", code: "source lib/bad.nu" },
    { path: "lib/bad.nu", code: "$missing" },
  ]);
  expect(errors.map(Boolean)).toEqual([false, false, true, true]);
});

test("nothing is executed, and many programs take one process", async () => {
  const space = workspace();
  space.write("nu", `#!/bin/sh\necho run >> '${space.path("runs")}'\nexec '${NU}' "$@"\n`, 0o755);
  const act = `"x" | save --force ${JSON.stringify(space.path("executed"))}`;
  const programs = [
    { code: act },
    { code: `def main [] { ${act} }` },
    { code: `export-env { ${act} }\nexport def main [] { ${act} }`, module: true },
  ];
  expect(await checkPrograms(space.path("nu"), programs)).toEqual([undefined, undefined, undefined]);
  expect(space.list()).toEqual(["nu", "runs"]);
  expect(space.read("runs")).toBe("run\n");
});

test("a failure is placed at the smallest piece of bash behind it, counting bytes correctly", async () => {
  const code = 'print ok\nprint "😀😀😀😀" $nope; print 1\n';
  const at = (line) => ({ start: { line, column: 1, offset: 0 }, end: { line, column: 2, offset: 1 } });
  const piece = (text, line) => {
    const start = code.indexOf(text);
    return { rule: "r", source: at(line), output: { start, end: start + text.length } };
  };
  const trace = [piece(code, 1), piece("$nope", 7), piece("print 1", 9)];
  const [error] = await checkPrograms(NU, [{ code }]);
  expect(checkDiagnostic({ code, trace }, error, { path: NU })).toMatchObject({
    severity: "error",
    message: expect.stringContaining("bug in bash2nu"),
    span: at(7),
  });
});
