import type { Range } from "../range.js";
import type { Span, TranslateOptions, Translation } from "../types.js";

export interface TracedTranslation extends Translation {
  readonly trace: readonly { rule: string; source: Span; output: Range }[];
  readonly invalid: boolean;
  readonly source: string;
}

/** A placeholder that translates nothing, and says so. */
export const translateTraced: (source: string, options?: TranslateOptions) => Promise<TracedTranslation> = (
  source,
) => {
  const top = { line: 1, column: 1, offset: 0 };
  const message = "not translated";
  const diagnostics = [
    { severity: "error", rule: "untranslated", message, span: { start: top, end: top } },
  ] as const;
  return Promise.resolve({
    code: `error make {msg: "${message}"}\n`,
    diagnostics,
    trace: [],
    invalid: false,
    source,
  });
};
