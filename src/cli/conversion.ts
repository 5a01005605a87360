/** Translates sources and has Nushell check the results. */
import { basename, dirname, join, parse } from "node:path";
import { eachPlace, gatherPlaces } from "../library/places.js";
import { type TracedTranslation, translateTraced } from "../library/translate.js";
import type { ScriptOptions } from "../model/sources.js";
import type { ProjectFile } from "../project/collect.js";
import { listerIn, readerIn, sourcePathsFrom } from "../project/read-file.js";
import type { Diagnostic, TranslateOptions } from "../types.js";
import { checkDiagnostic, checkPrograms, type NuProgram } from "../verify/check.js";
import { type ExitCode, exitCode } from "./exit-code.js";
import { nushellFor } from "./nushell.js";
import { withStatus } from "./report/progress.js";
import type { Source } from "./sources.js";

export interface Conversion {
  readonly source: Source;
  readonly translation: TracedTranslation;
  /** The translator's and the check's. */
  readonly diagnostics: readonly Diagnostic[];
  /** Set for a file of a folder. */
  readonly placed?: Omit<ProjectFile, "path" | "translation">;
}

/** A shorter text is done before anyone could read that it has started. */
const SLOW_FROM_CHARACTERS = 5000;

function statusFor(sources: readonly Source[], verb: string, isQuiet = false): string | undefined {
  const size = sources.reduce((sum, { text }) => sum + text.length, 0);
  if (isQuiet || size < SLOW_FROM_CHARACTERS) return undefined;
  return `${verb} ${sources.length > 1 ? `${sources.length} files` : sources[0]?.name}…`;
}

/** How the translator sees the files around a script. */
export function surroundingsOf(path: string, sourcePath?: readonly string[]): ScriptOptions {
  const folder = dirname(path);
  return {
    readFile: readerIn(folder),
    listFolder: listerIn(folder),
    sourcePaths: sourcePathsFrom(folder, sourcePath),
    fileName: basename(path),
  };
}

export async function translateSource(
  source: Source,
  options: TranslateOptions & {
    readonly output?: string | undefined;
    readonly sourcePath?: readonly string[] | undefined;
    readonly quiet?: boolean;
  },
): Promise<Conversion> {
  const { idiomatic, structured, module, keep, output = source.path } = options;
  const place = source.path === undefined ? {} : surroundingsOf(source.path, options.sourcePath);
  const moduleName = output === undefined ? undefined : parse(output).name;
  const translation = await withStatus(statusFor([source], "Translating", options.quiet), () =>
    translateTraced(source.text, { idiomatic, structured, module, keep, moduleName, ...place }),
  );
  return { source, translation, diagnostics: translation.diagnostics };
}

/** Adds a diagnostic to each conversion that Nushell rejects. `loaded` are other files that they need. */
export async function checkConversions(
  conversions: readonly Conversion[],
  options: { readonly nu?: string; readonly module?: boolean; readonly quiet?: boolean },
  loaded: readonly NuProgram[] = [],
): Promise<readonly Conversion[]> {
  const valid = conversions.filter(({ translation }) => !translation.invalid);
  if (valid.length === 0) return conversions;
  const nushell = nushellFor(options.nu, "--no-check converts without Nushell.");
  const programs = valid.map(({ translation, placed }) => ({
    code: translation.code,
    module: options.module,
    path: placed?.output,
    isLibrary: placed?.isLibrary,
  }));
  const sources = valid.map(({ source }) => source);
  const errors = await withStatus(statusFor(sources, "Nushell is checking", options.quiet), () =>
    checkPrograms(nushell.path, [...programs, ...loaded]),
  );
  const errorOf = new Map(valid.map((conversion, index) => [conversion, errors[index]]));
  return conversions.map((conversion) => {
    const error = errorOf.get(conversion);
    if (!error) return conversion;
    return {
      ...conversion,
      diagnostics: [...conversion.diagnostics, checkDiagnostic(conversion.translation, error, nushell)],
    };
  });
}

/** A conversion's diagnostics, by the file that they point into: the script first, then what it sources. */
export function byFile({
  source,
  translation,
  diagnostics,
}: Conversion): { name: string; text: string; diagnostics: Diagnostic[] }[] {
  return [undefined, ...translation.libraries.keys()].map((path) => ({
    name: path === undefined ? source.name : join(dirname(source.name), path),
    text: path === undefined ? translation.source : (translation.libraries.get(path) ?? ""),
    diagnostics: gatherPlaces(eachPlace(diagnostics).filter(({ file }) => file === path)),
  }));
}

export function exitCodeOf(conversions: readonly Conversion[], strict = false): ExitCode {
  if (conversions.some(({ translation }) => translation.invalid)) return exitCode.unusable;
  const fails = ({ severity }: Diagnostic): boolean =>
    severity === "error" || (strict && severity === "warning");
  return conversions.some(({ diagnostics }) => diagnostics.some(fails)) ? exitCode.found : exitCode.done;
}
