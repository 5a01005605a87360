import { describe, expect, test } from "vitest";
import { expectSame } from "../../support/behaviour.js";
import { rounds, seeded } from "../../support/random.js";
import { lacks } from "../../support/tools.js";
import { FILES, generator } from "./generate.js";

const BATCH = 20;

describe.skipIf(lacks("gawk"))("random programs agree with gawk", () => {
  const cases = Object.keys(generator(seeded(0))).flatMap((kind, at) =>
    Array.from({ length: rounds(1) }, (_, round) => [kind, round * 100 + at]),
  );

  test.each(cases)("%s, seed %i", async (kind, seed) => {
    const commands = Array.from({ length: BATCH }, generator(seeded(seed * 7919))[kind]);
    const script = commands.map((command, at) => `echo "== ${at}"\ng${command}\n`).join("");
    const { diagnostics } = await expectSame(script, { files: FILES });
    const declined = diagnostics.filter(({ message }) => message.includes("stays external"));
    expect(declined.length, JSON.stringify(declined)).toBeLessThan(BATCH / 3);
  });
});
