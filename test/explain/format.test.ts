import picocolors from "picocolors";
import { parsers } from "prettier/plugins/markdown";
import stringWidth from "string-width";
import { describe, expect, test } from "vitest";
import { explanationAsMarkdown } from "../../src/explain/format/markdown.js";
import { explanationAsText } from "../../src/explain/format/terminal.js";
import { codeSpan, listOf, renderProse } from "../../src/explain/prose.js";
import { explanationOf } from "../support/explain.js";

async function shown(script, columns, colour = false) {
  const screen = { columns, palette: picocolors.createColors(colour) };
  return explanationAsText(await explanationOf(script), "a.sh", screen);
}

describe("the terminal", () => {
  test("is side by side when wide, and stacked when narrow", async () => {
    expect(await shown("set -e\necho hi\n", 120)).toMatch(
      /^1 set -e +│ +\(no code of its own\)$[^]*^2 echo hi +│ 1 print "hi"$/m,
    );
    expect(await shown("echo hi\n", 80)).toContain('bash 1 echo hi\n  nu 1 print "hi"\n');
  });

  test("explains a rule once, and names it at each repeat", async () => {
    const text = await shown("git pull\ngit gc\ngit push\n", 120);
    expect(text.match(/command\/external: A program/g)).toHaveLength(1);
    expect(text.replace(/\s+/g, " ")).toContain("(also lines 2 and 3)");
    expect(text.match(/↑ command\/external/g)).toHaveLength(2);
  });

  test.each([30, 80, 100, 161])("fits %i columns, with wide characters and colour", async (columns) => {
    const script = `echo "${"日本語 ".repeat(40)}"\n\techo ${"x".repeat(300)} > f\n`;
    const lines = (await shown(script, columns, true)).split("\n");
    expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(columns);
    const dividers = lines
      .filter((line) => line.includes("│"))
      .map((line) => stringWidth(line.split("│")[0]));
    expect(new Set(dividers).size).toBe(columns >= 100 ? 1 : 0);
  });

  test("shows a script's control characters, and does not send them", async () => {
    const text = await shown("echo '\x1b[2J\x07' > '\x1b]0;x'\n", 120);
    expect(text).toContain("\\x1b[2J\\x07");
    expect(text).not.toMatch(/[^\P{Cc}\n]/u);
  });

  test("says so when there is nothing to explain", async () => {
    expect(await shown("# Only a comment.\n", 80)).toContain("The script has no commands.");
  });
});

test("in Markdown, the script's markup stays code", async () => {
  const script =
    "cat <<'E' > '<b>`x'\n```\n# [a](b) <img src=c>\nE\necho '``**a**` <i>'\ngrep '--<u>*a*' f\n";
  const tree = await parsers.markdown.parse(
    explanationAsMarkdown(await explanationOf(script), "<a>`.sh"),
    {},
  );
  const flatten = (node) => [node, ...(node.children ?? []).flatMap(flatten)];
  const valuesOf = (type) =>
    flatten(tree)
      .filter((node) => node.type === type)
      .map(({ value }) => value);
  expect(["html", "link", "image", "emphasis"].flatMap(valuesOf)).toEqual([]);
  expect(valuesOf("code")).toContain(script.split("\n").slice(0, 4).join("\n"));
  expect(valuesOf("inlineCode")).toEqual(expect.arrayContaining(["<a>`.sh", "echo '``**a**` <i>'"]));
});

describe("prose", () => {
  test.each(["a", "`", "a ` b", "`a`", "``a` ", " a "])("reads the code span of %j back", (code) => {
    const style = { plain: (text) => text, code: (text) => `<${text}>` };
    expect(renderProse(`x ${codeSpan(code)} y \`z\``, style)).toBe(`x <${code}> y <z>`);
  });

  test("cuts a long list short", () => {
    expect(listOf([..."aba"])).toBe("a and b");
    expect(listOf([..."abcdef"])).toBe("a, b, c, d, e and f");
    expect(listOf([..."abcdefgh"])).toBe("a, b, c, d, e and 3 more");
  });
});
