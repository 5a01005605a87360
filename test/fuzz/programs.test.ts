import { expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { runIn } from "../support/behaviour.js";
import { NU } from "../support/nu.js";
import { rounds, seeded } from "../support/random.js";
import { generateProgram, scenario } from "./generate.js";

test("a generated program behaves the same, or carries a warning", { timeout: 0 }, async () => {
  const random = seeded(1);
  let compared = 0;
  for (let round = 0; round < rounds(40); round++) {
    const script = generateProgram(random);
    const { code, diagnostics } = await translate(script);
    if (diagnostics.some(({ severity }) => severity !== "note")) continue;
    const [want, got] = [runIn(["bash"], script, scenario), runIn([NU, "-n"], code, scenario)];
    expect.soft(got.seen, `${script}\n--- became\n${code}\n--- stderr\n${got.stderr}`).toEqual(want.seen);
    compared++;
  }
  expect(compared).toBeGreaterThan(rounds(40) * 0.8);
});
