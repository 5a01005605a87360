/** Reads a pattern of any dialect into the tree of `ast.ts`. Throws `RegexError`. */
import { type Node, sequence } from "./ast.js";
import { expandSedEscapes } from "./read/escapes.js";
import { readPerl } from "./read/perl.js";
import { readPosix } from "./read/posix.js";
import { Scanner, type SourcePiece } from "./read/scanner.js";
import { readShell } from "./read/shell.js";

export type { SourcePiece };

/**
 * `basic` and `extended` are grep's. sed's add `\n`, `\t` and `\x41`. `awk` is the text between the slashes,
 * or the value of a string. `emacs` is the default of `find -regex`, and `bash` is `[[ =~ ]]`.
 */
export type Dialect =
  "basic" | "extended" | "sed-basic" | "sed-extended" | "awk" | "emacs" | "bash" | "perl" | "fixed" | "shell";

function readFixed(scanner: Scanner): Node {
  const items: Node[] = [];
  while (!scanner.isDone) items.push(scanner.literal());
  return sequence(items);
}

function withSedEscapes(source: readonly SourcePiece[]): SourcePiece[] {
  return source.map((piece) => (typeof piece === "string" ? expandSedEscapes(piece) : piece));
}

/** bash escapes only the operators in quoted text, so `["a-z"]` is still a range. */
function withQuotedOperators(source: readonly SourcePiece[]): SourcePiece[] {
  return source.flatMap((piece): SourcePiece[] =>
    typeof piece !== "string" && "quoted" in piece
      ? piece.quoted.split(/([\\^$.|?*+()[\]{}])/).map((text, at) => (at % 2 === 1 ? { quoted: text } : text))
      : [piece],
  );
}

function prepared(source: readonly SourcePiece[], dialect: Dialect): readonly SourcePiece[] {
  if (dialect === "bash") return withQuotedOperators(source);
  return dialect.startsWith("sed-") ? withSedEscapes(source) : source;
}

/** `multiline` is sed's `M` flag. */
export function parsePattern(source: readonly SourcePiece[], dialect: Dialect, multiline = false): Node {
  const scanner = new Scanner(prepared(source, dialect));
  switch (dialect) {
    case "basic":
    case "sed-basic":
      return readPosix(scanner, { operators: "basic", multiline });
    case "extended":
      return readPosix(scanner, { operators: "extended", leadingOperator: "ignored" });
    case "sed-extended":
    case "bash":
      return readPosix(scanner, { operators: "extended", multiline });
    case "awk":
      return readPosix(scanner, { operators: "extended", awk: true, leadingOperator: "literal" });
    case "emacs":
      return readPosix(scanner, { operators: "emacs" });
    case "perl":
      return readPerl(scanner);
    case "fixed":
      return readFixed(scanner);
    case "shell":
      return readShell(scanner);
  }
}
