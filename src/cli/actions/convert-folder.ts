/** `convert` of a whole folder. */
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { loadParser } from "../../syntax/bash/parse.js";
import { convertProject, type Project } from "../../project/convert.js";
import { listProject } from "../../project/discover.js";
import { HELPERS_FILE } from "../../project/names.js";
import { type Output, outputsOf } from "../../project/outputs.js";
import { Workspace } from "../../project/workspace.js";
import { neutralise } from "../../verify/bytes.js";
import { attempt, UserError } from "../../user-error.js";
import type { ConvertOptions } from "../commands/convert.js";
import { checkConversions, type Conversion, exitCodeOf } from "../conversion.js";
import { type ExitCode, exitCode } from "../exit-code.js";
import { withoutIgnored } from "../ignore.js";
import { printReport } from "../report/conversions.js";
import { paletteFor } from "../report/palette.js";
import { startProgress } from "../report/progress.js";
import { hintAtStyle } from "../report/style-hint.js";
import { showSummary } from "../report/summary.js";
import { checkDestination, writeAtomically } from "../write-file.js";

/** The files load each other, so either all of them may be written or none is. */
function checkDestinations(
  outputs: readonly Output[],
  folder: string,
  inputs: readonly string[],
  force: boolean,
): void {
  for (const output of outputs) {
    const path = join(folder, output.path);
    const existing = attempt(`write ${path}`, () => fs.lstatSync(path, { throwIfNoEntry: false }));
    if (existing && !force && !existing.isDirectory())
      throw new UserError(`${path} already exists, so nothing was written: --force overwrites it`);
    if (existing) checkDestination(path, inputs, force);
  }
}

function write(output: Output, folder: string, overwrite: boolean): void {
  const path = join(folder, output.path);
  attempt(`write ${path}`, () => {
    fs.mkdirSync(dirname(path), { recursive: true });
    // A link from an earlier conversion must not lead the write to another file.
    const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    if (overwrite && (isLink || "linksTo" in output)) fs.rmSync(path, { force: true });
    if ("linksTo" in output) fs.symlinkSync(output.linksTo, path);
    else writeAtomically(path, output.code, { overwrite, mode: output.mode });
  });
}

/** Whether all were written. One that cannot be does not stop the others. */
function writeAll(outputs: readonly Output[], folder: string, overwrite: boolean): boolean {
  let isComplete = true;
  for (const output of outputs) {
    try {
      write(output, folder, overwrite);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      process.stderr.write(`error: ${neutralise(error.message)}\n`);
      isComplete = false;
    }
  }
  return isComplete;
}

async function translateFolder(workspace: Workspace, isQuiet = false): Promise<Project> {
  if (isQuiet) return convertProject(workspace, () => undefined);
  const progress = startProgress(workspace.listing.scripts.length, process.stderr);
  try {
    return await convertProject(workspace, progress.advance);
  } finally {
    progress.clear();
  }
}

export async function convertFolder(root: string, options: ConvertOptions): Promise<ExitCode> {
  const { force = false } = options;
  const folder = options.write ? root : options.output;
  if (folder === "-")
    throw new UserError("a folder cannot be written to stdout: give -o a folder, or use --write");
  if (folder !== undefined && fs.existsSync(folder) && !fs.statSync(folder).isDirectory())
    throw new UserError(`cannot write into ${folder}: it is not a folder`);
  const listing = listProject(root, { skip: options.output, module: options.module });
  if (listing.scripts.length === 0) throw new UserError(`${root} holds no shell scripts`);
  const isApart =
    folder !== undefined && !(fs.existsSync(folder) && fs.realpathSync(folder) === fs.realpathSync(root));
  const workspace = new Workspace(root, listing, await loadParser(), { ...options, isApart });
  const project = await translateFolder(workspace, options.quiet);
  const outputs = outputsOf(project, workspace);
  const inputs = project.files.map(({ path }) => join(root, path));
  if (folder !== undefined) checkDestinations(outputs, folder, inputs, force);

  const translated = project.files.map(({ path, translation, ...placed }): Conversion => ({
    source: { name: join(root, path), text: translation.source },
    translation,
    diagnostics: translation.diagnostics,
    placed,
  }));
  const helpers =
    project.helpers === undefined ? [] : [{ path: HELPERS_FILE, code: project.helpers, module: true }];
  const checked = options.check ? await checkConversions(translated, options, helpers) : translated;
  const conversions = withoutIgnored(checked, options.ignore);
  const isWritten = folder === undefined || writeAll(outputs, folder, force);
  printReport(conversions, options);
  if (options.format === "text" && !options.quiet)
    process.stdout.write(showSummary(conversions, folder, paletteFor(process.stdout)));
  hintAtStyle(conversions, options, project.helpers);
  return isWritten ? exitCodeOf(conversions, options.strict) : exitCode.unusable;
}
