import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { expectSame } from "./support/behaviour.js";

const read = (path) => readFileSync(path, "utf8");
const fence = (path, language) => new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "m").exec(read(path))[1];
const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

test("the README's example is the shipped script, and becomes what the README shows", async () => {
  const script = read("docs/examples/busiest.sh");
  const log = "a GET /b 404 1\na GET /a 404 1\na GET /health 500 1\nb GET /c 500 2\nb GET /a 404 3\n";
  const { code } = await expectSame(script, { files: { "access.log": log }, native: true });
  expect(script).toContain(fence("README.md", "bash"));
  expect(code).toContain(fence("README.md", "nu"));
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

test.each(pages)("every link in %s leads to a file", (page) => {
  const prose = read(page)
    .replace(/^(`{3,})[^]*?^\1$/gm, "")
    .replace(/`[^`\n]*`/g, "");
  const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, target]) =>
    join(dirname(page), target),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});
