// Builds the playground as one file, dist/playground/index.html. It needs what tools/bundle.js leaves in dist/.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { licencesOf } from "./bundle/licences.js";

const PAGE = "src/playground/page";
const STAND_INS = "tools/bundle/browser";

const read = (path) => readFileSync(path, "utf8");

/** The files that the translator reads from its package, in base64, by their path from the package's root. */
function packageFiles() {
  const helpers = ["rules", "src"].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((path) => path.endsWith(".nu"))
      .map((path) => `${folder}/${path.replaceAll("\\", "/")}`),
  );
  const paths = [
    ...helpers,
    "package.json",
    "dist/tree-sitter-bash.wasm",
    "node_modules/web-tree-sitter/web-tree-sitter.wasm",
  ];
  return Object.fromEntries(paths.map((path) => [`/${path}`, readFileSync(path, "base64")]));
}

const standIns = {
  name: "stand-ins",
  setup(bundler) {
    bundler.onResolve({ filter: /^(node:|(fs\/promises|module)$)/ }, ({ path, importer }) => {
      // web-tree-sitter imports these only where it finds itself under Node.
      if (importer.includes("web-tree-sitter")) return { external: true };
      const standIn = resolve(STAND_INS, `${path.replace("node:", "")}.js`);
      return existsSync(standIn) ? { path: standIn } : { errors: [{ text: `${STAND_INS} has no ${path}` }] };
    });
    bundler.onResolve({ filter: /^package-files$/ }, ({ path }) => ({ path, namespace: "generated" }));
    bundler.onLoad({ filter: /^package-files$/, namespace: "generated" }, () => ({
      contents: JSON.stringify(packageFiles()),
      loader: "json",
    }));
  },
};

async function bundle(entry, settings = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: "es2023",
    legalComments: "none",
    logLevel: "warning",
    metafile: true,
    write: false,
    ...settings,
  });
  return { text: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

/** The scripts of the manual, and then the corpus case of each rule that needs no second script. */
function examples() {
  const scripts = readdirSync("docs/examples")
    .filter((name) => name.endsWith(".sh"))
    .map((title) => ({ topic: "manual", title, bash: read(join("docs/examples", title)), options: {} }));
  const { rules } = JSON.parse(
    execFileSync(process.execPath, ["bin/bash2nu.js", "rules", "--format", "json"]),
  );
  const cases = rules
    .filter(({ id, example }) => example && !/^project\/|\/source$/.test(id))
    .map(({ id, example: { question, bash, options } }) => ({
      topic: id.split("/")[0],
      title: question,
      bash,
      options,
    }));
  return [...scripts, ...new Map(cases.map((each) => [each.bash, each])).values()];
}

function dataElement(id, data) {
  return `<script type="application/json" id="${id}">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>`;
}

/** The browser itself then refuses any request. CodeMirror writes its own styles. */
function policy(script) {
  const hash = createHash("sha256").update(script).digest("base64");
  const sources = `default-src 'none'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:`;
  return `<meta http-equiv="Content-Security-Policy" content="${sources}" />`;
}

const [worker, page, style] = await Promise.all([
  bundle("src/playground/worker.ts", {
    define: { "import.meta.url": '"file:///dist/worker.js"' },
    inject: [resolve(STAND_INS, "buffer.js")],
    plugins: [standIns],
  }),
  bundle(`${PAGE}/main.ts`),
  bundle(`${PAGE}/style.css`),
]);
const licences = licencesOf([...worker.inputs, ...page.inputs, "node_modules/tree-sitter-bash"]);
const parts = {
  head: [policy(page.text), `<style>${style.text}</style>`],
  scripts: [
    dataElement("example-data", examples()),
    dataElement("worker-source", worker.text),
    `<script>${page.text}</script>`,
    `<script type="text/plain" id="licences">\n# bash2nu\n\n${read("LICENSE")}\n${licences}</script>`,
  ],
};
mkdirSync("dist/playground", { recursive: true });
writeFileSync(
  "dist/playground/index.html",
  read(`${PAGE}/index.html`).replace(/<!-- (\w+) -->/g, (_, name) => parts[name].join("\n")),
);
