import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** Imports run one way: a folder may import only those that come before it here, so none can be in a cycle. */
const order = [
  ...[
    "range.ts",
    "memoize.ts",
    "types.ts",
    "declined.ts",
    "package.ts",
    "user-error.ts",
    "input",
    "syntax",
    "nu",
  ].map((name) => `src/${name}`),
  ...["model", "analysis", "plan", "engine"].map((name) => `src/${name}`),
  ...["printf", "files", "text", "grep", "sed", "awk", "data"].map((topic) => `rules/${topic}`),
  ...["words", "arithmetic", "streams", "commands", "tests", "builtins", "control"].map(
    (topic) => `rules/${topic}`,
  ),
  ...[
    "functions",
    "project",
    "module",
    "arguments",
    "script",
    "assumptions.ts",
    "retired.ts",
    "index.ts",
  ].map((topic) => `rules/${topic}`),
  ...["library", "index.ts", "project", "verify", "explain", "playground", "cli", "plugin"].map(
    (name) => `src/${name}`,
  ),
];

function rankOf(path) {
  const place = relative(fileURLToPath(new URL(".", import.meta.url)), path)
    .split(sep)
    .slice(0, 2)
    .join("/");
  return order.indexOf(place.replace(/\.js$/, ".ts"));
}

const oneWayImports = {
  create(context) {
    const own = rankOf(context.filename);
    const check = ({ source }) => {
      const path = source?.value;
      if (typeof path !== "string" || !path.startsWith(".")) return;
      if (rankOf(resolve(dirname(context.filename), path)) > own)
        context.report({ node: source, message: "Imports run one way: see the order in eslint.config.js." });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

export default defineConfig(
  { ignores: ["dist", "node_modules"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
    rules: { "no-nested-ternary": "error" },
  },
  {
    files: ["src/**/*.ts", "rules/**/*.ts"],
    plugins: { local: { rules: { "one-way-imports": oneWayImports } } },
    rules: {
      "local/one-way-imports": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "no-duplicate-imports": "error",
      "no-restricted-syntax": [
        "error",
        {
          selector: "TaggedTemplateExpression > * > TemplateElement[value.raw=/[^\\s -~]/]",
          message: "The bundle is ASCII: pass this text in a hole.",
        },
      ],
    },
  },
  {
    files: ["bin/*.js", "tools/bundle/*.cjs"],
    languageOptions: {
      sourceType: "commonjs",
      globals: {
        __dirname: "readonly",
        Buffer: "readonly",
        WebAssembly: "readonly",
        host: "readonly",
        setImmediate: "readonly",
      },
    },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
);
