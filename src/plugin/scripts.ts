/** Finds the script that a call is about, translates it, and reports its faults as Nushell errors. */
import { resolve } from "node:path";
import { type Conversion, translateSource } from "../cli/conversion.js";
import { showDiagnostics } from "../cli/report/diagnostics.js";
import { noColour } from "../cli/report/palette.js";
import { readSource, type Source } from "../cli/sources.js";
import { decodeSource, InputError } from "../input/decode.js";
import type { Diagnostic, TranslateOptions } from "../types.js";
import { UserError } from "../user-error.js";
import { flagTexts, flagValue, type Invocation, isOn } from "./command.js";
import type { Input } from "./input.js";
import { CallError, errorAt, type NuSpan } from "./protocol.js";
import { spanOf, textOf } from "./values.js";

export const NUSHELL_TYPE = "application/x-nuscript";

interface Translated {
  readonly conversion: Conversion;
  /** Where the script comes from, in the caller's code. */
  readonly span: NuSpan;
}

/** The plugin runs in a folder of its own, so a path must be resolved against the caller's. */
export async function callerPath(path: string, { ask }: Invocation): Promise<string> {
  return resolve((await ask("GetCurrentDir"))?.String?.val ?? "", path);
}

function sourceOf({ bytes, span, metadata }: Input): Source {
  if (metadata?.content_type === NUSHELL_TYPE) {
    const help = "A plain `open` already translates a .bash file. `open --raw` gives its text.";
    throw errorAt(span, "Expected bash", "this is Nushell already", help);
  }
  const path = typeof metadata?.data_source === "object" ? metadata.data_source.FilePath : undefined;
  try {
    return { name: path ?? "<input>", path, text: decodeSource(bytes) };
  } catch (error) {
    throw error instanceof InputError ? errorAt(span, "Cannot read the script", error.message) : error;
  }
}

async function findScript(invocation: Invocation): Promise<{ source: Source; span: NuSpan }> {
  const { call, input } = invocation;
  const [[file], code] = [call.positional, flagValue(call, "code")];
  if ([file, code, input].filter(Boolean).length > 1) {
    throw errorAt(
      call.head,
      "More than one script",
      "give a file, --code or piped input, and only one of them",
    );
  }
  if (input) return { source: sourceOf(input), span: input.span };
  if (code) return { source: { name: "<code>", text: textOf(code) }, span: spanOf(code) };
  if (!file) throw errorAt(call.head, "No script", "pipe bash code into this");
  const source = await readSource(await callerPath(textOf(file), invocation)).catch((error: unknown) => {
    throw error instanceof UserError ? errorAt(spanOf(file), "Cannot read the script", error.message) : error;
  });
  return { source, span: spanOf(file) };
}

/** Where the script is written out in the caller's code, each diagnostic can point into it. */
async function locator(
  { conversion, span }: Translated,
  { ask }: Invocation,
): Promise<((diagnostic: Diagnostic) => NuSpan) | undefined> {
  const { source } = conversion.translation;
  const written = Buffer.from((await ask({ GetSpanContents: span }))?.Binary?.val ?? []);
  const index = source === "" ? -1 : written.indexOf(source);
  if (index < 0) return undefined;
  const at = (offset: number): number => span.start + index + Buffer.byteLength(source.slice(0, offset));
  return ({ span: { start, end } }) => ({ start: at(start.offset), end: at(end.offset) });
}

export async function errorFor(
  summary: { msg: string; code: string; help?: string },
  faults: readonly Diagnostic[],
  translated: Translated,
  invocation: Invocation,
): Promise<CallError> {
  const locate = await locator(translated, invocation);
  if (locate)
    return new CallError({
      ...summary,
      labels: faults.map((fault) => ({ text: fault.message, span: locate(fault) })),
    });
  const { source, translation } = translated.conversion;
  const shown = showDiagnostics(faults, { name: source.name, text: translation.source }, noColour);
  const labels = faults
    .slice(0, 1)
    .map(({ message, span }) => ({ text: `line ${span.start.line}: ${message}`, span: translated.span }));
  return new CallError({ ...summary, labels, help: (shown + (summary.help ?? "")).trimEnd() });
}

export function optionsOf({ call }: Invocation): TranslateOptions {
  const keep = flagTexts(call, "keep").flatMap((list) => list.split(/[\s,]+/));
  return {
    idiomatic: isOn(call, "idiomatic"),
    structured: isOn(call, "structured"),
    module: isOn(call, "module"),
    keep,
  };
}

export async function translateScript(invocation: Invocation): Promise<Translated> {
  const { source, span } = await findScript(invocation);
  return { conversion: await translateSource(source, optionsOf(invocation)), span };
}

export async function refuseInvalid(translated: Translated, invocation: Invocation): Promise<void> {
  const { translation, diagnostics } = translated.conversion;
  if (!translation.invalid) return;
  const faults = diagnostics.filter(({ severity }) => severity === "error");
  throw await errorFor(
    { msg: "Invalid bash", code: "bash2nu::invalid_bash" },
    faults,
    translated,
    invocation,
  );
}
