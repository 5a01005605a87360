import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { workspace } from "../../support/cli.js";
import { NU } from "../../support/nu.js";

/** Converts `name`, loads it and gives the lines that `commands` print. */
async function atPrompt(files, commands, name = "rc.sh") {
  const space = workspace(files);
  const converted = await space.run(["--module", name, "--write"]);
  expect(converted.status, converted.stderr).toBe(0);
  const module = `${name.replace(/\.sh$/, "")}.nu`;
  const env = { PATH: process.env.PATH, HOME: space.path(".") };
  const script = [`use ${module} *`, ...commands].join("\n");
  const { stdout, stderr, status } = spawnSync(NU, ["-n", "-c", script], {
    cwd: env.HOME,
    env,
    encoding: "utf8",
  });
  expect(status, `${stderr}\n${space.read(module)}`).toBe(0);
  return stdout.replaceAll(env.HOME, "~").trimEnd().split("\n");
}

test("a .bashrc sets the environment, past its guards, with the aliases file beside it", async () => {
  const files = {
    ".bashrc": `case $- in *i*) ;; *) return;; esac
[ -z "$PS1" ] && return
export EDITOR=vi PATH="$HOME/bin:$PATH:/opt/last"
[ -d ~/missing ] && PATH=~/missing:$PATH
if [ -f ~/.bash_aliases ]; then . ~/.bash_aliases; fi
[ -n "$HOME" ] && [ -n "$PS1" ] && [ -z "$UNSET" ] && UNSET=1 && return
export EDITOR=never`,
    ".bash_aliases": "alias hi='echo hi'",
  };
  const commands = ["print $env.EDITOR $env.PATH.0 ($env.PATH | last)", "hi there"];
  expect(await atPrompt(files, commands, ".bashrc")).toEqual(["vi", "~/bin", "/opt/last", "hi there"]);
});

test("aliases take arguments and input, and expand each other", async () => {
  const rc = `alias one='top -n 1' top=head ..='cd ..' sub="cd $HOME/d"
alias loud='echo a b | tr' twice='echo 1; echo 2' gone=true visit=go
word=early; alias fixed="echo $word"; word=late
if [ -d d ]; then alias where-am-i='echo top'; else alias where-am-i='echo elsewhere'; fi
unalias gone
go() { cd "$1"; }
uses() { one "$1"; }`;
  const commands = [
    '"x\\ny\\n" | one',
    "loud -d ' '",
    "twice 3",
    "fixed",
    "uses d/f",
    "sub; print $env.PWD; where-am-i; ..; visit d; print $env.PWD",
    "print (which gone | length)",
  ];
  const lines = await atPrompt({ "rc.sh": rc, "d/f": "p\nq\n" }, commands);
  expect(lines).toEqual(["x", "ab", "1", "2 3", "early", "p", "~/d", "top", "~/d", "0"]);
});

test("functions take any words, and see what changed since loading", async () => {
  const rc = `export NAME=old
count=0
each_word() { for word in "$@"; do echo "[$word]"; done; }
pair() { echo "$1/\${2:-none}"; }
tick() { count=$((count + 1)); [ "$count" = 2 ] && echo "second for $NAME"; true; }
upper() { tr a-z A-Z; }
self() { basename "\${BASH_SOURCE[0]}"; }`;
  const commands = [
    "each_word 007 --help true *.txt '*.txt' *.none",
    "pair -x; pair a b c",
    "tick; $env.NAME = 'new'; tick",
    '"abc\\n" | upper',
    "self",
  ];
  expect(await atPrompt({ "rc.sh": rc, "a.txt": "", "b.txt": "" }, commands)).toEqual([
    ..."007 --help true a.txt b.txt *.txt *.none".split(" ").map((word) => `[${word}]`),
    ...["-x/none", "a/b", "second for new", "ABC", "rc.nu"],
  ]);
});

test("a failing function raises an error, and leaves the shell running", async () => {
  const rc = `need() { [ $# -gt 0 ] || return 2; echo "got $1"; }
tolerant() { need; echo "went on"; }
inside() ( cd "$1" || exit 1; pwd )
required() { echo "\${1:?}"; }
is_here() { [ -e "$1" ]; }`;
  const failing = (command) => `try { ${command} } catch {|error| print $error.msg }`;
  const commands = [
    ...["need", "inside missing", "required"].map(failing),
    "need a",
    "tolerant",
    "print (is_here rc.sh) (is_here no)",
  ];
  expect(await atPrompt({ "rc.sh": rc }, commands)).toEqual([
    ...["exit status 2", "exit status 1", "exit status 1"],
    ...["got a", "went on", "true", "false"],
  ]);
});

