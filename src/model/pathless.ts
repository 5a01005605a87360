/** The words of a command that name no file, so that there is no path for their wildcards to match. */
import type { List, SimpleCommand, Word } from "../syntax/bash/ast.js";
import { forEachCommand } from "../syntax/bash/walk.js";
import { literalText } from "../syntax/bash/words.js";
import { gitWords } from "./answers.js";

/** Their operands are numbers, hosts, users, revisions, remotes, containers or addresses, and never patterns. */
const NAMES_ONLY = new RegExp(
  `^(${[
    "sleep|kill|seq|tput|pidof|pgrep -P|ping6?|dig|host|nslookup|id|getent|curl|wget",
    "git (push|pull|fetch|remote|merge|merge-base|rebase|switch|cherry-pick|revert|symbolic-ref|update-ref)",
    "git (rev-parse|rev-list|config --get|tag -d)",
    "docker (start|stop|restart|kill|rm|rmi|pull|push|tag|logs|inspect)",
  ].join("|")})( |$)`,
);

/** An option of one of those whose value is a path after all. */
const TAKES_PATH = /^-[a-zA-Z]*[ToOiKPDF]$|^--.*(file|output|config|dir|document|prefix|cert|key)/;

/** A range of revisions, or the full name of a ref. */
const REVISIONS = /^\+?refs\/|[^./]\.{2,3}[^./]/;

/** The text with `?` for each expansion. */
function outlineOf({ parts }: Word): string {
  return parts.map((part) => (part.kind === "literal" ? part.text : "?")).join("");
}

function hasWrittenWildcard({ parts }: Word): boolean {
  return parts.some((part) => part.kind === "literal" && !part.quoted && /[*?[]/.test(part.text));
}

function pathlessOperands({ words }: SimpleCommand): Word[] {
  const texts = words.map((word) => literalText(word) ?? "?");
  const isGit = texts[0] === "git";
  const takesNames = NAMES_ONLY.test((isGit ? ["git", ...gitWords(texts.slice(1))] : texts).join(" "));
  if (!takesNames && !isGit) return [];
  const start = isGit ? words.length - gitWords(texts.slice(1)).length : 0;
  const end = texts.includes("--") ? texts.indexOf("--") : words.length;
  return words.filter((word, at) => {
    if (at <= start || at >= end) return false;
    if (isGit && REVISIONS.test(outlineOf(word))) return true;
    const isValue = texts[0] !== "pgrep" && TAKES_PATH.test(texts[at - 1] ?? "");
    return takesNames && !isValue && !hasWrittenWildcard(word);
  });
}

const found = new WeakMap<List, ReadonlySet<Word>>();

export function isPathless(word: Word, body: List): boolean {
  let words = found.get(body);
  if (!words) {
    const all = new Set<Word>();
    forEachCommand(body, (node) => {
      if (node.kind === "simple") for (const operand of pathlessOperands(node)) all.add(operand);
    });
    found.set(body, (words = all));
  }
  return words.has(word);
}
