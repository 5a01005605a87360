/** Undoes what editors, terminals and web pages do to a script. */
import { normaliseNewlines } from "./newlines.js";
import { checkFormat, formatNamed } from "./not-shell.js";
import type { CleanedSource } from "./problem.js";
import { removePrompts } from "./prompts.js";
import { checkShebang } from "./shebang.js";
import { findLookalikes } from "./typography.js";

const endOfFileMark = "\x1A";

/** Each line keeps its number. The problems' ranges point into the returned text. */
export function cleanSource(source: string, fileName?: string): CleanedSource {
  const unmarked = source.replace(/^\uFEFF+/, "");
  const saved = normaliseNewlines(unmarked.endsWith(endOfFileMark) ? unmarked.slice(0, -1) : unmarked);
  const shebang = checkShebang(saved.text);
  if (shebang[0]?.severity === "error") return { text: saved.text, problems: shebang };
  const { text, problems } = removePrompts(saved.text);
  const named = formatNamed(fileName);
  // The output in a pasted session can be in any format, but a README is no session.
  const judged = named ? saved.text : text;
  const foreign = checkFormat(judged, named);
  if (foreign) return { text: judged, problems: [foreign] };
  // A pasted session has its own line ends, and removing its prompts moves every offset.
  const lineEnds = text === saved.text ? saved.problems : [];
  return { text, problems: [...shebang, ...lineEnds, ...problems, ...findLookalikes(text)] };
}
