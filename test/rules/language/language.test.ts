import { readdirSync, readFileSync } from "node:fs";
import { describe, test } from "vitest";
import { expectSame } from "../../support/behaviour.js";

// Each `### title {scenario}` line of the files beside this one starts a script that must behave as in bash.
const folder = new URL(".", import.meta.url);

for (const file of readdirSync(folder).filter((name) => name.endsWith(".txt"))) {
  describe(file, () => {
    const text = readFileSync(new URL(file, folder), "utf8");
    for (const [, title, scenario = "{}", script] of text.matchAll(
      /^### ([^{\n]+?)(?: (\{.*\}))?\n((?:(?!### ).*\n)*)/gm,
    )) {
      test(title, () => expectSame(script, JSON.parse(scenario)));
    }
  });
}
