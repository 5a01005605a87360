/** What is known of common programs. */
import { type Scanned, scanOptions, spelledOut } from "./getopt.js";
import { PRINTS_ONE_WORD, PRINTS_WORD_A_LINE } from "./names-output.js";
import { type Field, prefixOf } from "./text.js";
import { GIVEN_PATH, may, May } from "./traits.js";

export function names(table: string): ReadonlySet<string> {
  return new Set(table.trim().split(/\s+/));
}

/** `/bin/rm` and `/usr/bin/rm` are the `rm` that rules know. */
export function programName(written: string): string {
  return written.replace(/^(\/usr)?\/bin\//, "");
}

/** They read standard input whatever their arguments. */
const FILTERS = names("tr tee xargs bc dc");

/** They read standard input unless a file is named. Each has the letters of its options that take a value. */
const FILE_FILTERS: ReadonlyMap<string, string> = new Map([
  ...[...names("cat rev wc md5sum sha1sum sha256sum gunzip zcat tsort less more")].map(
    (name) => [name, ""] as const,
  ),
  ...Object.entries({
    ...{ tac: "s", sort: "kotST", uniq: "fsw", head: "nc", tail: "ncs", cut: "bcdf", nl: "bdfhilnsvw" },
    ...{ paste: "d", fold: "w", fmt: "wgp", od: "AjNt", hexdump: "efns", column: "csoNlRTHWE", expand: "t" },
    ...{ unexpand: "t", base64: "w", gzip: "S", shuf: "inor", pr: "hlow", sed: "efl", jq: "f" },
    ...{ grep: "efmABCdD", egrep: "efmABCdD", fgrep: "efmABCdD", awk: "Fvfie", gawk: "Fvfie" },
  }),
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

/** The value of these may stand in the next word. */
const LONG_WITH_VALUE =
  /^--(key|lines|bytes|fields|delimiter|characters|field-separator|regexp|expression|indent|wrap|width|tabs|output|parallel|buffer-size|max-count|(after-|before-)?context|(output-)?separator|output-delimiter|label|assign|skip-fields|head-count)$/;

function withoutLongValues(args: readonly Field[]): readonly Field[] {
  const isValue = (index: number): boolean =>
    LONG_WITH_VALUE.test(args[index - 1]?.known ?? "") ||
    [1, 2].some((back) => /^--(arg|argjson|rawfile|slurpfile)$/.test(args[index - back]?.known ?? ""));
  return args.filter((_, index) => !isValue(index));
}

export interface FilterCall {
  readonly options: Scanned["options"];
  /** The pattern or program of grep, sed, awk and jq. */
  readonly script: Field | undefined;
  readonly files: readonly Field[];
}

/** The parts of a call of a program that filters its files or its input. */
export function asFilterCall(program: string, args: readonly Field[]): FilterCall | undefined {
  const valued = FILE_FILTERS.get(program);
  if (valued === undefined) return undefined;
  const isAwk = program.endsWith("awk");
  const { options, operands } = scanOptions(withoutLongValues(spelledOut(args)), valued, isAwk);
  if (!/grep$|awk$|^sed$|^jq$/.test(program)) return { options, script: undefined, files: operands };
  const given = ["e", "f", "--regexp", "--expression", "--file"].find(
    (name) => options.has(name) && !(program === "jq" && name === "e"),
  );
  const rest = operands.slice(given ? 0 : 1);
  const files = isAwk ? rest.filter((file) => !/^\w+=/.test(prefixOf(file))) : rest;
  return { options, script: given ? options.get(given) : operands[0], files };
}

function needsNoInput(program: string, { options, script }: FilterCall): boolean {
  if (program === "jq")
    return (options.has("n") || options.has("--null-input")) && !/\binputs?\b/.test(script?.known ?? "");
  if (program === "shuf") return options.has("i") || options.has("e");
  if (program.endsWith("grep")) return ["r", "R", "--recursive"].some((name) => options.has(name));
  const text = program.endsWith("awk") ? (script?.known ?? "") : "";
  const outside = text.replace(/"(\\.|[^"\\])*"/g, "").replace(/\{([^{}]|\{([^{}]|\{[^{}]*\})*\})*\}/g, "");
  return /^\s*BEGIN\s*$/.test(outside) && !text.includes("getline");
}

/** Whether one of `NEVER_READ` reads after all: the answer to a question, or a list. */
function asksForInput(program: string, args: readonly Field[]): boolean {
  const has = (word: RegExp): boolean => args.some(({ known }) => word.test(known ?? ""));
  if (/^(rm|cp|mv|ln)$/.test(program)) return has(/^(-[a-zA-Z]*[iI][a-zA-Z]*|--interactive.*)$/);
  if (program === "find") return has(/^(-ok|-okdir)$/);
  return /^(date|du)$/.test(program) && has(/^(--[\w-]+=)?-$/);
}

/** Whether a word in a file's place may be an option, `-` or `/dev/stdin` at run time. */
function mayNameInput(file: Field): boolean {
  return file.known === undefined && may(file, May.beOption | May.nameInput);
}

/** Whether a program reads standard input. `likely`: it does if the list of its files turns out empty. */
export type InputUse = "certain" | "likely" | "possible" | "none";

export function inputUseOf(program: string | undefined, args: readonly Field[]): InputUse {
  if (program === undefined) return "possible";
  if (/^--(version|help)$/.test(args[0]?.known ?? "")) return "none";
  if (!/^(echo|printf|test)$/.test(program) && args.some(({ known }) => known?.includes("/dev/stdin")))
    return args.some(({ known }) => known === "/dev/stdin") ? "certain" : "possible";
  if (NEVER_READ.has(program)) return asksForInput(program, args) ? "possible" : "none";
  if (FILTERS.has(program)) return "certain";
  const filter = asFilterCall(program, args);
  if (!filter) return args.some(({ known }) => known === "-") ? "certain" : "possible";
  const { script, files, options } = filter;
  if (files.some(({ known }) => known === "-") || options.get("f")?.known === "-") return "certain";
  if (needsNoInput(program, filter)) return "none";
  if (script && script.count !== "one" && !script.unsplit) return "possible";
  if (files.length === 0) return "certain";
  if (files.some((file) => file.count !== "any" && !mayNameInput(file)))
    return script && script.known === undefined && may(script, May.beOption) ? "possible" : "none";
  return files.some((file) => mayNameInput(file) || may(file, May.comeFromCaller)) ? "possible" : "likely";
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

/** Whether a command line follows a log or watches for events, so that its output cannot be collected. */
export function streamsForEver(source: string): boolean {
  return /\b(tail|journalctl|logs)\b.*\s(-[a-z]*[fF]\b|--follow)|^(inotifywait|fswatch|ping|tcpdump|yes)\b|--watch/.test(
    source,
  );
}

/** The traits of what a command prints, where more is known of it than of any text. */
export function traitsOfOutput(words: readonly (string | undefined)[]): number | undefined {
  const command = words.map((word) => word ?? "?").join(" ");
  if (PRINTS_ONE_WORD.test(command)) return May.beEmpty | May.holdNonDigit | May.holdPercent;
  if (PRINTS_WORD_A_LINE.test(command))
    return May.beEmpty | May.holdNonDigit | May.holdPercent | May.holdNewline;
  const printsPath = /^git rev-parse --(show-toplevel|git-dir|git-common-dir)$/.test(words.join(" "));
  return printsPath ? GIVEN_PATH | May.beEmpty : undefined;
}
