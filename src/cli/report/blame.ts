/** Says which assumption a difference comes from, and what mends it. */
import { dirname, join } from "node:path";
import type { TracedTranslation } from "../../library/translate.js";
import type { Diagnostic } from "../../types.js";
import type { Blame, Cause } from "../../verify/blame/blame.js";
import { EXACT_DIRECTIVE } from "../../verify/blame/sites.js";
import { showDiagnostics } from "./diagnostics.js";
import { type ShownFile, visibleName } from "./headline.js";
import type { Palette } from "./palette.js";

const MOST_CAUSES = 10;

function findingsOf({ site: { span }, assumptions }: Cause): Diagnostic[] {
  if (assumptions.length === 0)
    return [{ severity: "error", rule: "run", message: "the idiomatic form of this command differs", span }];
  const verdict = assumptions.length > 1 ? "this may be the cause" : "this is the cause";
  return assumptions.map((each) => ({
    ...each,
    severity: "error",
    message: `${verdict}: it ${each.message}`,
  }));
}

function remedyFor({ site: { span, startsLine } }: Cause, file: ShownFile): string {
  const line = `line ${span.start.line} of ${visibleName(file)}`;
  return startsLine
    ? `put \`${EXACT_DIRECTIVE}\` above ${line}`
    : `break ${line} before column ${span.start.column}, and put \`${EXACT_DIRECTIVE}\` above the new line`;
}

export function showBlame(
  { causes, agreesWhenExact }: Blame,
  script: ShownFile,
  { libraries }: TracedTranslation,
  palette: Palette,
): string {
  const help = (text: string): string => `${palette.green("help:")} ${text}\n`;
  if (causes.length === 0)
    return agreesWhenExact
      ? help("no directive mends this, but the runs agree without --idiomatic")
      : help("the runs differ in the exact style too, so no assumption explains this");
  const shown = causes.slice(0, MOST_CAUSES).map((cause) => {
    const path = cause.site.file;
    const file =
      path === undefined
        ? script
        : { name: join(dirname(script.name), path), text: libraries.get(path) ?? "" };
    const outcome = cause === causes.at(-1) ? "; the runs then agree" : "";
    return showDiagnostics(findingsOf(cause), file, palette) + help(remedyFor(cause, file) + outcome);
  });
  const hidden = causes.length - shown.length;
  return (
    shown.join("") + (hidden > 0 ? help(`${hidden} more commands need it; --reporter json lists them`) : "")
  );
}

export function causesAsJson({ causes }: Blame): object[] {
  return causes.map(({ site: { file, span }, assumptions }) => ({
    file,
    span,
    assumptions: assumptions.map(({ rule }) => rule),
    directive: EXACT_DIRECTIVE,
  }));
}
