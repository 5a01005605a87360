// Each file is compared with what its sources give now. `npm run generate` rewrites those that are stale.
import { describe, expect, test } from "vitest";
import { allRules } from "../rules/index.js";
import { completionsFor } from "../src/cli/completions.js";
import { createProgram } from "../src/cli/program.js";
import { exampleIndexPath, loadCatalogue } from "../src/explain/catalogue.js";
import { chooseExamples } from "../src/explain/choose-examples.js";
import { catalogueAsMarkdown } from "../src/explain/format/rules.js";

const ruleIds = allRules.map(({ id }) => id);
const examples = await chooseExamples();

describe("up to date (if not, run `npm run generate`)", () => {
  test("the index of examples", async () => {
    await expect(`${JSON.stringify(examples, undefined, 2)}\n`).toMatchFileSnapshot(exampleIndexPath());
  });

  test("the rule reference", async () => {
    const reference = catalogueAsMarkdown(loadCatalogue(() => true, examples));
    await expect(reference).toMatchFileSnapshot("../docs/rules.md");
  });

  test("the Nushell completions", async () => {
    const completions = completionsFor(createProgram(), ruleIds);
    await expect(completions).toMatchFileSnapshot("../nushell/bash2nu-completions.nu");
  });
});

describe("the catalogue", () => {
  test("has an executed corpus case for every rule", () => {
    expect(ruleIds.filter((id) => !examples[id])).toEqual([]);
  });

  test("has every rule that the corpus uses, once", () => {
    expect(Object.keys(examples).filter((id) => !ruleIds.includes(id))).toEqual([]);
    expect(ruleIds.filter((id, index) => ruleIds.indexOf(id) !== index)).toEqual([]);
  });
});
