import { expect, it } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";

it("goes on to the later stages when a file is missing", () =>
  expectSame(
    "cat missing | wc -l; wc missing | cat > one; comm missing one | cat > two; sort one missing; echo end",
    {
      files: { one: "old\n", two: "old\n" },
    },
  ));

it("reads a path with dots through its link", () =>
  expectSame('ln -s a/b link; cat "$1" link/../f; sort -m /dev/null; cut -c1 f "$1"', {
    files: { "a/b/": "", "a/f": "inner\n", f: "outer\n" },
    args: ["link/../f"],
    warns: true,
  }));

it.each([
  ['cat "$1"', true],
  ['[ "$1" = --help ] && exit\ncat "$1"', true],
  ['sort "$2"', true],
  ['cat "$1"\ncase $1 in -*) exit ;; esac', true],
  ['case $1 in -*) exit ;; esac\ncat "$1"', false],
  ['[ -f "$1" ] || exit\ncat "$1"', false],
  ['cat -- "$1"', false],
  ['head -n "$1" notes', false],
])("whether %j can take its argument for an option", async (script, warns) => {
  const { diagnostics } = await translate(script);
  expect(diagnostics.some(({ message }) => message.includes("starts with a dash"))).toBe(warns);
});
