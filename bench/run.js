// `npm run bench [-- PART... SCRIPT...]` prints the tables of docs/performance.md.
import { statSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { arrays, forks } from "./loops.js";
import { pipelines } from "./pipelines.js";
import { growth, large, project, startup } from "./translator.js";

const translator = { startup, large, growth, project };
const translations = { pipelines, forks, arrays };
const all = { ...translator, ...translations };
const choices = new Map([
  ["translator", Object.values(translator)],
  ["translations", Object.values(translations)],
  ...Object.entries(all).map(([name, part]) => [name, [part]]),
]);

/** npm runs this in the package's folder, and tells where it was itself started. */
function scriptPath(name) {
  const path = resolve(process.env.INIT_CWD ?? ".", name);
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return path;
  console.error(`${name} is neither a file nor one of the benchmarks: ${[...choices.keys()].join(", ")}`);
  process.exit(2);
}

const words = process.argv.slice(2);
const paths = words.filter((word) => !choices.has(word)).map(scriptPath);
const chosen = new Set(words.flatMap((word) => choices.get(word) ?? large));
console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0]?.model}`);
for (const part of chosen.size > 0 ? chosen : Object.values(all)) part(paths);
