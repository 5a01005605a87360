import { expect, test } from "vitest";
import { translate } from "../../src/index.js";

test("instructions to shellcheck are dropped, and other comments and blank lines stay", async () => {
  const { code } = await translate(
    "echo one # shellcheck disable=SC2034\n\n# shellcheck source=/dev/null\necho two\n# shellcheck likes this\necho three",
  );
  expect(code).toBe('print "one"\n\nprint "two"\n# shellcheck likes this\nprint "three"\n');
});
