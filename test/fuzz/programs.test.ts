import { expect, test } from "vitest";
import { rounds, seeded } from "../support/random.js";
import { compareProgram } from "./compare.js";
import { generateProgram } from "./generate.js";

test("a generated program behaves the same, or carries a warning", { timeout: 0 }, async () => {
  const random = seeded(1);
  let compared = 0;
  for (let round = 0; round < rounds(40); round++) {
    const result = await compareProgram(generateProgram(random));
    if (!result) continue;
    expect.soft(result.got, result.report).toEqual(result.want);
    compared++;
  }
  expect(compared).toBeGreaterThan(rounds(40) * 0.8);
});
