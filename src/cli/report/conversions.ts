import { eachPlace } from "../../library/places.js";
import { isAssumptionRule } from "../../model/assumptions.js";
import type { ConvertOptions } from "../commands/convert.js";
import { byFile, type Conversion } from "../conversion.js";
import { printText, stderr } from "../streams.js";
import { adviseOn, showAssumptions } from "./assumptions.js";
import { asJson } from "./document.js";
import { sumUpNotes } from "./notes.js";
import { paletteFor } from "./palette.js";
import { showAdvice, showRepeats } from "./problems.js";
import { groupRepeats, type Occurrence } from "./repeats.js";
import { conversionsAsSarif } from "./sarif.js";

interface Verbosity extends Pick<ConvertOptions, "quiet" | "verbose" | "strict"> {
  /** The run itself will show whether the assumptions hold, so they need no advice. */
  readonly isVerifying?: boolean;
}

/** Several translations each get a comment that names their source. */
export function printCode(conversions: readonly Conversion[]): void {
  const title = (name: string): string =>
    conversions.length > 1 ? `# ==> ${name.replace(/\p{Cc}/gu, "?")} <==\n` : "";
  const code = conversions
    .filter(({ translation }) => !translation.invalid)
    .map(({ source, translation }) => title(source.name) + translation.code)
    .join("\n");
  printText(code);
}

/** A file that several of the scripts source is reported once. */
function occurrencesIn(conversions: readonly Conversion[]): Occurrence[] {
  const all = conversions
    .flatMap(byFile)
    .flatMap((file) => eachPlace(file.diagnostics).map((diagnostic) => ({ diagnostic, file })));
  const keyOf = ({ diagnostic: { span, message }, file }: Occurrence): string =>
    `${file.name}:${span.start.offset} ${message}`;
  return [...new Map(all.map((each) => [keyOf(each), each])).values()];
}

export function printDiagnostics(
  conversions: readonly Conversion[],
  { quiet, verbose, strict, isVerifying }: Verbosity = {},
): void {
  const isShown = { error: true, warning: !quiet || strict, note: !quiet };
  const shown = occurrencesIn(conversions).filter(({ diagnostic }) => isShown[diagnostic.severity]);
  if (shown.length === 0) return;
  const palette = paletteFor(stderr);
  const assumed = shown.filter(({ diagnostic }) => isAssumptionRule(diagnostic.rule));
  const others = shown.filter(({ diagnostic }) => !isAssumptionRule(diagnostic.rule));
  const isSummedUp = ({ diagnostic }: Occurrence): boolean => !verbose && diagnostic.severity === "note";
  const notes =
    sumUpNotes(others.filter(isSummedUp), palette) +
    showAssumptions(assumed, palette, verbose) +
    (isVerifying ? "" : adviseOn(assumed, palette));
  const inFull = others.filter((each) => !isSummedUp(each));
  if (inFull.length === 0) return stderr.write(notes);
  const kinds = verbose ? inFull.map((first) => ({ first, others: [] })) : groupRepeats(inFull);
  stderr.write(showRepeats(kinds, palette) + notes + (quiet ? "" : showAdvice(inFull, palette)));
}

function conversionsAsJson(conversions: readonly Conversion[]): string {
  const files = conversions.map(({ source, translation, diagnostics, placed }) => ({
    path: source.name,
    ...(placed && {
      output: translation.invalid ? null : placed.output,
      levels: placed.levels,
      tools: placed.tools,
    }),
    code: translation.invalid ? null : translation.code,
    diagnostics,
  }));
  return asJson({ files });
}

export function printReport(
  conversions: readonly Conversion[],
  { format, ...verbosity }: ConvertOptions,
): void {
  if (format === "text") return printDiagnostics(conversions, verbosity);
  const describe = format === "json" ? conversionsAsJson : conversionsAsSarif;
  process.stdout.write(describe(conversions));
}
