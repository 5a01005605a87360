import { test } from "vitest";
import { expectSame } from "../support/behaviour.js";

test.each([false, true])(
  "a function's output is joined to what follows it in $(...), with idiomatic %s",
  async (idiomatic) => {
    const script = `maybe() { if [ "$1" = a ]; then echo yes; fi; }
found() { if [ "$1" = a ]; then echo yes; return 0; fi; return 1; }
bare() { printf %s "$1"; }
echo "[$(maybe b; echo x)] [$(maybe a; echo x)]"
echo "[$(found b || echo absent)] [$(found a || echo absent)]"
outer() { maybe "$1"; echo x; }
twice() { bare "$1"; bare "$1"; }
each() { for word in p q; do bare "$word"; done; }
echo "[$(outer b)] [$(outer a)] [$(twice q)] [$(each)]"
echo "[$(for word in p q; do bare "$word"; done)]"
`;
    await expectSame(script, { options: { idiomatic } });
  },
);
