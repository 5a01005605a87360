// Bundles the library and the front ends into dist/: few files make a fast start.
import { existsSync, rmSync } from "node:fs";
import { build } from "esbuild";

const entries = { index: "src/index.ts", cli: "src/cli/main.ts", plugin: "src/plugin/main.ts" };

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path))),
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
});
