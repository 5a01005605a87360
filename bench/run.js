// `npm run bench [-- PART...]` prints the tables of docs/performance.md.
import { cpus } from "node:os";
import { arrays, forks } from "./loops.js";
import { pipelines } from "./pipelines.js";
import { growth, large, project, startup } from "./translator.js";

const parts = { startup, large, growth, project, pipelines, forks, arrays };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const unknown = chosen.find((name) => !Object.hasOwn(parts, name));
if (unknown) {
  console.error(`there is no benchmark ${unknown}: choose among ${Object.keys(parts).join(", ")}`);
  process.exit(2);
}
console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0]?.model}`);
for (const name of chosen) parts[name]();
