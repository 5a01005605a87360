// Compares the bash parser with `bash -n` and `shfmt --to-json`. No script is run.
// Usage: node tools/compare-parser.js [--damage] FILE|FOLDER|SUITE.jsonl...
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { closeSync, openSync, readdirSync, readFileSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { outlineOurs } from "./compare-parser/ours.js";
import { outlineShfmt } from "./compare-parser/shfmt.js";

const outdir = new URL("../dist/compare-parser/", import.meta.url);
await build({
  absWorkingDir: fileURLToPath(new URL("../src/syntax/bash", import.meta.url)),
  entryPoints: ["parse.ts", "read/ansi-c.ts"],
  outdir: fileURLToPath(outdir),
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
const parser = await (await import(new URL("parse.js", outdir))).loadParser();
const { resolveEscapes } = await import(new URL("read/ansi-c.js", outdir));

function* scriptsAt(path) {
  if (statSync(path).isDirectory()) yield* scriptsUnder(path);
  else if (!path.endsWith(".jsonl")) yield { id: path, script: readFileSync(path, "utf8") };
  else for (const line of readFileSync(path, "utf8").trim().split("\n")) yield JSON.parse(line);
}

function* scriptsUnder(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory() || (entry.isFile() && holdsScripts(path))) yield* scriptsAt(path);
  }
}

function holdsScripts(path) {
  if (/\.(?:sh|bash|jsonl)$/.test(path)) return true;
  const start = Buffer.alloc(80);
  const file = openSync(path);
  readSync(file, start);
  closeSync(file);
  return /^#!.*\b(?:ba|da)?sh\b/.test(start.toString());
}

/** Some errors in `[[ ]]` leave the status at 0 and show only as a message. */
function bashAccepts(input) {
  const { status, stderr } = spawnSync("bash", ["-n", "-O", "extglob"], { input, encoding: "utf8" });
  return status === 0 && !/syntax error|unexpected|expected/.test(stderr);
}

/** The verdict, and a detail for those that need a look. */
function compare(script) {
  const valid = bashAccepts(script);
  let ours;
  try {
    ours = outlineOurs(parser.parse(script));
  } catch (error) {
    if (error.name !== "BashSyntaxError") throw error;
    return valid
      ? ["wrongly refused", `${error.message} at offset ${error.range.start}`]
      : ["invalid and refused"];
  }
  if (!valid) return ["wrongly accepted", "bash -n refuses it"];
  const theirs = outlineShfmt(script, resolveEscapes);
  if (theirs === undefined) return ["parsed, but not by shfmt"];
  if (theirs === ours) return ["same tree"];
  let at = 0;
  while (ours[at] === theirs[at]) at++;
  const excerpt = (outline) => JSON.stringify(outline.slice(Math.max(0, at - 50), at + 50));
  return ["different tree", `\n  ours  ${excerpt(ours)}\n  shfmt ${excerpt(theirs)}`];
}

/** Removes one keyword or punctuation mark, chosen by the script's length so that runs repeat. */
function damage(script) {
  const tokens = [...script.matchAll(/\b(?:if|then|fi|do|done|in|esac)\b|[;&|(){}[\]<>"'`\n]/g)];
  const token = tokens[(script.length * 7919) % tokens.length];
  return token ? script.slice(0, token.index) + script.slice(token.index + token[0].length) : script;
}

const { values, positionals } = parseArgs({
  options: { damage: { type: "boolean" } },
  allowPositionals: true,
});
const counts = {};
const seen = new Set();
for (const path of positionals) {
  for (const { id, script } of scriptsAt(path)) {
    if (seen.has(script) || script.includes("\0")) continue;
    seen.add(script);
    const [verdict, detail] = compare(values.damage ? damage(script) : script);
    counts[verdict] = (counts[verdict] ?? 0) + 1;
    if (detail === undefined) continue;
    console.log(`${id}: ${verdict}: ${detail}`);
    process.exitCode = 1;
  }
}
console.table(counts);
