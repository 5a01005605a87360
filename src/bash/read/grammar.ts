import { createRequire } from "node:module";
import type { Parser } from "web-tree-sitter";

export type Grammar = Parser;

export async function loadGrammar(): Promise<Grammar> {
  const { Language, Parser } = await import("web-tree-sitter");
  await Parser.init();
  const path = createRequire(import.meta.url).resolve("tree-sitter-bash/tree-sitter-bash.wasm");
  return new Parser().setLanguage(await Language.load(path));
}
