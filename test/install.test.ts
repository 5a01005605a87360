// Installs the package as users do. That needs the registry and a few minutes, so it runs only under CI=true.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { homeWithPlugin, inProject } from "./support/plugin.js";

const INSTALL_TIME = 900_000;

/** `npm test` passes on settings, and a PATH, that lead back into the checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cache|userconfig))|GIT_(DIR|INDEX_FILE|WORK_TREE))/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.endsWith("node_modules/.bin"))
    .join(":"),
};

async function run(cwd, program, ...args) {
  const { stdout } = await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 }).catch(
    (error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    },
  );
  return stdout;
}

/** A repository of the working tree as it is now. Building there leaves this checkout's dist/ to the other tests. */
async function snapshot(folder) {
  const listing = await run(
    inProject("."),
    "git",
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  );
  for (const path of listing.split("\0").filter((each) => each && existsSync(inProject(each)))) {
    cpSync(inProject(path), join(folder, path));
  }
  const author = [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
  ];
  await run(folder, "git", "init", "--quiet");
  await run(folder, "git", "add", "--all");
  await run(folder, "git", ...author, "commit", "--quiet", "--message", "Snapshot");
}

const origins = {
  /** Installing from git builds the package, which is slow, so this one packs the checkout's own bundles. */
  async "npm pack's tarball"(repository) {
    cpSync(inProject("dist"), join(repository, "dist"), { recursive: true });
    await run(repository, "npm", "pkg", "delete", "scripts.prepare");
    await run(repository, "npm", "pack");
    return join(
      repository,
      readdirSync(repository).find((name) => name.endsWith(".tgz")),
    );
  },
  "a git URL": (repository) => `git+${pathToFileURL(repository)}`,
};

const consumer = `import { type Diagnostic, translate } from "bash2nu";

const { code, diagnostics } = await translate("echo typed", { structured: true });
const found: readonly Diagnostic[] = diagnostics;
console.log(code.trim(), found.length);

// @ts-expect-error The types are real, so a wrong option is refused.
export const wrong = () => translate("", { keep: 1 });
`;

describe.runIf(process.env.CI).each(Object.keys(origins))("installed from %s", (origin) => {
  let folder, project;
  const installed = (path) => join(project, "node_modules", path);
  const bash2nu = (...args) => run(project, installed(".bin/bash2nu"), ...args);

  beforeAll(async () => {
    folder = realpathSync(mkdtempSync(join(tmpdir(), "bash2nu-test-")));
    project = join(folder, "a project");
    const repository = join(folder, "repository");
    await snapshot(repository);
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
    writeFileSync(
      join(project, "count.sh"),
      "printf '%s\\n' b a b | sort | uniq -c\nfor f in *.none; do echo \"$f\"; done\n",
    );
    await run(
      project,
      "npm",
      "install",
      "--prefer-offline",
      "--no-audit",
      "--no-fund",
      await origins[origin](repository),
    );
    rmSync(repository, { recursive: true });
  }, INSTALL_TIME);
  afterAll(() => rmSync(folder, { recursive: true, force: true }), INSTALL_TIME);

  test("the program converts, with its helpers, and verifies", async () => {
    expect(await bash2nu("count.sh")).toMatch(/uniq --count[^]*\ndef /);
    await expect(bash2nu("verify", "count.sh")).resolves.toMatch(/same/i);
  });

  test("the corpus runs, and the rules have their examples", async () => {
    const report = JSON.parse(await bash2nu("corpus", "--filter", "printing", "--reporter", "json"));
    expect(new Set(report.cases.map(({ passed }) => passed))).toEqual(new Set([true]));
    expect(await bash2nu("explain", "text/cut")).toContain("Output:");
  });

  test("the playground is served", async () => {
    const server = spawn(installed(".bin/bash2nu"), ["playground", "--port", "0"], { env });
    onTestFinished(() => server.kill());
    const [address] = /http:\S+/.exec(await once(server.stdout, "data"));
    expect(await (await fetch(address)).text()).toContain('id="worker-source"');
  });

  test("the plugin loads through npm's link, and so do the files for Nushell", () => {
    const [platform] = readdirSync(installed("@nushell"));
    const home = homeWithPlugin(
      installed(".bin/nu_plugin_bash2nu"),
      installed(`@nushell/${platform}/bin/nu`),
    );
    onTestFinished(home.remove);
    const load = (name) => `source ${JSON.stringify(installed(`bash2nu/nushell/bash2nu-${name}.nu`))}`;
    const values =
      "[('echo hi' | from bash) ('bash2nu ve' | commandline complete) ($env.config.keybindings | last).name]";
    const { stdout, stderr } = home.nu(
      [load("completions"), load("keybinding"), `${values} | to json`].join("\n"),
    );
    expect(stderr).toBe("");
    expect(JSON.parse(stdout)).toEqual(['print "hi"\n', ["verify"], "bash2nu"]);
  });

  test("the library imports", async () => {
    const program = 'import { translate } from "bash2nu"; console.log((await translate("echo a")).code)';
    expect(await run(project, process.execPath, "--input-type=module", "-e", program)).toContain('print "a"');
  });

  test.runIf(origin === "a git URL")("the build gives the library its types", async () => {
    writeFileSync(join(project, "consumer.ts"), consumer);
    await run(
      project,
      inProject("node_modules/.bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "consumer.ts",
    );
    expect(await run(project, process.execPath, "consumer.js")).toBe('print "typed" 0\n');
  });
});
