import { existsSync, statSync } from "node:fs";
import { nushellName } from "../../project/names.js";
import { UserError } from "../../user-error.js";
import type { ConvertOptions } from "../commands/convert.js";
import { byFile, checkConversions, type Conversion, exitCodeOf, translateSource } from "../conversion.js";
import type { ExitCode } from "../exit-code.js";
import { checkIgnored, withoutIgnored } from "../ignore.js";
import { printCode, printReport } from "../report/conversions.js";
import { hintAtStyle } from "../report/style-hint.js";
import { readSources, type Source } from "../sources.js";
import { checkDestination, writeAtomically } from "../write-file.js";
import { convertFolder } from "./convert-folder.js";

function isFolder(path: string): boolean {
  return path !== "-" && existsSync(path) && statSync(path).isDirectory();
}

/** The file that each source is written to. None, if the code is printed. */
function destinationsOf(sources: readonly Source[], { output, write }: ConvertOptions): string[] {
  if (write) {
    const paths = sources.flatMap(({ path }) => (path === undefined ? [] : [nushellName(path)]));
    if (paths.length < sources.length)
      throw new UserError("--write puts the result beside a file, so it needs one");
    const twice = paths.find((path, index) => paths.indexOf(path) !== index);
    if (twice !== undefined) throw new UserError(`two inputs would both be written to ${twice}`);
    return paths;
  }
  if (output === undefined || output === "-") return [];
  if (sources.length > 1) throw new UserError("-o names one file, so it takes one input");
  return [output];
}

export async function convert(paths: readonly string[], options: ConvertOptions): Promise<ExitCode> {
  checkIgnored(options.ignore);
  const folder = paths.find(isFolder);
  if (folder !== undefined) {
    if (paths.length > 1 || options.code !== undefined)
      throw new UserError(`${folder} is a folder, so it must be the only input`);
    return convertFolder(folder, options);
  }
  const { force: overwrite = false } = options;
  const sources = await readSources(paths, options.code);
  const destinations = destinationsOf(sources, options);
  const inputs = sources.flatMap(({ path }) => path ?? []);
  for (const destination of destinations) checkDestination(destination, inputs, overwrite);

  const translated: Conversion[] = [];
  for (const [index, source] of sources.entries())
    translated.push(await translateSource(source, { ...options, output: destinations[index] }));
  const checked = options.check ? await checkConversions(translated, options) : translated;
  const conversions = withoutIgnored(checked, options.ignore);

  const sourced = conversions.flatMap(byFile).map(({ name }) => name);
  for (const destination of destinations) checkDestination(destination, sourced, overwrite);
  for (const [index, { translation }] of conversions.entries()) {
    const [destination, { code, invalid }] = [destinations[index], translation];
    if (destination !== undefined && !invalid)
      writeAtomically(destination, code, { overwrite, mode: code.startsWith("#!") ? 0o777 : undefined });
  }
  if (options.format === "text" && destinations.length === 0) printCode(conversions);
  printReport(conversions, options);
  hintAtStyle(conversions, options);
  return exitCodeOf(conversions, options.strict);
}
