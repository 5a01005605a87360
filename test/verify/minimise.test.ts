import { expect, test } from "vitest";
import { minimise } from "../../src/verify/blame/minimise.js";

const suspects = Array.from({ length: 100 }, (_, index) => index);

test.each([[[0]], [[99]], [[3, 4, 70]]])("finds %j among 100 in few trials", async (guilty) => {
  let trials = 0;
  const suffice = async (chosen) => (trials++, guilty.every((each) => chosen.includes(each)));
  expect(await minimise(suspects, suffice, () => false)).toEqual(guilty);
  expect(trials).toBeLessThanOrEqual(8 * guilty.length);
});

test("out of time, it gives a set that still suffices", async () => {
  let trials = 0;
  const suffice = async (chosen) => (trials++, chosen.includes(10));
  expect(await minimise(suspects, suffice, () => trials >= 2)).toEqual(suspects.slice(0, 25));
});
