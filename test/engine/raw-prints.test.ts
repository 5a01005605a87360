import { expect, test } from "vitest";
import { expectSame } from "../support/behaviour.js";

test("a function prints raw text if a long loop reaches it and it returns", async () => {
  const { code } = await expectSame(`show() { echo "item $1"; }
step() { show "$1"; }
once() { echo "start"; }
die() { echo "too many"; exit 0; }
once; n=0
while true; do n=$((n + 1)); step "$n"; [ "$n" -lt 3 ] || die; done`);
  expect(code).toContain('print --raw $"item');
  expect(code).toContain('print "start"');
  expect(code).toContain('print "too many"');
});
