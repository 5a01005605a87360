import { test } from "vitest";
import { expectSame } from "../../support/behaviour.js";

test("`declare -F` lists the script's functions, from which it can choose one to run", async () => {
  const script = `clean() { echo cleaned; }; build() { echo built; }; _hidden() { :; }
names() { declare -F | awk '{print $3}' | grep -v ^_; }
names
for each in $(names); do [ "$each" = "$1" ] && "$each"; done`;
  await expectSame(script, { args: ["clean"] });
});
