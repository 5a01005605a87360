import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { bundledCorpus, loadCorpus } from "../../src/verify/corpus/load.js";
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
  const print = (cacheFolder = space.path("cache"), code = "echo hi") =>
    spawnSync(process.execPath, [space.path("bin/bash2nu.js"), "--no-check", "-c", code], {
      encoding: "utf8",
      env: { XDG_CACHE_HOME: cacheFolder },
    });
  const caches = () => space.list("cache/bash2nu").map((name) => space.path(`cache/bash2nu/${name}`));
  return { space, print, caches, cache: () => caches().find((path) => /\/short-v[^/]*\.cache$/.test(path)) };
}

const translated = { status: 0, stdout: 'print "hi"\n', stderr: "" };

test("the first run leaves a cache, which a changed bundle does not use", () => {
  const { space, print, cache } = installation();
  expect([print(), print()]).toMatchObject([translated, translated]);
  expect(cache()).toBeDefined();
  const changed = space
    .read("dist/short.js")
    .replace(/^\/\/ ./, "// -")
    .replaceAll('"print"', '"prinz"')
    .replaceAll("`print", "`prinz");
  space.write("dist/short.js", changed);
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

test.each([
  ["in parts", 40],
  ["whole", 200],
])("the caches of a run %s that loaded the grammar are accepted, and so stay as they are", (_, count) => {
  const { print, caches } = installation();
  const code = `${"{ { :; } };".repeat(count)} cut -c1 a`;
  const stamps = () => caches().map((path) => [path, statSync(path).ino, statSync(path).mtimeMs]);
  print(undefined, code);
  const before = stamps();
  expect(before).not.toHaveLength(0);
  expect(print(undefined, code)).toMatchObject({ status: 0, stderr: "" });
  expect(stamps()).toEqual(before);
});

test("the command line in parts translates corpus cases as the whole one does", async () => {
  const cases = loadCorpus([bundledCorpus()]).flatMap((file) => file.cases);
  const scripts = cases
    .map(({ bash }) => bash)
    .filter((bash, index) => bash.length < 2000 && index % 8 === 0);
  const files = Object.fromEntries(scripts.map((bash, index) => [`${index}.sh`, bash]));
  const space = workspace({ ...files, "long.sh": "#".repeat(2000) });
  const convert = async (...others) => {
    const { stdout } = await space.run(["--no-check", "--format", "json", ...Object.keys(files), ...others]);
    return JSON.parse(stdout).files.slice(0, scripts.length);
  };
  expect(await convert()).toEqual(await convert("long.sh"));
});
