import { describe, expect, it } from "vitest";
import { expectSame } from "../../support/behaviour.js";

const native = (script, ...args) => expectSame(script, { native: true, args });

describe("echo", () => {
  it("reads options as bash does", () =>
    native(
      String.raw`echo -n -e 'a\n'; echo -eE 'a\n'; echo -x -n; echo -- -n; echo -; flag=-n; echo $flag b; echo`,
    ));

  it("resolves the escapes of a literal", () =>
    native(String.raw`echo -e '\0101\101\x41\xg\u00e9\xe2\x9c\x93\q\\'; echo -e 'a\cb' c; echo -e 'a\'`));

  it("expands the escapes of a value", () =>
    native(
      String.raw`for text in "$@"; do echo -e "<$text\n>"; echo -ne "$text"; echo "[$(echo -e "$text")]"; done`,
      String.raw`\e[1m\x25%41`,
      String.raw`\xe2\x9c\x93\u2713`,
      String.raw`a\cb`,
      "end\\",
      String.raw`\\n\n`,
    ));

  it("completes an escape with a value, to any byte", () =>
    expectSame(String.raw`echo -e "\x$1 \0$2"`, { args: ["41", "351"] }));

  it("puts no space where a list is empty", () => native('echo a "$@" b; echo "$@"; echo $1 c'));

  it("needs no helper where no variable can hold a backslash", async () => {
    const { code } = await native(String.raw`for n in 1 2; do echo -e "\e[1m$n\t|"; done`);
    expect(code).not.toContain("unescape");
  });
});

describe("printf", () => {
  it("takes sizes from arguments and from variables", () =>
    native(
      `printf '[%*s][%*s][%-*d][%.*f][%.*s]' "$1" a "-$1" b "$1" 7 2 3.14159 -1 abc
        width=$1; printf "[%\${width}s][%-\${width}s][%0\${width}d][%.\${width}f]" a b 7 1.5`,
      "4",
    ));

  it("passes once over an empty list, and fills the last pass", () =>
    native(
      String.raw`printf '<%s>\n' "$@"; set -- a b c; printf '%s=%d\n' "$1" 1 "$2"; printf '%s:%s\n' "$@"`,
    ));

  it("prints what it can of an invalid number, and fails", () =>
    native(
      String.raw`printf '%d\n' 3x; echo $?; printf '%d|%.1f\n' "$1" "$1"; echo $?; printf '%f\n' "$2"; echo $?`,
      "1.5",
      "x",
    ));

  it("takes a format from a variable", () =>
    native(String.raw`row='%-4s|%3d\n'; printf "$row" a 1; printf "$row" "$1" 22`, "b"));

  it("expands a value that is spliced into the format", () =>
    expectSame(String.raw`for text in "$@"; do printf "$text\n"; done`, {
      args: [String.raw`a\tb\101\"\c`, "100%%", "%s|%3d"],
    }));

  it("stops at \\c in %b", () => native(String.raw`printf '%b|%s\n' 'a\cb' c d e`));

  it("follows a zone that the script sets", () =>
    expectSame(String.raw`export TZ=EST5; printf '%6(%H %Z)T\n' 0`));
});
