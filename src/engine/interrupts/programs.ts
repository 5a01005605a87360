/** What is known of how programs meet Ctrl-C. */
import { memoize } from "../../memoize.js";
import { gitWords } from "../../model/answers.js";
import { names } from "../../model/programs.js";
import type { NodeOf, Statement } from "../../nu/ast.js";

/** They are over before anybody can press it. */
const QUICK_PROGRAMS = new Set(
  `arch basename chmod clear date dirname expr getconf groups hostname id ln mkdir mktemp nproc printf pwd readlink
  realpath rmdir stat stty sw_vers test touch tput tty uname which whoami`.split(/\s+/),
);

/** They only read or write a repository's settings and references. */
const QUICK_GIT_COMMANDS = names(`
  branch check-ref-format config for-each-ref merge-base rev-parse show-ref symbolic-ref tag update-ref var
`);

/** They work on local files and seldom keep anybody waiting. */
const BRIEF_PROGRAMS = names(
  "chgrp chown cmp df diff file kill ls mv pbcopy pbpaste pgrep pkill ps rm unlink",
);

const BRIEF_GIT_COMMANDS = names(`
  add apply blame cat-file check-ignore checkout cherry clean commit-tree count-objects describe diff diff-files diff-index diff-tree
  format-patch grep hash-object init log ls-files ls-tree mv name-rev read-tree reflog remote reset restore rev-list rm shortlog show
  show-branch stash status switch update-index write-tree
`);

/** They keep pace with their input. */
const FILTERS = names("awk column cut egrep fmt fold grep head jq nl paste rev sed sort tac tail tr uniq wc");

/**
 * A `quick` program needs no care. Ctrl-C must stop the script at a `brief` one, but may do so with Nushell's own
 * message and status. At a `slow` one the script ends as it does in bash.
 */
export type Pace = "quick" | "brief" | "slow";

export function isQuickProgram(name: string): boolean {
  return QUICK_PROGRAMS.has(name);
}

function gitPace([command = "", ...args]: readonly string[]): Pace {
  if (command === "remote" && !/^(show|update|prune|set-head|-f)$/m.test(args.join("\n"))) return "quick";
  // Signing a tag waits for a key, and its message for an editor.
  if (command === "tag" && args.some((word) => /^(-\w*[asu]|--sign|--annotate)/.test(word))) return "brief";
  if (QUICK_GIT_COMMANDS.has(command)) return "quick";
  return command !== "remote" && BRIEF_GIT_COMMANDS.has(command) ? "brief" : "slow";
}

const paceOf = memoize(paceOfWords);

function paceOfWords(node: NodeOf<"external">): Pace {
  const [name = "", ...args] = [node.command, ...node.args].map((word) =>
    word.kind === "string" ? word.value : "",
  );
  if (node.via === "exec" || isQuickProgram(name)) return "quick";
  if (name === "git") return gitPace(gitWords(args));
  const goesOn =
    /^(tail|e?grep)$/.test(name) && args.some((word) => /^(-\w*[fFrR]|--follow|--recursive)/.test(word));
  return BRIEF_PROGRAMS.has(name) || (FILTERS.has(name) && !goesOn) ? "brief" : "slow";
}

/** Whether Ctrl-C can be pressed while the program runs. */
export function takesTime(node: Statement): boolean {
  return node.kind === "external" && paceOf(node) !== "quick";
}

export function isSlowProgram(node: Statement): boolean {
  return node.kind === "external" && paceOf(node) === "slow";
}

/** In these it is an ordinary key, after which they end with status 0. */
const SURVIVORS = new Set(
  "gdb htop less man more mysql ping ping6 psql sqlite3 tcpdump top watch".split(" "),
);

export function survivesInterrupt(node: Statement): boolean {
  return node.kind === "external" && node.command.kind === "string" && SURVIVORS.has(node.command.value);
}

/** Slow programs that Ctrl-C kills outright. */
const KILLED = names("cat cp curl du find git gzip make tar wget xargs");

/** Whether the program may deal with Ctrl-C itself, after which bash goes on. */
export function mayHandleInterrupt(node: Statement): boolean {
  if (node.kind !== "external" || !isSlowProgram(node)) return false;
  return node.command.kind !== "string" || !KILLED.has(node.command.value);
}

/** Not every system has them, and a script may count on that. */
const OPTIONAL = names("column file jq nproc pbcopy pbpaste pgrep pkill ps sw_vers tac");

const ALWAYS_THERE = names("cat cp du find gzip tar xargs");

/** Whether the program can be taken for granted. `git --version` asks just that. */
export function isInstalled(node: NodeOf<"external">): boolean {
  const name = node.command.kind === "string" && node.via === undefined ? node.command.value : "";
  if (name === "git")
    return !node.args.some((word) => word.kind === "string" && /^(--)?version$/.test(word.value));
  return ALWAYS_THERE.has(name) || (name !== "" && !OPTIONAL.has(name) && paceOf(node) !== "slow");
}