test("a bare ~ in an argument is the home folder, and a quoted one is text", async () => {
  const rc = `mkcd() { mkdir -p "$1" && cd "$1"; }
show() { echo "\${1/#\\~/tilde}"; }
pick() { sed -n "$1"; }`;
  const commands = ["mkcd ~/q; print $env.PWD", 'show "~/a"; show ~', '"x\\ny\\n" | pick 2p'];
  expect(await atPrompt({ "rc.sh": rc }, commands)).toEqual(["~/q", "tilde/a", "~", "y"]);
});

test("a function's output can be piped, and shows where it is not", async () => {
  const rc = `one() { echo "hi $1"; }
many() { echo start; one "$1"; for i in 1 2; do echo $i; done; }
half() { echo part; return 1; }`;
  const commands = [
    "one a; one b",
    "print (one c | str uppercase) (many d | lines | str join ,)",
    "many e",
    "try { half } catch { print failed }",
  ];
  expect(await atPrompt({ "rc.sh": rc }, commands)).toEqual([
    ...["hi a", "hi b", "HI C", "start,hi d,1,2"],
    ...["start", "hi e", "1", "2", "part", "failed"],
  ]);
});

test("aliases depend on their conditions, and loops make aliases and source files", async () => {
  const files = {
    ".bashrc": `command -v no-such-tool >/dev/null || alias no-such-tool='echo stand-in'
command -v basename >/dev/null || alias basename='echo wrong'
for verb in GET PUT; do alias "$verb"="echo sent $verb"; done
for f in ~/.{aliases,functions,missing}; do [ -r "$f" ] && source "$f"; done`,
    ".aliases": "alias hi='echo hi'",
    ".functions": "bye() { echo bye; }",
  };
  const commands = ["no-such-tool", "basename a/b", "GET x", "PUT", "hi", "bye"];
  expect(await atPrompt(files, commands, ".bashrc")).toEqual([
    "stand-in",
    "b",
    "sent GET x",
    "sent PUT",
    "hi",
    "bye",
  ]);
});

test("a function may have the name of its file", async () => {
  expect(await atPrompt({ "greet.sh": 'greet() { echo "hi $1"; }' }, ["greet you"], "greet.sh")).toEqual([
    "hi you",
  ]);
});

test.each([
  ["PS1='$ '", "note", "$env.PROMPT_COMMAND"],
  ["export HISTSIZE=5 HISTFILESIZE=9", "note", "$env.config.history"],
  ["shopt -s histappend", "note", "$env.config.history"],
  ["bind '\"\\C-l\": clear-screen'", "note", "$env.config.keybindings"],
  ["complete -F _f f", "note", "$env.config.completions"],
  ["set -o vi", "note", "$env.config.edit_mode"],
  ["trap 'echo bye' EXIT", "warning", "$env.config.hooks"],
  ["alias ls='ls --color=auto'", "note", "Nushell's own `ls`"],
  ["alias rm='rm -i'", "warning", "Nushell's own `rm`"],
  ["alias open=xdg-open", "warning", "exported as my-open"],
  [". ~/.elsewhere", "warning", "its functions are not translated"],
  ["alias broken='if'", "error", "not translated"],
])("%s gets a %s", async (line, severity, words) => {
  const { diagnostics } = await translate(line, { module: true });
  expect(diagnostics).toMatchObject([{ severity, message: expect.stringContaining(words) }]);
});

test("a function that runs programs prints as it goes, and can still be piped", async () => {
  const rc = `pair() { sh -c 'echo 1'; sh -c 'echo 2'; }
leave() { echo 0; pair; cd /; }`;
  const commands = [
    "pair",
    "pair | lines | reverse | print --raw",
    "print (leave | lines | length)",
    "print $env.PWD",
  ];
  expect(await atPrompt({ "rc.sh": rc }, commands)).toEqual(["1", "2", "2", "1", "3", "/"]);
});
