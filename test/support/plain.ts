import { expect } from "vitest";
import { expectSame } from "./behaviour.js";

/** Runs the commands in the idiomatic style, each under its number, and expects a translation with no helper. */
export async function expectPlain(commands, { options = {}, ...scenario } = {}) {
  const script = commands.map((command, index) => `echo '#${index}'\n${command}\n`).join("");
  const translation = await expectSame(script, { ...scenario, options: { idiomatic: true, ...options } });
  expect(translation.code).not.toMatch(/^def (?!main|--wrapped main)/m);
  return translation;
}
