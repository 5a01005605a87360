import type { ToolRule } from "../../src/engine/tool.js";
import { grepRule } from "./grep.js";
import { grepTable } from "./table.js";

export const grepRules: readonly ToolRule[] = [
  grepTable,
  grepRule(["lines"], {
    id: "grep/filter",
    summary: "`grep` becomes `where` on a list of lines",
    explanation:
      "`lines` turns text into a list, and `where` keeps the items, `$it`, that pass a test. A plain pattern " +
      "needs only `has`, `starts-with`, `ends-with` or `==`; any other becomes a regex for `=~`, in a syntax " +
      "close to `grep -P`. A chain of greps is one `where`, and its exclusions are one regex. " +
      "A whole file goes through `find`, which is several times faster.",
  }),
  grepRule(["nothing"], {
    id: "grep/test",
    summary: "`grep -q` becomes a boolean",
    explanation:
      "Nushell's conditions are booleans and not exit statuses. A single string is tested directly. For a " +
      "file or a stream, `is-not-empty` asks whether `where` lets any line through, and stops at the first.",
  }),
  grepRule(["count"], {
    id: "grep/count",
    summary: "`grep -c` becomes `where` and `length`",
    explanation: "`length` counts the lines that `where` keeps. The result is an int, ready for arithmetic.",
  }),
  grepRule(["matches"], {
    id: "grep/only-matching",
    summary: "`grep -o` becomes `parse --regex`",
    explanation:
      "`parse --regex` gives a row for every match, with a column for each group, and `get` takes one " +
      "column. Nushell takes the first alternative that matches where grep takes the longest, so " +
      "alternatives may come in another order.",
  }),
  grepRule(["context"], {
    id: "grep/context",
    summary: "`grep -A`, `-B` and `-C` become the `with-context` helper",
    explanation:
      "`where` sees one line at a time. The helper uses `generate`, which carries a state along a stream, to " +
      "remember the lines before a match and count those after it.",
  }),
  grepRule(["files", "matching", "others"], {
    id: "grep/files",
    summary: "`grep` on several files, `-l` and `-r` become a pipeline over a list of paths",
    explanation:
      "The paths are a list like any other: `where` picks among them, and `each` opens and searches one after " +
      "another. As in grep, a file that cannot be read is reported and skipped.",
  }),
];
