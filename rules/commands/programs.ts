/** What is known of common programs. */

function names(table: string): ReadonlySet<string> {
  return new Set(table.trim().split(/\s+/));
}

/** They read standard input whatever their arguments. */
const FILTERS = names("tr tee xargs bc dc");
/** They read standard input unless a file is named. The number is how many operands come before the files. */
const FILE_FILTERS: ReadonlyMap<string, number> = new Map([
  ...[
    ...names(
      "cat tac sort uniq wc head tail cut nl rev paste fold fmt od hexdump column expand unexpand base64 md5sum sha1sum sha256sum gzip gunzip zcat shuf tsort pr less more",
    ),
  ].map((name) => [name, 0] as const),
  ...[...names("grep egrep fgrep sed awk gawk jq")].map((name) => [name, 1] as const),
]);
const NEVER_READ = names(`
  basename chgrp chmod chown cp date df dirname du echo expr false find hostname id install kill ln ls mkdir mkfifo
  mktemp mv printenv printf ps pwd readlink realpath rm rmdir seq sleep stat test touch tput true truncate uname which whoami
`);
const COMMON = names(`
  apt apt-get bash brew bundle cargo cc cmake cmp comm curl dd diff docker env gcc gem git go gpg java join kubectl make
  mvn node npm npx openssl patch perl php pip pip3 python python3 rsync ruby rustc rustup scp sh ssh sudo systemctl tar
  timeout unzip wget yarn yum zip getopt split csplit factor numfmt yes nproc
`);

export type Appetite = "certain" | "possible" | "none";

/** Whether a program reads standard input. An argument is undefined where it is known only at run time. */
export function readsInput(program: string | undefined, args: readonly (string | undefined)[]): Appetite {
  if (program === undefined) return "possible";
  if (NEVER_READ.has(program) || args[0] === "--version" || args[0] === "--help") return "none";
  if (FILTERS.has(program) || args.includes("-")) return "certain";
  const operands = args.filter((argument) => !argument?.startsWith("-"));
  return operands.length <= (FILE_FILTERS.get(program) ?? -1) ? "certain" : "possible";
}

/** Whether a script can take the program for granted. */
export function isWellKnown(program: string): boolean {
  return (
    program.includes("/") || [FILTERS, FILE_FILTERS, NEVER_READ, COMMON].some((known) => known.has(program))
  );
}

/** Whether a program does one piece of work and ends, as no server does. */
export function endsByItself(program: string): boolean {
  return (
    [FILTERS, FILE_FILTERS, NEVER_READ].some((known) => known.has(program)) ||
    /^(git|curl|wget|tar|zip|unzip|rsync|scp|make)$/.test(program)
  );
}

/** Commands whose output is one word with no wildcard in it, such as a number or the name of a git ref. */
export function printsOneWord(words: readonly (string | undefined)[]): boolean {
  const command = words.map((word) => word ?? "?").join(" ");
  return /^(nproc|id -[a-z]*[ug][a-z]*|hostname( -[a-z])?|tput (cols|lines)|git (symbolic-ref .*|branch --show-current|rev-parse( --(abbrev-ref|short|verify))* HEAD))$/.test(
    command,
  );
}

/** Whether a command line follows a log or watches for events, so that its output cannot be collected. */
export function streamsForEver(source: string): boolean {
  return /\b(tail|journalctl|logs)\b.*\s(-[a-z]*[fF]\b|--follow)|^(inotifywait|fswatch|ping|tcpdump|yes)\b|--watch/.test(
    source,
  );
}
