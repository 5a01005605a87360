import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { launcher, workspace } from "../support/cli.js";

/** An installation that another Node built, so dist/ has no cache for this one. */
function installation() {
  const space = workspace();
  const root = dirname(dirname(launcher));
  for (const name of ["bin", "dist", "package.json"])
    cpSync(join(root, name), space.path(name), {
      recursive: true,
      filter: (path) => !path.endsWith(".cache"),
    });
  for (const name of ["rules", "node_modules"]) symlinkSync(join(root, name), space.path(name));
  const print = (cacheFolder = space.path("cache")) =>
    spawnSync(process.execPath, [space.path("bin/bash2nu.js"), "--no-check", "-c", "{ { echo hi; } }"], {
      encoding: "utf8",
      env: { XDG_CACHE_HOME: cacheFolder },
    });
  return { space, print, cache: () => space.path(`cache/bash2nu/${space.list("cache/bash2nu").join()}`) };
}

const translated = { status: 0, stdout: 'print "hi"\n', stderr: "" };

test("the first run leaves a cache, which a changed bundle does not use", () => {
  const { space, print, cache } = installation();
  expect([print(), print()]).toMatchObject([translated, translated]);
  expect(cache()).toMatch(/\/cli-v[^,]*\.cache$/);
  const changed = space
    .read("dist/cli.js")
    .replace(/^\/\/ ./, "// -")
    .replaceAll('"print"', '"prinz"')
    .replaceAll("`print", "`prinz");
  space.write("dist/cli.js", changed);
  expect(print().stdout).toBe('prinz "hi"\n');
});

test("a cache that others can write is replaced and not run", () => {
  const { print, cache } = installation();
  print();
  const planted = Buffer.from(readFileSync(cache(), "latin1").replaceAll("print", "prinz"), "latin1");
  writeFileSync(cache(), planted);
  chmodSync(cache(), 0o666);
  expect(print()).toMatchObject(translated);
  expect(readFileSync(cache(), "latin1")).not.toContain("prinz");
});

test("a cache folder that cannot be made costs only time", () => {
  const { space, print } = installation();
  expect(print(space.path("package.json"))).toMatchObject(translated);
});

test("a cache from a run that loaded the grammar is accepted, and so stays as it is", () => {
  const { print, cache } = installation();
  print();
  const { ino, mtimeMs } = statSync(cache());
  print();
  expect(statSync(cache())).toMatchObject({ ino, mtimeMs });
});
