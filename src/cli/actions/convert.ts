import { UserError } from "../../verify/user-error.js";
import type { ConvertOptions } from "../commands/convert.js";
import { checkConversions, type Conversion, exitCodeOf, translateSource } from "../conversion.js";
import type { ExitCode } from "../exit-code.js";
import { conversionsAsJson, printCode, printDiagnostics } from "../report/conversions.js";
import { readSources } from "../sources.js";
import { checkDestination, writeAtomically } from "../write-file.js";

export async function convert(paths: readonly string[], options: ConvertOptions): Promise<ExitCode> {
  const { force: overwrite = false } = options;
  const output = options.output === "-" ? undefined : options.output;
  const sources = await readSources(paths, options.code);
  if (output !== undefined) {
    if (sources.length > 1) throw new UserError("-o names one file, so it takes one input");
    checkDestination(
      output,
      sources.flatMap(({ path }) => path ?? []),
      overwrite,
    );
  }

  const translated: Conversion[] = [];
  for (const source of sources) translated.push(await translateSource(source, options));
  const conversions = options.check ? await checkConversions(translated, options) : translated;

  const only = conversions[0]?.translation;
  if (output !== undefined && only && !only.invalid) {
    writeAtomically(output, only.code, { overwrite, executable: only.code.startsWith("#!") });
  }
  if (options.format === "json") {
    process.stdout.write(conversionsAsJson(conversions));
  } else {
    if (output === undefined) printCode(conversions);
    await printDiagnostics(conversions);
  }
  return exitCodeOf(conversions, options.strict);
}
