import { expect, test } from "vitest";
import { rounds, seeded } from "../../support/random.js";
import { codeOf, expectTranslated, notesOf } from "./scripts.js";

const FRAGMENTS = ["a", "bc", " ", " ", "\t", "\n", "\n", "'x y'", '"it\'s"', "\\ z", "\\\\", ",", "*", "é"];
const FORMS = [
  "",
  "-r",
  "-n 2",
  "-d , -n 1",
  "-I {} echo '<{}>'",
  "-n 3 printf '[%s]'",
  "-r printf '(%s)'",
  "-L 2 env printf '%s|'",
  "-d '\\n' echo x",
];

test("splits random input as the program does", async () => {
  const random = seeded(4);
  const args = Array.from({ length: rounds(25) }, () =>
    random.times(0, 10, () => random.pick(FRAGMENTS)).join(""),
  );
  await expectTranslated(
    FORMS.map((form) => `for text; do printf '%s\\n' "$text" | xargs ${form}; done`),
    { args },
  );
});

test("runs the command once without input, unless told not to", () =>
  expectTranslated(
    ["xargs rm", "xargs -r rm", "xargs -n 1 echo x", "xargs -I % echo %", "xargs -0 env echo"].map(
      (command) => `${command} < /dev/null`,
    ),
  ));

test("tools that name their files", () =>
  expectTranslated([
    "echo a.txt d/f.c | xargs wc -l",
    "true | xargs wc -l",
    "echo a.txt d/f.c | xargs head -n 1 | sort",
  ]));

test("goes on after a failure, and stops at status 255", () =>
  expectTranslated(
    [
      "echo missing a.txt | xargs -n 1 rm",
      "echo 1 0 | xargs -n 1 ./quit",
      "echo 255 0 | xargs -n 1 ./quit",
      "echo d/f.c | xargs grep absent",
      `echo "it's" | xargs rm`,
      `echo "it's" | xargs -n 1`,
    ],
    { setup: `printf '#!/bin/sh\\necho $1; exit $1\\n' > quit; chmod +x quit` },
  ));

test("writes every run to one file or pipe", () =>
  expectTranslated([
    "echo a.txt d/f.c | xargs -n 1 cat > all",
    "echo a.txt d/f.c | xargs -n 1 env cat >> all",
    "echo a.txt d/f.c | xargs -n 1 basename | sort -r",
    'x=$(echo a.txt d/f.c | xargs cat); echo "$x"',
  ]));

test("the command does not get the input of xargs", () =>
  expectTranslated(["xargs -n 1 env cat -"], { stdin: "a.txt\n.hidden\n" }));

test("nor does it get the script's", () =>
  expectTranslated(["true | xargs cat", "true | xargs env cat"], { stdin: "unread\n" }));

test("a long list is cut into command lines that the system takes", () =>
  expectTranslated([`printf '%0500d\\n' $(seq 5000) | xargs env printf '%.1s' | wc -c`]));

test("the program stays, with no note, unless it runs a text tool one at a time", async () => {
  for (const script of ["xargs -0 rm", "xargs -P 4 cat"]) {
    expect(await codeOf(script)).toContain(`^${script}`);
    expect(await notesOf(script)).toBe("");
  }
});
