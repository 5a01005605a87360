// Vitest would load the translator file by file, and read each import through a getter. Compiled once and left to
// Node, it loads and runs much faster.
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** The settings of a Vitest project whose tests import src/ and rules/ compiled. */
export async function compiledSources() {
  const outdir = mkdtempSync(join(tmpdir(), "bash2nu-compiled-"));
  process.on("exit", () => rmSync(outdir, { recursive: true }));
  writeFileSync(join(outdir, "package.json"), '{ "type": "module" }');
  symlinkSync(join(root, "node_modules"), join(outdir, "node_modules"), "junction");
  await build({
    absWorkingDir: root,
    entryPoints: ["src/**/*.ts", "rules/**/*.ts"],
    outdir,
    target: "node20",
    sourcemap: true,
    sourcesContent: false,
    // It serves only to find the package's root.
    define: { "import.meta.url": JSON.stringify(pathToFileURL(join(root, "src/package.js")).href) },
  });
  const resolveId = (path, importer) => {
    const inRoot = importer && path.startsWith(".") ? relative(root, resolve(dirname(importer), path)) : "";
    return /^(src|rules)\b.*\.js$/.test(inRoot) ? join(outdir, inRoot) : undefined;
  };
  return {
    plugins: [{ name: "compiled-sources", enforce: "pre", resolveId }],
    server: { deps: { external: [/bash2nu-compiled-/] } },
  };
}
