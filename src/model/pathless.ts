/** The words of a command that name no file, so that there is no path for their wildcards to match. */
import { memoize } from "../memoize.js";
import { asCommand } from "../syntax/bash/groups.js";
import type { For, List, SimpleCommand, Word } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import { commandName, literalText, plainParameter } from "../syntax/bash/words.js";
import { gitWords } from "./answers.js";
import { isName } from "./variables.js";

/** Their operands are numbers, hosts, users, revisions, remotes, containers or addresses, and never patterns. */
const NAMES_ONLY = new RegExp(
  `^(${[
    "sleep|kill|seq|tput|pidof|pgrep -P|ping6?|dig|host|nslookup|id|getent|curl|wget",
    "git (push|pull|fetch|remote|merge|merge-base|rebase|switch|cherry-pick|revert|symbolic-ref|update-ref)",
    "git (describe|rev-parse|rev-list|config --get|tag -d)",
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
  if (texts[0] === "jq") return words.filter((_, at) => /^\.\w*\[/.test(texts[at] ?? ""));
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

/** The words of `$(echo $answer | tr A-Z a-z)`, which only changes the case of a value. */
function recased({ parts }: Word): readonly Word[] {
  const [part, more] = parts.filter((each) => each.kind !== "literal" || each.text !== "");
  const command = part?.kind === "commandSubstitution" && !more ? asCommand(part.body) : undefined;
  const [echo, filter, further] = command?.kind === "pipeline" ? command.stages : [];
  const fits =
    echo?.kind === "simple" && commandName(echo) === "echo" && filter && commandName(filter) === "tr";
  return fits && !further ? echo.words.slice(1) : [];
}

function isKeyword(word: Word | undefined): boolean {
  return word !== undefined && /^\w+$/.test(literalText(word) ?? "");
}

/** A variable that is a number or a name in one place is so in all, unless it is given values in several. */
class Pathless {
  readonly words = new Set<Word>();
  readonly variables = new Set<string>();

  constructor(body: List) {
    const loops: For[] = [];
    const writers: string[] = [];
    walk(body, {
      assignment: ({ name }) => void writers.push(name),
      command: (node) => {
        if (node.kind === "for" || node.kind === "select") writers.push(node.name);
        else if (node.kind === "simple" && /^(read|printf)$/.test(commandName(node) ?? ""))
          writers.push(...node.words.map((word) => literalText(word) ?? ""));
        if (node.kind === "simple") this.noteCommand(node);
        else if (node.kind === "for") loops.push(node);
        else if (node.kind === "case" && node.clauses.some(({ patterns }) => patterns.some(isKeyword)))
          this.add(recased(node.subject));
      },
      test: (node) => {
        if (node.kind === "binary") this.noteComparison(node.left, node.operator, node.right);
      },
    });
    const written = new Set<string>();
    for (const name of writers)
      if (written.has(name)) this.variables.delete(name);
      else written.add(name);
    for (const { name, words = [] } of loops)
      if (this.variables.has(name)) this.add(words.filter((word) => !hasWrittenWildcard(word)));
  }

  private add(words: readonly Word[]): void {
    for (const word of words) this.words.add(word);
  }

  private noteVariable(word: Word): void {
    const name = plainParameter(word)?.name;
    if (name !== undefined && isName(name)) this.variables.add(name);
  }

  private noteCommand(node: SimpleCommand): void {
    const [, left, operator, right] = node.words;
    // With its error discarded, a comparison asks whether the value is a number at all.
    if (
      left &&
      operator &&
      right &&
      node.redirects.length === 0 &&
      /^(\[|test)$/.test(commandName(node) ?? "")
    )
      return this.noteComparison(left, literalText(operator) ?? "", right);
    const operands = pathlessOperands(node);
    this.add(operands);
    // A request's body and a message can be any text.
    if (/^(curl|wget)$/.test(commandName(node) ?? "")) return;
    for (const word of operands)
      if (!/^-m$|^--message$/.test(literalText(node.words[node.words.indexOf(word) - 1] ?? word) ?? ""))
        this.noteVariable(word);
  }

  private noteComparison(left: Word, operator: string, right: Word): void {
    if (/^-(eq|ne|[lg][te])$/.test(operator)) [left, right].forEach((word) => this.noteVariable(word));
    else if (/^[!=]?=$/.test(operator) && isKeyword(right)) this.add(recased(left));
  }
}

const pathlessIn = memoize((body: List) => new Pathless(body));

export function isPathless(word: Word, body: List): boolean {
  const { words, variables } = pathlessIn(body);
  return words.has(word) || variables.has(plainParameter(word)?.name ?? "");
}
