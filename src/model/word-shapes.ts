/** What a value looks like to someone who reads the script. Unlike a trait, a clear bit promises nothing. */
import type { Command, SimpleCommand } from "../syntax/bash/ast.js";
import { literalText } from "../syntax/bash/words.js";

export const Looks = {
  empty: 1,
  /** Several words on a line. */
  words: 2,
  /** One item on each line. */
  lines: 4,
  pattern: 8,
  /** It may hold any blanks, as a line of input or the output of an unknown program does. */
  output: 16,
  /** A folder that is written as `.`, `./name` or `name/`. */
  dotted: 32,
  negative: 64,
} as const;

export function looksOfText(text: string): number {
  return (
    (/[ \t\n]/.test(text) ? Looks.words : 0) |
    (/[\t\n]/.test(text) ? Looks.output : 0) |
    (/[*?]|\[.+\]/.test(text) && !/:\/\/|\? |\?$| \[|\] |\[\d[\d;]*m/.test(text) ? Looks.pattern : 0)
  );
}

const LIST_NAME =
  /(flags|opts|args|argv|list|cmd|command|editor|pager|visual|spec|extra)\d*$|^(cc|cxx|cpp|ld|make|sudo)$/i;
const PLURAL = /(?<![sui]|ali|^o|_o|^dn|http|tl|aw|^j|^t|^m|^n|second|minute|hour|day|byte|retrie|col)s$/i;

/** By convention `CFLAGS` and `hosts` hold lists. */
export function looksOfName(name: string): number {
  if (/(pattern|glob|mask|wildcard)s?$/i.test(name)) return Looks.pattern;
  return LIST_NAME.test(name) || (name.length > 3 && PLURAL.test(name)) ? Looks.words : 0;
}

function anyOf(...commands: readonly string[]): RegExp {
  return new RegExp(`^(${commands.join("|")})( |$)`);
}

const PRINTS_ONE = anyOf(
  "basename|dirname|pwd|mktemp|whoami|logname|which|readlink|realpath|nproc|expr|bc|tty|arch|uuidgen|tput",
  "command -v|type -[pP]|uname( -[smrnp])?$|hostname( -[sfd])?$|id -[nr]*[ug]\\w*|wc -[lwcm]$|grep -\\w*c\\w*",
  "date( .*)? \\+[^ ]*$|cat \\S*(pid|PID|VERSION|version)\\S*$|brew --prefix|lsb_release -\\w*s\\w*|getconf",
  "git (rev-parse(?! .*--(no-revs|revs-only|all|branches|tags|remotes))|symbolic-ref|merge-base|describe)",
  "git (branch --show-current|write-tree|commit-tree|hash-object|rev-list --count)",
);

const PRINTS_LIST = anyOf(
  "ls(?! (.* )?-\\w*[lismgno])|find(?! .*-(printf|ls|exec))|seq(?! -[sf])|pgrep(?! -\\w*[lad])|locate|jobs -p",
  "grep (.* )?-[a-zA-Z]*[lL][a-zA-Z]*|docker (.* )?-a?qa?",
  "git (remote$|tag(?! -n)|ls-files(?! -[st])|rev-list(?! .*--(parents|pretty|format|objects)))",
  "git .*--(name-only|format=%\\(?[\\w:]+\\)?(?!\\S))",
);

const PICKS_COLUMN = /^g?awk (-F ?\S+ )?[^{}]*\{ ?print \$\w+;? ?\}|^cut -d {2}-f ?\d+( |$)/;
const KEEPS_LINES = anyOf("sort|uniq(?! -\\w*c)|tac|shuf|[ef]?grep|head|tail");
const KEEPS_ONE = /^(head|tail) -(n ?)?1$/;

function textOf({ words }: SimpleCommand): string {
  return words
    .map((word) => literalText(word) ?? word.parts.map((part) => ("text" in part ? part.text : "x")).join(""))
    .join(" ");
}

/** `input` is how the stage before it looks. */
function looksOfStage(stage: Command, input: number): number {
  if (stage.kind !== "simple") return Looks.output;
  const text = textOf(stage);
  if (PRINTS_ONE.test(text)) return text.startsWith("dirname") ? Looks.dotted : 0;
  if (PRINTS_LIST.test(text) || PICKS_COLUMN.test(text)) return Looks.lines;
  if (KEEPS_ONE.test(text)) return input & ~Looks.lines;
  if (KEEPS_LINES.test(text)) return input;
  return /^(date|cat|wc|xargs|paste)\b/.test(text)
    ? Looks.words | Looks.output
    : Looks.output | (input & Looks.lines);
}

/** How the output of a command looks. It is 0 for one word. */
export function looksOfOutput(command: Command): number {
  if (command.kind === "andOr")
    return command.operator === "&&"
      ? looksOfOutput(command.right)
      : looksOfOutput(command.left) | Looks.empty;
  const stages = command.kind === "pipeline" ? command.stages : [command];
  return stages.reduce<number>((input, stage) => looksOfStage(stage, input), Looks.output);
}
