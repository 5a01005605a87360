import { expect, test } from "vitest";
import { expectSame } from "../support/behaviour.js";

const AFTERWARDS = "\ntouch later; stat -c '%a %n' *";

const SCRIPTS = [
  "(umask 077; touch secret; echo key > written)",
  "(umask 027 && mkdir private) && echo made",
  "if (umask 077; touch secret; false); then echo yes; else echo no; fi",
  '(umask 077; touch secret; exit 3) || echo "status $?"',
  'name=$(umask 077 && touch secret && echo secret); echo "$name"',
  "hide() { umask 077; touch secret; }; (hide)",
  'old=$(umask); umask 077; touch secret; umask "$old"; echo "$old"',
  'umask "$1"; touch given; umask; umask 22',
];

test.each(SCRIPTS)("files get bash's permissions after %s", async (script) => {
  for (const idiomatic of [false, true]) {
    const { code } = await expectSame(`umask 022\n${script}${AFTERWARDS}`, {
      args: ["0137"],
      options: { idiomatic },
    });
    expect(code).not.toContain("bash -c");
  }
});

test("a mask that is no number fails, and changes nothing", async () => {
  await expectSame(`umask 022; umask "$1" 2>/dev/null || echo refused${AFTERWARDS}`, { args: ["089"] });
});
