import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Parser } from "web-tree-sitter";
import { inPackage } from "../../../package.js";

export type Grammar = Parser;

/** The parser for a skeleton, or none if the scanner is to follow its blocks alone. */
export type GrammarFor = (skeleton: string) => Grammar | undefined;

export async function loadGrammar(): Promise<Grammar> {
  const { Language, Parser } = await import("web-tree-sitter");
  const { resolve } = createRequire(import.meta.url);
  await Parser.init({ wasmBinary: readFileSync(resolve("web-tree-sitter/web-tree-sitter.wasm")) });
  const grammar = readFileSync(inPackage("dist/tree-sitter-bash.wasm"));
  return new Parser().setLanguage(await Language.load(grammar));
}
