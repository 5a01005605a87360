import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseCorpus } from "../../../src/verify/corpus/parse.js";
import { appendCase, withRecordings } from "../../../src/verify/corpus/write.js";
import { rounds, seeded } from "../../support/random.js";

const start = "## Q?\n\n```bash\necho\n```\n";
const nothing = { stdout: Buffer.alloc(0), stderr: Buffer.alloc(0), status: 0, changes: new Map(), calls: [] };

function record(text, stdout) {
  const file = parseCorpus("c.md", text);
  const recording = { translation: "print\n", expected: { ...nothing, stdout: Buffer.from(stdout) } };
  return withRecordings(file, new Map([[file.cases[0], recording]]));
}

test("any case comes back from Markdown unchanged", () => {
  const random = seeded(2);
  const pieces = ["a", " ", "\n", "\n", "```", "~~~", "`", '"', "\\", "\r", "é", "## x", "Status: `1`", "(x)", ":", "\u2028"];
  const text = () => random.times(0, 6, () => random.pick(pieces)).join("");
  const bytes = () => Buffer.concat([Buffer.from(text()), Buffer.from(random.times(0, 1, () => random.pick([0, 255])))]);
  const entry = () =>
    random.pick([
      { kind: "file", content: bytes(), mode: random.pick([0o644, 0o755, 0o600, 0o4755, 0]) },
      { kind: "folder", mode: random.pick([0o755, 0o700, 0o1777]) },
      { kind: "link", target: text() },
    ]);
  const tree = (make) => new Map([0, 1].map((index) => [`${text()}${index}`, make()]));

  for (let round = 0; round < rounds(300); round++) {
    const stub = { name: "git", output: bytes(), status: random.below(3), readsStdin: random.chance(0.5) };
    const inputs = {
      question: "Why?",
      bash: text(),
      options: random.pick([{}, { structured: true, keep: ["awk", "sed"], seconds: 1.5 }]),
      scenario: { args: random.times(0, 3, text), environment: { A: text() }, stdin: bytes(), files: tree(entry), stubs: [stub] },
    };
    const changes = tree(() => random.pick([entry(), { kind: "removed" }, { kind: "special" }]));
    const expected = { stdout: bytes(), stderr: bytes(), status: random.below(2), changes, calls: [{ text: "git a" }] };
    const recording = { translation: text(), expected };
    const [read, ...others] = parseCorpus("c.md", appendCase({ text: "" }, inputs, recording)).cases;
    const { question, bash, options, scenario } = read;
    expect([{ question, bash, options, scenario }, read.recording, others]).toEqual([inputs, recording, []]);
  }
});

test("recording again replaces the old recording and keeps all prose", () => {
  const first = record(`# Title\n\n${start}\nAfter.\n\n## Only prose\n\nText.\n`, "one\n");
  const annotated = first.replace("Output:", "Between.\n\nOutput:");
  expect(record(first, "one\n")).toBe(first);
  expect(record(annotated, "two\n")).toBe(first.replace("one\n```\n", "two\n```\n\nBetween.\n"));
  expect(first).toMatch(/^<!-- bash2nu corpus 1 -->\n\n# Title\n[^]*\nAfter\.\n\n## Only prose\n\nText\.\n$/);
});

test("a file with CRLF keeps it, and its fences hold LF", () => {
  const updated = record(start.replaceAll("\n", "\r\n"), "one\n");
  expect(updated).toBe(record(start, "one\n").replaceAll("\n", "\r\n"));
  expect(parseCorpus("c.md", updated).cases[0].bash).toBe("echo\n");
});

test.each([
  ["<!-- bash2nu corpus 2 -->", 1, "format 2"],
  ["# T\n```bash\n```", 2, "heading"],
  ["## Q\nArguments: `a`", 1, "no bash fence"],
  [`${start}\`\`\`bash\n\`\`\``, 6, "one bash fence"],
  [`${start}Stdin:\n\`\`\`text\n`, 7, "never closed"],
  [`${start}Input:\n\`\`\`text\n\`\`\``, 7, "needs a label"],
  [`${start}Stdin:\n\`\`\`text escaped\n\\q\n\`\`\``, 7, "backslash"],
  [`${start}Stdin:`, 6, "fence"],
  [`${start}Arguments: a b`, 6, "backticks"],
  [`${start}Arguments: \`"a\``, 6, "JSON"],
  [`${start}Options: \`fast\``, 6, "unknown option fast"],
  [`${start}Status: \`256\``, 6, "0 to 255"],
  [`${start}Status: \`1\`\nStatus: \`2\``, 7, "twice"],
  [`${start}Stub \`../x\``, 6, "name"],
  [`${start}File \`a\` (hidden)`, 6, "note"],
  [`${start}Link \`a\` \`/\`\nHardlink \`b\` \`a\``, 7, "needs the file a"],
  [`${start}File \`../a\``, 6, "inside"],
  [`${start}File \`~/../a\``, 6, "inside"],
  [`${start}File \`/a\``, 6, "inside"],
  [`${start}Link \`a\` \`..\`\nFile \`a/b\``, 7, "clashes"],
  [`${start}File \`./a/b\`\nLink \`a\` \`..\``, 7, "clashes"],
])("malformed: %j", (text, line, message) => {
  expect(() => parseCorpus("c.md", text)).toThrow(new RegExp(`^c\\.md:${line}: .*${message}`));
});

test("the manual's example is a case", () => {
  const manual = readFileSync(new URL("../../../docs/corpus.md", import.meta.url), "utf8");
  const [{ scenario }] = parseCorpus("c.md", /````markdown\n([^]*?)````/.exec(manual)[1]).cases;
  expect(String(scenario.files.get(scenario.args[0]).content)).toBe("cat\ndog\n");
});
