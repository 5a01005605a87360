import { translateTraced } from "./library/translate.js";
import type { TranslateOptions, Translation } from "./types.js";

export type { Diagnostic, Position, Severity, Span, TranslateOptions, Translation } from "./types.js";

/** Translates a bash script into Nushell. Invalid bash gives an `error` diagnostic, and never an exception. */
export async function translate(
  source: string,
  { idiomatic, structured, module, keep }: TranslateOptions = {},
): Promise<Translation> {
  const { code, diagnostics } = await translateTraced(source, { idiomatic, structured, module, keep });
  return { code, diagnostics };
}
