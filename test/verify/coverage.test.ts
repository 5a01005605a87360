import { expect, test } from "vitest";
import { showLines } from "../../src/cli/report/reach.js";
import { loadParser } from "../../src/syntax/bash/parse.js";
import { measureCoverage } from "../../src/verify/coverage.js";
import { findBash } from "../../src/verify/programs.js";
import { runScript } from "../../src/verify/run.js";
import { findSandbox } from "../../src/verify/sandbox.js";

const confinement = { sandbox: findSandbox().sandbox, seconds: 60 };
const linesWith = (text, mark) =>
  text.split("\n").flatMap((line, at) => (line.endsWith(mark) ? [at + 1] : []));

/** Each line that counts ends in `#+` if it is reached, and in `#-` if not. */
async function expectMarks(texts, links = {}) {
  const files = new Map([
    ...Object.entries(texts).map(([path, text]) => [
      path,
      { kind: "file", content: Buffer.from(text), mode: 0o755 },
    ]),
    ...Object.entries(links).map(([path, target]) => [path, { kind: "link", target }]),
  ]);
  const script = { language: "bash", program: findBash(), code: texts.main, path: "main", isTraced: true };
  const outcome = await runScript(script, { args: [], environment: {}, files, stubs: [] }, confinement);
  const coverage = measureCoverage(
    [outcome.trace],
    new Map(Object.entries(texts)),
    files,
    await loadParser(),
  );
  for (const [path, text] of Object.entries(texts)) {
    expect(coverage.get(path), path).toEqual({
      reached: linesWith(text, "#+"),
      missed: linesWith(text, "#-"),
    });
  }
  return outcome;
}

test("branches, loops, functions, subshells and commands of several lines", () =>
  expectMarks({
    main: `unused() {
      echo no #-
    }
    one() { echo; } #-
    used() {
      (( 1 )) #+
    }
    if [[ a == b ]]; then #+
      echo no #-
    else
      used #+
    fi
    case a in #+
      b) echo ;; #-
      a) echo ;; #+
    esac
    for x in; do
      echo no #-
    done
    echo a | #+
      while read -r x; do #+
        (
          y=1 #+
        )
      done
    list=( #+
      a
    )
    x=$( #+
      true
    )
    cat <<E #+\ntext\nE
    exit #+
    echo no #-`,
  }));

test("an eval or a trap does not reach the lines that bash gives it", () =>
  expectMarks({
    main: `if false; then #+
      echo no #-
    fi
    clean() {
      echo bye #+
    }
    trap $'true\\nclean' EXIT #+
    eval $'true\\ntrue\\ntrue' #+
    if false; then #+
      echo no #-
    fi`,
  }));

test("libraries and other scripts, through links and after a cd", () =>
  expectMarks(
    {
      main: ". lib/a #+\nbin/b #+\ncd / #+\nf #+",
      "lib/a": "x=1 #+\nf() {\necho #+\n}\ng() {\necho #-\n}",
      "lib/b": "#!/usr/bin/env bash\nexit #+\necho #-",
    },
    { bin: "lib" },
  ));

test("tracing leaves the shell's state alone", async () => {
  const { stdout, stderr } = await expectMarks({
    main: `set -u; [[ ab =~ a(.) ]]; : last #+
      echo "$_"; false | true; echo "\${PIPESTATUS[*]}"; false #+
      echo "$? \${BASH_REMATCH[1]}"; set -x #+
      : 'a]$(echo no >&2)' #+`,
  });
  expect([String(stdout), String(stderr)]).toEqual(["last\n1 0\n1 b\n", "+ : 'a]$(echo no >&2)'\n"]);
});

test("missed lines are shown as ranges", () => {
  expect(showLines({ reached: [1, 6, 9], missed: [2, 5, 7, 10, 12] }, 2)).toBe("2-5, 7, and 1 more");
});
