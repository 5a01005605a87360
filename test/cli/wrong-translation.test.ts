/** The translator is replaced here, to show that the checks catch what it might get wrong. */
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { convert } from "../../src/cli/actions/convert.js";
import { corpus } from "../../src/cli/actions/corpus.js";
import { verify } from "../../src/cli/actions/verify.js";
import { stderr } from "../../src/cli/streams.js";
import { translateTraced } from "../../src/library/translate.js";
import { workspace } from "../support/cli.js";
import { lacks } from "../support/tools.js";

vi.mock("../../src/library/translate.js", () => ({ translateTraced: vi.fn() }));

let printed;
beforeEach(() => {
  printed = "";
  vi.stubEnv("NO_COLOR", "1");
  // Diagnostics go straight to the descriptor, past `process.stderr`.
  for (const stream of [process.stdout, process.stderr, stderr]) {
    vi.spyOn(stream, "write").mockImplementation((text) => Boolean((printed += text)));
  }
});
afterEach(() => vi.restoreAllMocks());

/** All of `code` is traced to the second line of the source. */
function translateAs(code, diagnostics = []) {
  const span = { start: { line: 2, column: 1, offset: 0 }, end: { line: 2, column: 5, offset: 0 } };
  const trace = [{ rule: "echo", source: span, output: { start: 0, end: code.length } }];
  translateTraced.mockImplementation(async (source) => {
    return {
      code,
      source,
      trace,
      invalid: false,
      libraries: new Map(),
      diagnostics: diagnostics.map((found) => ({ ...found, span })),
    };
  });
}

const fence = (text) => `\`\`\`\n${text}\n\`\`\`\n`;
const appendCase = `## Append\n\`\`\`bash\necho b >> log\n\`\`\`\nFile \`log\`:\n${fence("a")}Result file \`log\`:\n${fence("a\nb")}`;
const failingCase = "## Fail\n```bash\nexit 1\n```\nStatus: `1`\n";

test.each([
  ['"b\\n" | save --append log', appendCase, 0, "1 passed"],
  ['"b\\n" | save --force log', appendCase, 1, "file log"],
  ['"b\\n" | save --append log; print b', appendCase, 1, "stdout"],
  ["exit 1", failingCase, 0, "1 passed"],
  ["exit (", failingCase, 1, "Nushell rejects"],
])("a corpus run of %s", async (code, text, status, report) => {
  translateAs(code);
  const path = workspace({ "c.md": text }).path("c.md");
  expect(await corpus([path], { reporter: "text", timeout: 60, sandbox: false })).toBe(status);
  expect(printed).toContain(report);
});

test("convert reports output that does not parse as its own bug, at the source line", async () => {
  translateAs("print $nope\n");
  const options = { code: "true\necho x\n", format: "text" };
  expect(await convert([], { ...options, check: false })).toBe(0);
  expect(await convert([], { ...options, check: true })).toBe(1);
  expect(printed).toMatch(/<code>:2:1: error: this is a bug in bash2nu.*\n 2 \| echo x\n {3}\| \^{4}\n/);
});

test.each([
  ["note", true, 0],
  ["warning", false, 0],
  ["warning", true, 1],
  ["error", false, 1],
])("a %s with strict %s exits %i", async (severity, strict, status) => {
  translateAs("", [{ severity, rule: "r", message: "m" }]);
  expect(await convert([], { code: "", format: "text", check: false, strict })).toBe(status);
});

test.skipIf(lacks("bash"))("verify names the bash line behind a Nushell error", async () => {
  translateAs("open nothing.txt\n");
  const path = workspace({ "s.sh": "true\necho x\n" }).path("s.sh");
  expect(await verify(path, [], { timeout: 60, sandbox: false })).toBe(1);
  expect(printed).toMatch(/s\.sh:2:1: error: Nushell failed at line 1 .*not found.*\n 2 \| echo x\n/);
});
