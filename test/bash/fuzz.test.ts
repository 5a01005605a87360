import { expect, test } from "vitest";
import { expandBraces } from "../../src/syntax/bash/braces.js";
import { BashSyntaxError } from "../../src/syntax/bash/errors.js";
import { walk } from "../../src/syntax/bash/walk.js";
import { cleanSource } from "../../src/input/clean.js";
import { rounds, seeded } from "../support/random.js";
import { mutate } from "./mutate.js";
import { samples } from "./samples.js";
import { parser } from "./show.js";

/** What went wrong, if anything did. A clear refusal is not a fault. */
function fault(source) {
  const isInside = ({ start, end }) => start >= 0 && start <= end && end <= source.length;
  let found;
  try {
    walk(parser.parse(source), (node, type) => {
      if (!isInside(node.range)) found = `a ${type} is outside the text`;
      if (type === "word") expandBraces(node);
    });
  } catch (error) {
    const isClear =
      error instanceof BashSyntaxError &&
      isInside(error.range) &&
      !error.message.includes("could not be read");
    if (!isClear) found = error.stack;
  }
  return found;
}

test("a mutated script is parsed or clearly refused", { timeout: 0 }, () => {
  const random = seeded(1);
  for (let round = 0; round < rounds(5000); round++) {
    const source = random
      .times(1, 4, () => mutate)
      .reduce((text, step) => step(random, text), random.pick(samples));
    expect(fault(source), JSON.stringify(source)).toBeUndefined();
    const pasted = `$ ${source.replaceAll("\r", "")}`;
    expect(cleanSource(pasted).text.split("\n"), JSON.stringify(pasted)).toHaveLength(
      pasted.split("\n").length,
    );
  }
});
