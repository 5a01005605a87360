import type { InputProblem } from "./problem.js";

/** `false`, `true` and `echo` mark a file of bash that is meant only to be sourced. */
const bashLike = /^(?:r?bash|d?a?sh|posh|false|true|echo)$/;
const otherLanguages =
  /^(?:zsh|fish|[mo]?ksh|t?csh|nu|xonsh|elvish|pwsh|rc|python|pypy|uv|perl|raku|ruby|node|nodejs|deno|bun|tsx|ts-node|php|lua|luajit|tclsh|wish|expect|Rscript|julia|groovy|guile|racket|osascript|[gmn]?awk|sed|jq|make|just|bats|swift|scala|kotlin|java|dart|elixir|escript|runghc|runhaskell|stack|ocaml|crystal|sbcl|bb|cargo|rust-script|gnuplot|octave|jruby|ansible-playbook|ysh)$/;

function shebangOf(source: string): string {
  return /^#!.*/.exec(source)?.[0] ?? "";
}

function programsIn(line: string): string[] {
  return line
    .slice(2)
    .split(/\s+/)
    .filter((word) => word !== "" && !word.startsWith("-") && !word.includes("="))
    .map((word) => /^[A-Za-z]+(?:-[A-Za-z]+)*/.exec(word.slice(word.lastIndexOf("/") + 1))?.[0] ?? "")
    .filter((name) => name !== "env" && name !== "");
}

export function hasShellShebang(source: string): boolean {
  return programsIn(shebangOf(source)).some((name) => bashLike.test(name));
}

/** Reports a shebang that names something other than bash or a POSIX shell. */
export function checkShebang(source: string): InputProblem[] {
  const line = shebangOf(source);
  const programs = programsIn(line);
  const known = programs.find((name) => bashLike.test(name) || otherLanguages.test(name));
  if (programs[0] === undefined || bashLike.test(known ?? "")) return [];
  const message = known
    ? `the shebang says that this is a ${known} script, not bash; if it is valid bash, change the shebang`
    : `the shebang names ${programs[0]}; the script was read as bash`;
  return [
    {
      severity: known ? "error" : "warning",
      rule: "input/shebang",
      message,
      range: { start: 0, end: line.length },
    },
  ];
}
