import { expect, test } from "vitest";
import { rounds, seeded } from "../support/random.js";
import { comparePrograms } from "./compare.js";
import { generateProgram } from "./generate.js";

const BATCH = 40;

test("a generated program behaves the same, or carries a warning", { timeout: 0 }, async () => {
  const random = seeded(1);
  let compared = 0;
  for (let round = 0; round < rounds(1); round++) {
    const results = await comparePrograms(Array.from({ length: BATCH }, () => generateProgram(random)));
    for (const { got, want, report } of results) expect.soft(got, report).toEqual(want);
    compared += results.length;
  }
  expect(compared).toBeGreaterThan(rounds(1) * BATCH * 0.8);
});
