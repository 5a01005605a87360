import { expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { runIn } from "../../support/behaviour.js";
import { NU } from "../../support/nu.js";
import { rounds, seeded } from "../../support/random.js";

const TEXTS = ["one", "two", "THREE"];
const SWITCHES = ["on", "off"];

/** Programs that move a few variables between the top level, functions, subshells and programs. */
function generate({ below, pick }) {
  const condition = () =>
    pick([
      `[ "$${pick(SWITCHES)}" = 1 ]`,
      `[ -n "$${pick(TEXTS)}" ]`,
      '[ -z "$NOT_SET" ]',
      '[ -n "$NOT_SET" ]',
    ]);
  const block = (depth, callable, isReader = false) =>
    Array.from({ length: 1 + below(3) }, () => command(depth, callable, isReader)).join("; ");

  function command(depth, callable, isReader) {
    const [name, other] = [pick(TEXTS), pick(TEXTS)];
    const inner = () => block(depth - 1, callable, isReader);
    const reads = [
      () => `echo "${name}=$${name}"`,
      () => `echo "\${${name}-unset}"`,
      () => `if ${condition()}; then echo yes; else echo no; fi`,
      () => `sh -c 'echo "$0 [$THREE]"' "($${name})"`,
      ...callable.flatMap((callee) => [() => `${callee} "($${name})"`, () => `echo "<$(${callee} x)>"`]),
    ];
    const writes = [
      () => `${name}=v${below(9)}`,
      () => pick(["export THREE", `export THREE=e${below(9)}`]),
      () => `${name}="$${other}+"`,
      () => `${pick(SWITCHES)}=${below(2)}`,
      () => `${pick(SWITCHES)}=${below(2)}`,
      () => `if ${condition()}; then ${name}=p; on=1; else ${name}=q; on=0; fi`,
      () => pick([`${name}=\${${name}:-d}`, `${name}="$1"`, `unset ${name}`]),
    ];
    const compounds = [
      () => `if ${condition()}; then ${inner()}; fi`,
      () => `if ${condition()}; then ${inner()}; else ${inner()}; fi`,
      () => `for round in 1 2; do ${inner()}; done`,
      () => `(${inner()})`,
    ];
    return pick([...reads, ...(isReader ? [] : writes), ...(depth > 0 ? compounds : [])])();
  }

  const functions = ["first", "second", "third"];
  const definitions = functions.map((name, index) => {
    const local = below(4) === 0 ? `local ${pick(["one", "two"])}=own; ` : "";
    return `${name}() { ${local}${block(1, functions.slice(0, index), below(3) > 0)}; }`;
  });
  const trap = below(8) === 0 ? ["trap 'first end' EXIT"] : [];
  const top = [block(1, []), ...trap, block(2, functions), block(2, functions), "third last"];
  return ["#!/bin/bash", ...definitions, ...top].join("\n");
}

test("variables keep their values wherever they come to live", { timeout: 0 }, async () => {
  const random = seeded(7);
  let compared = 0;
  for (let round = 0; round < rounds(12); round++) {
    const script = generate(random);
    const { code, diagnostics } = await translate(script, { idiomatic: round % 3 === 0 });
    if (diagnostics.some(({ severity }) => severity !== "note")) continue;
    const scenario = { args: ["given"] };
    const got = runIn([NU, "-n", "--no-std-lib"], code, scenario);
    const want = runIn(["bash"], script, scenario);
    expect.soft(got.seen.stdout, `${script}\n--- became\n${code}\n${got.stderr}`).toBe(want.seen.stdout);
    compared++;
  }
  expect(compared).toBeGreaterThan(rounds(12) / 2);
});
