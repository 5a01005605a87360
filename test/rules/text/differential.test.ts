import { describe, it } from "vitest";
import { expectSame } from "../../support/behaviour.js";
import { rounds } from "../../support/random.js";
import { textCommands } from "./generators.js";

describe("against coreutils, on seeded commands", () => {
  it.each(["sort", "cut", "tr", "uniq", "counting", "merging"])("%s", async (tool) => {
    for (let seed = 0; seed < rounds(1); seed++) {
      const generate = textCommands(seed);
      const commands = Array.from({ length: 30 }, () => generate[tool]());
      const script = commands.map((command, index) => `echo '#${index}'\n< in ${command}\n`).join("");
      await expectSame(script, { files: { in: generate.text() }, native: true });
    }
  });
});
