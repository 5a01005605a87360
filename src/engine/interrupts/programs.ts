/** What is known of how programs meet Ctrl-C. */
import type { Statement } from "../../nu/ast.js";

/** They are over before anybody can press it. */
const QUICK_PROGRAMS = new Set(
  `arch basename chmod clear date dirname expr getconf groups hostname id ln mkdir mktemp nproc printf pwd readlink
  realpath rmdir stat stty sw_vers test touch tput tty uname which whoami`.split(/\s+/),
);

/** They only read or write a repository's settings and references. */
const QUICK_GIT_COMMANDS = new Set(
  "branch config for-each-ref rev-parse show-ref symbolic-ref update-ref var".split(" "),
);

export function isQuickProgram(name: string): boolean {
  return QUICK_PROGRAMS.has(name);
}

export function isSlowProgram(node: Statement): boolean {
  if (node.kind !== "external" || node.via === "exec") return false;
  const [name = "", first = ""] = [node.command, ...node.args.slice(0, 1)].map((word) =>
    word.kind === "string" ? word.value : "",
  );
  return !(name === "git" ? QUICK_GIT_COMMANDS.has(first) : isQuickProgram(name));
}

/** In these it is an ordinary key, after which they end with status 0. */
const SURVIVORS = new Set(
  "gdb htop less man more mysql ping ping6 psql sqlite3 tcpdump top watch".split(" "),
);

export function survivesInterrupt(node: Statement): boolean {
  return node.kind === "external" && node.command.kind === "string" && SURVIVORS.has(node.command.value);
}
