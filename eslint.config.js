import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** Imports run one way: each layer lists the folders that it must not reach. */
function layer(files, forbidden, prefix = "") {
  const regex = `^(\\.\\./)+${prefix}(${forbidden.join("|")})(/|\\.js$)`;
  const message = "Imports run one way: see docs/architecture.md.";
  return { files, rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] } };
}

const frontEnds = ["cli", "plugin"];
const aboveRules = [...frontEnds, "index", "library", "verify", "explain", "project"];

export default defineConfig(
  { ignores: ["dist", "node_modules"] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } } },
  {
    files: ["src/**/*.ts", "rules/**/*.ts"],
    rules: {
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
        hostRequire: "readonly",
      },
    },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  layer(["src/{library,verify,explain,project}/**"], frontEnds),
  layer(["rules/**"], aboveRules, "src/"),
  layer(["src/engine/**"], [...aboveRules, "rules"]),
  layer(["src/analysis/**"], [...aboveRules, "rules", "engine"]),
  layer(["src/{bash,nu,awk,sed,regex}/**"], [...aboveRules, "rules", "engine", "analysis"]),
);
