// Runs one form of the command line, so that each of its scripts leaves a code cache in dist/.
const { readdirSync, readFileSync } = require("node:fs");
const { basename } = require("node:path");
const { setFlagsFromString } = require("node:v8");
const { dist, hostFor, load } = require("../../bin/launch.js");
const { common, others, play, runsOf } = require("./training.cjs");

const [form, effort] = process.argv.slice(2);

function runs() {
  if (effort === "--quick") return runsOf(common.slice(0, 1));
  if (form === "short")
    return [...runsOf([...common, ...others]), ...runsOf(common, "--idiomatic", "--format", "text")];
  const script = [readFileSync("tools/bundle/training.sh", "utf8"), ...others].join("\n");
  return [...runsOf([script], "--format", "text"), ...runsOf([script], "--idiomatic")];
}

// V8 notes in the cache which functions got machine code, and would make that again at their first call.
if (/^(x64|arm64)$/.test(process.arch)) {
  setFlagsFromString("--no-sparkplug");
  process.on("exit", () => setFlagsFromString("--sparkplug"));
}

const names = readdirSync(dist).flatMap((file) => (file.startsWith(`${form}.`) ? basename(file, ".js") : []));
const scripts = new Map(names.map((name) => [name, load(name, dist)]));
const withParts = { ...hostFor(form), loadPart: (part) => scripts.get(`${form}.${part}`) };
play(runs(), () => scripts.get(form)(withParts, require));
