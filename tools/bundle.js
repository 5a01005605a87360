// Bundles the library, and each front end as the single script that bin/launch.js runs.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";
import { licencesOf } from "./bundle/licences.js";

const common = { outdir: "dist", bundle: true, platform: "node", target: "node20", logLevel: "warning" };

/** What the code cache is trained on. It holds only the functions that this run compiles. */
const training = [
  "--no-check",
  "-c",
  `for f in *.txt; do [ -f "$f" ] && wc -l "$f"; done
  cat f | grep -v '^#' | cut -d, -f2 | sed s/a/b/ | sort -u | head -n 3 | awk '{ n += $1 } END { print n }'`,
];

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

function writeScript({ path, text }) {
  const hash = createHash("sha256").update(text).digest("hex");
  writeFileSync(
    path,
    `// ${hash}\n(function (require, bundleUrl, instantiate) {"use strict";const hostRequire = require;${toAscii(text)}})\n`,
  );
}

rmSync("dist", { recursive: true, force: true });
await build({ ...common, entryPoints: { index: "src/index.ts" }, format: "esm", packages: "external" });
const { outputFiles, metafile } = await build({
  ...common,
  entryPoints: { cli: "src/cli/main.ts", plugin: "src/plugin/main.ts" },
  format: "cjs",
  // With BASH2NU_DEBUG set, stack traces and profiles keep their names.
  minify: !process.env.BASH2NU_DEBUG,
  legalComments: "none",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl", "WebAssembly.instantiate": "instantiate" },
  plugins: [standIns],
  metafile: true,
  write: false,
});
outputFiles.forEach(writeScript);
// As a dependency, the grammar's package would try to compile its native binding on users' machines.
const grammar = "node_modules/tree-sitter-bash/tree-sitter-bash.wasm";
copyFileSync(grammar, "dist/tree-sitter-bash.wasm");
writeFileSync("dist/licences.txt", licencesOf([...Object.keys(metafile.inputs), grammar]));
execFileSync(process.execPath, ["tools/bundle/train.cjs", ...training]);
