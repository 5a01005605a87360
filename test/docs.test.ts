import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { translate } from "../src/index.js";
import { expectSame } from "./support/behaviour.js";
import { launcher, workspace } from "./support/cli.js";
import { lacks } from "./support/tools.js";

const read = (path) => readFileSync(path, "utf8");
const fences = (path, language) =>
  Array.from(read(path).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm")), ([, text]) => text);
const fence = (path, language) => fences(path, language)[0];
const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

test("the README's example is the shipped script, and becomes what the README shows", async () => {
  const script = read("docs/examples/pack.sh");
  const files = { "package.json": '{"version": "1.2"}', "a.md": "v{version}\n" };
  await expectSame(script, { files, stubs: ["git", "tar"], options: { idiomatic: true } });
  expect(fence("README.md", "bash")).toBe(script);
  expect(fence("README.md", "nu")).toBe((await translate(script, { idiomatic: true })).code);
});

test("the script on the styles page becomes what the page shows", async () => {
  const script = fence("docs/styles.md", "bash");
  const [idiomatic, exact] = fences("docs/styles.md", "nu");
  expect(idiomatic).toBe((await translate(script, { idiomatic: true })).code);
  expect((await translate(script)).code).toContain(exact);
});

/** Runs a page's commands in order. Each `sh` fence must succeed, and each `console` fence show what is printed. */
function follow(page, folder) {
  const run = (commands) =>
    spawnSync("sh", ["-ec", `bash2nu() { "$NODE" "$CLI" "$@"; }; exec 2>&1\n${commands}`], {
      cwd: folder,
      env: { ...process.env, NODE: process.execPath, CLI: launcher, NO_COLOR: "1" },
      encoding: "utf8",
    });
  for (const block of fences(page, "(?:sh|console)").filter((text) => !text.includes("docs/examples"))) {
    const [, command, shown] = /^\$ (.*)\n([^]*)/.exec(block) ?? [];
    if (command) expect(run(command).stdout).toBe(shown);
    else expect(run(block), block).toMatchObject({ status: 0 });
  }
}

test.skipIf(lacks("bwrap"))("the migration, and the search for a cause, go as their pages say", () => {
  const space = workspace({ "show.sh": "echo start\nprintf '[%s]\\n' $1\n" });
  cpSync("docs/examples/diary", space.path("diary"), { recursive: true });
  follow("docs/migrating.md", space.path("diary"));
  follow("docs/styles.md", space.path("."));
});

test("the library's example prints what its page shows", () => {
  const program = fence("docs/library.md", "js");
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
    encoding: "utf8",
  });
  expect(printed).toBe(fence("docs/library.md", "text"));
});

test("the script on the architecture page becomes what the page shows", async () => {
  const { code } = await expectSame(fence("docs/architecture.md", "bash"), { native: true });
  expect(code).toBe(fence("docs/architecture.md", "nu"));
});

test("the rule on the architecture page is the real one", () => {
  expect(fence("docs/architecture.md", "ts")).toBe(read("rules/text/rev.ts"));
});

function anchorsOf(page) {
  const headings = read(page).match(/(?<=^#+ ).*/gm);
  return headings.map((text) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test.each(pages)("every link in %s leads to a file, and to a heading in it", (page) => {
  const prose = read(page)
    .replace(/^(`{3,})[^]*?^\1$/gm, "")
    .replace(/`[^`\n]*`/g, "");
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?/g)].filter(
    ([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
