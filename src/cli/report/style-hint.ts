/** Tells a person at a terminal about `--idiomatic`, where it would make a large difference. */
import { helpersDefinedIn } from "../../engine/helpers.js";
import type { ConvertOptions } from "../commands/convert.js";
import type { Conversion } from "../conversion.js";
import { stderr } from "../streams.js";
import { paletteFor } from "./palette.js";

function lengthOf(texts: readonly string[]): number {
  return texts.reduce((sum, text) => sum + text.length, 0);
}

/** `sharedHelpers` is the helpers' file of a folder. */
export function hintAtStyle(
  conversions: readonly Conversion[],
  { idiomatic, quiet, format }: ConvertOptions,
  sharedHelpers = "",
): void {
  if (idiomatic || quiet || format !== "text" || !stderr.isTTY) return;
  const codes = conversions.map(({ translation }) => translation.code);
  const helpers = codes.flatMap((code) => [...helpersDefinedIn(code).values()]);
  if (2 * lengthOf([...helpers, sharedHelpers]) <= lengthOf([...codes, sharedHelpers])) return;
  const hint = "most of this is helpers that keep bash's behaviour; --idiomatic writes plain Nushell";
  stderr.write(`${paletteFor(stderr).green("help:")} ${hint}\n`);
}
