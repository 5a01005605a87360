// Bundles the library, and the scripts that bin/launch.js runs. `--quick` leaves out what only makes them faster.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { build, transform } from "esbuild";
import { licencesOf } from "./bundle/licences.js";
import { split } from "./bundle/split/index.js";
import { withSharedShapes } from "./bundle/spreads.js";

const isQuick = process.argv.includes("--quick");

const common = { outdir: "dist", bundle: true, platform: "node", target: "node20", logLevel: "warning" };

const standIns = {
  name: "stand-ins",
  setup(bundler) {
    bundler.onResolve({ filter: /^(node:)?(module|child_process)$/ }, ({ path }) => ({
      path: resolve("tools/bundle", `${path.replace("node:", "")}.cjs`),
    }));
    const width = resolve("tools/bundle/string-width.cjs");
    bundler.onResolve({ filter: /^string-width$/ }, ({ importer }) =>
      importer === width ? null : { path: width },
    );
    // The launcher knows the folder, which spares loading Node's URLs.
    bundler.onLoad({ filter: /src[/\\]package\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace("dirname(fileURLToPath(import.meta.url))", "host.dist"),
      loader: "ts",
    }));
    // It opens stdout to guess whether colour is wanted, which is slow, and the palette decides that anyway.
    bundler.onLoad({ filter: /picocolors\.js$/ }, ({ path }) => ({
      contents: `const process = {};${readFileSync(path, "utf8")}`,
    }));
  },
};

/**
 * The launcher reads Latin-1, which is fastest. esbuild leaves other characters only in regexes, where an escape
 * means the same, and in tagged templates, where ESLint forbids them.
 */
function toAscii(text) {
  return text.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Writes a function expression as a script for the launcher. Its first line is its hash. */
async function writeScript(name, expression, finish = (code) => code) {
  // With BASH2NU_DEBUG set, stack traces and profiles keep their names.
  const minify = !process.env.BASH2NU_DEBUG;
  const { code } = await transform(`script = ${expression}`, { minify, target: common.target });
  const text = toAscii(finish(code).replace(/^script ?= ?|;\s*$/g, ""));
  writeFileSync(`dist/${name}.js`, `// ${createHash("sha256").update(text).digest("hex")}\n(${text})\n`);
}

function hosted(statements) {
  return `function (host, require) { "use strict"; ${statements} }`;
}

function train(form) {
  return promisify(execFile)(process.execPath, ["tools/bundle/train.cjs", form, ...process.argv.slice(2)]);
}

/** The command line as one script, for long inputs. */
async function writeWhole(text) {
  await writeScript("cli", hosted(text), isQuick ? undefined : withSharedShapes);
  await train("cli");
}

/** The command line in parts, for short inputs. */
async function writeShort(text, files) {
  const { core, parts } = isQuick ? { core: text, parts: [] } : split(text, files);
  await writeScript("short", hosted(core));
  await Promise.all([...parts].map(([name, part]) => writeScript(`short.${name}`, part)));
  await train("short");
}

rmSync("dist", { recursive: true, force: true });
await build({ ...common, entryPoints: { index: "src/index.ts" }, format: "esm", packages: "external" });
const { outputFiles, metafile } = await build({
  ...common,
  entryPoints: { cli: "src/cli/main.ts", plugin: "src/plugin/main.ts" },
  format: "cjs",
  legalComments: "none",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "host.url", "WebAssembly.instantiate": "host.instantiate" },
  plugins: [standIns],
  metafile: true,
  write: false,
});
const [cli, plugin] = outputFiles.map(({ text }) => text);
// As a dependency, the grammar's package would try to compile its native binding on users' machines.
const grammar = "node_modules/tree-sitter-bash/tree-sitter-bash.wasm";
copyFileSync(grammar, "dist/tree-sitter-bash.wasm");
writeFileSync("dist/licences.txt", licencesOf([...Object.keys(metafile.inputs), grammar]));
await writeScript("plugin", hosted(plugin));
await Promise.all([writeWhole(cli), writeShort(cli, Object.keys(metafile.inputs))]);
