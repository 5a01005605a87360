/** `verify --save`: adds a run to a corpus file. */
import { existsSync } from "node:fs";
import type { CaseInputs, CorpusFile } from "../verify/corpus/case.js";
import { loadCorpusFile } from "../verify/corpus/load.js";
import { markerPattern } from "../verify/corpus/parse.js";
import { type CaseSettings, runCase } from "../verify/corpus/run-case.js";
import { appendCase } from "../verify/corpus/write.js";
import type { Scenario } from "../verify/scenario.js";
import { UserError } from "../user-error.js";
import { writeAtomically } from "./write-file.js";

const maxInputMegabytes = 1;

function destination(path: string): CorpusFile {
  if (!path.endsWith(".md")) throw new UserError(`cannot save to ${path}: a corpus file's name ends in .md`);
  if (!existsSync(path)) return { path, text: "", cases: [] };
  const file = loadCorpusFile(path);
  if (file.cases.length > 0 || file.text.trim() === "" || markerPattern.test(file.text)) return file;
  throw new UserError(`cannot save to ${path}: it is not a corpus file`);
}

/** Refuses before anything has run. */
export function checkSaveable(path: string, { files, stdin }: Scenario): void {
  destination(path);
  const bytes = [...files].reduce(
    (sum, [name, entry]) => sum + name.length + (entry.kind === "file" ? entry.content.length : 0),
    stdin?.length ?? 0,
  );
  if (bytes > maxInputMegabytes * 2 ** 20) {
    throw new UserError(
      `cannot save to ${path}: the fixture and stdin hold more than ${maxInputMegabytes} MB`,
    );
  }
}

/** Records the case afresh, because a corpus runs a script under another name than `verify` does. */
export async function saveCase(path: string, inputs: CaseInputs, settings: CaseSettings): Promise<void> {
  const { recording, problem } = await runCase(
    { ...inputs, file: path, line: 1, bashLine: 1, recordedLines: [] },
    settings,
  );
  if (!recording) throw new UserError(`cannot save to ${path}: ${problem}`);
  writeAtomically(path, appendCase(destination(path), inputs, recording), { overwrite: true });
}
