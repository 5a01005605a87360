import { expect, test } from "vitest";
import { expectSame } from "../../support/behaviour.js";

test.each([[{}], [{ idiomatic: true }]])(
  "roundabout tests get their plain forms under %j",
  async (options) => {
    const { code } = await expectSame(
      `n=0; n=$((n + 1)); set -- '!' -n
     [ "x$ABSENT" = x ] && echo unset
     test X"$1" != "X" && echo given
     if [ "x$2" = x-n ]; then echo option; fi
     [ "x$n" = "x1" ] && echo one
     [ "x$1" = "x$3" ] || echo differ
     if ! $(cmp -s a b); then echo changed; fi
     if $(sh -c 'echo hidden; exit 1' >/dev/null 2>&1); then echo never; fi
     last() { sh -c 'echo a; exit 3'; return $?; }; last || echo failed`,
      { options, files: { a: "1", b: "2" } },
    );
    expect(code).not.toMatch(/"[xX]\(|\^\$command/);
  },
);
