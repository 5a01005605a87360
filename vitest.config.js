import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { compiledSources } from "./test/support/compiled.js";

/** `--mode quick`: the corpus, which runs every rule, and the direct tests of the parser and the printers. */
const quick = [
  "test/{corpus,docs}.test.ts",
  "test/{engine,nu}/*.test.ts",
  "test/{bash,regex}/{parse,print}.test.ts",
];

/** These replace a module, so they cannot share loaded modules with other files. */
const mocking = ["test/cli/wrong-translation.test.ts"];

/** Nushell learns of Ctrl-C late on a busy machine (see docs/bash.md), so these run after the rest and may retry. */
const interrupting = ["test/terminal/interrupts.test.ts"];

/** Without timings Vitest starts with the largest files. These are small and slow, and would end the run alone. */
const slow = /\/(corpus|language|differential|fuzz|programs|robustness)\.test\.ts$/;

class SlowFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (slow.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((one, other) => rank(one) - rank(other));
  }
}

export default defineConfig(async ({ mode }) => {
  // Most tests start real programs, so a busy machine needs a generous limit.
  const common = { testTimeout: 120_000, unstubEnvs: true };
  // Watching needs the sources themselves.
  const { plugins, server } = process.argv.includes("run") ? await compiledSources() : {};
  // Loading and warming up the translator costs seconds, so each worker does it once.
  const shared = (test) => ({ plugins, test: { ...common, server, isolate: false, ...test } });
  const projects =
    mode === "quick"
      ? [shared({ name: "shared", include: quick })]
      : [
          shared({ name: "shared", include: ["test/**/*.test.ts"], exclude: [...mocking, ...interrupting] }),
          { test: { ...common, name: "isolated", include: mocking } },
          shared({
            name: "interrupts",
            include: interrupting,
            retry: 2,
            maxConcurrency: 3,
            sequence: { groupOrder: 1, concurrent: true },
          }),
        ];
  // A worker spends much of its time waiting for a program, a terminal or a time limit.
  return { test: { maxWorkers: availableParallelism() + 1, sequence: { sequencer: SlowFirst }, projects } };
});
