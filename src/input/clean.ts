/** Undoes what editors, terminals and web pages do to a script. */
import { normaliseNewlines } from "./newlines.js";
import type { CleanedSource } from "./problem.js";
import { removePrompts } from "./prompts.js";
import { checkShebang } from "./shebang.js";
import { findLookalikes } from "./typography.js";

const endOfFileMark = "\x1A";

/** Each line keeps its number. The problems' ranges point into the returned text. */
export function cleanSource(source: string): CleanedSource {
  const unmarked = source.replace(/^\uFEFF+/, "");
  const saved = normaliseNewlines(unmarked.endsWith(endOfFileMark) ? unmarked.slice(0, -1) : unmarked);
  const shebang = checkShebang(saved.text);
  if (shebang[0]?.severity === "error") return { text: saved.text, problems: shebang };
  const { text, problems } = removePrompts(saved.text);
  // A pasted session has its own line ends, and removing its prompts moves every offset.
  const lineEnds = text === saved.text ? saved.problems : [];
  return { text, problems: [...shebang, ...lineEnds, ...problems, ...findLookalikes(text)] };
}
