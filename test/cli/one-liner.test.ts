import { expect, test } from "vitest";
import { oneLinerOptions } from "../../src/cli/one-liner.js";
import { createProgram } from "../../src/cli/program.js";

test.each([
  [["-c", "ls"]],
  [["-c", ""]],
  [["--no-check", "-c", "ls", "--idiomatic"]],
  [["-q", "--structured", "--quiet", "-c", "ls"]],
])("%j is read as commander reads it", (words) => {
  const convert = createProgram().commands.find((command) => command.name() === "convert");
  convert.parseOptions(words);
  expect(oneLinerOptions(words)).toEqual(convert.opts());
});

test.each([
  [[]],
  [["-c"]],
  [["-c", "--help"]],
  [["-c", "ls", "a.sh"]],
  [["-c", "a", "-c", "b"]],
  [["explain", "-c", "ls"]],
  [["-o", "-c", "ls"]],
])("%j is left to commander", (words) => {
  expect(oneLinerOptions(words)).toBeUndefined();
});
