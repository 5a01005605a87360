import { expect, test } from "vitest";
import { parseCorpus } from "../../../src/verify/corpus/parse.js";
import { runCase } from "../../../src/verify/corpus/run-case.js";
import { withRecordings } from "../../../src/verify/corpus/write.js";
import { findBash } from "../../../src/verify/programs.js";
import { findSandbox } from "../../../src/verify/sandbox.js";
import { NU } from "../../support/nu.js";

const settings = { nu: NU, sandbox: findSandbox().sandbox, seconds: 60 };
const caseOf = (bash, labels) => `## Q?\n\n\`\`\`bash\n${bash}\n\`\`\`\n\n${labels.join("\n\n")}\n`;
const passes = async (text) => (await runCase(parseCorpus("c.md", text).cases[0], settings)).passed;

test("hard links and special bits are recorded, and then have to match", async () => {
  const file = parseCorpus("c.md", caseOf("ln a c; mkdir d; chmod +t d", ["File `a`", "Hardlink `b` `a`"]));
  const { recording } = await runCase(file.cases[0], { ...settings, bash: findBash() });
  const text = withRecordings(file, new Map([[file.cases[0], recording]]));
  expect(text).toContain("Result folder `d` (mode 1755)\n\nResult hardlink `c` `a`\n");
  expect(await passes(text)).toBe(true);
  expect(await passes(text.replace("Result hardlink `c` `a`", "Result file `c`"))).toBe(false);
});

test("a recording that overlooked hard links and special bits passes", async () => {
  expect(await passes(caseOf("ln a b; chmod u+s a; chmod 700 ~", ["File `a`", "Result file `b`"]))).toBe(true);
});

test.concurrent.each(["Status: `0`", "Result file `late`"])("a late job's work may be recorded as %s", async (label) => {
  const bash = "nohup sh -c 'sleep 1.5; : > late' > /dev/null 2>&1 &";
  expect(await passes(caseOf(bash, [label]))).toBe(true);
});
