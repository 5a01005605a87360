// Starting up costs time for every function of a script, whether it runs or not. So the command line is split
// into a core, with what common one-liners run, and a part for the rest of each folder, loaded at its first call.
import { spawnSync } from "node:child_process";
import { readStatements } from "./declarations.js";
import { place } from "./place.js";
import { writeScripts } from "./write.js";

/** The names of the functions that the common one-liners call. */
function functionsRun(statements) {
  const recording = statements.map(({ text, names, bodyAt }) =>
    bodyAt ? `${text.slice(0, bodyAt)}ran.add("${names[0]}");${text.slice(bodyAt)}` : text,
  );
  const { status, stderr, output } = spawnSync(process.execPath, ["tools/bundle/record.cjs"], {
    input: recording.join("\n"),
    stdio: ["pipe", "pipe", "pipe", "pipe"],
  });
  if (status !== 0) throw new Error(`The command line failed on a common one-liner:\n${stderr}`);
  return new Set(JSON.parse(output[3]));
}

/** `text` is the unminified bundle of `files`. */
export function split(text, files) {
  const statements = readStatements(text, files);
  place(statements, functionsRun(statements));
  return writeScripts(statements);
}
