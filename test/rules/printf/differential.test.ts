import { describe, it } from "vitest";
import { expectSame } from "../../support/behaviour.js";
import { rounds } from "../../support/random.js";
import { printfCommands } from "./generators.js";

const quoted = (word) => `'${word}'`;

describe("printf against bash, on seeded formats", () => {
  it("with literal arguments", async () => {
    for (let seed = 0; seed < rounds(1); seed++) {
      const commands = Array.from({ length: 80 }, printfCommands(seed));
      const lines = commands.map(({ format, args }) => `printf ${[format, ...args].map(quoted).join(" ")}`);
      await expectSame(lines.join("\n"), { native: true });
    }
  });

  it("with arguments that arrive at run time", async () => {
    for (let seed = 0; seed < rounds(1); seed++) {
      const commands = Array.from({ length: 60 }, printfCommands(1000 + seed));
      const words = [...new Set(commands.flatMap(({ args }) => args))];
      const reference = (word) => `"\${words[${words.indexOf(word)}]}"`;
      const lines = commands.map(
        ({ format, args }) => `printf ${quoted(format)} ${args.map(reference).join(" ")}`,
      );
      await expectSame(["mapfile -t words", ...lines].join("\n"), {
        stdin: `${words.join("\n")}\n`,
        native: true,
      });
    }
  });
});
