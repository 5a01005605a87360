import { expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";
import { rounds, seeded } from "../../support/random.js";
import { lacks } from "../../support/tools.js";
import { randomLines, randomScript } from "./scripts.js";

const BATCH = 60;

function ended(lines) {
  return lines.map((line) => `${line}\n`).join("");
}

/** Each gives a command and the content of its file. */
const USES = {
  "a file": (random, sed, file) => [`${sed} ${file}`, ended(randomLines(random, 0, 8))],
  "one line": (random, sed) => [`echo '${randomLines(random, 1, 1)}' | ${sed}`, ""],
  "a value": (random, sed, file) => [
    `text=$(cat ${file}); text=$(echo "$text" | ${sed}); echo "$text"`,
    ended(randomLines(random, 0, 4)),
  ],
  "a pipe": (random, sed, file) => [`${sed} ${file} | sed 's/^/>/'`, ended(randomLines(random, 0, 6))],
  "a file in place": (random, sed, file) => {
    const text = ended(randomLines(random, 0, 6).map((line) => (random.chance(0.1) ? `${line}\r` : line)));
    return [`${sed} -i ${file}`, random.chance(0.6) ? text.slice(0, -1) : text];
  },
};

test.skipIf(lacks("sed")).each(Object.keys(USES))(
  "random scripts do as GNU sed does on %s",
  async (use) => {
    const random = seeded(use.length);
    for (let round = 0; round < rounds(1); round++) {
      const [commands, files] = [[], {}];
      for (let at = 0; at < BATCH; at++) {
        const sed = `sed ${random.chance(0.3) ? "-n " : ""}'${randomScript(random)}'`;
        const [command, text] = USES[use](random, sed, `file${at}`);
        if ((await translate(command)).diagnostics.length > 0) continue;
        commands.push(command, `echo "--- ${at}"`);
        files[`file${at}`] = text;
      }
      expect(Object.keys(files).length).toBeGreaterThan(BATCH / 6);
      await expectSame(commands.join("\n"), { files, native: true });
    }
  },
  rounds(120_000),
);
