import { expect, test } from "vitest";
import { parserWith } from "../../src/syntax/bash/parse.js";
import { rounds, seeded } from "../support/random.js";
import { mutate } from "./mutate.js";
import { samples } from "./samples.js";
import { parser } from "./show.js";

const withoutGrammar = parserWith(() => undefined);

function outcome(reader, source) {
  try {
    return reader.parse(source);
  } catch (error) {
    return error.message;
  }
}

test("the scanner alone finds the same blocks as tree-sitter", () => {
  const random = seeded(2);
  const nest = (inner) =>
    random.pick([
      `if a; then ${inner}\nelif ${inner}\nthen b; else { ${inner}\n} fi`,
      `for x; { # why\n${inner}\n} | ( ${inner}\n) >out`,
      `case $x in a) ${inner}\n;& b) ;; *) ${inner}\nesac && c`,
      `f() { until ${inner}\ndo d; done; } &`,
    ]);
  const mutated = Array.from({ length: rounds(300) }, () => mutate(random, nest(random.pick(samples))));
  const nested = samples.map((sample) => nest(nest(sample)));
  expect(nested.filter((source) => outcome(parser, source).body).length).toBeGreaterThan(samples.length / 2);
  for (const source of [...samples, ...nested, ...mutated])
    expect(outcome(withoutGrammar, source), source).toEqual(outcome(parser, source));
});
