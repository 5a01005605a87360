import { describe, it } from "vitest";
import { expectSame } from "../../support/behaviour.js";

const old = Object.fromEntries([1, 2, 3, 4, 5, 6].map((number) => [`old${number}`, "old\n"]));
const files = { ...old, a: "one\n", "folder/": "" };

describe("an output file, where the input does not open", () => {
  it("is created or emptied", () =>
    expectSame(
      `cat missing > old1; echo $?; cat folder > old2; wc missing > old3; cat > old4 < missing
      cat missing > new1; cat missing >> new2; cat missing >> old5; set -e; wc -l missing > old6`,
      { files, native: true },
    ));

  it("is created or emptied at the end of a pipeline", () =>
    expectSame("cat missing | cat > old1; cat missing | sort > old2; cat missing | sort >> new; echo end", {
      files,
    }));

  it("keeps its content until bash would open it", () =>
    expectSame(
      `cat < missing > old1; count=$(echo 2); head -c "$count" <<< "$(cat old2)" > old2
      echo 4 > old3; expr "$(cat old3)" + 1 > old3; set -C; cat a > new1; cat a | cat > new2`,
      { files },
    ));

  it("is opened only once if it is a named pipe", () =>
    expectSame("mkfifo pipe; timeout 20 cat pipe > copy & cat a > pipe; wait; rm pipe", { files }));
});

describe("`..` after a symbolic link", () => {
  const linked = { "real/sub/": "", "real/a": "1\n2\n3\n", "real/b": "4\n5\n", a: "decoy\n" };
  const run = (...commands) =>
    expectSame(
      ["ln -s real/sub link", ...commands.map((command) => `${command} link/../a link/../b; echo $?`)].join(
        "\n",
      ),
      { files: linked },
    );

  it("leads to the parent of the link's target among several files", () =>
    run("wc -l", "cat", "head -n2", "head -qn2", "md5sum", "tac", "sort", "grep -c ."));
});
